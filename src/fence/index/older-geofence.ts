// Geofences from version 0.1.0 record neither their exposure nor the age of their elements. Both are bounded here
// from what such a geofence does hold.
import { RAD_PER_DEG } from '../../base/units.js';
import type { Vector } from '../../geo/ellipsoid.js';
import { type Direction, type StationFrame, unitVector, ZENITH } from '../../geo/frame.js';
import { ringsHold } from '../../geo/point-in-polygon.js';
import { DEFAULT_MAX_ELEMENT_AGE_DAYS, type ElementAges, type Exposure, type Geofence } from '../geofence.js';
import { boxAt } from './boxes.js';
import type { Ground } from './ground.js';

/** How far the beam is taken to do harm when the fence does not show where it stops: the greatest `rangeM`. */
const UNKNOWN_REACH_M = 500_000;
const OFF_AXIS_DEG = [0, 0.5, 1, 2, 3, 4, 6, 9, 14, 20, 30, 45, 60, 90];
/** Wider than the main beam of any dish of a metre or more. */
const MAIN_BEAM_DEG = 15;
const PROBES_A_RAY = 8;

/** Those geofences carry a warning for each set of elements that is too old at some time of the period. */
export function inferElementAges(warnings: string[]): ElementAges | undefined {
  const days = warnings
    .flatMap((text) => /^The elements of .* are from (\d{4}-\d\d-\d\d), up to /s.exec(text)?.[1] ?? [])
    .sort();
  if (days.length === 0) return undefined;
  return {
    earliestEpoch: `${days[0]}T00:00:00Z`,
    latestEpoch: `${days.at(-1)}T23:59:59.999Z`,
    maxAgeDays: DEFAULT_MAX_ELEMENT_AGE_DAYS,
  };
}

/** Directions in which the dish is known to point, and the time at which it does, if that matters. */
function aimsOf({ boresight, minElevationDeg, slices }: Geofence): (Direction & { time?: string })[] {
  if (slices) {
    const points = slices.flatMap(({ tracks }) => tracks.flatMap((track) => track.points));
    if (points.length > 0) return points.sort((a, b) => a.elevationDeg - b.elevationDeg).slice(0, 4);
    if (!boresight && slices.length === 0) return [];
  }
  if (boresight) return [boresight];
  if (minElevationDeg === undefined) return [];
  return [0, 90, 180, 270].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: minElevationDeg }));
}

/** Unit vectors at an angle from an aim: below it, to each side and above it. */
function raysRound({ azimuthDeg, elevationDeg }: Direction, angleDeg: number): Vector[] {
  const ahead = unitVector({ azimuthDeg, elevationDeg });
  if (angleDeg === 0) return [ahead];
  const right = unitVector({ azimuthDeg: azimuthDeg + 90, elevationDeg: 0 });
  const [cos, sin] = [Math.cos(angleDeg * RAD_PER_DEG), Math.sin(angleDeg * RAD_PER_DEG)];
  const aside = (sign: number) => ahead.map((part, axis) => cos * part + sign * sin * right[axis]) as Vector;
  const tilted = (byDeg: number): Vector => unitVector({ azimuthDeg, elevationDeg: elevationDeg + byDeg });
  return [tilted(-angleDeg), aside(1), aside(-1), tilted(angleDeg)];
}

/** Whether some point of a ray is in the assessed airspace and outside the fence. */
function leavesFence(
  geofence: Geofence,
  ground: Ground,
  frame: StationFrame,
  ray: Vector,
  time?: string,
): boolean {
  const { rangeM, ceilingAglM, reliefM } = geofence.airspace;
  const topAglM = (ceilingAglM ?? Infinity) + reliefM;
  const climbM = ground.overallM[1] + topAglM - frame.origin.heightEllipsoidM;
  const timeMs = time === undefined ? Number.NaN : Date.parse(time);
  let probeM = 0.99 * Math.min(rangeM, ray[2] > 0 && climbM > 0 ? climbM / ray[2] : Infinity);
  for (let probe = 0; probe < PROBES_A_RAY; probe++, probeM *= 0.75) {
    const enu: Vector = [probeM * ray[0], probeM * ray[1], probeM * ray[2]];
    const { lonDeg, latDeg, heightEllipsoidM } = frame.geodeticFromEnu(enu);
    const [lowM, highM] = ground.within(boxAt([lonDeg, latDeg]));
    if (heightEllipsoidM < highM - reliefM || heightEllipsoidM > lowM + topAglM) continue;
    // The farthest point in the airspace decides: a nearer one is no more likely to be open.
    return !geofence.prisms.some(
      (prism) =>
        heightEllipsoidM <= prism.upperEllipsoidM &&
        (prism.fromSurface || heightEllipsoidM >= prism.lowerEllipsoidM) &&
        !(timeMs < Date.parse(prism.validFrom ?? '') || timeMs > Date.parse(prism.validTo ?? '')) &&
        ringsHold(prism.rings, [lonDeg, latDeg]),
    );
  }
  return false;
}

/**
 * An assessed point outside the fence shows that a drone at its angle from the boresight is harmless from there
 * on. So the exposure is the cone of the angles at which no such point is found, since gain falls with the angle.
 */
export function inferExposure(geofence: Geofence, ground: Ground, frame: StationFrame): Exposure {
  const { boresight, minElevationDeg, airspace, warnings } = geofence;
  const aims = aimsOf(geofence);
  const anglesDeg = [...OFF_AXIS_DEG, ...aims.slice(0, 1).map(({ elevationDeg }) => Math.abs(elevationDeg))];
  const isOpenAt = (angleDeg: number): boolean =>
    aims.some((aim) =>
      raysRound(aim, angleDeg).some((ray) => leavesFence(geofence, ground, frame, ray, aim.time)),
    );
  const openDeg = aims.length === 0 ? 0 : (anglesDeg.sort((a, b) => a - b).find(isOpenAt) ?? 180);
  ground.release();

  const fixed = minElevationDeg === undefined ? boresight : undefined;
  const lowestDeg = Math.min(minElevationDeg ?? 90, boresight?.elevationDeg ?? 90);
  const beam = {
    halfAngleDeg: Math.min(180, openDeg + (fixed ? 0 : 90 - lowestDeg)),
    rangeM: UNKNOWN_REACH_M,
  };
  // Where the beam does not explain a zone that was cut off, as for a grid, it may go on in any direction.
  const cutOff = warnings.some((text) => /(reaches|cut off at) airspace\.rangeM/.test(text));
  const rest = { halfAngleDeg: 180, rangeM: (cutOff && openDeg === 0 ? 2 : 1) * airspace.rangeM };
  // The fence does not show where the beam goes on inside a hill.
  const inHills = { halfAngleDeg: Math.min(180, beam.halfAngleDeg + MAIN_BEAM_DEG), rangeM: airspace.rangeM };
  const cones = [...(openDeg > 0 ? [beam] : []), ...(ground.hasTerrain ? [inHills] : []), rest];
  return { axis: fixed ?? ZENITH, cones };
}
