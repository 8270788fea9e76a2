import { dbFromLinear } from '../../../base/units.js';
import * as Plot from '../../../vendor/plot.js';
import type { GuardBand } from '../../guard-band.js';
import type { Report } from '../../report.js';
import { present } from '../../sections/section.js';
import {
  COLOURS,
  type Figure,
  HALF,
  type Key,
  shade,
  strokeOf,
  volumeAxis,
  volumeUnit,
  WIDE,
} from '../figure.js';

/** A label takes this share of the height, so curves that are closer are left out. */
const LABEL_SHARE = 0.055;
const CURVE_SPAN_DB = 20;

function maskChart({ plan, standIn, bandwidthMhz }: GuardBand): Figure {
  const { mask, guardBandMhz } = plan;
  const last = mask[mask.length - 1];
  const endMhz = 1.15 * Math.max(last.fromMhz, guardBandMhz + bandwidthMhz);
  const steps = [...mask, { ...last, fromMhz: endMhz }];
  return {
    title: standIn ? 'Emission mask (LTE stands in)' : 'Emission mask',
    panel: 'e',
    caption:
      "What one drone leaks beyond its block. The shaded band is the receiver's, as seen from the nearest block.",
    options: {
      width: HALF,
      height: 220,
      x: { label: "Offset from the block's edge (MHz)", domain: [0, endMhz] },
      y: { label: 'Emission (dBm/MHz)', nice: true, ticks: 5, inset: 6 },
      marks: [
        Plot.rectX([0], {
          x1: guardBandMhz,
          x2: guardBandMhz + bandwidthMhz,
          fill: COLOURS.zone,
          fillOpacity: 0.18,
        }),
        Plot.line(steps, {
          x: 'fromMhz',
          y: 'dbmPerMhz',
          curve: 'step-after',
          stroke: COLOURS.curve,
          strokeWidth: 2,
        }),
      ],
    },
  };
}

function sweepChart({ plan, sweep }: GuardBand): Figure {
  const unit = volumeUnit(Math.max(...sweep.map(({ volumeM3 }) => volumeM3)));
  const points = sweep.map(({ guardBandMhz, volumeM3 }) => [guardBandMhz, volumeM3 / unit.m3]);
  return {
    title: 'Zone against guard band',
    caption: 'The ring marks the guard band in use.',
    options: {
      width: HALF,
      height: 220,
      x: { label: 'Guard band (MHz)' },
      y: { label: `Zone (${unit.name})`, zero: true, nice: true, ticks: 5 },
      marks: [
        Plot.line(points, { stroke: COLOURS.zone, strokeWidth: 2, marker: 'dot' }),
        Plot.dot(
          points.filter(([guardBandMhz]) => guardBandMhz === plan.guardBandMhz),
          { r: 6, stroke: COLOURS.ink },
        ),
      ],
    },
  };
}

/** Emission scales all interference alike, so each guard band only shifts the one curve of interference by volume. */
function familyChart(
  { sweep }: GuardBand,
  { tradeOff, unprotectedDbmPerMhz, emissionDbmPerMhz, inputs }: Report,
): Figure | undefined {
  if (tradeOff.length === 0 || unprotectedDbmPerMhz === null || emissionDbmPerMhz === null) return undefined;
  const levels = sweep.map((point) => point.emissionDbmPerMhz);
  const apartDb = LABEL_SHARE * (Math.max(...levels) - Math.min(...levels) + CURVE_SPAN_DB);
  const curves: GuardBand['sweep'] = [];
  // Whole megahertz come first, as in the paper.
  const isWhole = ({ guardBandMhz }: GuardBand['sweep'][number]): number =>
    Number(Number.isInteger(guardBandMhz));
  for (const point of sweep.toSorted((a, b) => isWhole(b) - isWhole(a))) {
    if (curves.every((curve) => Math.abs(curve.emissionDbmPerMhz - point.emissionDbmPerMhz) > apartDb))
      curves.push(point);
  }
  curves.sort((a, b) => a.guardBandMhz - b.guardBandMhz);
  const { axis, m3 } = volumeAxis(tradeOff.map(({ zoneM3 }) => zoneM3));
  const limit = inputs.limits.mean;
  const limitKey: Key = { label: 'Limit on the mean', colour: COLOURS.limit, kind: 'dashed' };
  return {
    title: 'Interference left, by guard band',
    panel: 'f',
    caption:
      'The mean interference outside the best zone of each volume. Curves that all but coincide are drawn once. No limit on one drone applies here.',
    keys: limit && [limitKey],
    options: {
      width: WIDE,
      height: 280,
      x: { ...axis, insetLeft: 30 },
      y: { label: 'Mean (dBm/MHz)', nice: true, ticks: 6 },
      marks: [
        limit && Plot.ruleY([limit.dbmPerMhz], strokeOf(limitKey)),
        curves.map((curve, index) => {
          const openDbmPerMhz = unprotectedDbmPerMhz + curve.emissionDbmPerMhz - emissionDbmPerMhz;
          const points = tradeOff.map(({ zoneM3, eliminatedFraction }) => [
            zoneM3 / m3,
            openDbmPerMhz + dbFromLinear(1 - eliminatedFraction),
          ]);
          return [
            Plot.line(points, { stroke: shade(1 - (0.8 * index) / curves.length), curve: 'monotone-x' }),
            Plot.text(points.slice(0, 1), {
              text: () => `${curve.guardBandMhz} MHz`,
              textAnchor: 'end',
              dx: -4,
              fill: COLOURS.ink,
              stroke: 'white',
              strokeWidth: 5,
            }),
          ];
        }),
      ],
    },
  };
}

export function guardBandCharts(report: Report): Figure[] {
  const { guardBand } = report;
  return guardBand
    ? present([maskChart(guardBand), sweepChart(guardBand), familyChart(guardBand, report)])
    : [];
}
