import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { formatLength } from '../../base/quantities.js';
import type { FenceStation } from '../../fence/geofence.js';
import { StationFrame } from '../../geo/frame.js';
import { geoidHeightM } from '../../geo/geoid.js';
import type { Airspace } from '../../zone/model.js';
import type { Resources } from '../resources.js';
import { OutsideTerrainError } from '../terrain/request.js';
import { interval } from './interval.js';
import { crsSchema, groundHeightSchema, resolvePosition, type StationSpec } from './station.js';

export const MAX_RANGE_M = 500_000;
/** For `rangeM: auto`, terrain is first looked for out to here. */
export const AUTO_TERRAIN_RANGE_M = 128_000;

export const airspaceSchema = z
  .strictObject({
    rangeM: z
      .union([z.number().min(1).max(MAX_RANGE_M), z.literal('auto')], {
        error: `expected a number from 1 to ${MAX_RANGE_M}, or auto`,
      })
      .describe('Drones are counted out to this distance from the antenna. auto goes as far as they matter.'),
    ceilingAglM: z
      .number()
      .positive()
      .max(500_000)
      .optional()
      .describe('Drones stay below this height above the ground. By default there is no ceiling.'),
    reliefM: z
      .number()
      .min(0)
      .max(9000)
      .default(0)
      .describe('How far the real ground may lie above or below the ground that is assumed.'),
    terrainPath: z
      .string()
      .min(1)
      .optional()
      .describe('A GeoTIFF, an SRTM .hgt tile or an ASCII grid, or a folder of them.'),
    terrainReference: z
      .enum(['AMSL', 'WGS84'])
      .optional()
      .describe("What the terrain's heights are above. Needed unless the file says."),
    terrainCrs: crsSchema.optional().describe('The system of ASCII grids that have no .prj file.'),
    terrainGapM: interval(groundHeightSchema)
      .optional()
      .describe('The lowest and highest that the ground can be where the terrain has no data.'),
  })
  .describe('Where drones may be.');

/** A survey and an elevation model often differ by the first. Past the second, one of them is wrong. */
const USUAL_MISMATCH_M = 10;
const MAX_MISMATCH_M = 100;

export interface Site {
  station: FenceStation;
  airspace: Airspace;
  /** With terrain, the distance out to which it has bounds on the ground. */
  coveredRangeM?: number;
  warnings: string[];
}

/** With `requiredRangeM`, terrain may end short of the range, and the site serves only to tell where. */
export async function resolveSite(
  stationSpec: StationSpec,
  spec: z.infer<typeof airspaceSchema>,
  resources: Resources,
  requiredRangeM?: number,
): Promise<Site> {
  const { groundM, groundReference, antennaHeightM, country } = stationSpec;
  const { rangeM, ceilingAglM = Infinity, terrainPath } = spec;
  if (rangeM === 'auto') throw new RangeError('The range must be chosen before the site is resolved.');
  const { lonDeg, latDeg, accuracyM: positionAccuracyM, warnings } = await resolvePosition(stationSpec);
  const groundKnown = groundM !== undefined || terrainPath !== undefined;
  const geoidM = groundKnown ? geoidHeightM(lonDeg, latDeg) : 0;
  const statedM = groundM === undefined ? undefined : groundM + (groundReference === 'AMSL' ? geoidM : 0);
  const read =
    terrainPath === undefined
      ? undefined
      : await resources.readTerrain({
          path: terrainPath,
          reference: spec.terrainReference,
          crs: spec.terrainCrs,
          gapM: spec.terrainGapM,
          lonDeg,
          latDeg,
          accuracyM: positionAccuracyM,
          rangeM,
          requiredRangeM,
        });
  if (read && (statedM ?? read.stationGroundEllipsoidM) === undefined) {
    throw new OutsideTerrainError({
      place: 'station.groundM',
      reason: 'is missing, and the terrain has a gap at the station',
    });
  }
  const groundEllipsoidM = statedM ?? read?.stationGroundEllipsoidM ?? 0;
  // Terrain that may lie to one side gives the ground of another spot, on slopes taken as up to 45°.
  const accuracyM = positionAccuracyM + (read && statedM === undefined ? read.accuracyM : 0);
  let { reliefM } = spec;

  if (read) {
    warnings.push(...read.warnings);
    const terrainM = read.stationGroundEllipsoidM ?? groundEllipsoidM;
    const mismatchM = Math.abs(groundEllipsoidM - terrainM);
    const mismatch = `${groundM} m ${groundReference} is ${formatLength(mismatchM)} ${groundEllipsoidM > terrainM ? 'above' : 'below'} the terrain at the station`;
    if (mismatchM > MAX_MISMATCH_M) {
      throw new InputError({
        place: 'station.groundM',
        reason: `${mismatch}. Expected them within ${MAX_MISMATCH_M} m: check the position, the units and both datums, or leave groundM out`,
      });
    }
    if (mismatchM > USUAL_MISMATCH_M) {
      reliefM += Math.ceil(mismatchM);
      warnings.push(
        `station.groundM of ${mismatch}. The airspace was widened by that much both ways; check both datums.`,
      );
    }
  } else if (reliefM === 0) {
    warnings.push(
      'The ground is assumed level with the station. A hill can lift a drone into the beam: give airspace.terrainPath or airspace.reliefM.',
    );
  }
  if (!groundKnown) {
    warnings.push(
      'The height of the ground is unknown, so every height in this fence is above the ground at the station, and none is an altitude. Give station.groundM to mend that.',
    );
  }
  return {
    station: {
      lonDeg,
      latDeg,
      groundKnown,
      groundEllipsoidM,
      groundAmslM: groundEllipsoidM - geoidM,
      antennaHeightM,
      ...(accuracyM > 0 && { accuracyM }),
      ...(country && { country }),
    },
    airspace: {
      frame: new StationFrame({ lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM }),
      groundEllipsoidM,
      terrain: read?.terrain,
      rangeM,
      ceilingAglM,
      reliefM,
    },
    coveredRangeM: read?.coveredRangeM,
    warnings,
  };
}
