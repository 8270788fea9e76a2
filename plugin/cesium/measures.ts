import type { FenceAirspace, Geofence, Prism } from '../../src/fence/geofence.js';
import type { SectionPoint } from '../../src/formats/drawing/types.js';

/** The usual limit for small drones. */
export const USUAL_HEIGHT_AGL_M = 120;

const MEAN_EARTH_RADIUS_M = 6_371_000;

/** The greatest of 1, 2 and 5 times a power of ten that is at most `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

/** The prisms that hold a height, which is measured from the ground at the station. */
export function prismsAtHeight({ station }: Geofence, prisms: Prism[], heightM: number): Prism[] {
  const ellipsoidM = station.groundEllipsoidM + heightM;
  return prisms.filter(
    (prism) =>
      (prism.fromSurface || prism.lowerEllipsoidM <= ellipsoidM) && ellipsoidM <= prism.upperEllipsoidM,
  );
}

/** The edge of a dome round the antenna, from the ground up to the axis, cut off by the ceiling. */
export function domeProfile(
  radiusM: number,
  antennaHeightM: number,
  airspace: FenceAirspace,
): SectionPoint[] {
  const topM = Math.min(antennaHeightM + radiusM, (airspace.ceilingAglM ?? Infinity) + airspace.reliefM);
  const steps = 24;
  const profile = Array.from({ length: steps + 1 }, (_, step): SectionPoint => {
    const upM = topM * Math.sin((step / steps) * (Math.PI / 2));
    const aboveAntennaM = upM - antennaHeightM - radiusM ** 2 / (2 * MEAN_EARTH_RADIUS_M);
    const outM = Math.sqrt(Math.max(0, radiusM ** 2 - aboveAntennaM ** 2));
    return [outM, upM];
  });
  const rimM = profile[steps][0];
  return [...profile, ...[0.8, 0.6, 0.4, 0.2, 0].map((share): SectionPoint => [share * rimM, topM])];
}
