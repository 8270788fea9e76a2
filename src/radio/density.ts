/** Part of a vertical half-plane through the antenna, limited in elevation, distance and height. */
export interface Patch {
  fromElevationRad: number;
  toElevationRad: number;
  /** Distances from the station on its map (`StationFrame.toPlane`). */
  nearM: number;
  farM: number;
  /** Heights above the ground, already widened by any relief. */
  floorAglM: number;
  ceilingAglM: number;
}

/** A copy with more in it. Spreading a patch is slower, and a simulation makes millions. */
export const patchWith = <More extends object>(
  { fromElevationRad, toElevationRad, nearM, farM, floorAglM, ceilingAglM }: Patch,
  more: More,
): Patch & More =>
  Object.assign({ fromElevationRad, toElevationRad, nearM, farM, floorAglM, ceilingAglM }, more);

export const EVERYWHERE: Patch = {
  fromElevationRad: -Math.PI / 2,
  toElevationRad: Math.PI / 2,
  nearM: 0,
  farM: Infinity,
  floorAglM: -Infinity,
  ceilingAglM: Infinity,
};

export interface DensityPatch extends Patch {
  perM3: number;
}

/** One point, in each of the terms that a density can depend on. */
export interface DensityPoint {
  azimuthDeg: number;
  elevationDeg: number;
  lonDeg: number;
  latDeg: number;
  heightAglM: number;
}

/** The mean number of drones in a volume. */
export interface Density {
  /** Azimuths in [0, 2π) where it changes abruptly. */
  azimuthBreaksRad: number[];
  /**
   * Patches that fill the half-plane without overlap, each with the greatest density that it has strictly
   * between two azimuths. For equal azimuths that is the density itself.
   */
  patches(fromAzimuthRad: number, toAzimuthRad: number): DensityPatch[];
  /** The density at one point, found without the patches, so that it can check them. */
  perM3At(point: DensityPoint): number;
}
