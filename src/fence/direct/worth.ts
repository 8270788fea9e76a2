// What closing air is worth: λ·s / μ, which is 1 on the zone's edge. It steers a direct fence's size, never its safety.
import { countBelow } from '../../base/sorted.js';
import { Section } from '../../geo/section.js';
import { type GroundSteps, groundSteps } from '../../zone/ground-steps.js';
import type { Airspace } from '../../zone/model.js';
import type { Region, Shape } from '../../zone/zone.js';

/** Rays are added until the reach between two of them is within this ratio of the lesser. */
const REACH_RATIO = 1.3;
const WIDEST_RAD = 0.4;
const THINNEST_RAD = 2e-5;
/** A null never gets within the ratio, so a gap this thin, with under this share of the greatest reach, is left. */
const SLIVER_RAD = 0.01;
const SLIVER_SHARE = 0.1;

/**
 * A point at range r is worth (reach / r)^α. Up a vertical at distance d, r = d / cos θ and dh = d·dθ / cos² θ. So the
 * integral up it is d^(1−α) · ∫ reach^α · cos^(α−2) θ · dθ, and one table of the latter serves every distance.
 */
class ElevationIntegral {
  readonly #elevationsRad: number[] = [];
  readonly #integrands: number[] = [];
  readonly #integrals: number[] = [];

  constructor(
    readonly region: Region,
    readonly exponent: number,
  ) {
    const { fromElevationRad: fromRad, toElevationRad: toRad } = region;
    const sliverM = SLIVER_SHARE * region.reachM(fromRad, toRad);
    const divide = (lowRad: number, lowM: number, highRad: number, highM: number): void => {
      const widthRad = highRad - lowRad;
      const boundM = region.reachM(lowRad, highRad);
      const isLoose =
        boundM > REACH_RATIO * Math.min(lowM, highM) && (widthRad > SLIVER_RAD || boundM > sliverM);
      if (widthRad > WIDEST_RAD || (isLoose && widthRad > THINNEST_RAD)) {
        const middleRad = lowRad + widthRad / 2;
        const middleM = region.reachM(middleRad, middleRad);
        divide(lowRad, lowM, middleRad, middleM);
        divide(middleRad, middleM, highRad, highM);
      } else this.#addRay(highRad, highM);
    };
    const firstM = region.reachM(fromRad, fromRad);
    this.#addRay(fromRad, firstM);
    if (fromRad < toRad) divide(fromRad, firstM, toRad, region.reachM(toRad, toRad));
  }

  /** From the region's lowest elevation, with the integrand straight between rays. */
  upTo(elevationRad: number): number {
    const rays = this.#elevationsRad;
    const above = countBelow(rays, elevationRad);
    if (above === 0 || above === rays.length) return this.#integrals[Math.max(0, above - 1)];
    const [pastRad, first] = [elevationRad - rays[above - 1], this.#integrands[above - 1]];
    const slope = (this.#integrands[above] - first) / (rays[above] - rays[above - 1]);
    return this.#integrals[above - 1] + pastRad * (first + (slope * pastRad) / 2);
  }

  #addRay(elevationRad: number, reachM: number): void {
    const cos = Math.max(1e-3, Math.cos(elevationRad));
    const integrand = (Math.min(reachM, 1e9) * cos) ** this.exponent / (cos * cos);
    const last = this.#integrals.length - 1;
    this.#integrals.push(
      last < 0
        ? 0
        : this.#integrals[last] +
            ((integrand + this.#integrands[last]) * (elevationRad - this.#elevationsRad[last])) / 2,
    );
    this.#elevationsRad.push(elevationRad);
    this.#integrands.push(integrand);
  }
}

/** The worth of the air in the section at one azimuth. */
export class SectionWorth {
  readonly #section: Section;
  readonly #ground: GroundSteps;
  readonly #integrals: ElevationIntegral[];

  constructor(
    readonly azimuthRad: number,
    readonly air: { airspace: Airspace; totals: Shape; exponent: number; marginM: number },
  ) {
    this.#section = new Section(air.airspace.frame, azimuthRad);
    this.#ground = groundSteps(air.airspace, azimuthRad, azimuthRad);
    this.#integrals = air.totals
      .regions(azimuthRad, azimuthRad)
      .map((region) => new ElevationIntegral(region, air.exponent));
  }

  /**
   * At a distance, the worth integrated over the height of each band between some edges. Air is closed only if all
   * within the margin of it is, so a band is worth as much as it would be that far up or down.
   */
  ofBandsM(distanceM: number, edgesM: number[], worthsM: Float64Array): void {
    const { marginM } = this.air;
    this.#integrate(distanceM, edgesM, 0, worthsM);
    if (marginM === 0) return;
    const shiftedM = new Float64Array(worthsM.length);
    for (const shiftM of [-marginM, marginM]) {
      this.#integrate(distanceM, edgesM, shiftM, shiftedM);
      for (let band = 0; band < worthsM.length; band++)
        worthsM[band] = Math.max(worthsM[band], shiftedM[band]);
    }
  }

  #integrate(distanceM: number, edgesM: number[], shiftM: number, worthsM: Float64Array): void {
    const { rangeM, reliefM, ceilingAglM } = this.air.airspace;
    const { distancesM, lowM, highM } = this.#ground;
    worthsM.fill(0);
    if (distanceM >= rangeM) return;
    const step = countBelow(distancesM, distanceM) - 1;
    const groundM = (lowM[step] + highM[step]) / 2;
    const horizonM = (distanceM * distanceM) / (2 * this.#section.radiusM);
    const inRangeM = Math.sqrt(rangeM * rangeM - distanceM * distanceM);
    const factor = this.air.exponent === 2 ? 1 / distanceM : distanceM ** (1 - this.air.exponent);
    for (const integral of this.#integrals) {
      const { region } = integral;
      if (distanceM < region.nearM || distanceM >= region.farM) continue;
      const floorM = Math.max(groundM + Math.max(region.floorAglM, -reliefM), horizonM - inRangeM);
      const ceilingM = Math.min(
        groundM + Math.min(region.ceilingAglM, ceilingAglM + reliefM),
        horizonM + inRangeM,
      );
      let below = Number.NaN;
      for (let band = 0; band < worthsM.length; band++) {
        const fromM = Math.max(floorM, edgesM[band] + shiftM);
        const toM = Math.min(ceilingM, edgesM[band + 1] + shiftM);
        if (!(fromM < toM)) continue;
        if (Number.isNaN(below)) below = this.#upTo(integral, distanceM, fromM - horizonM);
        const above = this.#upTo(integral, distanceM, toM - horizonM);
        worthsM[band] += factor * (above - below);
        below = above;
      }
    }
  }

  #upTo(integral: ElevationIntegral, distanceM: number, overHorizonM: number): number {
    return integral.upTo(Math.atan(overHorizonM / distanceM));
  }
}
