import { z } from 'zod';
import { STATUSES, UNASSESSED_CAUSES } from '../../fence/index/types.js';
import { positionSchema } from './positions.js';

const VEHICLE_EVENTS = ['enter', 'exit', 'cross', 'approach', 'unassessed', 'lost'] as const;
const ZONE_EVENTS = ['zone.updated', 'zone.deleted'] as const;

/** The types that a reader can choose among. It gets `gap` whatever it chose. */
export const eventTypeSchema = z.enum([...VEHICLE_EVENTS, ...ZONE_EVENTS]);

export const vehicleEventSchema = z.object({
  type: z.enum(VEHICLE_EVENTS),
  timestamp: z
    .string()
    .describe("The time of the report that raised it, or the server's time when no report did."),
  data: z.object({
    vehicleId: z.string(),
    zoneId: z.string().optional().describe('Absent only for the cause `no-zones`.'),
    status: z.enum(STATUSES).describe("The vehicle's status, over all zones, at that report."),
    position: positionSchema.describe('As reported.'),
    entry: positionSchema.optional().describe('Where and when it entered (`cross`) or will (`approach`).'),
    lengthM: z.number().optional().describe('`cross`: the distance flown inside.'),
    secondsToEntry: z.number().optional().describe('`approach`.'),
    cause: z.enum(UNASSESSED_CAUSES).optional().describe('`unassessed`.'),
  }),
});

/** The payload that Standard Webhooks recommends. */
export const eventSchema = z.union([
  vehicleEventSchema,
  z.object({
    type: z.enum(ZONE_EVENTS),
    timestamp: z.string(),
    data: z.object({ zoneId: z.string(), revision: z.int() }),
  }),
  z.object({
    type: z.literal('gap'),
    timestamp: z.string(),
    data: z.object({ afterId: z.int(), resumeAfterId: z.int() }).describe('The events between are gone.'),
  }),
]);

export type VehicleEvent = z.infer<typeof vehicleEventSchema>;
export type FleetEvent = z.infer<typeof eventSchema>;
