import { InputError } from '../base/errors.js';
import { fenceZone } from '../fence/fence-zone.js';
import { countVertices, type Prism } from '../fence/geofence.js';
import { measurePrisms } from '../fence/measure.js';
import type { Built } from './build.js';

/** The fence that one budget gives, and how much of the budget it spends. */
export interface BudgetPoint {
  maxVertices: number;
  fenceVolumeM3: number;
  layers: number;
  vertices: number;
}

const USUAL_BUDGETS = [25, 50, 100, 250, 500, 1000, 2500];

/**
 * A station's fence at each of some vertex budgets and at its own, in ascending order, by its own method, margin and
 * limit on layers. For a dish that follows passes, it is the largest slice's. Budgets that are too small are left out.
 */
export function fenceVolumeByBudget(
  { zones, budget, geofence }: Built,
  budgets = USUAL_BUDGETS,
): BudgetPoint[] {
  const zone = zones.find(({ volumeM3 }) => volumeM3 === geofence.volumeM3);
  if (!zone || geofence.prisms.length === 0) return [];
  const { accuracyM = 0, groundKnown } = geofence.station;
  const prismsAt = (maxVertices: number): Prism[] | undefined => {
    if (maxVertices === budget.maxVertices && zones.length === 1) return geofence.prisms;
    try {
      return fenceZone(zone, { ...budget, maxVertices, marginM: budget.marginM + accuracyM }, groundKnown);
    } catch (error) {
      if (error instanceof InputError && error.problems[0].place === 'fence.maxVertices') return undefined;
      throw error;
    }
  };
  const points: BudgetPoint[] = [];
  for (const maxVertices of [...new Set([...budgets, budget.maxVertices])].sort((a, b) => a - b)) {
    const prisms = prismsAt(maxVertices);
    if (!prisms) continue;
    points.push({
      maxVertices,
      fenceVolumeM3: measurePrisms(zone.airspace.frame, prisms).volumeM3,
      layers: new Set(prisms.map(({ layer }) => layer)).size,
      vertices: countVertices(prisms.map(({ rings }) => rings)),
    });
  }
  return points;
}
