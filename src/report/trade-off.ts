import { findBaselines } from '../zone/baselines.js';
import type { Model } from '../zone/model.js';
import { solveZone } from '../zone/solver.js';

/** The least volume of each shape that removes a share of the mean interference. */
export interface TradeOffPoint {
  eliminatedFraction: number;
  zoneM3: number;
  domeM3: number;
  cylinderM3: number;
}

const FRACTIONS = [0.1, 0.3, 0.5, 0.7, 0.9, 0.99];

/** As in the paper, only the mean counts here: any single-drone limit is left out. */
export function findTradeOff(model: Model, sky: Float64Array): TradeOffPoint[] {
  return FRACTIONS.flatMap((eliminatedFraction) => {
    const { volumeM3, solution } = solveZone({ ...model, protection: { eliminatedFraction } }, sky);
    if (!solution || volumeM3 === 0) return [];
    const { dome, cylinder } = findBaselines(solution, sky);
    return [{ eliminatedFraction, zoneM3: volumeM3, domeM3: dome.volumeM3, cylinderM3: cylinder.volumeM3 }];
  });
}
