import type { PlanePoint } from '../../geo/frame.js';
import { signedArea } from '../../geo/polygons.js';
import type { Outline } from './simplify.js';

/** One ring that goes round both, over a bridge of no width between their nearest vertices. */
function bridgeToNearest(island: PlanePoint[], others: PlanePoint[][]): void {
  const stride = Math.ceil(island.length / 16);
  let best = { squareM2: Infinity, ring: others[0], at: 0, from: 0 };
  for (const ring of others) {
    for (let from = 0; from < island.length; from += stride) {
      const [x, y] = island[from];
      for (let at = 0; at < ring.length; at++) {
        const squareM2 = (ring[at][0] - x) ** 2 + (ring[at][1] - y) ** 2;
        if (squareM2 < best.squareM2) best = { squareM2, ring, at, from };
      }
    }
  }
  const { ring, at, from } = best;
  const rest = ring.splice(at + 1);
  for (const point of [...island.slice(from), ...island.slice(0, from + 1), ring[at], ...rest])
    ring.push(point);
}

/**
 * Joins the smallest islands to their neighbours until `maxIslands` are left, or one in each outline.
 * An island needs three vertices however small it is, while a bridge can be simplified away.
 */
export function joinIslands(outlines: Outline[], maxIslands: number): Outline[] {
  const joined = outlines.map(({ rings, weight }) => ({ rings: rings.map((ring) => [...ring]), weight }));
  const islands = joined
    .flatMap((outline) =>
      outline.rings.map((ring) => ({ outline, ring, size: outline.weight * signedArea(ring) })),
    )
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.size - b.size);
  let count = islands.length;
  for (const { outline, ring } of islands) {
    if (count <= maxIslands) break;
    const others = islands.filter(
      (other) => other.outline === outline && other.ring !== ring && outline.rings.includes(other.ring),
    );
    if (others.length === 0) continue;
    bridgeToNearest(
      ring,
      others.map((other) => other.ring),
    );
    outline.rings.splice(outline.rings.indexOf(ring), 1);
    count--;
  }
  return joined;
}
