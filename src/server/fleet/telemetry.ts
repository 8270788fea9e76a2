import { z } from 'zod';
import { STATUSES, type ZoneWarnings } from '../../fence/index/types.js';
import type { ServerContext } from '../context.js';
import { wholeNumber } from '../zones/schemas.js';
import {
  type Invalid,
  invalid,
  invalidSchema,
  limitPositions,
  MAX_BATCH_BYTES,
  NO_REFERENCE,
  readBatch,
  readItem,
  requireReference,
} from './batch.js';
import { vehicleEventSchema } from './events.js';
import {
  isoTime,
  numberWithin,
  positionCheckSchema,
  positionSchema,
  referenceSchema,
  timeSchema,
  toWire,
} from './positions.js';
import { IGNORED, type Tracker } from './tracker.js';
import { type Report, vehicleStatus } from './vehicle.js';
import type { VehicleStore } from './vehicle-store.js';

/** A report from further ahead would make the vehicle's true reports look out of order. */
const MAX_AHEAD_MS = 30_000;
const MAX_LISTED = 10_000;

/** Less than this is the time that any report takes to arrive. */
const NOTABLE_LAG_MS = 1000;

const lagSchema = z
  .number()
  .optional()
  .describe("How far the vehicle's newest report was behind the server's clock. Absent under 1 s.");
const lagSecondsOf = (lagMs: number): number | undefined =>
  Math.abs(lagMs) < NOTABLE_LAG_MS ? undefined : lagMs / 1000;

const speedSchema = numberWithin(-1000, 1000);

const reportSchema = positionSchema.extend({
  vehicleId: z
    .string({ error: 'expected text of 1 to 128 characters, with no control characters' })
    .regex(/^[^\p{Cc}\p{Cs}]{1,128}$/u),
  time: timeSchema,
  velocity: z
    .strictObject({ eastMps: speedSchema, northMps: speedSchema, upMps: speedSchema.default(0) })
    .optional()
    .describe('By default it is worked out from the report before.'),
});

const batchOf = <R extends z.ZodType>(report: R) =>
  z.strictObject({
    heightReference: referenceSchema.optional(),
    approachSeconds: numberWithin(0, 600)
      .default(30)
      .describe('How far ahead `approach` looks; 0 turns it off.'),
    reports: z.array(report),
  });
const batchSchema = batchOf(z.unknown());

const receiptSchema = z.object({
  results: z.array(
    z.union([
      positionCheckSchema.extend({ ignored: z.enum(IGNORED).optional(), lagSeconds: lagSchema }),
      invalidSchema,
    ]),
  ),
  events: z.array(vehicleEventSchema.extend({ id: z.int() })),
  warnings: z
    .array(z.object({ warning: z.string(), zoneIds: z.array(z.string()) }))
    .describe('The warnings of the zones in range, each given once.'),
});

const listSchema = z.object({
  total: z.int(),
  vehicles: z.array(
    positionSchema.extend({
      vehicleId: z.string(),
      status: z.enum(STATUSES),
      inside: z.array(z.string()),
      lagSeconds: lagSchema,
      lost: z.literal(true).optional().describe('`lost` has been raised since this report.'),
    }),
  ),
});

function readReport(
  value: unknown,
  index: number,
  batch: z.infer<typeof batchSchema>,
  nowMs: number,
): Report | Invalid {
  const read = readItem(value, index, reportSchema);
  if (!('item' in read)) return read;
  const { vehicleId, lonDeg, latDeg, heightM, time, velocity } = read.item;
  const reference = read.item.heightReference ?? batch.heightReference;
  if (!reference) return invalid(index, { reason: NO_REFERENCE });
  const timeMs = Date.parse(time);
  if (timeMs > nowMs + MAX_AHEAD_MS) {
    const reason = `is more than ${MAX_AHEAD_MS / 1000} s ahead of the server's clock, which says ${isoTime(nowMs)}`;
    return invalid(index, { place: 'time', reason });
  }
  return {
    vehicleId,
    fix: { lonDeg, latDeg, heightM, timeMs, reference },
    lagMs: nowMs - timeMs,
    velocity,
    approachSeconds: batch.approachSeconds,
  };
}

