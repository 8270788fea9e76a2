import { RAD_PER_DEG } from '../base/units.js';
import { type Geodetic, meridianRadiusM, primeVerticalRadiusM } from './ellipsoid.js';
import { cellAt, middleGroundM, type Terrain } from './terrain.js';

/** Four thirds of the Earth's, over which a radio ray in a standard atmosphere runs straight. */
const EFFECTIVE_RADIUS_M = (4 / 3) * 6_371_000;

/**
 * For each cell, how far above its ground a drone must be to see the antenna: 0 where the ground itself does.
 * It is for pictures, and promises nothing: it takes each cell at its middle height, and carries the skyline
 * outward from cell to cell (Franklin and Ray's XDraw).
 */
export function hiddenBelowAglM(terrain: Terrain, antenna: Geodetic): Float32Array {
  const { columns, rows } = terrain;
  const hiddenM = new Float32Array(columns * rows);
  const centre = cellAt(terrain, antenna.lonDeg, antenna.latDeg);
  if (centre < 0) return hiddenM;
  const parallelRadiusM = primeVerticalRadiusM(antenna.latDeg) * Math.cos(antenna.latDeg * RAD_PER_DEG);
  const cellEastM = ((terrain.eastDeg - terrain.westDeg) / columns) * RAD_PER_DEG * parallelRadiusM;
  const cellNorthM =
    ((terrain.northDeg - terrain.southDeg) / rows) * RAD_PER_DEG * meridianRadiusM(antenna.latDeg);
  const [column, row] = [centre % columns, Math.floor(centre / columns)];
  /** The steepest slope from the antenna to any ground as far as each cell. */
  const skyline = new Float64Array(columns * rows);
  skyline[centre] = -1e3;

  for (const [east, north] of [1, -1].flatMap((sign) => [[sign, 1] as const, [sign, -1] as const])) {
    const at = (x: number, y: number): number => centre + east * x + north * y * columns;
    const [lastX, lastY] = [east > 0 ? columns - 1 - column : column, north > 0 ? rows - 1 - row : row];
    for (let y = 0; y <= lastY; y++) {
      for (let x = y === 0 ? 1 : 0; x <= lastX; x++) {
        // The ray to this cell passes between two of its nearer neighbours.
        const share = Math.min(x, y) / Math.max(x, y);
        const straight = skyline[x > y ? at(x - 1, y) : at(x, y - 1)];
        const before = share > 0 ? straight + share * (skyline[at(x - 1, y - 1)] - straight) : straight;
        const cell = at(x, y);
        const distanceM = Math.sqrt((x * cellEastM) ** 2 + (y * cellNorthM) ** 2);
        const groundM = middleGroundM(terrain, cell) - antenna.heightEllipsoidM;
        const slope = groundM / distanceM - distanceM / (2 * EFFECTIVE_RADIUS_M);
        skyline[cell] = Math.max(before, slope);
        hiddenM[cell] = (skyline[cell] - slope) * distanceM;
      }
    }
  }
  return hiddenM;
}
