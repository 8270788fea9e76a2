// The search for a height, for missions and routes alike. A lowered waypoint is tried as the band from the ground up
// to the height. A lower band lies within a higher one, so the highest that is clear can be found by bisection.
import type { FenceIndex } from '../../fence/index/fence-index.js';
import type { HeightRange } from '../../fence/index/ground.js';
import type { HeightReference } from '../../fence/index/types.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import { extentOfPath } from '../extent.js';
import { lonLatAlong } from '../geometry.js';
import { greatestWhere } from './bisect.js';
import type { HeightSuggestion } from './types.js';

/** No suggestion comes nearer than this to the ground under its legs. */
const MIN_ABOVE_GROUND_M = 10;
/** Lowering a waypoint lowers its other leg, which may then need its own far end lowered, and so on. */
const MAX_ROUNDS = 4;
/** The ground is read in pieces of a leg this long, or in this many. */
const PIECE_M = 100;
const MAX_PIECES = 50;

const ABOVE: Record<HeightSuggestion['reference'], string> = {
  home: 'above home',
  AGL: 'above the ground',
  AMSL: 'above sea level',
  WGS84: 'above the ellipsoid',
};

/** A flight whose waypoints can be lowered. */
export interface Lowerable<Key> {
  /** Bounds on the ground under the legs that these waypoints end. */
  groundM(waypoints: Set<Key>): HeightRange | undefined;
  /** With these anywhere in a band of height: the waypoints of what is not clear, or undefined if all is. */
  blame(waypoints: Set<Key>, bandM: HeightRange): Key[] | undefined;
}

/** The waypoints to lower, from those that enter, and the greatest whole height up to `topM` that clears them. */
export function findHeight<Key>(
  flight: Lowerable<Key>,
  entering: Key[],
  topM: number,
): { waypoints: Set<Key>; maxHeightM: number } | undefined {
  const waypoints = new Set(entering);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [floorM, groundM] = flight.groundM(waypoints) ?? [Number.NaN, Number.NaN];
    const minM = Math.ceil(groundM + MIN_ABOVE_GROUND_M - 0.01);
    if (!(minM <= topM)) return undefined;
    const blamed = flight.blame(waypoints, [floorM, minM]);
    if (!blamed) {
      const isClear = (heightM: number): boolean => !flight.blame(waypoints, [floorM, heightM]);
      return { waypoints, maxHeightM: greatestWhere(minM, Math.floor(topM), isClear) };
    }
    if (blamed.every((key) => waypoints.has(key))) return undefined;
    for (const key of blamed) waypoints.add(key);
  }
  return undefined;
}

/** Undefined where no zone knows the ground. */
export function groundUnder(
  index: FenceIndex,
  paths: LonLat[][],
  reference: HeightReference,
): HeightRange | undefined {
  let [lowM, highM] = [Infinity, -Infinity];
  for (const path of paths) {
    for (const [step, to] of path.slice(1).entries()) {
      const from = path[step];
      const pieces = Math.min(MAX_PIECES, Math.ceil(groundDistanceM(from, to) / PIECE_M) || 1);
      for (let piece = 0; piece < pieces; piece++) {
        const ends = [piece, piece + 1].map((end) => lonLatAlong(from, to, end / pieces));
        const [pieceLowM, pieceHighM] = index.groundWithin(extentOfPath(ends), reference) ?? [lowM, highM];
        [lowM, highM] = [Math.min(lowM, pieceLowM), Math.max(highM, pieceHighM)];
      }
    }
  }
  return lowM <= highM ? [lowM, highM] : undefined;
}

/** @param order The names of all the waypoints, so that a run of them can be named by its ends. */
export function heightSuggestion(
  found: Omit<HeightSuggestion, 'kind' | 'text'>,
  order: string[],
): HeightSuggestion {
  const { waypoints, maxHeightM, reference, returnHeightM } = found;
  const lowered = new Set(waypoints);
  const runs: string[][] = [];
  for (const [index, name] of order.entries()) {
    if (!lowered.has(name)) continue;
    if (lowered.has(order[index - 1])) runs[runs.length - 1].push(name);
    else runs.push([name]);
  }
  const names = runs.flatMap((run) => (run.length > 2 ? `${run[0]} through ${run.at(-1)}` : run));
  const list = names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
  const back = returnHeightM === undefined ? '' : `, and set the return height to ${returnHeightM} m or less`;
  return {
    kind: 'height',
    text: `Fly ${list} at or below ${maxHeightM} m ${ABOVE[reference]}${back}.`,
    ...found,
  };
}
