import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { DEFAULT_BUDGET, FENCE_METHODS, MAX_LAYERS } from '../../fence/budget.js';
import { isRecord } from '../text/json.js';
import { validate } from '../validate.js';
import { airspaceSchema } from './airspace.js';
import { densitySchema } from './density.js';
import { emissionSchema } from './emission.js';
import { gridSchema } from './grid.js';
import { patternSchema } from './pattern.js';
import { pointingSchema } from './pointing.js';
import { propagationSchema } from './propagation.js';
import { protectionSchema } from './protection.js';
import { publicationSchema } from './publication.js';
import { stationSchema } from './station.js';

const idSchema = z
  .string()
  .max(100)
  .regex(/^[a-z0-9]+([-_][a-z0-9]+)*$/i, {
    error: ({ input }) =>
      `expected letters, digits and single hyphens, such as "wallops-east", got ${JSON.stringify(String(input).slice(0, 100))}`,
  });

export const fenceSchema = z.strictObject({
  layers: z
    .union([z.int().min(1).max(MAX_LAYERS), z.literal('auto')], {
      error: ({ input }) =>
        `expected auto or a whole number from 1 to ${MAX_LAYERS}, got ${JSON.stringify(input).slice(0, 60)}`,
    })
    .optional()
    .describe(
      `The most layers, or auto for as many as make the least fence. By default, ${DEFAULT_BUDGET.layers}.`,
    ),
  method: z
    .enum(FENCE_METHODS)
    .optional()
    .describe(
      `cover holds the whole zone; direct closes only what the limits need. By default, ${DEFAULT_BUDGET.method}.`,
    ),
  maxVertices: z
    .int()
    .min(3, { error: ({ input }) => `${input} is too few to hold any zone; expected at least 3` })
    .max(100_000)
    .optional()
    .describe(`The most vertices in all the prisms together. By default, ${DEFAULT_BUDGET.maxVertices}.`),
  marginM: z
    .number()
    .min(0)
    .max(10_000)
    .optional()
    .describe('Navigation error to allow for, sideways, up and down. By default, 0.'),
});

/** What the solver needs, and a zone solved elsewhere does not. */
const RADIO_KEYS = ['antenna', 'receiver', 'drones', 'propagation', 'protection'] as const;

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional().describe('Lets an editor find this schema.'),
    version: z.literal(1).describe('The version of the scenario format.'),
    id: idSchema.describe('A slug that names the zone in files and URLs.'),
    name: z.string().min(1).max(500).describe('Free text.'),
    station: stationSchema,
    antenna: z
      .strictObject({
        pattern: patternSchema,
        pointing: pointingSchema,
        pointingErrorDeg: z
          .number()
          .min(0)
          .max(90)
          .default(0)
          .describe('The gain is the greatest within this angle.'),
      })
      .optional()
      .describe('The dish.'),
    receiver: z
      .strictObject({
        frequencyMhz: z.number().min(1).max(1e6).describe('Centre of the band that is protected.'),
        bandwidthMhz: z.number().min(1e-6).max(1e5).describe('Its width.'),
      })
      .optional()
      .describe('The band that is protected.'),
    drones: z
      .strictObject({ emission: emissionSchema, density: densitySchema })
      .optional()
      .describe('The interferers.'),
    propagation: propagationSchema.optional(),
    airspace: airspaceSchema,
    protection: protectionSchema.optional(),
    zone: gridSchema.optional(),
    fence: fenceSchema.optional().describe('The budget of the geofence.'),
    publication: publicationSchema.optional(),
    files: z
      .record(z.string(), z.string())
      .optional()
      .describe('The text of files by name, read in place of any path of that name.'),
  })
  .superRefine((scenario, context) => {
    const { station, airspace } = scenario;
    const refuse = (path: string[], message: string): void =>
      context.addIssue({ code: 'custom', path, message });
    for (const key of scenario.zone ? [] : RADIO_KEYS) if (!scenario[key]) refuse([key], 'is missing');
    if ((airspace.ceilingAglM ?? Infinity) <= station.antennaHeightM) {
      refuse(
        ['airspace', 'ceilingAglM'],
        `expected a ceiling above the antenna, which is ${station.antennaHeightM} m up, got ${airspace.ceilingAglM}`,
      );
    }
    if (station.groundM === undefined && station.groundReference !== 'unknown' && !airspace.terrainPath) {
      refuse(
        ['station', 'groundM'],
        'is missing; give it, or airspace.terrainPath, or else say groundReference: unknown',
      );
    }
    for (const key of airspace.terrainPath ? [] : (['terrainReference', 'terrainGapM'] as const)) {
      if (airspace[key]) refuse(['airspace', key], 'has no use without airspace.terrainPath');
    }
  })
  .meta({
    title: 'Beamfence scenario',
    description: 'A ground station, the drones round it and the protection that it needs.',
  });

/** A scenario as it is written. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A scenario that has been checked, with its defaults filled in. */
export type Scenario = z.output<typeof scenarioSchema>;

export const hasRadioModel = (scenario: Scenario): boolean => RADIO_KEYS.every((key) => scenario[key]);

/**
 * Checks a scenario and fills in its defaults. It reads none of the files that the scenario names.
 * @throws InputError with the place of every fault.
 * @example
 * const { station } = parseScenario(JSON.parse(text));
 */
export function parseScenario(value: unknown): Scenario {
  if (isRecord(value) && value.type === 'FeatureCollection')
    throw new InputError({
      reason: 'is GeoJSON, which holds no scenario; give the scenario that the fence was built from',
    });
  return validate(scenarioSchema, value);
}
