import * as Plot from '../../../vendor/plot.js';
import type { Passes } from '../../passes.js';
import { COLOURS, type Figure, volumeUnit, WIDE } from '../figure.js';

export function passesChart({ from, to, slices }: Passes): Figure | undefined {
  const greatestM3 = slices.reduce((soFar, { fenceVolumeM3 }) => Math.max(soFar, fenceVolumeM3), 0);
  if (greatestM3 === 0) return undefined;
  const unit = volumeUnit(greatestM3);
  const bars = (key: 'volumeM3' | 'fenceVolumeM3', fill: string): Plot.Markish =>
    Plot.rect(slices, {
      x1: ({ validFrom }) => new Date(validFrom),
      x2: ({ validTo }) => new Date(validTo),
      y1: 0,
      y2: (slice) => slice[key] / unit.m3,
      fill,
    });
  return {
    title: 'Closed airspace through the period',
    caption: 'Each bar is one time slice.',
    keys: [
      { label: 'Fence', colour: COLOURS.fence, kind: 'area' },
      { label: 'Zone', colour: COLOURS.zone, kind: 'area' },
    ],
    options: {
      width: WIDE,
      height: 210,
      marginBottom: 48,
      x: {
        type: 'utc',
        label: 'Time (UTC)',
        domain: [new Date(from), new Date(to)],
        tickFormat: '%H:%M\n%-d %b',
        ticks: 6,
      },
      y: { label: `Volume (${unit.name})`, nice: true, ticks: 4 },
      marks: [bars('fenceVolumeM3', COLOURS.fence), bars('volumeM3', COLOURS.zone)],
    },
  };
}
