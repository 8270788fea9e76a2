import type { FittedFence } from '../cover/prisms.js';

export interface Trial {
  size: number;
  fence: FittedFence;
  excess: number;
}

/** The search ends when a smaller fence would save less than this share, or than this of its polygons' cost. */
const VOLUME_SHARE = 4e-4;
const POLYGON_SHARE = 0.05;
const MAX_TRIALS = 14;
const FIRST_STEP = 0.05;
const MAX_GROWTH_OF_STEP = 8;
const MAX_SIZE = 12;

/** Where the line through two trials has no excess. */
const rootOf = (a: Trial, b: Trial): number =>
  a.size + ((b.size - a.size) * a.excess) / (a.excess - b.excess);

/**
 * The least of a family of fences that meets the limits. Their volume grows about as e^size, and the search starts at 0.
 * Only a fence that was itself checked is returned, so the family need not grow steadily.
 */
export function leastPassing(
  fenceAt: (size: number) => FittedFence | undefined,
  excessOf: (fence: FittedFence) => number,
): Trial | undefined {
  let passed: Trial | undefined;
  let failed: Trial | undefined;
  let last: Trial | undefined;
  for (let trials = 0, size = 0; trials < MAX_TRIALS && Math.abs(size) <= MAX_SIZE; trials++) {
    const fence = fenceAt(size);
    if (!fence) break;
    const trial = { size, fence, excess: excessOf(fence) };
    if (!(trial.excess <= 0)) failed = trial;
    else if (!passed || fence.volumeM3 <= passed.fence.volumeM3) passed = trial;
    else break;

    if (!last) size += passed ? -FIRST_STEP : FIRST_STEP;
    else {
      const step = trial.size - last.size;
      const growth = Math.abs(Math.log(fence.volumeM3 / last.fence.volumeM3) / step) || 1;
      const tolerance =
        Math.max(VOLUME_SHARE, (POLYGON_SHARE * fence.polygonCostM3) / fence.volumeM3) / growth;
      let root = rootOf(last, trial);
      if (passed && failed) {
        if (!(root > failed.size && root <= passed.size)) root = (failed.size + passed.size) / 2;
      } else {
        const steps = (root - size) / step;
        root = size + (steps >= 0 ? Math.min(steps, MAX_GROWTH_OF_STEP) : MAX_GROWTH_OF_STEP) * step;
      }
      if (passed && passed.size - root <= tolerance) break;
      // Aim just to the safe side of the root.
      size = root + tolerance / 2;
    }
    last = trial;
  }
  return passed;
}
