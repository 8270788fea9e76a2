import type { Spans } from '../base/spans.js';
import type { Section } from '../geo/section.js';
import type { SectionBounds, SectionPart } from './cut.js';

/** A cut whose floor and ceiling are levels, given as heights above the antenna. */
export function levelCut(
  section: Section,
  { rangeM, nearM, farM, floorM, ceilingM }: SectionBounds,
): SectionPart {
  const levelsM = [floorM, ceilingM].filter(Number.isFinite);
  const wallsM = [nearM, farM].filter((distanceM) => distanceM > 0 && distanceM < rangeM);
  const breaksRad = [
    ...levelsM.flatMap((heightM) => [
      section.grazingRad(heightM),
      Math.asin(section.sinAt(rangeM, heightM)),
      ...wallsM.map((distanceM) => section.elevationRad(distanceM, heightM)),
    ]),
    ...wallsM.flatMap((distanceM) => {
      // The law of sines, in the triangle of the antenna, the point and the centre of curvature.
      const tiltRad = Math.atan(distanceM / section.radiusM);
      const spreadRad = Math.acos((section.radiusM * Math.sin(tiltRad)) / rangeM);
      return [spreadRad - tiltRad, -spreadRad - tiltRad];
    }),
  ].filter(Number.isFinite);
  return {
    breaksRad,
    segmentsM(sin, cos) {
      const lowestM = section.lowestAtM(sin);
      const underCeilingM = section.halfChordM(ceilingM, sin);
      const fromM = Math.max(
        nearM > 0 ? section.rangeAtDistanceM(nearM, sin, cos) : 0,
        lowestM - underCeilingM,
      );
      const toM = Math.min(rangeM, section.rangeAtDistanceM(farM, sin, cos), lowestM + underCeilingM);
      const underFloorM = section.halfChordM(floorM, sin);
      if (!(fromM < toM)) return [];
      if (underFloorM < 0) return [fromM, toM];
      const segmentsM: Spans = [];
      if (fromM < lowestM - underFloorM) segmentsM.push(fromM, Math.min(toM, lowestM - underFloorM));
      if (toM > lowestM + underFloorM) segmentsM.push(Math.max(fromM, lowestM + underFloorM), toM);
      return segmentsM;
    },
  };
}
