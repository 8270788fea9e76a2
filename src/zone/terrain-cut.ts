import { commonSpans, type Spans } from '../base/spans.js';
import { RAD_PER_DEG } from '../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import type { StationFrame } from '../geo/frame.js';
import type { Section } from '../geo/section.js';
import { cellAt, type Terrain } from '../geo/terrain.js';
import type { Cut, Limits } from './cut.js';

/** The ground along one azimuth, as rises above the antenna at distances on the station's map. */
export interface Profile {
  distancesM: number[];
  risesM: number[];
  /** In a gap of the terrain, the floor is lower and the ceiling higher by this much. */
  doubtsM: number[];
}

/** Distances out to a range, a terrain cell apart near the station and 0.5 % apart farther out. */
export function terrainStepsM({ southDeg, northDeg, rows }: Terrain, rangeM: number): number[] {
  const cellM = ((northDeg - southDeg) / rows) * RAD_PER_DEG * SEMI_MAJOR_AXIS_M;
  const leastM = Math.min(Math.max(cellM, rangeM / 3000), rangeM / 100);
  const lastM = 1.005 * rangeM;
  const distancesM = [0];
  for (let distanceM = 0; distanceM < lastM; ) {
    distanceM = Math.min(lastM, distanceM + Math.max(leastM, 0.005 * distanceM));
    distancesM.push(distanceM);
  }
  return distancesM;
}

export function groundProfile(
  frame: StationFrame,
  terrain: Terrain,
  azimuthRad: number,
  rangeM: number,
): Profile {
  const distancesM = terrainStepsM(terrain, rangeM);
  const [east, north] = [Math.sin(azimuthRad), Math.cos(azimuthRad)];
  let cell = 0;
  const cells = distancesM.map((distanceM) => {
    const found = cellAt(terrain, ...frame.fromPlane([east * distanceM, north * distanceM]));
    // Only the last step can lie off the terrain, and it is out of range.
    if (found >= 0) cell = found;
    return cell;
  });
  return {
    distancesM,
    risesM: cells.map(
      (at) => (terrain.lowEllipsoidM[at] + terrain.highEllipsoidM[at]) / 2 - frame.origin.heightEllipsoidM,
    ),
    doubtsM: cells.map((at) => terrain.halfDoubtM?.[at] ?? 0),
  };
}

/** A surface at a height above the ground, as horizontal and vertical components at the antenna. */
function surfaceAbove(
  section: Section,
  { distancesM, risesM, doubtsM }: Profile,
  heightM: number,
  doubtSign: number,
): Float64Array {
  const surface = new Float64Array(2 * distancesM.length);
  for (let step = 0; step < distancesM.length; step++) {
    surface.set(
      section.componentsM(distancesM[step], risesM[step] + heightM + doubtSign * doubtsM[step]),
      2 * step,
    );
  }
  return surface;
}

/** The ranges at which a ray lies above a surface (`side` 1) or below it (`side` -1). */
function besideM(surface: Float64Array, side: number, sin: number, cos: number): Spans {
  let before = -side * surface[1] * cos;
  const stretchesM = before > 0 ? [0] : [];
  for (let at = 2; at < surface.length; at += 2) {
    const now = side * (surface[at] * sin - surface[at + 1] * cos);
    if (now > 0 !== before > 0) {
      const share = now / (now - before);
      const outM = surface[at] + share * (surface[at - 2] - surface[at]);
      const upM = surface[at + 1] + share * (surface[at - 1] - surface[at + 1]);
      stretchesM.push(Math.max(0, outM * cos + upM * sin));
    }
    before = now;
  }
  if (before > 0) stretchesM.push(Infinity);
  return stretchesM;
}

/** A cut whose floor and ceiling follow the ground, given as heights above it. */
export function terrainCut(
  section: Section,
  profile: Profile,
  { rangeM, nearM, farM, floorM, ceilingM }: Limits,
): Cut {
  const floor = surfaceAbove(section, profile, floorM, -1);
  const ceiling = ceilingM < Infinity ? surfaceAbove(section, profile, ceilingM, 1) : undefined;
  const lastRiseM = profile.risesM[profile.risesM.length - 1];
  return {
    breaksRad: [floorM, ceilingM]
      .map((heightM) => Math.asin(section.sinAt(rangeM, lastRiseM + heightM)))
      .filter(Number.isFinite),
    stretchesM(sin, cos) {
      const fromM = nearM > 0 ? section.rangeAtDistanceM(nearM, sin, cos) : 0;
      const toM = Math.min(rangeM, section.rangeAtDistanceM(farM, sin, cos));
      if (!(fromM < toM)) return [];
      const aboveFloorM = commonSpans([fromM, toM], besideM(floor, 1, sin, cos));
      return ceiling && aboveFloorM.length > 0
        ? commonSpans(aboveFloorM, besideM(ceiling, -1, sin, cos))
        : aboveFloorM;
    },
  };
}
