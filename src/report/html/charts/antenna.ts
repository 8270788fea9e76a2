import { cutsBetween } from '../../../base/sorted.js';
import * as Plot from '../../../vendor/plot.js';
import type { Model } from '../../../zone/model.js';
import { COLOURS, type Figure, logAxis } from '../figure.js';

const STEPS = 600;
/** Narrower beams get a logarithmic axis, on which they still show. */
const NARROW_DEG = 12;
/** Nulls are drawn no deeper than this below the weakest lobe. */
const NULL_DB = 15;

export function patternChart({ pattern, pointingErrorDeg }: Model, width: number): Figure {
  const isNarrow = pattern.beamwidthDeg < NARROW_DEG;
  const fromDeg = isNarrow ? 10 ** Math.floor(Math.log10(pattern.beamwidthDeg / 5)) : 0;
  const stepsDeg = Array.from({ length: STEPS }, (_, step) =>
    isNarrow ? fromDeg * (180 / fromDeg) ** (step / STEPS) : (180 * step) / STEPS,
  );
  const anglesDeg = cutsBetween(fromDeg, 180, [
    ...stepsDeg,
    ...pattern.breaksDeg.flatMap((deg) => [deg - 1e-6, deg + 1e-6]),
  ]);
  const gainsDbi = anglesDeg.map(pattern.gainDbi);
  const lowDbi = stepsDeg.map(pattern.gainDbi).sort((a, b) => a - b)[STEPS / 5];
  const floorDbi = Math.max(lowDbi, pattern.peakGainDbi - 100) - NULL_DB;
  return {
    title: 'Antenna pattern',
    panel: 'd',
    caption: `The gain all round the boresight${pointingErrorDeg > 0 ? `, before it is widened by the pointing error of ${pointingErrorDeg}°` : ''}.`,
    options: {
      width,
      x: {
        label: 'Angle off the boresight (°)',
        ...(isNarrow ? logAxis(fromDeg, 180) : { domain: [0, 180], ticks: [0, 30, 60, 90, 120, 150, 180] }),
      },
      y: { label: 'Gain (dBi)', nice: true, ticks: 6 },
      marks: [
        Plot.line(
          anglesDeg.map((deg, index) => [deg, Math.max(floorDbi, gainsDbi[index])]),
          { stroke: COLOURS.curve },
        ),
      ],
    },
  };
}
