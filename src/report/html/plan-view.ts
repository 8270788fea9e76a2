import * as Plot from '../../vendor/plot.js';
import type { Scene } from '../scene.js';
import { type Figure, lengthUnit, MARGINS, WIDE } from './figure.js';
import { extent, fenceFromAbove, ringsOnMap, STATION_MARK } from './outlines.js';

/** From the fence's own orange, a little darker, to a pale one. */
const floorColour = (share: number): string =>
  `hsl(${Math.round(34 + 10 * share)} 100% ${Math.round(40 + 48 * share)}%)`;

export function planView(scene: Scene): Figure {
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    extent(
      ringsOnMap(scene)
        .flat(2)
        .map((point) => point[axis]),
    ),
  );
  const [innerWidth, innerHeight] = [WIDE - MARGINS.marginLeft - MARGINS.marginRight, 280];
  const perPixelM = 1.1 * Math.max((east - west) / innerWidth, (north - south) / innerHeight);
  const unit = lengthUnit(Math.max(east - west, north - south));
  const domain = (fromM: number, toM: number, pixels: number): number[] =>
    [-1, 1].map((side) => (fromM + toM + side * pixels * perPixelM) / 2 / unit.metres);
  const top = scene.prisms.reduce((highest, { layer }) => Math.max(highest, layer), 0);
  const colour = (layer: number): string => floorColour(top === 0 ? 0.3 : layer / top);
  return {
    title: 'Plan view',
    caption: `The fence on the map, to scale, with true north up. The triangle is the antenna.${top > 0 ? ' The paler the colour, the higher the fence begins.' : ''}`,
    keys: [...new Set([0, top])].map((layer) => ({
      label: top === 0 ? 'Fence' : layer === 0 ? 'From the lowest layer' : 'Only the highest layer',
      colour: colour(layer),
      kind: 'area',
    })),
    options: {
      width: WIDE,
      height: innerHeight + MARGINS.marginTop + MARGINS.marginBottom,
      x: { label: `East (${unit.name})`, domain: domain(west, east, innerWidth), ticks: 11 },
      y: { label: `North (${unit.name})`, domain: domain(south, north, innerHeight), ticks: 5 },
      marks: [fenceFromAbove(scene, unit.metres, colour), Plot.dot([[0, 0]], STATION_MARK)],
    },
  };
}
