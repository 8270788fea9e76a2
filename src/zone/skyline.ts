import { countBelow } from '../base/sorted.js';
import { ANOMALOUS_RADIUS_KM } from '../radio/p452/climate.js';
import type { GroundSteps } from './ground-steps.js';

/** The map, the antenna's horizontal plane and P.452 measure a distance within this share of each other. */
export const DISTANCE_TOLERANCE = 0.005;

/** P.452 takes a profile in steps of 30 m to 1 km, so no horizon is nearer. */
const MIN_HORIZON_M = 30;

/** Ground that stands higher than all before it, in order of distance. */
interface Ridges {
  /** Each lies between these two distances. */
  nearM: number[];
  farM: number[];
  slopes: number[];
}

function addRidge(ridges: Ridges, nearM: number, farM: number, slope: number): void {
  if (!(slope > (ridges.slopes.at(-1) ?? -Infinity))) return;
  ridges.nearM.push(nearM);
  ridges.farM.push(farM);
  ridges.slopes.push(slope);
}

export interface SkylineSite {
  dishRadiusM: number;
  reliefM: number;
}

/** Bounds on the horizon in one wedge, as slopes on P.452's larger Earth, on which the ground stands highest. */
export class Skyline {
  /** What certainly stands in the way of the whole dish, and what may stand in the way of its centre. */
  readonly #low: Ridges = { nearM: [], farM: [], slopes: [] };
  readonly #high: Ridges = { nearM: [], farM: [], slopes: [] };

  constructor({ distancesM, lowM, highM, hasGap }: GroundSteps, site: SkylineSite) {
    const slopeOf = (heightM: number, distanceM: number): number =>
      heightM / distanceM - distanceM / (2000 * ANOMALOUS_RADIUS_KM);
    for (let step = 0; step < lowM.length; step++) {
      if (lowM[step] > highM[step]) continue;
      const [nearM, farM] = [distancesM[step], distancesM[step + 1]];
      const fromM = Math.max(nearM, MIN_HORIZON_M);
      const highest = Math.max(highM[step] / fromM, highM[step] / farM) + slopeOf(0, fromM);
      if (farM >= MIN_HORIZON_M) addRidge(this.#high, fromM, farM, highest + tolerance(highest));
      if (step === 0 || hasGap?.[step]) continue;
      const heightM = lowM[step] - site.reliefM - site.dishRadiusM;
      const lowest = Math.min(slopeOf(heightM, nearM), slopeOf(heightM, farM));
      addRidge(
        this.#low,
        nearM * (1 - DISTANCE_TOLERANCE),
        farM * (1 + DISTANCE_TOLERANCE),
        lowest - tolerance(lowest),
      );
    }
  }

  /** The highest ground that certainly lies before a distance. */
  edgeBefore(distanceM: number): { slope: number; distanceM: number } {
    const at = countBelow(this.#low.farM, distanceM) - 1;
    return at < 0
      ? { slope: -Infinity, distanceM: 0 }
      : { slope: this.#low.slopes[at], distanceM: this.#low.nearM[at] };
  }

  /** The highest that the horizon can be out to a distance. */
  greatestSlope(distanceM: number): number {
    return (
      this.#high.slopes[countBelow(this.#high.nearM, distanceM * (1 + DISTANCE_TOLERANCE)) - 1] ?? -Infinity
    );
  }

  /** No ground that is nearer than this can stand at a slope. */
  readonly nearestAtKm = (slope: number): number =>
    ((this.#high.nearM[countBelow(this.#high.slopes, slope)] ?? 0) * (1 - DISTANCE_TOLERANCE)) / 1000;
}

/** What the tolerance in distance does to a slope. */
export const tolerance = (slope: number): number => DISTANCE_TOLERANCE * Math.abs(slope);
