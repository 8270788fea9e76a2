import { z } from 'zod';
import {
  type Limit,
  type LimitName,
  NAMED_CRITERIA,
  NAMED_LIMITS,
  noiseLimit,
  type Receiver,
} from '../../radio/limits.js';
import type { Criterion, Protection } from '../../zone/model.js';

const level = z.number().min(-300).max(100);
const limitNames = Object.keys(NAMED_LIMITS) as LimitName[];
const criteriaNames = Object.keys(NAMED_CRITERIA) as (keyof typeof NAMED_CRITERIA)[];

const noiseShape = {
  iOverNDb: z.number().min(-100).max(100).describe('Interference over noise.'),
  noiseTemperatureK: z.number().min(1).max(1e6).describe("The receiving system's noise temperature."),
};

const limitSchema = z.union([z.enum(limitNames), z.strictObject(noiseShape)], {
  error: `expected one of ${limitNames.join(', ')}, or {iOverNDb, noiseTemperatureK}`,
});

const criterionSchema = z
  .strictObject({
    dbmPerMhz: level.optional().describe('The level, unless it is given as I/N.'),
    iOverNDb: noiseShape.iOverNDb.optional().describe('The level as interference over noise.'),
    noiseTemperatureK: noiseShape.noiseTemperatureK.optional().describe('The noise of iOverNDb.'),
    percentOfTime: z
      .number()
      .min(0.001)
      .max(50)
      .describe('The share of time for which the total may pass the level, in per cent.'),
  })
  .refine(
    ({ dbmPerMhz, iOverNDb, noiseTemperatureK }) =>
      (iOverNDb === undefined) === (noiseTemperatureK === undefined) &&
      (iOverNDb === undefined) !== (dbmPerMhz === undefined),
    { error: 'give either dbmPerMhz, or iOverNDb with noiseTemperatureK' },
  );

const criteriaSchema = z.union([z.enum(criteriaNames), z.array(criterionSchema).min(1).max(8)], {
  error: `expected one of ${criteriaNames.join(', ')}, or a list of {dbmPerMhz, percentOfTime}`,
});

const MEAN_KEYS = ['meanDbmPerMhz', 'mean', 'eliminatedFraction'] as const;
const SINGLE_KEYS = ['singleDbmPerMhz', 'single'] as const;

export const protectionSchema = z
  .strictObject({
    criteria: criteriaSchema
      .optional()
      .describe('Limits on the total from all drones, each for a share of the time: a name, or a list.'),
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
    if (given.flat().length === 0 && !spec.criteria) {
      const message = `has no limit; give at least one of ${['criteria', ...MEAN_KEYS, ...SINGLE_KEYS].join(', ')}`;
      context.addIssue({ code: 'custom', message });
    }
  })
  .describe("Limits on interference at the receiver's input.");

export interface ResolvedProtection {
  protection: Protection;
  /** The limits that were given as levels, with their sources. `criteria` is in the order of the protection's. */
  limits: { mean?: Limit; single?: Limit; criteria: Limit[] };
  warnings: string[];
}

/** Without the rounding error of the product, so that 0.0094 is shown as it was written. */
const percentOf = (fraction: number): number => Number((100 * fraction).toPrecision(12));

export function resolveProtection(
  spec: z.infer<typeof protectionSchema>,
  { receiver, isGeostationary = false }: { receiver: Receiver; isGeostationary?: boolean },
): ResolvedProtection {
  const warnings: string[] = [];
  const named = (name: LimitName, givenAs: string = name): Limit => {
    const limit = NAMED_LIMITS[name](receiver);
    const [fromMhz, toMhz] = limit.bandMhz ?? [0, Infinity];
    const remedy = "Give this link's own limits in protection.criteria.";
    if (receiver.frequencyMhz < fromMhz || receiver.frequencyMhz > toMhz) {
      warnings.push(
        `The ${givenAs} limit is meant for ${fromMhz} to ${toMhz} MHz, and the receiver is at ${receiver.frequencyMhz} MHz. ${remedy}`,
      );
    }
    if (limit.lowOrbitsOnly && isGeostationary) {
      warnings.push(
        `The metsat limits are meant for satellites in low orbits, and this dish points at a geostationary one, whose limits may be stricter. ${remedy}`,
      );
    }
    return limit;
  };
  const resolve = (dbmPerMhz?: number, given?: z.infer<typeof limitSchema>): Limit | undefined => {
    if (dbmPerMhz !== undefined) return { dbmPerMhz, source: 'stated in the scenario' };
    return typeof given === 'string'
      ? named(given)
      : given && noiseLimit(given.iOverNDb, given.noiseTemperatureK);
  };
  const mean = resolve(spec.meanDbmPerMhz, spec.mean);
  const single = resolve(spec.singleDbmPerMhz, spec.single);
  const { criteria: listed = [] } = spec;
  const stated =
    typeof listed === 'string'
      ? NAMED_CRITERIA[listed].map((name) => named(name, listed))
      : listed.map(({ dbmPerMhz, iOverNDb, noiseTemperatureK, percentOfTime }) => ({
          ...(resolve(dbmPerMhz) ?? noiseLimit(Number(iOverNDb), Number(noiseTemperatureK))),
          mayExceedFraction: percentOfTime / 100,
        }));
  // A named limit holds for its own share of time too, whatever else it is used for.
  const criteria: Limit[] = [];
  const criterionOf = ({ dbmPerMhz, mayExceedFraction = 1 }: Limit): Criterion => ({
    dbmPerMhz,
    percentOfTime: percentOf(mayExceedFraction),
  });
  for (const limit of [...stated, mean, single]) {
    if (limit?.mayExceedFraction === undefined) continue;
    const { dbmPerMhz, percentOfTime } = criterionOf(limit);
    const isKnown = criteria
      .map(criterionOf)
      .some((other) => other.dbmPerMhz === dbmPerMhz && other.percentOfTime === percentOfTime);
    if (!isKnown) criteria.push(limit);
  }
  return {
    protection: {
      meanDbmPerMhz: mean?.dbmPerMhz,
      eliminatedFraction: spec.eliminatedFraction,
      singleDbmPerMhz: single?.dbmPerMhz,
      singlePercentOfTime: single?.mayExceedFraction && percentOf(single.mayExceedFraction),
      criteria: criteria.map(criterionOf),
    },
    limits: { mean, single, criteria },
    warnings: [...new Set(warnings)],
  };
}
