// How many layers a fence gets. It is the least of the fences at each count that the budget allows, and a larger budget
// allows every count that a smaller one does. So a larger budget cannot give a larger fence.
import { type Budget, MAX_LAYERS } from './budget.js';
import type { FittedFence } from './cover/prisms.js';

/** One method's fences for a zone. Each depends on its own count of layers, and not on how many are allowed. */
export interface FencesByLayers {
  /** Estimates for at most 1, 2, … `layers` layers, with unlimited vertices. */
  likelyVolumesM3(layers: number): number[];
  /** No count of layers gives less than this. */
  zoneM3: number;
  /** Nothing if no such fence keeps the promise within the budget. */
  fit(layers: number): FittedFence | undefined;
}

/** Counts that are closer together would differ by less than the luck of where their cuts fall. */
const COUNTS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 40, 50, 64, 80, 100, MAX_LAYERS];
/** Twice the layers must save this share of the volume. */
const SAVING_PER_DOUBLING = 0.01;
/** A count is skipped only if it loses with this share of its estimated handicap, less this share of the volume. */
const TRUSTED_SHARE = 0.85;
const LUCK_SHARE = 0.003;
/** A fence is at least this share of its estimate. */
const MIN_SHARE_OF_ESTIMATE = 0.99;

/** The share that a regular polygon adds to the circle it is drawn round. Most outlines gain about twice that. */
const circleExcess = (vertices: number): number => (Math.tan(Math.PI / vertices) * vertices) / Math.PI - 1;

/**
 * Estimates for any count, from those for up to eight. The steps of a stack waste volume as 1 / layers where they hold
 * a slope, and as 1 / layers² where they straddle it, so each doubling saves a half to a quarter of what the last did.
 */
function extrapolate(volumesM3: number[], zoneM3: number): (layers: number) => number {
  const [twoM3, fourM3, eightM3] = [volumesM3[1], volumesM3[3], volumesM3[7]];
  const ratio = Math.max(0.25, Math.min(0.5, (fourM3 - eightM3) / (twoM3 - fourM3) || 0));
  const wastedM3 = Math.min(Math.max(0, eightM3 - zoneM3), ((fourM3 - eightM3) * ratio) / (1 - ratio));
  return (layers) => volumesM3[layers - 1] ?? eightM3 - wastedM3 * (1 - ratio ** Math.log2(layers / 8));
}

/** The counts to try, most first. More layers leave each fewer vertices, so beyond some count they no longer pay. */
function countsThatPay(likelyM3: (layers: number) => number, { layers, maxVertices }: Budget): number[] {
  const possible = COUNTS.filter((count) => 3 * count <= maxVertices);
  const costs = possible.map(
    (count) =>
      likelyM3(count) *
      (1 + 2 * circleExcess(maxVertices / count)) *
      (1 + SAVING_PER_DOUBLING) ** Math.log2(count),
  );
  return possible
    .slice(0, costs.indexOf(Math.min(...costs)) + 1)
    .filter((count) => count <= layers)
    .reverse();
}

/** The least of a method's fences within a budget, or `rival` if that is no larger. */
export function leastFence(
  fences: FencesByLayers,
  budget: Budget,
  rival?: FittedFence,
): FittedFence | undefined {
  const likelyM3 = extrapolate(fences.likelyVolumesM3(8), fences.zoneM3);
  let least = rival;
  // Fitting is slow, so a count is skipped when a cautious estimate shows that it would lose.
  let atLeastM3 = (layers: number): number =>
    MIN_SHARE_OF_ESTIMATE * likelyM3(layers) * (1 + circleExcess(budget.maxVertices / layers));
  for (const layers of countsThatPay(likelyM3, budget)) {
    if (least && atLeastM3(layers) >= least.volumeM3) continue;
    const fence = fences.fit(layers);
    if (!fence) continue;
    if (!least || fence.volumeM3 <= least.volumeM3) least = fence;
    const volumesM3 = fences.likelyVolumesM3(layers);
    // Fewer layers waste more in their steps, and less in their polygons: as the square, or a little faster.
    atLeastM3 = (fewer) =>
      (1 - LUCK_SHARE) * fence.volumeM3 +
      TRUSTED_SHARE * (volumesM3[fewer - 1] - volumesM3[layers - 1]) -
      fence.polygonCostM3 * (1 - (fewer / layers) ** 2.5);
  }
  return least;
}
