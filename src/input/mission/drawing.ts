import { InputError } from '../../base/errors.js';
import type { LinesPlan } from '../../mission/flight/lines.js';
import { area, lonePoints } from '../../mission/flight/off-route.js';
import { isUnknown, UNKNOWN_HEIGHT } from '../../mission/height.js';
import type { Gap, Waypoint } from '../../mission/mission.js';
import { quote } from '../text/typing.js';
import { checkPointCount } from './reader.js';

interface Shape {
  name: string | undefined;
  points: Waypoint[];
}

/** What a general map file holds. */
export interface Drawing {
  lines: Shape[];
  /** Those that belong to no line. */
  points: Waypoint[];
  /** The outer ring of each polygon. */
  areas: Shape[];
  gaps: Gap[];
}

export const emptyDrawing = (): Drawing => ({ lines: [], points: [], areas: [], gaps: [] });

/** The lines are the routes. Where there is none, the points are one, in the file's order. */
export function linesPlan(drawing: Drawing): LinesPlan {
  const [drawn, areas] = [titled(drawing.lines, 'line'), titled(drawing.areas, 'area')];
  const points = withoutFalseZeros(drawing.points);
  if (drawn.length === 0 && (areas.length > 0 || points.length === 0)) {
    const found = areas.length > 0 ? 'holds areas but no line' : 'holds no line';
    const reason = `${found}, so there is no route to check`;
    throw new InputError({ place: drawing.gaps.at(0)?.place, reason });
  }
  checkPointCount([...drawn, ...areas].reduce((sum, shape) => sum + shape.points.length, points.length));
  const lines = drawn.length > 0 ? drawn : [{ title: 'line 1', points }];
  const vertices = lines.flatMap((line) => line.points);
  const gaps = [
    ...drawing.gaps,
    ...(onlyMark(points, vertices) ? [] : [lonePoints(points)]),
    ...areas.map(({ title, points: ring }) => area(title, ring)),
  ];
  const notes = [
    drawn.length === 0 && "The file has no line, so its points were joined in the file's order.",
    vertices.some(({ height }) => isUnknown(height)) &&
      'Points that have no height, are clamped to the ground, or have the 0 that programs write for none, were tried at every height.',
  ].filter((note) => typeof note === 'string');
  return { kind: 'lines', lines, gaps, notes };
}

const titled = (shapes: Shape[], kind: string): LinesPlan['lines'] =>
  shapes
    .filter(({ points }) => points.length > 0)
    .map(({ name, points }, index) => ({
      title: name?.trim() ? quote(name.trim()) : `${kind} ${index + 1}`,
      points: withoutFalseZeros(points),
    }));

/**
 * GIS programs write 0 where a line, or a vertex added to it, has no height. A true 0 lies on a line that also
 * leaves the ground: at its end, or anywhere if the heights are above the ground.
 */
function withoutFalseZeros(points: Waypoint[]): Waypoint[] {
  const rises = points.some(({ height }) => 'heightM' in height && height.heightM !== 0);
  return points.map(({ place, height }, index) => {
    if (!('heightM' in height) || height.heightM !== 0) return { place, height };
    const mayBeTrue = height.reference === 'AGL' || index === 0 || index === points.length - 1;
    return { place, height: rises && mayBeTrue ? height : UNKNOWN_HEIGHT };
  });
}

/** Whether each of some points is no more than a label on a vertex. */
export function onlyMark(points: Waypoint[], vertices: Waypoint[]): boolean {
  if (points.length === 0) return true;
  const keyOf = ({ place }: Waypoint): string => place.map((deg) => Math.round(1e6 * deg)).join();
  const lonLats = new Set(vertices.map(keyOf));
  const exact = new Set(vertices.map((vertex) => keyOf(vertex) + JSON.stringify(vertex.height)));
  return points.every((point) =>
    isUnknown(point.height)
      ? lonLats.has(keyOf(point))
      : exact.has(keyOf(point) + JSON.stringify(point.height)),
  );
}
