import { z } from 'zod';
import {
  HEIGHT_REFERENCES,
  type HeightReference,
  type Position,
  STATUSES,
  UNASSESSED_CAUSES,
} from '../../fence/index/types.js';

export const referenceSchema = z
  .enum(HEIGHT_REFERENCES, { error: 'expected WGS84 (the ellipsoid), AMSL (EGM96) or AGL' })
  .describe('What heights are measured from: the ellipsoid, EGM96, or the ground below.');

export const timeSchema = z.iso.datetime({
  offset: true,
  error: 'expected an RFC 3339 time with its offset, such as 2027-01-01T12:00:00Z',
});

export const numberWithin = (low: number, high: number): z.ZodNumber =>
  z
    .number({ error: `expected a number from ${low} to ${high}` })
    .min(low)
    .max(high);

export const positionSchema = z.strictObject({
  lonDeg: numberWithin(-180, 180),
  latDeg: numberWithin(-90, 90),
  heightM: numberWithin(-20_000, 1_000_000),
  heightReference: referenceSchema.optional().describe('Needed unless the batch gives it.'),
  time: timeSchema.optional(),
});

export type WirePosition = z.infer<typeof positionSchema>;

export const unassessedSchema = z.object({
  zoneId: z.string().optional().describe('Absent for `no-zones`.'),
  cause: z.enum(UNASSESSED_CAUSES),
});

export const warningsSchema = z
  .array(z.object({ zoneId: z.string(), warnings: z.array(z.string()) }))
  .describe('The warnings of the zones in range.');

export const positionCheckSchema = z.object({
  index: z.int(),
  status: z.enum(STATUSES),
  inside: z.array(z.string()).describe('Ids of the zones that hold the position.'),
  unassessed: z.array(unassessedSchema),
});

export const toPosition = ({ lonDeg, latDeg, heightM, time }: WirePosition): Position => ({
  lonDeg,
  latDeg,
  heightM,
  timeMs: time === undefined ? undefined : Date.parse(time),
});

export const isoTime = (timeMs: number): string => new Date(Math.round(timeMs)).toISOString();

export const toWire = (
  { lonDeg, latDeg, heightM, timeMs }: Position,
  heightReference: HeightReference,
): WirePosition => ({
  lonDeg,
  latDeg,
  heightM,
  heightReference,
  time: timeMs === undefined ? undefined : isoTime(timeMs),
});
