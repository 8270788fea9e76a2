import { linearFromDb } from '../base/units.js';
import { patchWith } from '../radio/density.js';
import { columnCoupling, columnReachM, holdsColumn } from '../radio/near-field.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import type { Closing } from './closing.js';
import type { Field, Fields, WedgeField } from './field.js';
import type { Model } from './model.js';
import { UNSHIELDED } from './paths.js';
import { azimuthCutsRad } from './sampling.js';
import type { Region, Shape } from './zone.js';

/** The level at which a drone of average emission would pass the limit on one drone, were it in its worst block. */
export const singleLevelMwPerMhz = ({ protection, blockRatios = [1] }: Model): number =>
  linearFromDb(protection.singleDbmPerMhz ?? Infinity) / Math.max(...blockRatios);

export function singleClosing({ single }: Fields): Closing {
  const level = singleLevelMwPerMhz(single.model);
  return { field: single, levelAt: () => level };
}

/**
 * How much of the near field's column goes with a level set: as much as the set holds of the boresight. None is
 * needed if the set is part of the same shape, and is wider than the column.
 */
function columnLengthM({ model, pattern, paths }: Field, level: number, isInShape: boolean): number {
  const { farFieldM, diameterM, peakGainDbi } = pattern;
  if (!farFieldM || !diameterM) return 0;
  const reachAtM = (gainDbi: number): number =>
    rangeAtPathGainM(model.propagation, level / linearFromDb(model.emissionDbmPerMhz + gainDbi));
  const lengthM = Math.min(farFieldM, reachAtM(peakGainDbi + paths.greatestDb(farFieldM)));
  // Shielding or a weight can narrow a zone that would hold the column in free space.
  return isInShape && paths === UNSHIELDED && holdsColumn(pattern, lengthM, reachAtM) ? 0 : lengthM;
}

/** The closings that need a column. One for a single drone does not, if no drone in it could pass the limit. */
export function columnClosings(fields: Fields, totals: Closing[]): Closing[] {
  const { model, pattern, paths } = fields.single;
  const greatest =
    (columnCoupling(pattern) ?? 0) *
    linearFromDb(model.emissionDbmPerMhz + paths.greatestDb(pattern.farFieldM ?? 0));
  return greatest > singleLevelMwPerMhz(model) ? [singleClosing(fields), ...totals] : totals;
}

/** For one density: the least level of each field, and the length of its column. */
interface Closed {
  levels: [Field, number][];
  columnsM: [Field, number][];
}

/** The air that any of some closings closes, with the near-field columns of others. */
export function levelSet({ plain }: Fields, closings: Closing[], columns: Closing[] = []): Shape {
  const { model } = plain;
  const closedAt = (perM3: number): Closed => {
    const [levels, columnsM] = [new Map<Field, number>(), new Map<Field, number>()];
    for (const { field, levelAt } of closings)
      levels.set(field, Math.min(levels.get(field) ?? Infinity, levelAt(perM3)));
    for (const { field, levelAt } of columns) {
      const level = levelAt(perM3);
      const lengthM = columnLengthM(field, level, (levels.get(field) ?? Infinity) <= level);
      columnsM.set(field, Math.max(columnsM.get(field) ?? 0, lengthM));
    }
    return {
      levels: [...levels].filter(([, level]) => level < Infinity),
      columnsM: [...columnsM].filter(([, lengthM]) => lengthM > 0),
    };
  };
  const known = new Map<number, Closed>();
  return {
    azimuthsRad: azimuthCutsRad(model),
    regions(fromAzimuthRad, toAzimuthRad) {
      const wedges = new Map<Field, WedgeField>();
      const wedgeOf = (field: Field): WedgeField => {
        if (!wedges.has(field)) wedges.set(field, field.between(fromAzimuthRad, toAzimuthRad));
        return wedges.get(field) as WedgeField;
      };
      const regions: Region[] = [];
      for (const patch of model.density.patches(fromAzimuthRad, toAzimuthRad)) {
        const { perM3 } = patch;
        const closed = known.get(perM3) ?? closedAt(perM3);
        known.set(perM3, closed);
        const reaches = closed.levels.map(([field, level]) => {
          const { reachM } = wedgeOf(field);
          return (fromRad: number, toRad: number): number => reachM(fromRad, toRad, level);
        });
        for (const [field, lengthM] of closed.columnsM) {
          const { offAxisRad } = wedgeOf(field).gain;
          reaches.push((fromRad, toRad) => columnReachM(model.pattern, lengthM, offAxisRad(fromRad, toRad)));
        }
        if (reaches.length === 0) continue;
        const reachM = reaches.reduce(
          (one, other) => (fromRad, toRad) => Math.max(one(fromRad, toRad), other(fromRad, toRad)),
        );
        regions.push(patchWith(patch, { reachM }));
      }
      return regions;
    },
  };
}
