import { cutsBetween, pairs } from '../base/sorted.js';
import { RAD_PER_DEG } from '../base/units.js';
import { columnAt } from './column.js';
import type { Airspace } from './model.js';
import { forEachNode, horizonStepRad, stepThrough } from './sampling.js';
import type { Region, Shape } from './zone.js';

/** Cuts in elevation between which a region's reach is even enough for the quadrature. */
function evenCutsRad(region: Region, fromRad: number, toRad: number): number[] {
  const leastM = Math.min(region.reachM(fromRad, fromRad), region.reachM(toRad, toRad));
  if (toRad - fromRad < 1e-4 || region.reachM(fromRad, toRad) <= 1.1 * leastM) return [toRad];
  const middleRad = (fromRad + toRad) / 2;
  return [...evenCutsRad(region, fromRad, middleRad), ...evenCutsRad(region, middleRad, toRad)];
}

/** The volume of any shape whose regions do not overlap, cut to an airspace. */
export function shapeVolumeM3(shape: Shape, airspace: Airspace): number {
  let volumeM3 = 0;
  const stepAt = (elevationRad: number): number =>
    Math.min(3 * RAD_PER_DEG, horizonStepRad(airspace, elevationRad));
  forEachNode(shape.azimuthsRad, (azimuthRad, azimuthWeightRad) => {
    const column = columnAt(airspace, azimuthRad);
    for (const region of shape.regions(azimuthRad, azimuthRad)) {
      const cut = column.cut(region);
      const cutsRad = pairs(cutsBetween(region.fromElevationRad, region.toElevationRad, cut.breaksRad))
        .flatMap(([fromRad, toRad]) => pairs(stepThrough(fromRad, toRad, stepAt)))
        .flatMap(([fromRad, toRad]) => evenCutsRad(region, fromRad, toRad));
      forEachNode([region.fromElevationRad, ...cutsRad], (elevationRad, weightRad) => {
        const cos = Math.cos(elevationRad);
        const reachM = region.reachM(elevationRad, elevationRad);
        const stretchesM = cut.stretchesM(Math.sin(elevationRad), cos);
        for (let index = 0; index < stretchesM.length && stretchesM[index] < reachM; index += 2) {
          const cubeM3 = Math.min(reachM, stretchesM[index + 1]) ** 3 - stretchesM[index] ** 3;
          volumeM3 += (azimuthWeightRad * weightRad * cos * cubeM3) / 3;
        }
      });
    }
  });
  return volumeM3;
}
