import type { PlanePoint } from '../../geo/frame.js';
import type { Footprint } from './footprint.js';

/** One end of a span, drawn across its wedge with the inside on its left. */
interface Chord {
  distanceM: number;
  fromRad: number;
  toRad: number;
  next: Chord | undefined;
}

/**
 * The outline of one band's spans all round, as rings on the station's map: counter-clockwise round the zone,
 * and clockwise round its holes. A chord falls inside its arc, so far ends are moved out until it is tangent.
 */
export function traceBand(footprints: Footprint[], band: number): PlanePoint[][] {
  const wedges = footprints.map(({ fromRad, toRad, spans }) => {
    const outward = 1 / Math.cos((toRad - fromRad) / 2);
    const near: Chord[] = [];
    const far: Chord[] = [];
    for (let at = 0; at < spans[band].length; at += 2) {
      near.push({ distanceM: spans[band][at], fromRad, toRad, next: undefined });
      far.push({ distanceM: spans[band][at + 1] * outward, fromRad: toRad, toRad: fromRad, next: undefined });
    }
    return { near, far };
  });
  // Between two wedges, the outline runs along the ray from each chord that arrives to one that leaves.
  wedges.forEach((left, index) => {
    const right = wedges[(index + 1) % wedges.length];
    const leaving = merged(left.far, right.near);
    merged(left.near, right.far).forEach((chord, rank) => {
      chord.next = leaving[rank];
    });
  });
  return wedges
    .flatMap(({ near, far }) => [...near, ...far])
    .map(follow)
    .filter((ring) => ring.length >= 3);
}

/** Two lists that are each in order of distance, as one. */
function merged(one: Chord[], other: Chord[]): Chord[] {
  const all: Chord[] = [];
  for (let i = 0, j = 0; i + j < one.length + other.length; )
    all.push(
      j === other.length || (i < one.length && one[i].distanceM <= other[j].distanceM)
        ? one[i++]
        : other[j++],
    );
  return all;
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
