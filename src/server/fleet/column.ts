import { z } from 'zod';
import { STATUSES } from '../../fence/index/types.js';
import type { ServerContext } from '../context.js';
import type { LiveZones } from './live-zones.js';
import { numberWithin, timeSchema, unassessedSchema, warningsSchema } from './positions.js';

/** `Number` alone would read an empty value as 0, which is a point too. */
const degrees = (limitDeg: number): z.ZodType<number> =>
  z.preprocess(
    (text) => (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(String(text)) ? Number(text) : text),
    numberWithin(-limitDeg, limitDeg),
  );

const bandSchema = z.object({
  status: z.enum(STATUSES),
  inside: z.array(z.string()).describe('Ids of the zones that hold the band.'),
  unassessed: z.array(unassessedSchema),
  fromAglM: z.number(),
  toAglM: z.number().nullable().describe('Null for the top band.'),
  fromAmslM: z.number().nullable().describe("Null where the ground's height is unknown."),
  toAmslM: z.number().nullable(),
});

const columnSchema = z.object({
  revision: z.int().describe('The revision of the store that was checked against.'),
  lonDeg: z.number(),
  latDeg: z.number(),
  time: z.string().nullable(),
  holdsFrom: z
    .string()
    .optional()
    .describe(
      "Without a time, the start of a fence's period that has not begun. Until then the air is unassessed.",
    ),
  bands: z.array(bandSchema).describe('From the ground up.'),
  clearUpToAglM: z
    .number()
    .nullable()
    .describe('0 when the ground is not clear; null when nothing limits it.'),
  nextChange: z.string().nullable().describe('When the bands next change.'),
  warnings: warningsSchema,
});

const boxSchema = z
  .preprocess(
    (text) => String(text).split(','),
    z.tuple([degrees(180), degrees(90), degrees(180), degrees(90)], {
      error: 'expected west,south,east,north',
    }),
  )
  .refine(([, southDeg, , northDeg]) => southDeg <= northDeg, 'expected south at or below north')
  .describe('west,south,east,north in degrees. West is greater than east for a box across 180°.');

const nearbySchema = z.object({ revision: z.int(), zoneIds: z.array(z.string()) });

export function addColumnRoutes({ route, clock }: ServerContext, zones: LiveZones): void {
  route({
    method: 'get',
    path: '/api/column',
    operationId: 'getColumn',
    summary: 'How high one may fly above a point',
    query: z.object({
      latDeg: degrees(90),
      lonDeg: degrees(180),
      time: z
        .union([z.literal('now'), timeSchema], { error: 'expected now, or an RFC 3339 time with its offset' })
        .optional()
        .describe("`now` is the server's time. Without a time, every time-limited fence counts as in force."),
    }),
    responses: { 200: { description: 'The verdict on every height above the point.', schema: columnSchema } },
    async handle({ query: { latDeg, lonDeg, time } }): Promise<z.infer<typeof columnSchema>> {
      const { index, revision } = await zones.current();
      const nowMs = clock.nowMs();
      const timeMs = time === undefined ? undefined : time === 'now' ? nowMs : Date.parse(time);
      return { revision, ...index.column({ lonDeg, latDeg, timeMs }, { nowMs }) };
    },
  });

  route({
    method: 'get',
    path: '/api/nearby',
    operationId: 'listNearby',
    summary: 'The zones that can bear on a verdict within a box',
    description: 'A client that checks routes itself needs all of them. Some lie far outside the box.',
    query: z.object({ bbox: boxSchema }),
    responses: { 200: { description: 'Their ids.', schema: nearbySchema } },
    async handle({ query: { bbox } }): Promise<z.infer<typeof nearbySchema>> {
      const [westDeg, southDeg, eastDeg, northDeg] = bbox;
      const box = { westDeg, southDeg, eastDeg: eastDeg < westDeg ? eastDeg + 360 : eastDeg, northDeg };
      const { index, revision } = await zones.current();
      return { revision, zoneIds: index.zonesNear(box) };
    },
  });
}
