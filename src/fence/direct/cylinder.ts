// The order in which air is closed is exact only for a mean. So a direct fence is also tried against plain cylinders.
import { leastRoot } from '../../base/root.js';
import { countBelow } from '../../base/sorted.js';
import { clamp, FULL_TURN_RAD } from '../../base/units.js';
import type { PlanePoint } from '../../geo/frame.js';
import { groundSteps } from '../../zone/ground-steps.js';
import { Bands } from '../cover/bands.js';
import { estimateFootprint } from '../cover/footprint.js';
import type { FittedFence } from '../cover/prisms.js';
import { checkedFence, type DirectTask } from './checked-fence.js';

const VERTICES = 120;
/** The flattest cylinder that is tried is this much lower than the tallest. */
const HEIGHT_RATIO = 100;
/** The best height is found to this share. */
const HEIGHT_SHARE = 0.004;
/** The best height depends on the volume, so a cylinder that saves this share starts another search. */
const RESTART_SHARE = 0.01;
/** The estimate of the required air may be too large by this ratio. */
const ESTIMATE_RATIO = 1.1;

const circle = (radiusM: number): PlanePoint[] =>
  Array.from({ length: VERTICES }, (_, index) => {
    const angleRad = (FULL_TURN_RAD * index) / VERTICES;
    return [radiusM * Math.cos(angleRad), radiusM * Math.sin(angleRad)];
  });

/** Where between two bounds an excess is least, if it is at most 0 there. It is taken to have one valley. */
function bestPassing(excessAt: (x: number) => number, low: number, high: number): number | undefined {
  const known = new Map<number, number>();
  const at = (share: number): number => {
    if (!known.has(share)) known.set(share, excessAt(low + share * (high - low)));
    return known.get(share) as number;
  };
  let best = 0.5;
  for (let step = 0.5; step * (high - low) > HEIGHT_SHARE; step /= 2) {
    [best] = [best, best - step, best + step]
      .map((share) => clamp(share, 0, 1))
      .sort((a, b) => at(a) - at(b));
    // A valley is no deeper between samples than the samples round it differ.
    const nearest = [...known.keys()].sort((a, b) => Math.abs(a - best) - Math.abs(b - best)).slice(0, 3);
    if (step < 0.5 && at(best) > Math.max(...nearest.map(at)) - at(best)) return undefined;
  }
  return at(best) <= 0 ? low + best * (high - low) : undefined;
}

/** A fence that is a cylinder round the antenna, if one that is smaller than `rival` meets the limits. Or else `rival`. */
export function leastWithCylinder(task: DirectTask, rival: FittedFence): FittedFence {
  const { zone, wedges, verticalM } = task.required;
  const { frame, rangeM, reliefM, ceilingAglM } = zone.airspace;
  const { marginM } = task.budget;
  const whole = new Bands([-Infinity, Infinity], 0, 0);
  const requiredRadiusM =
    Math.max(...wedges.map((wedge) => estimateFootprint(wedge, whole).spans[0].at(-1) ?? 0)) / ESTIMATE_RATIO;
  const requiredTopM = Math.max(0, whole.bands[0].topM);
  const ground = groundSteps(zone.airspace, 0, FULL_TURN_RAD);
  const groundWithin = (radiusM: number): { floorM: number; lowestM: number; highestM: number } => {
    const steps = Math.max(1, countBelow(ground.distancesM, radiusM));
    const lowestM = Math.min(...ground.lowM.subarray(0, steps));
    return { floorM: lowestM - reliefM, lowestM, highestM: Math.max(...ground.highM.subarray(0, steps)) };
  };
  const volumeM3 = (radiusM: number, topM: number): number =>
    Math.PI * (radiusM + marginM) ** 2 * (topM - groundWithin(radiusM).floorM + 2 * marginM);
  if (volumeM3(requiredRadiusM, requiredTopM / ESTIMATE_RATIO) >= rival.volumeM3) return rival;

  /** The radius at which a cylinder with this top has the rival's volume. */
  const radiusAtM = (topM: number): number =>
    leastRoot((radiusM) => 1 - volumeM3(radiusM, topM) / rival.volumeM3, 0, 10 * rangeM, 1e-7 * rangeM);
  const tallestM = Math.min(
    groundWithin(rangeM).highestM + ceilingAglM + reliefM,
    rival.volumeM3 / (Math.PI * requiredRadiusM ** 2),
    2 *
      Math.max(...rival.prisms.map(({ upperEllipsoidM }) => upperEllipsoidM - frame.origin.heightEllipsoidM)),
  );
  if (!(tallestM > 0)) return rival;
  const logTop = bestPassing(
    (log) => {
      const bands = [{ lowM: -rangeM, highM: Math.exp(log), distancesM: [0, radiusAtM(Math.exp(log))] }];
      return task.excess(() => bands);
    },
    Math.log(clamp(requiredTopM / ESTIMATE_RATIO, tallestM / HEIGHT_RATIO, tallestM)),
    Math.log(tallestM),
  );
  if (logTop === undefined) return rival;

  const topM = Math.exp(logTop);
  const radiusM = radiusAtM(topM);
  const { floorM, lowestM } = groundWithin(radiusM);
  const layer = {
    bottomM: floorM - marginM - verticalM,
    topM: topM + marginM + verticalM,
    onSurface: true,
    atCeiling: topM + 0.001 >= lowestM + ceilingAglM + reliefM,
    ringsAt: (size: number) => [circle(radiusM * Math.exp(size / 2))],
  };
  const fence = checkedFence(task, [layer])?.fence;
  if (!fence || fence.volumeM3 >= rival.volumeM3) return rival;
  return fence.volumeM3 < (1 - RESTART_SHARE) * rival.volumeM3 ? leastWithCylinder(task, fence) : fence;
}
