import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { wrap } from '../../base/units.js';
import { DEFAULT_MAX_ELEMENT_AGE_DAYS } from '../../fence/geofence.js';
import type { StationFrame } from '../../geo/frame.js';
import { geostationaryDirection, type Pointing } from '../../radio/pointing.js';
import { instantSchema } from '../text/instant.js';

const minElevationDeg = z.number().min(0).max(90).describe('The dish never points lower than this.');

export const sliceSecondsSchema = z.int().min(10).max(86_400);

const standingSchemas = [
  z.strictObject({
    type: z.literal('fixed').describe('One direction.'),
    azimuthDeg: z.number().min(-360).max(360).describe('Clockwise from true north.'),
    elevationDeg: z.number().min(0).max(90).describe('Above the horizon.'),
  }),
  z.strictObject({
    type: z.literal('geostationary').describe('At a geostationary satellite.'),
    longitudeDeg: z.number().min(-180).max(360).describe("The satellite's longitude, east positive."),
  }),
  z.strictObject({
    type: z.literal('tracking').describe('Anywhere in the sky, at any time.'),
    minElevationDeg,
  }),
] as const;

const passesSchema = z.strictObject({
  type: z.literal('passes').describe('At some satellites, whenever they are up.'),
  tlePath: z.string().min(1).describe('Orbital elements, as TLE or OMM, relative to the scenario.'),
  satellites: z
    .array(
      z.union([z.int().positive(), z.string().min(1).max(100)], {
        error: 'expected a catalogue number or a name',
      }),
    )
    .min(1)
    .max(100)
    .describe('Catalogue numbers or names.'),
  minElevationDeg,
  timingErrorSeconds: z.number().min(0).max(600).default(2).describe('How early or late a pass may be.'),
  maxElementAgeDays: z
    .number()
    .positive()
    .max(36_500)
    .optional()
    .describe(
      `A time farther than this from the epoch of the elements is unassessed. By default ${DEFAULT_MAX_ELEMENT_AGE_DAYS}.`,
    ),
  sliceSeconds: sliceSecondsSchema
    .optional()
    .describe('The longest time slice. By default, one slice a pass.'),
  standingZone: z
    .discriminatedUnion('type', standingSchemas)
    .optional()
    .describe('A pointing to protect at all times, also between passes.'),
  from: instantSchema.optional().describe('Start of the period. By default, now.'),
  to: instantSchema.optional().describe('End of the period. By default, a day after its start.'),
});

export const pointingSchema = z
  .discriminatedUnion('type', [...standingSchemas, passesSchema])
  .describe('Where the dish points.');

export type PassesSpec = z.infer<typeof passesSchema>;

/** Without a time, a dish that follows passes can point anywhere above its least elevation. */
export function resolvePointing(
  spec: z.infer<typeof pointingSchema>,
  frame: StationFrame,
  place = 'antenna.pointing',
): Pointing {
  if (spec.type === 'fixed') {
    return {
      type: 'fixed',
      direction: { azimuthDeg: wrap(spec.azimuthDeg, 360), elevationDeg: spec.elevationDeg },
    };
  }
  if (spec.type !== 'geostationary') return { type: 'tracking', minElevationDeg: spec.minElevationDeg };
  const direction = geostationaryDirection(frame, spec.longitudeDeg);
  if (direction.elevationDeg >= 0) return { type: 'fixed', direction };
  throw new InputError({
    place: `${place}.longitudeDeg`,
    reason: `a geostationary satellite at ${spec.longitudeDeg}° is ${(-direction.elevationDeg).toFixed(1)}° below the horizon at this station. Expected one above the horizon; west longitudes are negative`,
  });
}
