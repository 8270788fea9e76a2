import { FULL_TURN_RAD, RAD_PER_DEG } from '../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import { groundWithin, type Terrain } from '../geo/terrain.js';
import type { Airspace } from './model.js';
import { terrainStepsM } from './terrain-cut.js';

/** Bounds on the ground in a wedge, as heights above the antenna, between each distance and the next. */
export interface GroundSteps {
  distancesM: number[];
  lowM: Float64Array;
  highM: Float64Array;
  /** 1 where the terrain lacks a height somewhere in the step. */
  hasGap?: Uint8Array;
}

const WEDGES = 720;
const WEDGE_RAD = FULL_TURN_RAD / WEDGES;

/** The slices of one schedule share an airspace, and so its wedges. */
const wedgesOf = new WeakMap<Airspace, GroundSteps[]>();

function terrainWedges({ frame, rangeM }: Airspace, terrain: Terrain): GroundSteps[] {
  const distancesM = terrainStepsM(terrain, rangeM);
  const sideAt = (index: number): [number, number][] => {
    const [east, north] = [Math.sin(index * WEDGE_RAD), Math.cos(index * WEDGE_RAD)];
    return distancesM.map((distanceM) => frame.fromPlane([east * distanceM, north * distanceM]));
  };
  // Gaps are looked up as if they were ground 1 m high.
  const flags = Float32Array.from(terrain.isGap ?? []);
  const gaps = { ...terrain, lowEllipsoidM: flags, highEllipsoidM: flags };
  let left = sideAt(0);
  return Array.from({ length: WEDGES }, (_, index) => {
    const right = sideAt(index + 1);
    const lowM = new Float64Array(distancesM.length - 1);
    const highM = new Float64Array(lowM.length);
    const hasGap = terrain.isGap && new Uint8Array(lowM.length);
    for (let step = 0; step < lowM.length; step++) {
      const [a, b, c, d] = [left[step], left[step + 1], right[step], right[step + 1]];
      // A cell passes its corners by its arc, 1e-5 of its distance, and by the lean of a vertical (`sectionErrorM`),
      // which stays under 4.9e-4 of the distance up to a height of 500 km. The 0.1 m is for rounding.
      const latPadDeg = (0.1 + 0.0005 * distancesM[step + 1]) / SEMI_MAJOR_AXIS_M / RAD_PER_DEG;
      const lonPadDeg = latPadDeg / Math.cos(b[1] * RAD_PER_DEG);
      const box = {
        westDeg: Math.min(a[0], b[0], c[0], d[0]) - lonPadDeg,
        southDeg: Math.min(a[1], b[1], c[1], d[1]) - latPadDeg,
        eastDeg: Math.max(a[0], b[0], c[0], d[0]) + lonPadDeg,
        northDeg: Math.max(a[1], b[1], c[1], d[1]) + latPadDeg,
      };
      const ground = groundWithin(terrain, box);
      if (hasGap) hasGap[step] = groundWithin(gaps, box)?.highEllipsoidM ?? 1;
      // A cell that is off the terrain is out of range, and holds nothing.
      lowM[step] = ground ? ground.lowEllipsoidM - frame.origin.heightEllipsoidM : Infinity;
      highM[step] = ground ? ground.highEllipsoidM - frame.origin.heightEllipsoidM : -Infinity;
    }
    left = right;
    return { distancesM, lowM, highM, hasGap };
  });
}

/** The fixed wedges of the terrain that lie between two azimuths. Level ground is a single step without end. */
export function groundWedges(
  airspace: Airspace,
  fromAzimuthRad: number,
  toAzimuthRad: number,
): GroundSteps[] {
  const { terrain, groundEllipsoidM, frame } = airspace;
  if (!terrain) {
    const heightM = Float64Array.of(groundEllipsoidM - frame.origin.heightEllipsoidM);
    return [{ distancesM: [0, Infinity], lowM: heightM, highM: heightM }];
  }
  const wedges = wedgesOf.get(airspace) ?? terrainWedges(airspace, terrain);
  wedgesOf.set(airspace, wedges);
  const first = Math.min(WEDGES - 1, Math.floor(fromAzimuthRad / WEDGE_RAD + 1e-9));
  const end = Math.max(first + 1, Math.ceil(toAzimuthRad / WEDGE_RAD - 1e-9));
  return wedges.slice(first, end);
}

/** Bounds on the ground over all of them. */
export function groundSteps(airspace: Airspace, fromAzimuthRad: number, toAzimuthRad: number): GroundSteps {
  return groundWedges(airspace, fromAzimuthRad, toAzimuthRad).reduce((all, { lowM, highM }) => ({
    distancesM: all.distancesM,
    lowM: all.lowM.map((heightM, step) => Math.min(heightM, lowM[step])),
    highM: all.highM.map((heightM, step) => Math.max(heightM, highM[step])),
  }));
}
