import { InputError } from '../../base/errors.js';
import { clamp } from '../../base/units.js';
import { geoidHeightM } from '../../geo/geoid.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { Terrain } from '../../geo/terrain.js';
import type { TerrainRead } from '../resources.js';
import type { TerrainFile } from './files.js';
import { closeGaps, nameSome } from './gaps.js';
import { readLayers } from './layers.js';
import { disagreement, MAX_DISAGREEMENT_M, Mosaic, pixelSizeM } from './mosaic.js';
import type { Raster } from './raster.js';
import { type TerrainRequest, terrainBounds } from './request.js';
import { heightAtM, holdsPosition } from './window.js';

/** Cells follow the pixels, within these shares of the range. */
const FINEST_CELL = 1 / 750;
const COARSEST_CELL = 1 / 200;
/** The geoid is exact at every this many cells, and slopes so little that it is straight between. */
const GEOID_RUN = 8;
const GEOID_BEND_M_PER_M = 1e-4;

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

/** The ground at the station by the first file that has it, and how far the other files differ. */
function settleGround(found: { path: string; heightM: number }[]): { groundM?: number; spreadM: number } {
  const [first] = found;
  const apartsM = found.map(({ heightM }) => Math.abs(heightM - first.heightM));
  const spreadM = Math.max(0, ...apartsM);
  if (spreadM > MAX_DISAGREEMENT_M)
    throw disagreement([first.path, found[apartsM.indexOf(spreadM)].path], spreadM);
  return { groundM: first?.heightM, spreadM };
}

/** The ground within range of a station, from the parts of some files that lie there. */
export async function assembleTerrain(files: TerrainFile[], request: TerrainRequest): Promise<TerrainRead> {
  const { lonDeg, latDeg, rangeM, accuracyM: stationAccuracyM = 0 } = request;
  const searched = terrainBounds(request);
  // Cells much finer than the accuracy would all hold the same bounds.
  const mosaicFor = (pixelM: number, accuracyM: number): Mosaic =>
    new Mosaic(
      boundsWithinRange(lonDeg, latDeg, 1.01 * rangeM + 1),
      Math.max(
        clamp(pixelM, FINEST_CELL * rangeM, COARSEST_CELL * rangeM),
        Math.min(accuracyM / 2, rangeM / 20),
      ),
    );
  let mosaic: Mosaic | undefined;
  let accuracyM = 0;
  const atStation: { path: string; heightM: number }[] = [];
  const references: Raster['reference'][] = [];
  const warnings: string[] = [];

  const layers = await readLayers(files, searched, request, async (path, raster, windows) => {
    const bothM = stationAccuracyM + raster.accuracyM;
    mosaic ??= mosaicFor(pixelSizeM(raster, windows[0]), bothM);
    for (const window of windows) await mosaic.add(path, raster, window, bothM);
    const heightM = await heightAtM(raster, lonDeg, latDeg);
    // On the seam between two tiles, each knows only its own side.
    if (heightM !== undefined && (atStation.length === 0 || holdsPosition(raster, [lonDeg, latDeg], 1)))
      atStation.push({ path, heightM });
    accuracyM = Math.max(accuracyM, raster.accuracyM);
    references.push(raster.reference);
    warnings.push(...raster.warnings);
  });
  const { groundM, spreadM } = settleGround(atStation);
  const filled = mosaic ?? mosaicFor(Infinity, 0);
  const { coveredRangeM, warnings: ofGaps } = closeGaps(filled, request, layers);
  warnings.push(...ofGaps);
  const leftOut = [...new Set([...layers.leftOut, ...layers.unread])];
  if (leftOut.length > 0)
    warnings.push(`These files in airspace.terrainPath were not taken for heights: ${nameSome(leftOut)}.`);
  const aboveGeoid = settleReference(request.reference, references, warnings) === 'AMSL';
  if (aboveGeoid) raiseToEllipsoid(filled.grid, filled.cellM);
  return {
    terrain: filled.grid,
    stationGroundEllipsoidM:
      groundM === undefined ? undefined : groundM + (aboveGeoid ? geoidHeightM(lonDeg, latDeg) : 0),
    accuracyM: Math.ceil(10 * (accuracyM + spreadM)) / 10,
    coveredRangeM,
    warnings: [...new Set(warnings)],
  };
}
