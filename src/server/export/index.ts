import { createHash } from 'node:crypto';
import { z } from 'zod';
import { formatCount } from '../../base/quantities.js';
import { AssessedTime } from '../../fence/index/assessed-time.js';
import type { FenceIndex } from '../../fence/index/fence-index.js';
import { OPTIONS } from '../../formats/options.js';
import { FORMATS, STREAMED_FORMATS } from '../../formats/table.js';
import { joinBatches } from '../../node/join.js';
import { packageVersion } from '../../node/package.js';
import type { Feature, ServerContext } from '../context.js';
import { LiveZones } from '../fleet/live-zones.js';
import { sendTexts } from '../http/stream.js';
import { bboxSchema, makeFilter } from '../ogc/filter.js';
import { StoreUnavailable } from '../store/unavailable.js';
import { isUnchanged } from '../zones/conditions.js';
import { describeFile, exportQuery, readOptions } from '../zones/files.js';
import { meetsBox } from '../zones/select.js';
import type { ZoneEntry } from '../zones/store.js';
import { writeBatches } from './batches.js';
import { layoutOf } from './tasks.js';

const optionNames = STREAMED_FORMATS.flatMap((name) =>
  FORMATS[name].options.map((key) => OPTIONS[key].query),
);

const query = z.object({
  ...Object.fromEntries(Object.entries(exportQuery.shape).filter(([name]) => optionNames.includes(name))),
  format: z.enum(STREAMED_FORMATS).default('geojson'),
  bbox: bboxSchema.optional().describe('Only zones whose fence or range may meet west,south,east,north.'),
  country: z
    .string()
    .regex(/^[a-z]{3}(,[a-z]{3})*$/i, 'expected ISO 3166-1 alpha-3 codes, such as USA or NOR,SWE')
    .optional()
    .describe('Only stations in these countries, such as NOR,SWE.'),
});

function select(
  entries: ZoneEntry[],
  bbox?: number[],
  country?: string,
  index?: FenceIndex,
): { chosen: ZoneEntry[]; warnings: string[] } {
  const { boxes } = makeFilter(bbox);
  const near = index && new Set(boxes.flatMap((box) => index.zonesNear(box)));
  const inBox = bbox ? entries.filter((zone) => near?.has(zone.id) ?? meetsBox(zone, boxes)) : entries;
  if (country === undefined) return { chosen: inBox, warnings: [] };
  const codes = country.toUpperCase().split(',');
  const unknown = inBox.filter(({ station }) => !station.country);
  const unheld = codes.filter((code) => !entries.some(({ station }) => station.country === code));
  return {
    chosen: inBox.filter(({ station }) => codes.includes(station.country ?? '')),
    warnings: [
      ...unheld.map((code) => `No station here has the country ${code}, so this file says nothing of it.`),
      ...unknown
        .slice(0, 1)
        .map(
          ({ id }) =>
            `Left out for want of station.country: ${formatCount(unknown.length, 'zone')}, such as ${id}.`,
        ),
    ],
  };
}

/** A beam can limit flights far beyond its station's range, so only the index knows which zones are neighbours. */
async function readZones(context: ServerContext, joinsNeighbours = false) {
  const live = joinsNeighbours ? await LiveZones.of(context.feed) : undefined;
  for (let attempt = 0; attempt < 5; attempt++) {
    const [indexed, { head, entries }] = await Promise.all([live?.current(), context.zones.snapshot()]);
    if (!indexed) return { head, entries };
    const { index, revision } = indexed;
    if (revision !== head.revision) continue;
    const byId = new Map(entries.map((zone) => [zone.id, zone]));
    const neighboursOf = ({ id }: ZoneEntry): ZoneEntry[] =>
      index.neighboursOf(id).flatMap((other) => byId.get(other) ?? []);
    return { head, entries, index, neighboursOf };
  }
  throw new StoreUnavailable('The zones are changing too fast to be read together.');
}

/** The same on every replica, and changed only by a zone that can change the file. */
function etagOf(recipe: unknown[], zones: ZoneEntry[]): string {
  const hash = createHash('sha256').update(JSON.stringify(recipe));
  for (const { etag } of zones) hash.update(etag);
  return `"${hash.digest('hex').slice(0, 24)}"`;
}

/** Every zone in one file at one URL, as national feeds give them. */
export const feature: Feature = {
  start(context) {
    const version = packageVersion();
    context.route({
      method: 'get',
      path: '/api/export',
      operationId: 'exportZones',
      summary: 'Every published zone in one file',
      description:
        'The file is streamed. A fault on the way breaks the connection, so part of it never looks whole.',
      query,
      headers: { 'If-None-Match': 'Answer 304 if the file still has this ETag.' },
      responses: {
        200: {
          description: 'The file, with its zones in the order of their ids.',
          mediaTypes: [...new Set(STREAMED_FORMATS.map((name) => FORMATS[name].mediaType))],
        },
        304: { description: 'None of its zones has changed.' },
        422: { description: 'A zone lacks what the format needs. No zone is left out for that reason.' },
      },
      async handle({ query: { format, bbox, country, ...given }, charge, signal, request, response }) {
        const { mediaType, extension, joinsNeighbours } = FORMATS[format];
        const options = readOptions(format, given, undefined);
        const { head, entries, index, neighboursOf } = await readZones(context, joinsNeighbours);
        const { chosen, warnings } = select(entries, bbox, country, index);
        // A ceiling map closes a station's range once its period has ended.
        const lapsed = joinsNeighbours && entries.map((zone) => new AssessedTime(zone).causeNow());
        const recipe = [version, format, options, ...(lapsed ? [lapsed] : [])];
        const etag = etagOf(recipe, joinsNeighbours ? [...chosen, ...entries] : chosen);
        response.set({ ETag: etag, 'Beamfence-Revision': String(head.revision) });
        if (isUnchanged(request, etag)) return void response.status(304).end();
        describeFile(response, { fileName: `zones${extension}`, mediaType, warnings });
        if (request.method === 'HEAD') return void response.end();

        await charge();
        const layout = await layoutOf(format);
        const batches = writeBatches(context, { format, layout, options, chosen, neighboursOf, signal });
        // Not the present time, since one ETag must stand for one text.
        const createdMs = chosen.reduce((ms, { updatedAt }) => Math.max(ms, Date.parse(updatedAt)), 0);
        return sendTexts(
          response,
          joinBatches(layout, options, batches, new Date(createdMs).toISOString()),
          signal,
        );
      },
    });
  },
};
