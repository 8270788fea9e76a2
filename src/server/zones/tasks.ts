import { dirname, resolve } from 'node:path';
import { inFile } from '../../base/errors.js';
import { buildScenario } from '../../build/build.js';
import type { Written } from '../../formats/format.js';
import type { FormatOptions } from '../../formats/options.js';
import { writeFormat } from '../../formats/table.js';
import type { Resources } from '../../input/resources.js';
import { parseScenario } from '../../input/scenario/schema.js';
import { decodeText } from '../../input/text/decode.js';
import { parseDocument, withLines } from '../../input/text/document.js';
import { diskResources, readInputFile, serverResources } from '../../node/disk.js';
import { rollingPeriod } from './period.js';
import { readPublished } from './published.js';
import { type Solved, toSolved } from './solved.js';
import type { StoredZone } from './store.js';

/** What every task is told of the server. The tasks in this file run in worker threads. */
export interface Setting {
  terrainFolder: string | undefined;
  nowMs: number;
}

type Built = Awaited<ReturnType<typeof buildScenario>>;

/** A scenario that follows passes, and states no period of its own, gets one from the server. */
function rolls(input: unknown): boolean {
  const pointing = parseScenario(input).antenna?.pointing;
  return pointing?.type === 'passes' && pointing.to === undefined;
}

async function solve(input: unknown, resources: Resources, nowMs: number): Promise<Solved> {
  const { extendAtMs, ...period } = rolls(input) ? rollingPeriod(nowMs) : { extendAtMs: undefined };
  const { geofence } = await buildScenario(input, resources, period);
  return { ...toSolved(input, geofence), extendAtMs };
}

/** Terrain is too large to inline, so a scenario from the command line goes on reading it where it was. */
function resourcesOf({ folder }: StoredZone, terrainFolder: string | undefined): Resources {
  const resources = serverResources(terrainFolder);
  return folder === undefined ? resources : { ...resources, readTerrain: diskResources(folder).readTerrain };
}

/** Solves a stored zone again over the period that it was published for. */
function rebuild(zone: StoredZone, terrainFolder: string | undefined): Promise<Built> {
  const input = JSON.parse(zone.scenario);
  const period = rolls(input) ? readPublished(zone.geojson).period : undefined;
  return buildScenario(input, resourcesOf(zone, terrainFolder), {
    from: period?.validFrom,
    to: period?.validTo,
  });
}

export async function solveSent({
  scenario,
  terrainFolder,
  nowMs,
}: Setting & { scenario: unknown }): Promise<Solved> {
  const input = scenario instanceof Uint8Array ? await parseDocument(decodeText(scenario), 'body') : scenario;
  return solve(input, serverResources(terrainFolder), nowMs);
}

export async function solveFile({ path, nowMs }: Setting & { path: string }): Promise<Solved> {
  const bytes = await readInputFile(path);
  const text = await inFile(path, () => decodeText(bytes));
  const input = (await parseDocument(text, path)) as { files?: object; airspace: { terrainPath?: string } };
  const folder = dirname(resolve(path));
  const disk = diskResources(folder);
  const files: Record<string, string> = {};
  async function readFile(name: string): Promise<Uint8Array> {
    const content = await disk.readFile(name);
    files[name] = await inFile(name, () => decodeText(content));
    // What is solved now is then exactly what will be solved again.
    return new TextEncoder().encode(files[name]);
  }
  const solved = await withLines(text, path, () => solve(input, { ...disk, readFile }, nowMs));
  const inlined = Object.keys(files).length > 0 ? { ...input, files: { ...input.files, ...files } } : input;
  return { ...solved, scenario: JSON.stringify(inlined), folder: input.airspace.terrainPath && folder };
}

export async function extend({
  zone,
  terrainFolder,
  nowMs,
}: Setting & { zone: StoredZone }): Promise<Solved> {
  const solved = await solve(JSON.parse(zone.scenario), resourcesOf(zone, terrainFolder), nowMs);
  return { ...solved, folder: zone.folder };
}

export function write(
  task: Setting & { zone: StoredZone; format: string; options: FormatOptions },
): Promise<Written> {
  const { zone, format, options, terrainFolder } = task;
  let built: Promise<Built> | undefined;
  return writeFormat(format, [readPublished(zone.geojson)], options, async () => {
    built ??= rebuild(zone, terrainFolder);
    return (await built).zones;
  });
}

export async function report({ zone, terrainFolder }: Setting & { zone: StoredZone }): Promise<string> {
  const { renderReport } = await import('../../report/index.js');
  return renderReport(await rebuild(zone, terrainFolder));
}
