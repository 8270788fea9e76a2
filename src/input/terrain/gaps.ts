import { formatLength, formatNumber } from '../../base/quantities.js';
import { RAD_PER_DEG } from '../../base/units.js';
import { unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Terrain } from '../../geo/terrain.js';
import { hgtName } from './hgt.js';
import type { Layers } from './layers.js';
import { M_PER_DEG, type Mosaic } from './mosaic.js';
import { OutsideTerrainError, TerrainElsewhereError, type TerrainRequest } from './request.js';

/** A gap is bridged from its rim for this far, with the ground rising or falling at 45°. */
const BRIDGE_M = 200;
const BRIDGE_SLOPE = 1;
const MAX_NAMED = 6;

/** The whole area without heights, and a position among `cells`. */
function describeGap(mosaic: Mosaic, voidM2: number, cells: number[]): string {
  const [lonDeg, latDeg] = mosaic.centreOf(cells[cells.length >> 1]);
  const area = `${voidM2 > 0 ? '' : 'under '}${formatNumber((voidM2 || mosaic.cellM ** 2) / 1e6)} km²`;
  return `${area} within range, as at latitude ${latDeg.toFixed(4)}, longitude ${unwrapLonDeg(lonDeg, 0).toFixed(4)}`;
}

/** Fills the cells next to known ones, ring by ring, and returns those that are left. */
function bridge({ grid, known, cellM }: Mosaic, gap: number[]): number[] {
  const { columns, rows, lowEllipsoidM, highEllipsoidM } = grid;
  const stepM = BRIDGE_SLOPE * Math.SQRT2 * cellM;
  let left = gap;
  for (let ring = 0; ring < Math.ceil(BRIDGE_M / cellM) + 1 && left.length > 0; ring++) {
    const reached = left.filter((cell) => {
      const [x, y] = [cell % columns, Math.floor(cell / columns)];
      let [lowM, highM] = [Infinity, -Infinity];
      for (let row = Math.max(0, y - 1); row <= Math.min(rows - 1, y + 1); row++) {
        for (
          let other = row * columns + Math.max(0, x - 1);
          other <= row * columns + Math.min(columns - 1, x + 1);
          other++
        ) {
          if (known[other])
            [lowM, highM] = [Math.min(lowM, lowEllipsoidM[other]), Math.max(highM, highEllipsoidM[other])];
        }
      }
      lowEllipsoidM[cell] = Math.min(lowEllipsoidM[cell], lowM - stepM);
      highEllipsoidM[cell] = Math.max(highEllipsoidM[cell], highM + stepM);
      return lowM <= highM;
    });
    for (const cell of reached) known[cell] = 1;
    left = left.filter((cell) => !known[cell]);
  }
  return left;
}

export const nameSome = (names: string[]): string =>
  `${names.slice(0, MAX_NAMED).join(', ')}${names.length > MAX_NAMED ? ' and more' : ''}`;

function adviceOnGap(mosaic: Mosaic, cells: number[], { hgtTiles, unread }: Layers): string {
  if (unread.length > 0)
    return `They may be in ${nameSome(unread)}, which could not be read. Convert those to GeoTIFF, as with gdal_translate, or move them out of the folder`;
  const needed = new Set(hgtTiles.size > 0 ? cells.map((cell) => hgtName(...mosaic.centreOf(cell))) : []);
  const lacking = [...needed].filter((name) => !hgtTiles.has(name));
  const tiles = lacking.length > 0 ? `Missing tiles: ${nameSome(lacking)}. ` : '';
  return `${tiles}Add them, lower airspace.rangeM, or bound the ground there with airspace.terrainGapM, such as [0, 0] for sea`;
}

interface Gaps {
  /** Cells without heights that reach into the required range. */
  inRange: number[];
  beyond: number[];
  /** The area without heights in the required range. */
  voidM2: number;
  /** The least distance at which a cell of `beyond` can lie. */
  nearestBeyondM: number;
}

