import type { SectionPoint } from '../../formats/drawing/types.js';
import * as Plot from '../../vendor/plot.js';
import type { Scene } from '../scene.js';
import { type Figure, lengthUnit, MARGINS, shade, WIDE } from './figure.js';
import { extent, filled, ringsOnMap, STATION_MARK } from './outlines.js';

export function planView(scene: Scene): Figure {
  const polygons = ringsOnMap(scene);
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    extent(polygons.flat(2).map((point) => point[axis])),
  );
  const [innerWidth, innerHeight] = [WIDE - MARGINS.marginLeft - MARGINS.marginRight, 280];
  const perPixelM = 1.1 * Math.max((east - west) / innerWidth, (north - south) / innerHeight);
  const unit = lengthUnit(Math.max(east - west, north - south));
  const domain = (fromM: number, toM: number, pixels: number): number[] =>
    [-1, 1].map((side) => (fromM + toM + side * pixels * perPixelM) / 2 / unit.metres);
  const top = scene.prisms[scene.prisms.length - 1].layer;
  const colour = (layer: number): string => shade(top === 0 ? 0.6 : 0.15 + (0.85 * layer) / top);
  return {
    title: 'Plan view',
    caption: 'The prisms from above, to scale, with true north up. The triangle is the antenna.',
    keys: [...new Set([0, top])].map((layer) => ({
      label: top === 0 ? 'Fence' : layer === 0 ? 'Lowest layer' : 'Highest layer',
      colour: colour(layer),
      kind: 'line',
    })),
    options: {
      width: WIDE,
      height: innerHeight + MARGINS.marginTop + MARGINS.marginBottom,
      x: { label: `East (${unit.name})`, domain: domain(west, east, innerWidth), ticks: 11 },
      y: { label: `North (${unit.name})`, domain: domain(south, north, innerHeight), ticks: 5 },
      marks: [
        polygons.map((rings, index) => {
          const stroke = colour(scene.prisms[index].layer);
          // Joined through their first corners, the holes wind against the outer ring and stay unfilled.
          const joined = rings.flatMap((ring) => [...ring, rings[0][0]]);
          const scale: SectionPoint = [unit.metres, unit.metres];
          return [
            filled([joined], scale, { fill: stroke, fillOpacity: 0.13 }),
            filled(rings, scale, { stroke, strokeWidth: 1.2 }),
          ];
        }),
        Plot.dot([[0, 0]], STATION_MARK),
      ],
    },
  };
}
