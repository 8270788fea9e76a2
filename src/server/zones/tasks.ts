import { dirname, resolve } from 'node:path';
import { InputError, inFile } from '../../base/errors.js';
import { type Built, buildScenario } from '../../build/build.js';
import { type SolvedScenario, solveZones } from '../../build/solve.js';
import type { Geofence } from '../../fence/geofence.js';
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
import { type StorableGeofence, toSolved } from './solved.js';
import type { StoredZone } from './store.js';

/** What every task is told of the server. The tasks in this file run in worker threads. */
export interface Setting {
  terrainFolder: string | undefined;
  nowMs: number;
}

/** A scenario that follows passes, and states no period of its own, gets one from the server. */
function periodOf(input: unknown, nowMs: number): Partial<ReturnType<typeof rollingPeriod>> {
  const { zone, antenna, publication } = parseScenario(input);
  const rolls =
    !zone && antenna?.pointing.type === 'passes' && !antenna.pointing.from && !antenna.pointing.to;
  return rolls ? rollingPeriod(nowMs, publication) : {};
}

async function solve(input: unknown, resources: Resources, nowMs: number): Promise<StorableGeofence> {
  const { extendAtMs, ...period } = periodOf(input, nowMs);
  const { geofence } = await buildScenario(input, resources, period);
  return { ...toSolved(input, geofence), extendAtMs };
}

/**
 * Terrain is too large to inline, so a scenario from the command line goes on reading it from its own folder.
 * Warnings and errors are public, so they name it as the scenario does.
 */
function resourcesOf(folder: string | undefined, terrainFolder: string | undefined): Resources {
  const resources = serverResources(terrainFolder);
  if (folder === undefined) return resources;
  return {
    ...resources,
    async readTerrain(request) {
      const { readTerrain } = await import('../../node/terrain.js');
      const path = resolve(folder, request.path.replaceAll('\\', '/'));
      return readTerrain(path, request.path, request, resources.findEpsg);
    },
  };
}

/** Within what another release's solver may change. */
function isSameZone({ parts, site }: SolvedScenario, published: Geofence): boolean {
  const volumesM3 = (published.slices ?? [published]).map(({ volumeM3 }) => volumeM3);
  return (
    parts.length === volumesM3.length &&
    parts.every(
      ({ zone }, index) => Math.abs(zone.volumeM3 - volumesM3[index]) <= 0.005 * volumesM3[index],
    ) &&
    Math.abs(site.station.groundEllipsoidM - published.station.groundEllipsoidM) < 0.1
  );
}

/** The zones behind a published fence. It throws if they are no longer those, as when the terrain has changed. */
async function rebuild(
  zone: StoredZone,
  published: Geofence,
  terrainFolder: string | undefined,
): Promise<Built> {
  const { validFrom: from, validTo: to } = (published.slices && published.period) ?? {};
  const solved = await solveZones(JSON.parse(zone.scenario), resourcesOf(zone.folder, terrainFolder), {
    from,
    to,
  });
  if (!isSameZone(solved, published)) {
    throw new InputError({
      place: zone.id,
      reason:
        'its scenario no longer gives the zone that was published, as when its terrain has changed; store it again',
    });
  }
  const { scenario, parts, site, budget } = solved;
  return { scenario, geofence: published, zones: parts.map((part) => part.zone), model: site.model, budget };
}

export async function solveSent({
  scenario,
  terrainFolder,
  nowMs,
}: Setting & { scenario: unknown }): Promise<StorableGeofence> {
  const input = scenario instanceof Uint8Array ? await parseDocument(decodeText(scenario), 'body') : scenario;
  return solve(input, serverResources(terrainFolder), nowMs);
}

export async function solveFile({ path, nowMs }: Setting & { path: string }): Promise<StorableGeofence> {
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
  const solved = await withLines(text, path, () =>
    solve(input, { ...resourcesOf(folder, undefined), readFile }, nowMs),
  );
  const inlined = Object.keys(files).length > 0 ? { ...input, files: { ...input.files, ...files } } : input;
  return { ...solved, scenario: JSON.stringify(inlined), folder: input.airspace.terrainPath && folder };
}

export async function extend({
  zone,
  terrainFolder,
  nowMs,
}: Setting & { zone: StoredZone }): Promise<StorableGeofence> {
  const solved = await solve(JSON.parse(zone.scenario), resourcesOf(zone.folder, terrainFolder), nowMs);
  return { ...solved, folder: zone.folder };
}

export async function write(
  task: Setting & { zone: StoredZone; format: string; options: FormatOptions },
): Promise<Written> {
  const { zone, format, options, terrainFolder } = task;
  const published = readPublished(zone.geojson);
  const warnings: string[] = [];
  // The prisms hold the zone, so a fence made from them is only larger.
  const fallBack = (error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`This file was made from the published prisms alone. ${error.message}`);
  };
  let built: Promise<Built | undefined> | undefined;
  const written = await writeFormat(format, [published], options, async () => {
    built ??= rebuild(zone, published, terrainFolder).catch(fallBack);
    return (await built)?.zones;
  });
  return { ...written, warnings: [...written.warnings, ...warnings] };
}

export async function report({ zone, terrainFolder }: Setting & { zone: StoredZone }): Promise<Written> {
  const { renderReport } = await import('../../report/index.js');
  const built = await rebuild(zone, readPublished(zone.geojson), terrainFolder);
  return { content: await renderReport(built), warnings: [] };
}
