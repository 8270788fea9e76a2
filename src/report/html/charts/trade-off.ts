import * as Plot from '../../../vendor/plot.js';
import type { TradeOffPoint } from '../../trade-off.js';
import { type Figure, HALF, SHAPE_KEYS, strokeOf, volumeAxis } from '../figure.js';

export function tradeOffChart(points: TradeOffPoint[]): Figure {
  const shapes = ['zone', 'dome', 'cylinder'] as const;
  const { axis, m3 } = volumeAxis(points.flatMap((point) => shapes.map((shape) => point[`${shape}M3`])));
  return {
    title: 'Interference removed',
    panel: 'a',
    caption:
      'The least volume of each shape that removes a share of the mean interference. No limit on one drone applies here.',
    keys: shapes.map((shape) => SHAPE_KEYS[shape]),
    options: {
      width: HALF,
      x: axis,
      y: { label: 'Share removed (%)', domain: [0, 100], ticks: 5 },
      marks: shapes.map((shape) =>
        Plot.line(
          points.map((point) => [point[`${shape}M3`] / m3, 100 * point.eliminatedFraction]),
          { ...strokeOf(SHAPE_KEYS[shape]), curve: 'monotone-y' },
        ),
      ),
    },
  };
}
