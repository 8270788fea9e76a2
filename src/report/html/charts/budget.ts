import type { BudgetPoint } from '../../../build/budget-curve.js';
import * as Plot from '../../../vendor/plot.js';
import { COLOURS, type Figure, SHAPE_KEYS, strokeOf, volumeUnit, WIDE } from '../figure.js';

export function budgetChart(curve: BudgetPoint[], inUse: number, zoneM3: number): Figure | undefined {
  if (curve.length < 2) return undefined;
  const unit = volumeUnit(curve[0].fenceVolumeM3);
  const points = curve.map(({ maxVertices, fenceVolumeM3 }) => [maxVertices, fenceVolumeM3 / unit.m3]);
  const zoneKey = { ...SHAPE_KEYS.zone, label: 'Smooth zone', kind: 'dashed' } as const;
  return {
    title: 'The fence against its budget',
    caption: 'The fence that each limit on vertices gives. The ring marks the one in use.',
    keys: [{ label: 'Fence', colour: COLOURS.fence, kind: 'line' }, zoneKey],
    options: {
      width: WIDE,
      height: 200,
      x: {
        label: 'Vertices allowed',
        type: 'log',
        ticks: points.map(([x]) => x),
        tickFormat: ',',
        inset: 16,
      },
      y: { label: `Volume (${unit.name})`, zero: true, nice: true, ticks: 4 },
      marks: [
        Plot.ruleY([zoneM3 / unit.m3], strokeOf(zoneKey)),
        Plot.line(points, { stroke: COLOURS.fence, strokeWidth: 2, marker: 'dot' }),
        Plot.dot(
          points.filter(([maxVertices]) => maxVertices === inUse),
          { r: 6, stroke: COLOURS.ink },
        ),
      ],
    },
  };
}
