import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { inFile } from '../../base/errors.js';
import { type Built, buildScenario } from '../../build/build.js';
import type { Written } from '../../formats/format.js';
import { toGeoJson } from '../../formats/geojson.js';
import type { FormatOptions } from '../../formats/options.js';
import { FORMATS, writeFormat } from '../../formats/table.js';
import type { Resources } from '../../input/resources.js';
import { parseScenario } from '../../input/scenario/schema.js';
import { decodeText } from '../../input/text/decode.js';
import { parseDocument, withLines } from '../../input/text/document.js';
import { diskResources, readInputFile, serverResources } from '../../node/disk.js';
import { withFetchedElements } from '../elements/tasks.js';
import { compareFences, compareScenarios } from './difference.js';
import { rollingPeriod } from './period.js';
import { readPublished } from './published.js';
import { rebuild } from './rebuild.js';
import type { StoredFence, TerrainHome } from './revision.js';
import { fromTexts, type StorableGeofence, summarise, toSolved } from './solved.js';

/** What every task is told of the server. The tasks in this file run in worker threads. */
export interface TaskSetting {
  terrainFolder: string | undefined;
  /** Where the uploaded terrain that the scenario names has been put. */
  uploadFolder: string | undefined;
  /** The orbital elements that the server has fetched, as they came. */
  elements: string[];
  nowMs: number;
}

/** A scenario that follows passes, and states no period of its own, gets one from the server. */
function periodOf(input: unknown, nowMs: number): Partial<ReturnType<typeof rollingPeriod>> {
  const { zone, antenna, publication } = parseScenario(input);
  const rolls =
    !zone && antenna?.pointing.type === 'passes' && !antenna.pointing.from && !antenna.pointing.to;
  return rolls ? rollingPeriod(nowMs, publication) : {};
}

async function build(
  given: unknown,
  resources: Resources,
  { elements, nowMs }: TaskSetting,
): Promise<Built & { input: unknown; extendAtMs?: number }> {
  const { extendAtMs, ...period } = periodOf(given, nowMs);
  const input = await withFetchedElements(given, { contents: elements, resources, timeMs: nowMs });
  return { ...(await buildScenario(input, resources, period)), input, extendAtMs };
}

async function solve(given: unknown, resources: Resources, setting: TaskSetting): Promise<StorableGeofence> {
  const { input, geofence, extendAtMs } = await build(given, resources, setting);
  return { ...toSolved(input, geofence), extendAtMs };
}

/**
 * Terrain is too large to inline, so a scenario from the command line goes on reading it from its own folder.
 * Warnings and errors are public, so they name it as the scenario does.
 */
function resourcesOf(folder: string | undefined, { terrainFolder, uploadFolder }: TaskSetting): Resources {
  const resources = serverResources(terrainFolder);
  return {
    ...resources,
    async readTerrain(request) {
      if (uploadFolder && request.path.startsWith('upload-'))
        return serverResources(uploadFolder).readTerrain(request);
      if (folder === undefined) return resources.readTerrain(request);
      const { readTerrain } = await import('../../node/terrain.js');
      const path = resolve(folder, request.path.replaceAll('\\', '/'));
      return readTerrain(path, request.path, request);
    },
  };
}

export interface SentScenario extends TaskSetting {
  /** An object, or the bytes of JSON or YAML. */
  scenario: unknown;
  homes?: TerrainHome[];
}

/**
 * An edit of a zone from the command line keeps the terrain that the operator named there, so long as its
 * `terrainPath` is unchanged. The `--terrain` folder comes first.
 */
async function readSent({
  scenario,
  homes = [],
  terrainFolder,
}: SentScenario): Promise<{ input: unknown; folder?: string }> {
  const input = scenario instanceof Uint8Array ? await parseDocument(decodeText(scenario), 'body') : scenario;
  if (homes.length === 0) return { input };
  const { id, airspace } = parseScenario(input);
  const home = homes.find((each) => each.id === id && each.terrainPath === airspace.terrainPath);
  const isShared = home && terrainFolder && existsSync(join(terrainFolder, home.terrainPath));
  return { input, folder: isShared ? undefined : home?.folder };
}

