import { z } from 'zod';
import { type Limit, NAMED_LIMITS, noiseLimit, type Receiver } from '../../radio/limits.js';
import type { Protection } from '../../zone/model.js';

const level = z.number().min(-300).max(100);
const limitNames = Object.keys(NAMED_LIMITS) as (keyof typeof NAMED_LIMITS)[];

const limitSchema = z.union(
  [
    z.enum(limitNames),
    z.strictObject({
      iOverNDb: z.number().min(-100).max(100).describe('Interference over noise.'),
      noiseTemperatureK: z.number().min(1).max(1e6).describe("The receiving system's noise temperature."),
    }),
  ],
  { error: `expected one of ${limitNames.join(', ')}, or {iOverNDb, noiseTemperatureK}` },
);

const MEAN_KEYS = ['meanDbmPerMhz', 'mean', 'eliminatedFraction'] as const;
const SINGLE_KEYS = ['singleDbmPerMhz', 'single'] as const;

export const protectionSchema = z
  .strictObject({
    meanDbmPerMhz: level.optional().describe('Limit on the mean interference from all drones together.'),
    mean: limitSchema.optional().describe('The mean limit by name, or as I/N.'),
    eliminatedFraction: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .describe('The share of the mean interference to remove.'),
    singleDbmPerMhz: level.optional().describe('Limit on the interference from any one drone.'),
    single: limitSchema.optional().describe('The single-drone limit by name, or as I/N.'),
  })
  .superRefine((spec, context) => {
    const given = [MEAN_KEYS, SINGLE_KEYS].map((keys) => keys.filter((key) => spec[key] !== undefined));
    for (const [first, second] of given.filter((keys) => keys.length > 1)) {
      context.addIssue({
        code: 'custom',
        path: [second],
        message: `sets the same limit as ${first}; give only one`,
      });
    }
    if (given.flat().length === 0) {
      const message = `has no limit; give at least one of ${[...MEAN_KEYS, ...SINGLE_KEYS].join(', ')}`;
      context.addIssue({ code: 'custom', message });
    }
  })
  .describe("Limits on interference at the receiver's input.");

export interface ResolvedProtection {
  protection: Protection;
  /** The limits that were given as levels, with their sources. */
  limits: { mean?: Limit; single?: Limit };
  warnings: string[];
}

export function resolveProtection(
  spec: z.infer<typeof protectionSchema>,
  { receiver }: { receiver: Receiver },
): ResolvedProtection {
  const warnings: string[] = [];
  const resolve = (dbmPerMhz?: number, given?: z.infer<typeof limitSchema>): Limit | undefined => {
    if (dbmPerMhz !== undefined) return { dbmPerMhz, source: 'stated in the scenario' };
    if (typeof given !== 'string') return given && noiseLimit(given.iOverNDb, given.noiseTemperatureK);
    const limit = NAMED_LIMITS[given](receiver);
    const [fromMhz, toMhz] = limit.bandMhz ?? [0, Infinity];
    if (receiver.frequencyMhz < fromMhz || receiver.frequencyMhz > toMhz) {
      warnings.push(
        `The ${given} limit is meant for ${fromMhz} to ${toMhz} MHz, and the receiver is at ${receiver.frequencyMhz} MHz.`,
      );
    }
    return limit;
  };
  const mean = resolve(spec.meanDbmPerMhz, spec.mean);
  const single = resolve(spec.singleDbmPerMhz, spec.single);
  return {
    protection: {
      meanDbmPerMhz: mean?.dbmPerMhz,
      eliminatedFraction: spec.eliminatedFraction,
      singleDbmPerMhz: single?.dbmPerMhz,
    },
    limits: { mean, single },
    warnings: [...new Set(warnings)],
  };
}
