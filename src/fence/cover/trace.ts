import type { PlanePoint } from '../../geo/frame.js';
import type { Footprint } from './footprint.js';

/** One end of a span, drawn across its wedge with the inside on its left. */
interface Chord {
  distanceM: number;
  fromRad: number;
  toRad: number;
  next?: Chord;
}

/**
 * The outline of one band's spans all round, as rings on the station's map: counter-clockwise round the zone,
 * and clockwise round its holes. A chord falls inside its arc, so far ends are moved out until it is tangent.
 */
export function traceBand(footprints: Footprint[], band: number): PlanePoint[][] {
  const wedges = footprints.map(({ fromRad, toRad, spans }) => {
    const outward = 1 / Math.cos((toRad - fromRad) / 2);
    const ends = (parity: number): number[] => spans[band].filter((_, index) => index % 2 === parity);
    return {
      near: ends(0).map((distanceM): Chord => ({ distanceM, fromRad, toRad })),
      far: ends(1).map(
        (distanceM): Chord => ({ distanceM: distanceM * outward, fromRad: toRad, toRad: fromRad }),
      ),
    };
  });
  // Between two wedges, the outline runs along the ray from each chord that arrives to one that leaves.
  const byDistance = (a: Chord, b: Chord): number => a.distanceM - b.distanceM;
  wedges.forEach((left, index) => {
    const right = wedges[(index + 1) % wedges.length];
    const leaving = [...left.far, ...right.near].sort(byDistance);
    [...left.near, ...right.far].sort(byDistance).forEach((chord, rank) => {
      chord.next = leaving[rank];
    });
  });
  return wedges
    .flatMap(({ near, far }) => [...near, ...far])
    .map(follow)
    .filter((ring) => ring.length >= 3);
}

/** The ring that starts at a chord, unless it has been followed already. */
function follow(start: Chord): PlanePoint[] {
  const ring: PlanePoint[] = [];
  const add = (distanceM: number, azimuthRad: number): void => {
    const point: PlanePoint = [distanceM * Math.sin(azimuthRad), distanceM * Math.cos(azimuthRad)];
    const last = ring[ring.length - 1];
    if (!last || last[0] !== point[0] || last[1] !== point[1]) ring.push(point);
  };
  for (let chord = start; chord.next; ) {
    const { next } = chord;
    add(chord.distanceM, chord.fromRad);
    add(chord.distanceM, chord.toRad);
    chord.next = undefined;
    chord = next;
  }
  return ring;
}
