import { clamp, UNITS_PER_DEG } from '../../base/units.js';
import { boundsOf } from '../../geo/bounds.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import { boxRing, intersectRings, type Point, scaleRings } from '../../geo/polygons.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { Terrain } from '../../geo/terrain.js';

/**
 * The parts of an open ring that lie within `withinM` of ground that may reach a height, as open rings.
 * Past the terrain's edge, the ground is taken to go on as it is at that edge.
 */
export function overHighGround(
  ring: LonLat[],
  terrain: Terrain,
  heightEllipsoidM: number,
  withinM: number,
): LonLat[][] {
  const { columns, rows, highEllipsoidM } = terrain;
  const box = boundsOf(ring);
  const polewardDeg = Math.max(-box.southDeg, box.northDeg);
  const { eastDeg: padLonDeg, northDeg } = boundsWithinRange(0, polewardDeg, withinM);
  const padLatDeg = northDeg - polewardDeg;
  // The terrain's longitudes may run on past 180°, where the ring's start again.
  const middleDeg = (terrain.westDeg + terrain.eastDeg) / 2;
  const westDeg = terrain.westDeg + unwrapLonDeg(middleDeg, box.westDeg) - middleDeg;
  const across = axis(
    westDeg,
    terrain.eastDeg - terrain.westDeg,
    columns,
    [box.westDeg, box.eastDeg],
    padLonDeg,
  );
  const up = axis(
    terrain.southDeg,
    terrain.northDeg - terrain.southDeg,
    rows,
    [box.southDeg, box.northDeg],
    padLatDeg,
  );

  // One box for each run of high cells in a row.
  const runs: Point[][] = [];
  let isAllHigh = true;
  for (let row = up.first; row <= up.last; row++) {
    const isHigh = (column: number): boolean => highEllipsoidM[row * columns + column] >= heightEllipsoidM;
    for (let column = across.first; column <= across.last; column++) {
      isAllHigh &&= isHigh(column);
      if (!isHigh(column)) continue;
      const first = column;
      while (column < across.last && isHigh(column + 1)) column++;
      runs.push(boxRing([across.start(first), up.start(row), across.end(column), up.end(row)]));
    }
  }
  if (isAllHigh) return [ring];
  const parts = intersectRings(scaleRings([ring], UNITS_PER_DEG), scaleRings(runs, UNITS_PER_DEG));
  return scaleRings(
    parts.map(([outer]) => outer),
    1 / UNITS_PER_DEG,
  );
}

interface Axis {
  /** The cells that matter to the span. */
  first: number;
  last: number;
  /** A cell's two sides, moved outward by the padding. */
  start(cell: number): number;
  end(cell: number): number;
}

function axis(
  originDeg: number,
  sizeDeg: number,
  cells: number,
  [fromDeg, toDeg]: number[],
  padDeg: number,
): Axis {
  const cellDeg = sizeDeg / cells;
  const cellAt = (deg: number): number => clamp(Math.floor((deg - originDeg) / cellDeg), 0, cells - 1);
  return {
    first: cellAt(fromDeg - padDeg),
    last: cellAt(toDeg + padDeg),
    start: (cell) => (cell === 0 ? Math.min(originDeg, fromDeg) : originDeg + cell * cellDeg) - padDeg,
    end: (cell) =>
      Math.max(originDeg + (cell + 1) * cellDeg, cell === cells - 1 ? toDeg : -Infinity) + padDeg,
  };
}
