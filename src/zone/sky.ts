import { cutsBetween, pairs } from '../base/sorted.js';
import { linearFromDb } from '../base/units.js';
import { gainBounds } from '../radio/gain.js';
import { columnAt } from './column.js';
import type { Model } from './model.js';
import { azimuthCutsRad, forEachNode, horizonStepRad, patternStepRad, stepThrough } from './sampling.js';

/** The fields of a stretch: a piece of one ray that lies in the airspace and has one density. */
export const AZIMUTH_RAD = 0;
export const ELEVATION_RAD = 1;
export const SOLID_ANGLE_SR = 2;
/** Emission × antenna gain: what one drone would deliver without path loss. */
export const SOURCE_MW_PER_MHZ = 3;
export const PER_M3 = 4;
export const FROM_M = 5;
export const TO_M = 6;
export const STRIDE = 7;

/** Without hills or nulls the integrand is smooth, and steps can be wider than those of the cover. */
const usualStepFactor = ({ airspace, pattern }: Model): number =>
  airspace.terrain || pattern.sideLobeWidthDeg ? 1 : 1.5;

/** The whole airspace as stretches, end to end: a quadrature rule for any integral over it. */
export function sampleSky(model: Model, stepFactor = usualStepFactor(model)): Float64Array {
  const { airspace, density, pattern, emissionDbmPerMhz } = model;
  const bounds = gainBounds(model);
  const groundRiseM = airspace.groundEllipsoidM - airspace.frame.origin.heightEllipsoidM - airspace.reliefM;
  let sky = new Float64Array(STRIDE << 16);
  let end = 0;
  forEachNode(azimuthCutsRad(model, stepFactor), (azimuthRad, azimuthWeightRad) => {
    const column = columnAt(airspace, azimuthRad);
    const gain = bounds(azimuthRad, azimuthRad);
    const horizonRad = column.section.grazingRad(groundRiseM);
    const stepAt = (elevationRad: number): number =>
      stepFactor *
      Math.min(
        patternStepRad(pattern, gain.fromRimRad(elevationRad)),
        horizonStepRad(airspace, elevationRad - horizonRad),
      );
    for (const patch of density.patches(azimuthRad, azimuthRad)) {
      const cut = column.cut(patch);
      const visit = (elevationRad: number, weightRad: number): void => {
        const cos = Math.cos(elevationRad);
        const stretchesM = cut.stretchesM(Math.sin(elevationRad), cos);
        if (stretchesM.length === 0) return;
        const source = linearFromDb(emissionDbmPerMhz + gain.greatestDbi(elevationRad, elevationRad));
        for (let index = 0; index < stretchesM.length; index += 2, end += STRIDE) {
          if (end === sky.length) {
            const full = sky;
            sky = new Float64Array(2 * end);
            sky.set(full);
          }
          sky[end + AZIMUTH_RAD] = azimuthRad;
          sky[end + ELEVATION_RAD] = elevationRad;
          sky[end + SOLID_ANGLE_SR] = azimuthWeightRad * weightRad * cos;
          sky[end + SOURCE_MW_PER_MHZ] = source;
          sky[end + PER_M3] = patch.perM3;
          sky[end + FROM_M] = stretchesM[index];
          sky[end + TO_M] = stretchesM[index + 1];
        }
      };
      for (const [fromRad, toRad] of pairs(
        cutsBetween(patch.fromElevationRad, patch.toElevationRad, cut.breaksRad),
      )) {
        // Over level ground, the rays between two corners either all meet the patch or all miss it.
        const middleRad = (fromRad + toRad) / 2;
        if (!airspace.terrain && cut.stretchesM(Math.sin(middleRad), Math.cos(middleRad)).length === 0)
          continue;
        forEachNode(stepThrough(fromRad, toRad, stepAt), visit);
      }
    }
  });
  return sky.subarray(0, end);
}
