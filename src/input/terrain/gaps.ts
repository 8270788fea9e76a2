import { formatLength, formatNumber } from '../../base/quantities.js';
import { RAD_PER_DEG } from '../../base/units.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import { hgtName } from './hgt.js';
import { M_PER_DEG, type Mosaic } from './mosaic.js';
import { OutsideTerrainError, type TerrainRequest } from './request.js';

/** A gap is bridged from its rim for this far, with the ground rising or falling at 45°. */
const BRIDGE_M = 200;
const BRIDGE_SLOPE = 1;
const MAX_TILES_NAMED = 6;

function centreOf({ grid }: Mosaic, cell: number): LonLat {
  return [
    grid.westDeg + (((cell % grid.columns) + 0.5) / grid.columns) * (grid.eastDeg - grid.westDeg),
    grid.southDeg + ((Math.floor(cell / grid.columns) + 0.5) / grid.rows) * (grid.northDeg - grid.southDeg),
  ];
}

function describeGap(mosaic: Mosaic, cells: number[]): string {
  const [lonDeg, latDeg] = centreOf(mosaic, cells[cells.length >> 1]);
  const areaKm2 = (cells.length * mosaic.cellM ** 2) / 1e6;
  return `${formatNumber(areaKm2)} km² within range, as at latitude ${latDeg.toFixed(4)}, longitude ${unwrapLonDeg(lonDeg, 0).toFixed(4)}`;
}

/** Fills the cells next to known ones, ring by ring, and returns those that are left. */
function bridge({ grid, known, cellM }: Mosaic, gap: number[], halfDoubtM: Float32Array): number[] {
  const { columns, rows, lowEllipsoidM, highEllipsoidM } = grid;
  const riseM = BRIDGE_SLOPE * Math.SQRT2 * cellM;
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
      lowEllipsoidM[cell] = Math.min(lowEllipsoidM[cell], lowM - riseM);
      highEllipsoidM[cell] = Math.max(highEllipsoidM[cell], highM + riseM);
      return lowM <= highM;
    });
    for (const cell of reached) {
      known[cell] = 1;
      halfDoubtM[cell] = (highEllipsoidM[cell] - lowEllipsoidM[cell]) / 2;
    }
    left = left.filter((cell) => !known[cell]);
  }
  return left;
}

function refuseGap(mosaic: Mosaic, cells: number[], hgtTiles: Set<string> | undefined): never {
  const lacking = hgtTiles
    ? [...new Set(cells.map((cell) => hgtName(...centreOf(mosaic, cell))))].filter(
        (name) => !hgtTiles.has(name),
      )
    : [];
  const tiles =
    lacking.length > 0
      ? ` Missing tiles: ${lacking.slice(0, MAX_TILES_NAMED).join(', ')}${lacking.length > MAX_TILES_NAMED ? ' and more' : ''}.`
      : '';
  throw new OutsideTerrainError({
    place: 'airspace.terrainPath',
    reason: `the terrain has no heights for ${describeGap(mosaic, cells)}.${tiles} Add them, lower airspace.rangeM, or bound the ground there with airspace.terrainGapM, such as [0, 0] for sea`,
  });
}

/** Gives bounds to every cell that the rasters left open, or refuses. No gap is ever taken as height 0. */
export function closeGaps(
  mosaic: Mosaic,
  { gapM, lonDeg, latDeg, rangeM }: TerrainRequest,
  hgtTiles?: Set<string>,
): string[] {
  const { grid, known, cellM } = mosaic;
  const { lowEllipsoidM, highEllipsoidM } = grid;
  const [inRange, beyond]: number[][] = [[], []];
  for (let cell = 0; cell < known.length; cell++) {
    if (known[cell]) continue;
    const [lon, lat] = centreOf(mosaic, cell);
    // The narrower parallel of the two, and the ellipsoid's 1 %, keep this under the true distance.
    const cos = Math.cos(Math.max(Math.abs(lat), Math.abs(latDeg)) * RAD_PER_DEG);
    const leastM = 0.99 * M_PER_DEG * Math.hypot((lon - lonDeg) * cos, lat - latDeg) - cellM;
    (leastM <= rangeM ? inRange : beyond).push(cell);
  }
  if (inRange.length + beyond.length > 0) grid.isGap = known.map((isKnown) => 1 - isKnown);
  const widen = (cells: number[], lowM: number, highM: number): void => {
    for (const cell of cells) {
      lowEllipsoidM[cell] = Math.min(lowEllipsoidM[cell], lowM);
      highEllipsoidM[cell] = Math.max(highEllipsoidM[cell], highM);
    }
  };
  const warnings: string[] = [];
  if (inRange.length > 0) {
    const halfDoubtM = new Float32Array(known.length);
    grid.halfDoubtM = halfDoubtM;
    const open = gapM ? [] : bridge(mosaic, inRange, halfDoubtM);
    if (open.length > 0) refuseGap(mosaic, open, hgtTiles);
    if (gapM) widen(inRange, ...gapM);
    if (gapM) for (const cell of inRange) halfDoubtM[cell] = (gapM[1] - gapM[0]) / 2;
    const bounded = gapM
      ? `lie from ${gapM[0]} to ${gapM[1]} m, as airspace.terrainGapM says`
      : `rise or fall at up to 45° from the rim of each gap, none of which is over ${formatLength(2 * (BRIDGE_M + cellM))} wide`;
    warnings.push(
      `The terrain has no heights for ${describeGap(mosaic, inRange)}. The ground there was taken to ${bounded}.`,
    );
  }
  // No drone is counted out of range, so any bounds would do. These are the widest that the terrain suggests.
  if (beyond.length > 0) {
    widen(
      beyond,
      lowEllipsoidM.reduce((least, heightM) => Math.min(least, heightM)),
      highEllipsoidM.reduce((most, heightM) => Math.max(most, heightM)),
    );
  }
  return warnings;
}
