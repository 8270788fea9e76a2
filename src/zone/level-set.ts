import { linearFromDb } from '../base/units.js';
import { gainBounds } from '../radio/gain.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import type { Model } from './model.js';
import { azimuthCutsRad } from './sampling.js';
import type { Shape } from './zone.js';

/** Where density × received power is at least μ, or one drone passes its limit. An infinite μ adds nothing. */
export function levelSet(model: Model, muMwPerMhzM3: number): Shape {
  const { density, propagation, emissionDbmPerMhz, protection } = model;
  const bounds = gainBounds(model);
  const singleMwPerMhz = linearFromDb(protection.singleDbmPerMhz ?? Infinity);
  return {
    azimuthsRad: azimuthCutsRad(model),
    regions(fromAzimuthRad, toAzimuthRad) {
      const gain = bounds(fromAzimuthRad, toAzimuthRad);
      return density.patches(fromAzimuthRad, toAzimuthRad).flatMap(({ perM3, ...patch }) => {
        const allowedMwPerMhz = Math.min(singleMwPerMhz, perM3 > 0 ? muMwPerMhzM3 / perM3 : Infinity);
        if (allowedMwPerMhz === Infinity) return [];
        const reachM = (fromRad: number, toRad: number): number =>
          rangeAtPathGainM(
            propagation,
            allowedMwPerMhz / linearFromDb(emissionDbmPerMhz + gain.greatestDbi(fromRad, toRad)),
          );
        return [{ ...patch, reachM }];
      });
    },
  };
}
