import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { airspaceSchema } from '../../input/scenario/airspace.js';
import { stationSchema } from '../../input/scenario/station.js';
import { downloadTiles, isAtSeaLevel } from '../../node/tiles/download.js';
import { type NeededTiles, neededTiles } from '../../node/tiles/needed.js';
import { ATTRIBUTION, PUBLIC_TILES_URL } from '../../node/tiles/source.js';
import { ALLOW_HOSTS, Settings } from '../../publish/settings.js';
import type { Feature, ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';

const NDJSON = 'application/x-ndjson';
/** Within the operator's terrain folder, apart from their own files, with which these could disagree. */
const TERRAIN_PATH = 'downloaded';
/** Enough for an automatic range at 80° of latitude. */
const MAX_TILES = 64;

const SETTINGS = {
  downloadTerrain: {
    flag: '--download-terrain <url|public>',
    env: 'BEAMFENCE_DOWNLOAD_TERRAIN',
    help: 'let editors download terrain into the --terrain folder, from a mirror or from the public service',
  },
  ...ALLOW_HOSTS,
};

const requestSchema = z
  .looseObject({ station: stationSchema, airspace: z.looseObject({ rangeM: airspaceSchema.shape.rangeM }) })
  .describe('A scenario as JSON, or only these parts of one.');

const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('progress'), done: z.number(), total: z.int(), tile: z.string() }),
  z.object({ type: z.literal('failure'), reason: z.string() }),
  z.object({ type: z.literal('end'), terrainPath: z.string(), fetched: z.int(), attribution: z.string() }),
]);
export type DownloadEvent = z.infer<typeof eventSchema>;

interface TileSource {
  baseUrl: string;
  allow: string[];
  folder: string;
}

function readSource({ options }: ServerContext): TileSource | undefined {
  const settings = new Settings(SETTINGS, options.settings);
  const given = settings.optional('downloadTerrain');
  if (given === undefined) return undefined;
  const { terrainFolder } = options;
  if (terrainFolder === undefined)
    return settings.refuse('downloadTerrain', 'needs --terrain, a folder to keep it in');
  const baseUrl = given === 'public' ? PUBLIC_TILES_URL : settings.baseUrl('downloadTerrain');
  return { baseUrl, allow: settings.allow, folder: join(terrainFolder, TERRAIN_PATH) };
}

/** Returns the last event. */
async function download(
  tiles: NeededTiles,
  { folder, ...source }: TileSource,
  { hasGround, signal, send }: { hasGround: boolean; signal: AbortSignal; send(event: DownloadEvent): void },
): Promise<DownloadEvent> {
  let sent = -1;
  const onProgress = (exact: number, tile: string): void => {
    const done = Math.floor(10 * exact) / 10;
    if (done !== sent) send({ type: 'progress', done, total: tiles.names.length, tile });
    sent = done;
  };
  const { fetched, missing } = await downloadTiles(tiles.names, folder, { ...source, signal, onProgress });
  if (missing.length > 0)
    return { type: 'failure', reason: missing.map(({ name, reason }) => `${name}: ${reason}`).join('; ') };
  if (!hasGround && (await isAtSeaLevel(folder, tiles))) {
    const reason =
      'station.groundM is missing, and the tiles put the station at or below sea level, where they were raised to 0';
    return { type: 'failure', reason };
  }
  return { type: 'end', terrainPath: TERRAIN_PATH, fetched: fetched.length, attribution: ATTRIBUTION };
}

/** Terrain from the one address that the operator gives. A caller chooses only the place. */
export const feature: Feature = {
  settings: SETTINGS,
  start(context) {
    const source = readSource(context);
    const closing = new AbortController();
    context.onClose(() => closing.abort());
    let isBusy = false;
    context.route({
      method: 'post',
      path: '/api/terrain/download',
      operationId: 'downloadTerrain',
      summary: 'Download the terrain that a scenario needs',
      description:
        'Closing the connection stops it, and the next request goes on from there. Only a whole download has an `end` line.',
      access: 'editor',
      body: requestSchema,
      responses: {
        200: { description: 'Progress, one event a line.', schema: eventSchema, mediaTypes: [NDJSON] },
        403: { description: 'The operator has not allowed downloads.' },
        422: { description: 'The station or the range is at fault.' },
        429: { description: 'Another download is under way.' },
      },
      async handle({ body: { station, airspace }, response, signal }) {
        if (!source)
          throw new HttpError(
            403,
            'This server downloads no terrain. Its operator can allow that with --download-terrain.',
          );
        const tiles = await neededTiles(station, airspace.rangeM);
        if (tiles.names.length > MAX_TILES)
          throw new InputError({
            place: 'airspace.rangeM',
            reason: `needs ${tiles.names.length} tiles, and the limit is ${MAX_TILES}`,
          });
        // Two downloads of one tile would write to the same file.
        if (isBusy)
          throw new HttpError(429, 'Another download is under way.', { headers: { 'Retry-After': '10' } });
        isBusy = true;
        // The second header keeps nginx from holding the progress back.
        response.set({ 'Content-Type': NDJSON, 'X-Accel-Buffering': 'no', 'Cache-Control': 'no-store' });
        const send = (event: DownloadEvent): void => void response.write(`${JSON.stringify(event)}\n`);
        const stop = AbortSignal.any([signal, closing.signal]);
        try {
          send(
            await download(tiles, source, { hasGround: station.groundM !== undefined, signal: stop, send }),
          );
        } catch (err) {
          if (!stop.aborted) context.log.error({ err }, 'a download of terrain failed');
          // The error itself may name a path on the server.
          send({
            type: 'failure',
            reason: "The download failed; the server's log says why. Ask again to go on from there.",
          });
        } finally {
          isBusy = false;
          response.end();
        }
      },
    });
  },
};
