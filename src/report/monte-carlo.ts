import { dbFromLinear, linearFromDb } from '../base/units.js';
import { FenceIndex } from '../fence/index/fence-index.js';
import type { Direction, Spherical } from '../geo/frame.js';
import type { Limit } from '../radio/limits.js';
import type { Model } from '../zone/model.js';
import { closedByZone } from '../zone/monte-carlo/closures.js';
import type { IsClosed } from '../zone/monte-carlo/drones.js';
import { CONFIDENCE, type Estimate } from '../zone/monte-carlo/estimate.js';
import { INSTANTS, Simulation } from '../zone/monte-carlo/simulate.js';
import type { Tail } from '../zone/monte-carlo/tail.js';
import type { Zone } from '../zone/zone.js';
import type { Inputs } from './inputs.js';
import type { Scene } from './scene.js';

/** `null` stands for no interference at all. */
export type Level = number | null;

export const finiteLevel = (level: Level | undefined): Level =>
  Number.isFinite(level) ? Number(level) : null;

export interface MeanLevel {
  meanDbmPerMhz: Level;
  lowDbmPerMhz: Level;
  highDbmPerMhz: Level;
}

export interface Percentile {
  percentile: number;
  dbmPerMhz: Level;
}

/** How often the total from all drones passes a limit's level. */
export interface LimitCheck extends Limit {
  limit: 'mean' | 'single' | 'criterion';
  chance: Estimate;
  /** The mean over the level. No distribution with this mean passes the level more often. */
  markovBound: number;
}

/** A criterion at the worst of the pointings that were tried, with each path's loss at the criterion's own share. */
export interface CriterionCheck extends LimitCheck {
  mayExceedFraction: number;
  pointing: Direction;
  pointingsTried: number;
  /** The level that the total passes for just the share of time that is allowed. */
  reachedDbmPerMhz: Level;
  percentiles: Percentile[];
}

/** Interference from drones outside the published fence. */
export interface MonteCarlo extends MeanLevel {
  seed: number;
  places: number;
  snapshots: number;
  confidence: number;
  meanDrones: number;
  strongestDroneDbmPerMhz: Level;
  /** Where that drone is, as the antenna sees it. */
  strongestDroneAt: Spherical | null;
  /** These and the mean take the greatest gain of any pointing in each direction. */
  percentiles: Percentile[];
  /** The levels of the limits on the mean and on one drone. */
  limits: LimitCheck[];
  criteria: CriterionCheck[];
  /**
   * With drones right up to the zone instead, which the solver's residual should match. `null` for a grid, and
   * under ITU-R P.452, where the solver's figure is only a bound.
   */
  outsideZone: (MeanLevel & { agrees: boolean }) | null;
}

const PERCENTILES = [
  1, 5, 10, 20, 35, 50, 65, 80, 90, 95, 98, 99, 99.5, 99.8, 99.9, 99.95, 99.98, 99.99, 99.995,
];

const levelOf = (mwPerMhz: number): Level => (mwPerMhz > 0 ? dbFromLinear(mwPerMhz) : null);

const meanLevel = ({ value, low, high }: Estimate): MeanLevel => ({
  meanDbmPerMhz: levelOf(value),
  lowDbmPerMhz: levelOf(low),
  highDbmPerMhz: levelOf(high),
});

const percentilesOf = ({ exceededFor }: Tail): Percentile[] =>
  PERCENTILES.map((percentile) => ({ percentile, dbmPerMhz: levelOf(exceededFor(1 - percentile / 100)) }));

function checkSolver(zone: Zone, seed: number): MonteCarlo['outsideZone'] {
  const { solution } = zone;
  if (!solution || solution.model.propagation.p452) return null;
  const { mean } = new Simulation(solution.model, closedByZone(zone), seed);
  const solved = linearFromDb(solution.residualDbmPerMhz);
  return { ...meanLevel(mean), agrees: solved >= mean.low && solved <= mean.high };
}

function closedByFence({ geofence, prisms }: Scene): IsClosed {
  // The drones' heights are in the same datum as the prisms', even where the true ground is unknown.
  const index = new FenceIndex([
    { ...geofence, prisms, station: { ...geofence.station, groundKnown: true } },
  ]);
  return ({ lonDeg, latDeg, heightEllipsoidM }) =>
    index.locate({ lonDeg, latDeg, heightM: heightEllipsoidM }).status === 'inside';
}

function checkCriterion(simulation: Simulation, limit: Limit, suspects: Direction[]): CriterionCheck {
  const { dbmPerMhz, mayExceedFraction = 1 } = limit;
  const trial = simulation.criterion({ dbmPerMhz, percentOfTime: 100 * mayExceedFraction }, suspects);
  return {
    limit: 'criterion',
    ...limit,
    mayExceedFraction,
    chance: trial.chance,
    markovBound: Math.min(1, trial.meanMwPerMhz / linearFromDb(dbmPerMhz)),
    pointing: trial.pointing,
    pointingsTried: trial.pointingsTried,
    reachedDbmPerMhz: levelOf(trial.exceededFor(mayExceedFraction)),
    percentiles: percentilesOf(trial),
  };
}

export function runMonteCarlo(
  model: Model,
  scene: Scene,
  limits: Inputs['limits'],
  seed: number,
): MonteCarlo {
  const simulation = new Simulation(model, closedByFence(scene), seed);
  const { mean } = simulation;
  const strongest = simulation.strongest();
  const { azimuthDeg = 0, elevationDeg = 0, rangeM = 0 } = strongest.position ?? {};
  const solved = scene.zone.solution?.criteria ?? [];
  const criteria = limits.criteria.map((limit, index) =>
    checkCriterion(simulation, limit, [solved[index]?.worstPointing ?? []].flat()),
  );
  const tails: Tail[] = [];
  const levels = (['mean', 'single'] as const).flatMap((limit): LimitCheck[] => {
    const given = limits[limit];
    if (!given) return [];
    // A named limit that states a share of time is a criterion too.
    const same = criteria.find(({ source }) => source === given.source && given.mayExceedFraction);
    if (same) return [{ limit, ...given, chance: same.chance, markovBound: same.markovBound }];
    const mwPerMhz = linearFromDb(given.dbmPerMhz);
    const tail = simulation.tail(mwPerMhz);
    tails.push(tail);
    return [{ limit, ...given, chance: tail.chance, markovBound: Math.min(1, mean.value / mwPerMhz) }];
  });
  return {
    seed,
    places: simulation.tries,
    snapshots: INSTANTS,
    confidence: CONFIDENCE,
    ...meanLevel(mean),
    meanDrones: simulation.meanDrones,
    strongestDroneDbmPerMhz: levelOf(strongest.mwPerMhz),
    strongestDroneAt: strongest.position ? { azimuthDeg, elevationDeg, rangeM } : null,
    percentiles: percentilesOf(tails.at(-1) ?? simulation.tail(mean.value + strongest.mwPerMhz)),
    limits: levels,
    criteria,
    outsideZone: checkSolver(scene.zone, seed),
  };
}
