import * as Plot from '../../../vendor/plot.js';
import type { MonteCarlo } from '../../monte-carlo.js';
import { present } from '../../sections/section.js';
import { COLOURS, DASHES, type Figure, type Key, logAxis, WIDE } from '../figure.js';

const MIN_PERCENT = 0.005;

export function exceedanceChart({ percentiles, limits, meanDbmPerMhz }: MonteCarlo): Figure | undefined {
  const points = percentiles.flatMap(({ percentile, dbmPerMhz }) =>
    dbmPerMhz === null ? [] : [[dbmPerMhz, 100 - percentile]],
  );
  if (points.length < 2) return undefined;
  const allowed = limits.flatMap(({ dbmPerMhz, mayExceedFraction }) =>
    mayExceedFraction ? [[dbmPerMhz, 100 * mayExceedFraction]] : [],
  );
  const levels = [
    ...points.map(([level]) => level),
    ...limits.map(({ dbmPerMhz }) => dbmPerMhz),
    Number(meanDbmPerMhz),
  ];
  const kindOf = (limit: string): 'dashed' | 'dotted' => (limit === 'mean' ? 'dashed' : 'dotted');
  return {
    title: 'How often a level is passed',
    caption: `The total from all drones at independent instants.${allowed.length > 0 ? " A dot marks the share of time that a limit's source allows: the curve should pass below it." : ''}`,
    keys: present<Key>([
      { label: 'Simulated', colour: COLOURS.fence, kind: 'line' },
      ...limits.map(({ limit }) => ({
        label: limit === 'mean' ? 'Limit on the mean' : 'Limit on one drone',
        colour: COLOURS.limit,
        kind: kindOf(limit),
      })),
    ]),
    options: {
      width: WIDE,
      height: 220,
      x: { label: 'Interference (dBm/MHz)', domain: [Math.min(...levels) - 0.5, Math.max(...levels) + 0.5] },
      y: { label: 'Time above it (%)', ...logAxis(MIN_PERCENT, 100) },
      marks: [
        limits.map(({ limit, dbmPerMhz }) =>
          Plot.ruleX([dbmPerMhz], {
            stroke: COLOURS.limit,
            strokeWidth: 1.5,
            strokeDasharray: DASHES[kindOf(limit)],
          }),
        ),
        Plot.line(points, { stroke: COLOURS.fence, strokeWidth: 2 }),
        Plot.dot(allowed, { fill: COLOURS.limit, r: 4 }),
      ],
    },
  };
}
