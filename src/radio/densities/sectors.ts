import { cutsBetween, pairs } from '../../base/sorted.js';
import { RAD_PER_DEG, wrap } from '../../base/units.js';
import { type Density, EVERYWHERE, patchWith } from '../density.js';

export interface Sector {
  /** Clockwise from the first to the second, so [350, 10] lies astride north. */
  azimuthDeg: [number, number];
  elevationDeg: [number, number];
  perM3: number;
}

/** The first sector that holds a direction gives its density. */
export function sectorDensity(sectors: Sector[], otherwisePerM3: number): Density {
  const toward = (azimuthDeg: number, elevationDeg: number): number =>
    sectors.find(
      ({ azimuthDeg: [from, to], elevationDeg: [low, high] }) =>
        elevationDeg >= low &&
        elevationDeg <= high &&
        (to - from >= 360 || wrap(azimuthDeg - from, 360) <= wrap(to - from, 360)),
    )?.perM3 ?? otherwisePerM3;
  const azimuthBreaksRad = sectors.flatMap(({ azimuthDeg }) =>
    azimuthDeg.map((deg) => wrap(deg, 360) * RAD_PER_DEG),
  );
  const elevationsDeg = sectors.flatMap(({ elevationDeg }) => elevationDeg);
  const bandsDeg = pairs(cutsBetween(-90, 90, elevationsDeg));
  return {
    azimuthBreaksRad,
    patches(fromAzimuthRad, toAzimuthRad) {
      const middlesDeg = pairs(cutsBetween(fromAzimuthRad, toAzimuthRad, azimuthBreaksRad)).map(
        ([from, to]) => (from + to) / 2 / RAD_PER_DEG,
      );
      return bandsDeg.map(([low, high]) =>
        patchWith(EVERYWHERE, {
          fromElevationRad: low * RAD_PER_DEG,
          toElevationRad: high * RAD_PER_DEG,
          perM3: Math.max(...middlesDeg.map((azimuthDeg) => toward(azimuthDeg, (low + high) / 2))),
        }),
      );
    },
    perM3At: ({ azimuthDeg, elevationDeg }) => toward(azimuthDeg, elevationDeg),
  };
}
