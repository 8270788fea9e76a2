import { dbFromLinear, linearFromDb } from '../base/units.js';
import { FenceIndex } from '../fence/index/fence-index.js';
import type { Limit } from '../radio/limits.js';
import type { Model } from '../zone/model.js';
import {
  CONFIDENCE,
  type Estimate,
  estimateResidual,
  SNAPSHOTS,
  simulate,
  TRIES,
} from '../zone/monte-carlo/simulate.js';
import type { Solution } from '../zone/zone.js';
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

/** How often the total from all drones passes a limit's level. */
export interface LimitCheck extends Limit {
  limit: 'mean' | 'single';
  chance: Estimate;
  /** The mean over the level. No distribution with this mean passes the level more often. */
  markovBound: number;
}

/** Interference from drones outside the published fence. */
export interface MonteCarlo extends MeanLevel {
  seed: number;
  places: number;
  snapshots: number;
  confidence: number;
  meanDrones: number;
  strongestDroneDbmPerMhz: Level;
  percentiles: { percentile: number; dbmPerMhz: Level }[];
  limits: LimitCheck[];
  /** With drones right up to the zone instead, which the solver's residual should match. `null` for a grid. */
  outsideZone: (MeanLevel & { agrees: boolean }) | null;
}

const PERCENTILES = [1, 5, 10, 20, 35, 50, 65, 80, 90, 95, 98, 99, 99.5, 99.8, 99.9, 99.95, 99.98, 99.99];

const levelOf = (mwPerMhz: number): Level => (mwPerMhz > 0 ? dbFromLinear(mwPerMhz) : null);

const meanLevel = ({ value, low, high }: Estimate): MeanLevel => ({
  meanDbmPerMhz: levelOf(value),
  lowDbmPerMhz: levelOf(low),
  highDbmPerMhz: levelOf(high),
});

function checkSolver(solution: Solution, seed: number): MonteCarlo['outsideZone'] {
  const residual = estimateResidual(solution, seed);
  const solved = linearFromDb(solution.residualDbmPerMhz);
  return { ...meanLevel(residual), agrees: solved >= residual.low && solved <= residual.high };
}

export function runMonteCarlo(
  model: Model,
  { geofence, zone, prisms }: Scene,
  limits: Partial<Record<LimitCheck['limit'], Limit>>,
  { seed, blockRatios }: { seed: number; blockRatios?: number[] },
): MonteCarlo {
  // The drones' heights are in the same datum as the prisms', even where the true ground is unknown.
  const index = new FenceIndex([
    { ...geofence, prisms, station: { ...geofence.station, groundKnown: true } },
  ]);
  const simulation = simulate(
    model,
    ({ lonDeg, latDeg, heightEllipsoidM }) =>
      index.locate({ lonDeg, latDeg, heightM: heightEllipsoidM }).status === 'inside',
    seed,
    blockRatios,
  );
  return {
    seed,
    places: TRIES,
    snapshots: SNAPSHOTS,
    confidence: CONFIDENCE,
    ...meanLevel(simulation.mean),
    meanDrones: simulation.meanDrones,
    strongestDroneDbmPerMhz: levelOf(simulation.strongest),
    percentiles: PERCENTILES.map((percentile) => ({
      percentile,
      dbmPerMhz: levelOf(simulation.exceededFor(1 - percentile / 100)),
    })),
    limits: (['mean', 'single'] as const).flatMap((limit) => {
      const given = limits[limit];
      if (!given) return [];
      const mwPerMhz = linearFromDb(given.dbmPerMhz);
      const markovBound = Math.min(1, simulation.mean.value / mwPerMhz);
      return [{ limit, ...given, chance: simulation.chanceAbove(mwPerMhz), markovBound }];
    }),
    outsideZone: zone.solution ? checkSolver(zone.solution, seed) : null,
  };
}