export async function solveSent(sent: SentScenario): Promise<StorableGeofence> {
  const { input, folder } = await readSent(sent);
  return { ...(await solve(input, resourcesOf(folder, sent), sent)), folder };
}

export async function preview(sent: SentScenario): Promise<string> {
  const { input, folder } = await readSent(sent);
  const { geofence, zones } = await build(input, resourcesOf(folder, sent), sent);
  const { content } = await writeFormat('drawing', [geofence], {}, async () => zones);
  return JSON.stringify({
    zone: summarise(geofence),
    geojson: toGeoJson([geofence]),
    drawing: JSON.parse(content),
  });
}

export async function solveFile({
  path,
  ...setting
}: TaskSetting & { path: string }): Promise<StorableGeofence> {
  const bytes = await readInputFile(path);
  const text = await inFile(path, () => decodeText(bytes));
  const input = (await parseDocument(text, path)) as { airspace: { terrainPath?: string } };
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
    solve(input, { ...resourcesOf(folder, setting), readFile }, setting),
  );
  // Fetched elements are among the solved scenario's own files, in place of those from the disk.
  const own = JSON.parse(solved.scenario);
  const inlined = Object.keys(files).length > 0 ? { ...own, files: { ...files, ...own.files } } : own;
  return { ...solved, scenario: JSON.stringify(inlined), folder: input.airspace.terrainPath && folder };
}

export async function extend({
  zone,
  ...setting
}: TaskSetting & { zone: StoredFence }): Promise<StorableGeofence> {
  const solved = await solve(JSON.parse(zone.scenario), resourcesOf(zone.folder, setting), setting);
  return { ...solved, folder: zone.folder };
}

export function reread({ zone }: { zone: StoredFence & { extendAtMs?: number } }): StorableGeofence {
  return { ...fromTexts(zone), folder: zone.folder, extendAtMs: zone.extendAtMs };
}

export async function restore(task: TaskSetting & { zone: StoredFence }): Promise<StorableGeofence> {
  const rolls =
    readPublished(task.zone.geojson).slices && periodOf(JSON.parse(task.zone.scenario), task.nowMs).from;
  return rolls ? extend(task) : reread(task);
}

export function compare({ before, after }: Record<'before' | 'after', StoredFence | undefined>): object {
  const [was, is] = [before, after].map((fence) => fence && readPublished(fence.geojson));
  return {
    before: was && summarise(was),
    after: is && summarise(is),
    ...compareFences(was, is),
    scenario: compareScenarios(before && JSON.parse(before.scenario), after && JSON.parse(after.scenario)),
  };
}

interface FileRequest {
  zone: StoredFence;
  format: string;
  options: FormatOptions;
}

export async function write({
  zone,
  format,
  options,
  ...setting
}: TaskSetting & FileRequest): Promise<Written> {
  const published = readPublished(zone.geojson);
  if (!FORMATS[format].needsScenario) return writeFormat(format, [published], options);
  const { built, warnings } = await rebuild(zone.scenario, published, resourcesOf(zone.folder, setting));
  const written = await writeFormat(format, [published], options, async () => built.zones);
  return { ...written, warnings: [...warnings, ...written.warnings] };
}

export async function report({ zone, ...setting }: TaskSetting & { zone: StoredFence }): Promise<Written> {
  const { makeReport, reportPage } = await import('../../report/index.js');
  const published = readPublished(zone.geojson);
  const { built, warnings } = await rebuild(zone.scenario, published, resourcesOf(zone.folder, setting));
  const made = await makeReport(built, { revision: zone.revision });
  const content = await reportPage({ ...made, warnings: [...warnings, ...made.warnings] }, built);
  return { content, warnings };
}
