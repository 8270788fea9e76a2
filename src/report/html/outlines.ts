import type { SectionPoint } from '../../formats/drawing/types.js';
import * as Plot from '../../vendor/plot.js';
import type { Scene } from '../scene.js';
import { COLOURS } from './figure.js';

export const STATION_MARK = {
  symbol: 'triangle',
  r: 4,
  fill: COLOURS.ink,
  stroke: 'white',
  strokeWidth: 1,
} as const;

/** The least and greatest of some values and 0, where the station is. */
export const extent = (values: number[]): [number, number] => [
  values.reduce((a, b) => Math.min(a, b), 0),
  values.reduce((a, b) => Math.max(a, b), 0),
];

export const ringsOnMap = ({ zone, prisms }: Scene): SectionPoint[][][] =>
  prisms.map(({ rings }) =>
    rings.map((ring) => ring.map((position) => zone.airspace.frame.toPlane(position))),
  );

/** `Plot.geo` without a projection cannot follow the x and y scales, so each outline is a closed line. */
export function filled(
  outlines: SectionPoint[][],
  scale: SectionPoint,
  options: Plot.LineOptions,
): Plot.Markish {
  return outlines.map((outline) =>
    Plot.line(
      outline.map(([x, y]) => [x / scale[0], y / scale[1]]),
      { curve: 'linear-closed', clip: true, ...options },
    ),
  );
}

/** The fence as one shape with one outline, however many layers it has. Lower layers are drawn over higher ones. */
export function fenceFromAbove(
  scene: Scene,
  metres: number,
  colour: (layer: number) => string,
): Plot.Markish {
  const scale: SectionPoint = [metres, metres];
  const polygons = ringsOnMap(scene)
    .map((rings, index) => ({ rings, layer: scene.prisms[index].layer }))
    .sort((a, b) => b.layer - a.layer);
  return [
    // The fills then cover every part of these strokes but the outer edge.
    polygons.map(({ rings }) => filled(rings, scale, { stroke: COLOURS.fenceEdge, strokeWidth: 2.2 })),
    // Joined through their first corners, the holes wind against the outer ring and stay unfilled.
    polygons.map(({ rings, layer }) =>
      filled([rings.flatMap((ring) => [...ring, rings[0][0]])], scale, { fill: colour(layer) }),
    ),
  ];
}