function readReports(bytes: Uint8Array, nowMs: number): (Report | Invalid)[] {
  const batch = readBatch(bytes, batchSchema);
  limitPositions(batch.reports.length);
  requireReference([batch, ...batch.reports], batch.reports.length);
  return batch.reports.map((value, index) => readReport(value, index, batch, nowMs));
}

/** The earlier reports of a backlog are old because they waited. Only a vehicle's newest tells of its clock. */
function shareLeastLags(reports: Report[]): void {
  const leastMs = new Map<string, number>();
  for (const { vehicleId, lagMs } of reports)
    leastMs.set(vehicleId, Math.min(lagMs, leastMs.get(vehicleId) ?? Infinity));
  if (leastMs.size === reports.length) return;
  for (const report of reports) report.lagMs = leastMs.get(report.vehicleId) as number;
}

/** Many zones share a warning. Repeated for each, the warnings would be most of an answer, many times a second. */
function byWarning(zones: ZoneWarnings[]): z.infer<typeof receiptSchema>['warnings'] {
  const zoneIdsOf = new Map<string, string[]>();
  for (const { zoneId, warnings } of zones) {
    for (const warning of warnings) {
      const zoneIds = zoneIdsOf.get(warning);
      if (zoneIds) zoneIds.push(zoneId);
      else zoneIdsOf.set(warning, [zoneId]);
    }
  }
  return Array.from(zoneIdsOf, ([warning, zoneIds]) => ({ warning, zoneIds }));
}

export function addTelemetryRoute(context: ServerContext, tracker: Tracker): void {
  context.route({
    method: 'post',
    path: '/api/telemetry',
    operationId: 'reportTelemetry',
    summary: 'Report vehicle positions, and raise their events',
    description: 'A bad report is answered with the status `invalid`, and the others as usual.',
    access: 'fleet',
    rawBody: { mediaTypes: ['application/json'], schema: batchOf(reportSchema) },
    maxBodyBytes: MAX_BATCH_BYTES,
    responses: {
      200: {
        description: 'A result for each report, and the events, which are now stored.',
        schema: receiptSchema,
      },
      503: { description: 'The store is unavailable, or the server is busy. Send the batch again.' },
    },
    async handle({ bytes }) {
      const items = readReports(bytes, context.clock.nowMs());
      const reports = items.filter((item) => 'fix' in item);
      shareLeastLags(reports);
      const { outcomes, events, warnings } = await tracker.report(reports);
      let next = 0;
      const results = items.map((item, index) => {
        if (!('fix' in item)) return item;
        const { check, ignored } = outcomes[next++];
        return {
          index,
          status: check.status,
          inside: check.inside,
          unassessed: check.unassessed,
          ignored,
          lagSeconds: lagSecondsOf(item.lagMs),
        };
      });
      return { results, events, warnings: byWarning(warnings) };
    },
  });
}

export function addVehiclesRoute(context: ServerContext, store: VehicleStore, ttlMs: number): void {
  context.route({
    method: 'get',
    path: '/api/vehicles',
    operationId: 'listVehicles',
    summary: 'List vehicles as last reported, those inside a zone first',
    access: 'fleet',
    query: z.object({
      limit: wholeNumber(1).optional().describe(`By default 1000, and at most ${MAX_LISTED}.`),
    }),
    responses: { 200: { description: 'The vehicles that have not expired.', schema: listSchema } },
    async handle({ query: { limit = 1000 } }) {
      const { vehicles, total } = await store.list(
        context.clock.nowMs() - ttlMs,
        Math.min(limit, MAX_LISTED),
      );
      return {
        total,
        vehicles: vehicles.map((vehicle) => ({
          vehicleId: vehicle.id,
          ...toWire(vehicle.fix, vehicle.fix.reference),
          status: vehicleStatus(vehicle),
          inside: vehicle.inside,
          lagSeconds: lagSecondsOf(vehicle.lagMs),
          lost: vehicle.lostIn.length > 0 || undefined,
        })),
      };
    },
  });
}
