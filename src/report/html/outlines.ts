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
