import type { Built } from '../build/build.js';
import type { Budget } from '../fence/budget.js';
import { fenceZone } from '../fence/fence-zone.js';
import { measurePrisms } from '../fence/measure.js';
import { resolveBandPlan } from '../input/scenario/emission.js';
import { type BandPlan, blockRatios, MASKS, maskEmissionDbmPerMhz } from '../radio/emission.js';
import type { Model } from '../zone/model.js';
import { closedVolumeM3, type Sky, sampleSky } from '../zone/sky.js';
import { solveSky, solveZone } from '../zone/solver.js';
import type { Solution } from '../zone/zone.js';

/** How emission falls as the guard band widens. */
interface Leakage {
  plan: BandPlan;
  /** The scenario has no mask, so an LTE one is scaled to give its emission without a guard band. */
  standIn: boolean;
  bandwidthMhz: number;
}

interface GuardBandPoint {
  guardBandMhz: number;
  /** The guard band's share of itself and the drones' band together. */
  spectrumGivenUpFraction: number | null;
  emissionDbmPerMhz: number;
  volumeM3: number;
}

interface FenceSize {
  fenceVolumeM3: number;
  reachM: number;
}

/** The most that a fence may take. */
export interface FitTarget {
  volumeM3?: number;
  radiusM?: number;
}

interface GuardBandFit extends FenceSize {
  target: FitTarget;
  /** `null` when no guard band is enough. The sizes are then the least that any gives. */
  guardBandMhz: number | null;
}

export interface GuardBand extends Leakage {
  sweep: GuardBandPoint[];
  fit: GuardBandFit | null;
}

/** The paper's sweep. */
const PAPER_GUARD_BANDS_MHZ = [0, 1, 2, 3, 4, 5, 6, 7];
const FIT_STEPS_PER_MHZ = 100;
const MAX_FIT_STEPS = 5000;

const emissionAt = ({ plan, bandwidthMhz }: Leakage, guardBandMhz: number): number =>
  maskEmissionDbmPerMhz({ ...plan, guardBandMhz }, bandwidthMhz);

/** Beyond the mask's last step, a wider guard band changes nothing. */
const widestUsefulMhz = ({ plan }: Leakage): number => plan.mask[plan.mask.length - 1].fromMhz;

/**
 * The model whose zone is that of another guard band. Interference is linear in emission, so moving the limits the
 * other way is the same, and lets one sky serve for all. A limit given as a fraction keeps its present level.
 */
function atGuardBand({ model, meanLimitDbmPerMhz }: Solution, leakage: Leakage, guardBandMhz: number): Model {
  const easeDb = model.emissionDbmPerMhz - emissionAt(leakage, guardBandMhz);
  const eased = (limit?: number | null): number | undefined =>
    typeof limit === 'number' ? limit + easeDb : undefined;
  return {
    ...model,
    // Each block lies at its own offset on the mask, so the worst of them changes too.
    blockRatios: model.blockRatios && blockRatios({ ...leakage.plan, guardBandMhz }, leakage.bandwidthMhz),
    protection: {
      ...model.protection,
      eliminatedFraction: undefined,
      criteria: model.protection.criteria?.map((each) => ({ ...each, dbmPerMhz: each.dbmPerMhz + easeDb })),
      meanDbmPerMhz: eased(meanLimitDbmPerMhz),
      singleDbmPerMhz: eased(model.protection.singleDbmPerMhz),
    },
  };
}

/** The zone's volume from no guard band to the widest that helps. */
function sweepGuardBand(solution: Solution, sky: Sky, leakage: Leakage): GuardBandPoint[] {
  const { plan } = leakage;
  const widestMhz = widestUsefulMhz(leakage);
  const unitMhz = widestMhz > 0 && (widestMhz < 7 || widestMhz > 25) ? widestMhz / 10 : 1;
  const stepsMhz = [0.25, 0.5, ...PAPER_GUARD_BANDS_MHZ].map((units) =>
    Number((units * unitMhz).toPrecision(3)),
  );
  const cornersMhz = plan.mask.length <= 6 ? plan.mask.map(({ fromMhz }) => fromMhz) : [];
  const widthsMhz = [...new Set([...stepsMhz, ...cornersMhz, widestMhz, plan.guardBandMhz])].sort(
    (a, b) => a - b,
  );
  return widthsMhz.map((guardBandMhz) => {
    const emissionDbmPerMhz = emissionAt(leakage, guardBandMhz);
    return {
      guardBandMhz,
      spectrumGivenUpFraction:
        plan.blockMhz > 0 ? guardBandMhz / (guardBandMhz + plan.blocks * plan.blockMhz) : null,
      emissionDbmPerMhz,
      volumeM3: closedVolumeM3(sky, solveSky(atGuardBand(solution, leakage, guardBandMhz), sky).reachesM),
    };
  });
}