function findGaps(mosaic: Mosaic, { lonDeg, latDeg, rangeM, requiredRangeM = rangeM }: TerrainRequest): Gaps {
  const { grid, known, hasCentre, cellM } = mosaic;
  const cellDeg2 = ((grid.eastDeg - grid.westDeg) * (grid.northDeg - grid.southDeg)) / known.length;
  const gaps: Gaps = { inRange: [], beyond: [], voidM2: 0, nearestBeyondM: Infinity };
  for (let cell = 0; cell < known.length; cell++) {
    if (known[cell]) continue;
    const [lon, lat] = mosaic.centreOf(cell);
    // The narrower parallel of the two, and the ellipsoid's 1 %, keep the least distance under the true one.
    const cos = Math.cos(Math.max(Math.abs(lat), Math.abs(latDeg)) * RAD_PER_DEG);
    const distanceM = M_PER_DEG * Math.hypot((lon - lonDeg) * cos, lat - latDeg);
    const leastM = 0.99 * distanceM - cellM;
    if (leastM <= requiredRangeM) gaps.inRange.push(cell);
    else {
      gaps.beyond.push(cell);
      gaps.nearestBeyondM = Math.min(gaps.nearestBeyondM, leastM);
    }
    if (!hasCentre[cell] && distanceM <= requiredRangeM)
      gaps.voidM2 += cellDeg2 * M_PER_DEG ** 2 * Math.cos(lat * RAD_PER_DEG);
  }
  return gaps;
}

function widen(
  { lowEllipsoidM, highEllipsoidM }: Terrain,
  cells: number[],
  lowM: number,
  highM: number,
): void {
  for (const cell of cells) {
    lowEllipsoidM[cell] = Math.min(lowEllipsoidM[cell], lowM);
    highEllipsoidM[cell] = Math.max(highEllipsoidM[cell], highM);
  }
}

/** Bridges the gaps in range, or gives them the bounds that the scenario states. Returns the warning. */
function closeInRange(
  mosaic: Mosaic,
  { inRange, voidM2 }: Gaps,
  stated: TerrainRequest['gapM'],
  layers: Layers,
): string {
  const { grid, cellM } = mosaic;
  const { lowEllipsoidM, highEllipsoidM } = grid;
  // Stated bounds cannot stand in for terrain that lies somewhere else, or in a file that was not read.
  const hasUnread = layers.unread.length > 0;
  const isElsewhere = !hasUnread && !lowEllipsoidM.some(Number.isFinite);
  const gapM = hasUnread || (isElsewhere && !layers.isInRange) ? undefined : stated;
  const open = gapM ? [] : bridge(mosaic, inRange);
  if (open.length > 0) {
    throw new (isElsewhere ? TerrainElsewhereError : OutsideTerrainError)({
      place: 'airspace.terrainPath',
      reason: `the terrain has no heights for ${describeGap(mosaic, voidM2, open)}. ${adviceOnGap(mosaic, open, layers)}`,
    });
  }
  if (gapM) widen(grid, inRange, ...gapM);
  grid.gapUncertaintyM = new Float32Array(lowEllipsoidM.length);
  for (const cell of inRange)
    grid.gapUncertaintyM[cell] = (gapM ? gapM[1] - gapM[0] : highEllipsoidM[cell] - lowEllipsoidM[cell]) / 2;
  const bounded = gapM
    ? `lie from ${gapM[0]} to ${gapM[1]} m, as airspace.terrainGapM says`
    : `rise or fall at up to 45° from the rim of each gap, none of which is over ${formatLength(2 * (BRIDGE_M + cellM))} wide`;
  return `The terrain has no heights for ${describeGap(mosaic, voidM2, inRange)}. The ground there was taken to ${bounded}.`;
}

/** Gives bounds to every cell that the rasters left open, or refuses. No gap is ever taken as height 0. */
export function closeGaps(
  mosaic: Mosaic,
  request: TerrainRequest,
  layers: Layers,
): { coveredRangeM: number; warnings: string[] } {
  const { grid, known } = mosaic;
  const gaps = findGaps(mosaic, request);
  if (known.includes(0)) grid.isGap = known.map((isKnown) => 1 - isKnown);
  const warnings = gaps.inRange.length > 0 ? [closeInRange(mosaic, gaps, request.gapM, layers)] : [];
  // No drone is counted out of range, so any bounds would do. These are the widest that the terrain suggests.
  if (gaps.beyond.length > 0) {
    widen(
      grid,
      gaps.beyond,
      grid.lowEllipsoidM.reduce((least, heightM) => Math.min(least, heightM)),
      grid.highEllipsoidM.reduce((greatest, heightM) => Math.max(greatest, heightM)),
    );
  }
  return { coveredRangeM: Math.min(request.rangeM, gaps.nearestBeyondM), warnings };
}
