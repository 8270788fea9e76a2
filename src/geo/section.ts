import type { StationFrame } from './frame.js';

/**
 * The vertical half-plane through the antenna at one azimuth, where the ellipsoid is taken as its circle of
 * curvature. A point is given either by range and elevation, or by distance on the station's map and height
 * above the antenna. `sectionErrorM` bounds what the circle gets wrong.
 */
export class Section {
  /** From the centre of curvature to the antenna. */
  readonly radiusM: number;

  constructor(frame: StationFrame, azimuthRad: number) {
    this.radiusM = frame.curvatureRadiusM(azimuthRad) + frame.origin.heightEllipsoidM;
  }

  aboveAntennaM(rangeM: number, sin: number): number {
    const { radiusM } = this;
    const power = rangeM * (rangeM + 2 * radiusM * sin);
    return power / (Math.sqrt(radiusM * radiusM + power) + radiusM);
  }

  distanceM(rangeM: number, sin: number, cos: number): number {
    const fromCentreM = this.radiusM + rangeM * sin;
    return fromCentreM > 0 && rangeM < Infinity ? (this.radiusM * rangeM * cos) / fromCentreM : Infinity;
  }

  /** The inverse of `distanceM`; Infinity for a distance that the ray never attains. */
  rangeAtDistanceM(distanceM: number, sin: number, cos: number): number {
    const divisor = this.radiusM * cos - distanceM * sin;
    return divisor > 0 && distanceM < Infinity ? (this.radiusM * distanceM) / divisor : Infinity;
  }

  /** The range at which a ray's line is lowest. It is negative for a rising ray. */
  lowestAtM(sin: number): number {
    return -this.radiusM * sin;
  }

  /** A ray's line lies below a level for this far either side of `lowestAtM`; -1 if it never does. */
  halfChordM(aboveAntennaM: number, sin: number): number {
    const { radiusM } = this;
    const square = radiusM * radiusM * sin * sin + aboveAntennaM * (2 * radiusM + aboveAntennaM);
    return square >= 0 ? Math.sqrt(square) : -1;
  }

  /** The sine of the elevation at which a range meets a level. Beyond ±1 they do not meet. */
  sinAt(rangeM: number, aboveAntennaM: number): number {
    return (
      (aboveAntennaM * (2 * this.radiusM + aboveAntennaM) - rangeM * rangeM) / (2 * this.radiusM * rangeM)
    );
  }

  /** A point's horizontal and vertical components at the antenna. */
  componentsM(distanceM: number, aboveAntennaM: number): [outM: number, upM: number] {
    const { radiusM } = this;
    const scale = (radiusM + aboveAntennaM) / Math.sqrt(radiusM * radiusM + distanceM * distanceM);
    return [scale * distanceM, (scale - 1) * radiusM];
  }

  elevationRad(distanceM: number, aboveAntennaM: number): number {
    const [outM, upM] = this.componentsM(distanceM, aboveAntennaM);
    return Math.atan2(upM, outM);
  }

  /** The elevation of the ray that grazes a level below the antenna; 0 for any other level. */
  grazingRad(aboveAntennaM: number): number {
    return aboveAntennaM < 0 ? -Math.acos(1 + aboveAntennaM / this.radiusM) : 0;
  }
}

/** The least radius of curvature of WGS 84 is 6,335 km. This leaves room for ground below it. */
const MIN_RADIUS_M = 6_330_000;

/**
 * Bounds on how far a section misplaces a point up to 1.5° of azimuth away from it, out to a distance and up to a
 * height. The section's circle has the wrong curvature in two ways, where e′² = 0.00674:
 *
 * - Across. By Euler's theorem, curvature changes by at most e′² for each radian of azimuth: 0.00018 over 1.5°.
 * - Along. The meridian's curvature changes by 3e²·sin φ·cos φ, at most 0.0101, for each radian of tilt θ.
 *
 * The millimetre in each bound is for rounding.
 */
export function sectionErrorM(
  distanceM: number,
  heightM: number,
): { verticalM: number; horizontalM: number } {
  const tiltRad = distanceM / MIN_RADIUS_M;
  const dropM = (distanceM * tiltRad) / 2;
  return {
    // The drop is the curvature integrated twice, which leaves a third of a steady change: 0.00018 + 0.0034·θ.
    verticalM: 0.001 + dropM * (0.0002 + 0.005 * tiltRad),
    // A point is carried to the map along its vertical, over its height and the drop. That vertical leans out of
    // the section by up to θ·e′²/2 and within it by θ·0.00018, together 0.0036·θ. The change along the way adds
    // half of 0.0101·θ² to each of the two.
    horizontalM: 0.001 + tiltRad * (0.004 + 0.012 * tiltRad) * (Math.abs(heightM) + dropM),
  };
}