/** Guard bands that let less through than any narrower one. A user's mask may rise again, so not all do. */
function usefulGuardBands(leakage: Leakage): { guardBandMhz: number; emission: number }[] {
  const steps = Math.ceil(widestUsefulMhz(leakage) * FIT_STEPS_PER_MHZ);
  const stride = Math.max(1, Math.ceil(steps / MAX_FIT_STEPS));
  const useful: { guardBandMhz: number; emission: number }[] = [];
  for (let step = 0; step < steps + stride; step += stride) {
    const guardBandMhz = step / FIT_STEPS_PER_MHZ;
    const emission = emissionAt(leakage, guardBandMhz);
    if (emission < (useful.at(-1)?.emission ?? Infinity) - 1e-9) useful.push({ guardBandMhz, emission });
  }
  return useful;
}

/** The narrowest guard band, to 0.01 MHz, at which the fence of every zone is within the target. */
function fitGuardBand(
  { zones, geofence }: Built,
  leakage: Leakage,
  budget: Budget,
  target: FitTarget,
): GuardBandFit {
  const grown = { ...budget, marginM: budget.marginM + (geofence.station.accuracyM ?? 0) };
  const candidates = usefulGuardBands(leakage);
  const widest = candidates.length - 1;
  const fits = ({ fenceVolumeM3, reachM }: FenceSize): boolean =>
    fenceVolumeM3 <= (target.volumeM3 ?? Infinity) && reachM <= (target.radiusM ?? Infinity);
  const measures = zones
    .toSorted((a, b) => b.volumeM3 - a.volumeM3)
    .flatMap(({ solution }) => solution ?? [])
    .map((solution) => {
      const sizes: FenceSize[] = [];
      const measure = (candidate: number): FenceSize => {
        const zone = solveZone(atGuardBand(solution, leakage, candidates[candidate].guardBandMhz));
        const { volumeM3, reachM } = measurePrisms(
          zone.airspace.frame,
          fenceZone(zone, grown, geofence.station.groundKnown),
        );
        return { fenceVolumeM3: volumeM3, reachM };
      };
      return (candidate: number): FenceSize => (sizes[candidate] ??= measure(candidate));
    });
  // The largest zone goes first, so that most of the others need only be tried at its answer.
  let enough = 0;
  while (enough < widest) {
    const sizeAt = measures.find((measure) => !fits(measure(enough)));
    if (!sizeAt) break;
    let tooNarrow = enough;
    for (enough = widest; enough - tooNarrow > 1; ) {
      const middle = (tooNarrow + enough) >> 1;
      if (fits(sizeAt(middle))) enough = middle;
      else tooNarrow = middle;
    }
  }
  const greatest = (key: keyof FenceSize): number =>
    Math.max(...measures.map((measure) => measure(enough)[key]));
  const size = { fenceVolumeM3: greatest('fenceVolumeM3'), reachM: greatest('reachM') };
  return { target, guardBandMhz: fits(size) ? candidates[enough].guardBandMhz : null, ...size };
}

function findLeakage({ scenario: { drones, receiver } }: Built, emissionDbmPerMhz: number): Leakage {
  const bandwidthMhz = Number(receiver?.bandwidthMhz);
  if (drones?.emission.type === 'mask')
    return { plan: resolveBandPlan(drones.emission), standIn: false, bandwidthMhz };
  const { steps, channelMhz } = MASKS['lte-5mhz'];
  const plan = { mask: steps, blocks: 1, blockMhz: channelMhz, guardBandMhz: 0 };
  const byDb = emissionDbmPerMhz - maskEmissionDbmPerMhz(plan, bandwidthMhz);
  const mask = steps.map((step) => ({ ...step, dbmPerMhz: step.dbmPerMhz + byDb }));
  return { plan: { ...plan, mask }, standIn: true, bandwidthMhz };
}

/** Trades spectrum for airspace. `sky` is that of the solution's model, where it is already at hand. */
export function studyGuardBand(
  built: Built,
  solution: Solution,
  { sky = sampleSky(solution.model), budget, target }: { sky?: Sky; budget: Budget; target?: FitTarget },
): GuardBand {
  const leakage = findLeakage(built, solution.model.emissionDbmPerMhz);
  return {
    ...leakage,
    sweep: sweepGuardBand(solution, sky, leakage),
    fit: target ? fitGuardBand(built, leakage, budget, target) : null,
  };
}
