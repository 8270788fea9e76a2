import { InputError, inFile } from '../../base/errors.js';
import { clamp } from '../../base/units.js';
import type { FindEpsg } from '../../geo/crs.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import { geoidHeightM } from '../../geo/geoid.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { Terrain } from '../../geo/terrain.js';
import type { TerrainRead } from '../resources.js';
import { closeGaps } from './gaps.js';
import { hgtCorner, hgtName, openHgt } from './hgt.js';
import { Mosaic, pixelSizeM } from './mosaic.js';
import type { ByteSource, Raster } from './raster.js';
import type { TerrainRequest } from './request.js';
import { heightAtM, windowsOf } from './window.js';

export interface TerrainFile {
  /** For messages. */
  path: string;
  fileName: string;
  /** Runs `work` while the file is open. */
  use<T>(work: (source: ByteSource) => Promise<T>): Promise<T>;
}

/** Cells follow the pixels, within these shares of the range. */
const FINEST_CELL = 1 / 750;
const COARSEST_CELL = 1 / 200;
/** The geoid is exact at every this many cells, and slopes so little that it is straight between. */
const GEOID_RUN = 8;
const GEOID_BEND_M_PER_M = 1e-4;

const isHgt = ({ fileName }: TerrainFile): boolean => /\.hgt$/i.test(fileName);

function raiseToEllipsoid(
  { westDeg, southDeg, eastDeg, northDeg, columns, rows, lowEllipsoidM, highEllipsoidM }: Terrain,
  cellM: number,
): void {
  const padM = 0.01 + GEOID_BEND_M_PER_M * GEOID_RUN * cellM;
  for (let row = 0; row < rows; row++) {
    const latDeg = southDeg + ((row + 0.5) / rows) * (northDeg - southDeg);
    const geoidAt = (column: number): number =>
      geoidHeightM(westDeg + ((column + 0.5) / columns) * (eastDeg - westDeg), latDeg);
    for (let start = 0, startM = geoidAt(0); start < columns; start += GEOID_RUN) {
      const endM = geoidAt(start + GEOID_RUN);
      for (let column = start; column < Math.min(columns, start + GEOID_RUN); column++) {
        const geoidM = startM + ((endM - startM) * (column - start)) / GEOID_RUN;
        lowEllipsoidM[row * columns + column] += geoidM - padM;
        highEllipsoidM[row * columns + column] += geoidM + padM;
      }
      startM = endM;
    }
  }
}

function settleReference(
  stated: TerrainRequest['reference'],
  own: Raster['reference'][],
  warnings: string[],
): 'AMSL' | 'WGS84' {
  const other = own.find((reference) => reference && reference !== stated);
  if (stated && other)
    warnings.push(
      `The terrain's heights were read as ${stated}, as airspace.terrainReference says, although its files imply ${other}.`,
    );
  const reference = stated ?? (new Set(own).size > 1 ? undefined : own.length === 0 ? 'AMSL' : own[0]);
  if (reference) return reference;
  throw new InputError({
    place: 'airspace.terrainReference',
    reason:
      "is missing, and the terrain does not settle it. Expected AMSL or WGS84: what the terrain's heights are above",
  });
}

/** The ground within range of a station, from the parts of some files that lie there. */
export async function assembleTerrain(
  files: TerrainFile[],
  request: TerrainRequest,
  findEpsg: FindEpsg,
): Promise<TerrainRead> {
  const { lonDeg, latDeg, rangeM } = request;
  const bounds = boundsWithinRange(lonDeg, latDeg, 1.01 * rangeM + 1);
  if (bounds.eastDeg - bounds.westDeg > 90) {
    throw new InputError({
      place: 'airspace.terrainPath',
      reason: 'cannot be used where the range comes this close to a pole; give airspace.reliefM',
    });
  }
  const isNear = ({ westDeg, southDeg }: { westDeg: number; southDeg: number }): boolean =>
    Math.abs(unwrapLonDeg(westDeg + 0.5, lonDeg) - lonDeg) <= bounds.eastDeg - lonDeg + 0.51 &&
    Math.abs(southDeg + 0.5 - latDeg) <= bounds.northDeg - latDeg + 0.51;
  const mosaicFor = (pixelM: number): Mosaic =>
    new Mosaic(bounds, clamp(pixelM, FINEST_CELL * rangeM, COARSEST_CELL * rangeM));
  let mosaic: Mosaic | undefined;
  let stationGroundM: number | undefined;
  const references: Raster['reference'][] = [];
  const warnings: string[] = [];
  const hgtTiles = new Set<string>();

  for (const file of files) {
    await inFile(file.path, async () => {
      const corner = isHgt(file) ? hgtCorner(file.fileName) : undefined;
      if (corner) hgtTiles.add(hgtName(corner.westDeg, corner.southDeg));
      if (corner && !isNear(corner)) return;
      await file.use(async (source) => {
        const raster = corner
          ? openHgt(file.fileName, source)
          : await (await import('./geotiff.js')).openGeoTiff(source, findEpsg);
        for (const window of windowsOf(raster, bounds)) {
          mosaic ??= mosaicFor(pixelSizeM(raster, window));
          await mosaic.add(raster, window);
          stationGroundM ??= await heightAtM(raster, lonDeg, latDeg);
          references.push(raster.reference);
          warnings.push(...raster.warnings);
        }
      });
    });
  }
  const filled = mosaic ?? mosaicFor(Infinity);
  // Bounds for gaps cannot stand in for a terrain that lies somewhere else altogether.
  warnings.push(
    ...closeGaps(
      filled,
      mosaic ? request : { ...request, gapM: undefined },
      hgtTiles.size > 0 ? hgtTiles : undefined,
    ),
  );
  const aboveGeoid = settleReference(request.reference, references, warnings) === 'AMSL';
  if (aboveGeoid) raiseToEllipsoid(filled.grid, filled.cellM);
  return {
    terrain: filled.grid,
    stationGroundEllipsoidM:
      stationGroundM === undefined
        ? undefined
        : stationGroundM + (aboveGeoid ? geoidHeightM(lonDeg, latDeg) : 0),
    accuracyM: 0,
    warnings: [...new Set(warnings)],
  };
}
