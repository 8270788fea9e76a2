import { commonSpans, type Spans } from '../base/spans.js';
import { RAD_PER_DEG } from '../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import type { StationFrame } from '../geo/frame.js';
import type { Section } from '../geo/section.js';
import { cellAt, type Terrain } from '../geo/terrain.js';
import type { SectionBounds, SectionPart } from './cut.js';

/** The ground along one azimuth, as heights above the antenna at distances on the station's map. */
export interface GroundProfile {
  distancesM: number[];
  heightsM: number[];
  /** In a gap of the terrain, the floor is lower and the ceiling higher by this much. */
  uncertaintiesM: number[];
  isGap: boolean[];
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
): GroundProfile {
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
    heightsM: cells.map(
      (at) => (terrain.lowEllipsoidM[at] + terrain.highEllipsoidM[at]) / 2 - frame.origin.heightEllipsoidM,
    ),
    uncertaintiesM: cells.map((at) => terrain.gapUncertaintyM?.[at] ?? 0),
    isGap: cells.map((at) => terrain.isGap?.[at] === 1),
  };
}

/** A line above the ground, as horizontal and vertical components at the antenna. */
interface Surface {
  pointsM: Float64Array;
  /** For each run of points after the first, the least and greatest sine of their elevations. */
  runSines: number[];
}

const RUN_POINTS = 16;

function surfaceAbove(
  section: Section,
  { distancesM, heightsM, uncertaintiesM }: GroundProfile,
  heightM: number,
  uncertaintySign: number,
): Surface {
  const pointsM = new Float64Array(2 * distancesM.length);
  const runSines: number[] = [];
  for (let step = 0; step < distancesM.length; step++) {
    const [outM, upM] = section.componentsM(
      distancesM[step],
      heightsM[step] + heightM + uncertaintySign * uncertaintiesM[step],
    );
    pointsM[2 * step] = outM;
    pointsM[2 * step + 1] = upM;
    if (step === 0) continue;
    const sin = upM / Math.sqrt(outM * outM + upM * upM);
    if ((step - 1) % RUN_POINTS === 0) runSines.push(sin, sin);
    const run = runSines.length - 2;
    runSines[run] = Math.min(runSines[run], sin);
    runSines[run + 1] = Math.max(runSines[run + 1], sin);
  }
  return { pointsM, runSines };
}

/** The ranges at which a ray lies above a surface (`side` 1) or below it (`side` -1). */
function besideM({ pointsM, runSines }: Surface, side: number, sin: number, cos: number): Spans {
  let isBeside = -side * pointsM[1] * cos > 0;
  const segmentsM = isBeside ? [0] : [];
  for (let run = 0; run < runSines.length; run += 2) {
    const staysAbove = sin > runSines[run + 1];
    if ((staysAbove || sin < runSines[run]) && isBeside === (staysAbove === side > 0)) continue;
    const first = 2 + run * RUN_POINTS;
    let before = side * (pointsM[first - 2] * sin - pointsM[first - 1] * cos);
    for (let at = first; at < Math.min(pointsM.length, first + 2 * RUN_POINTS); at += 2) {
      const now = side * (pointsM[at] * sin - pointsM[at + 1] * cos);
      if (now > 0 !== isBeside) {
        const share = now / (now - before);
        const outM = pointsM[at] + share * (pointsM[at - 2] - pointsM[at]);
        const upM = pointsM[at + 1] + share * (pointsM[at - 1] - pointsM[at + 1]);
        segmentsM.push(Math.max(0, outM * cos + upM * sin));
        isBeside = !isBeside;
      }
      before = now;
    }
  }
  if (isBeside) segmentsM.push(Infinity);
  return segmentsM;
}

/** A cut whose floor and ceiling follow the ground, given as heights above it. */
export function terrainCut(
  section: Section,
  profile: GroundProfile,
  { rangeM, nearM, farM, floorM, ceilingM }: SectionBounds,
): SectionPart {
  const floor = surfaceAbove(section, profile, floorM, -1);
  const ceiling = ceilingM < Infinity ? surfaceAbove(section, profile, ceilingM, 1) : undefined;
  const lastHeightM = profile.heightsM[profile.heightsM.length - 1];
  return {
    breaksRad: [floorM, ceilingM]
      .map((heightM) => Math.asin(section.sinAt(rangeM, lastHeightM + heightM)))
      .filter(Number.isFinite),
    segmentsM(sin, cos) {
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
