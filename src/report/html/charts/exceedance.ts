import * as Plot from '../../../vendor/plot.js';
import type { MonteCarlo, Percentile } from '../../monte-carlo.js';
import { percent } from '../../wording.js';
import { COLOURS, type Figure, type Key, logAxis, strokeOf, WIDE } from '../figure.js';

const MIN_PERCENT = 0.004;
const KINDS = ['line', 'dashed', 'dotted'] as const;

const curveOf = (percentiles: Percentile[]): number[][] =>
  percentiles.flatMap(({ percentile, dbmPerMhz }) =>
    dbmPerMhz === null ? [] : [[dbmPerMhz, 100 - percentile]],
  );

export function exceedanceChart({ percentiles, limits, criteria }: MonteCarlo): Figure | undefined {
  // Each criterion has its own worst pointing and its own weather, and so its own curve.
  const curves = (criteria.length > 0 ? criteria : [{ percentiles, mayExceedFraction: undefined }]).map(
    ({ percentiles, mayExceedFraction }, index) => ({
      points: curveOf(percentiles),
      key: {
        label: mayExceedFraction ? `Simulated for the ${percent(mayExceedFraction)} criterion` : 'Simulated',
        colour: COLOURS.curve,
        kind: KINDS[index % KINDS.length],
      },
    }),
  );
  if (curves.every(({ points }) => points.length < 2)) return undefined;
  const allowed = criteria.map(({ dbmPerMhz, mayExceedFraction }) => [dbmPerMhz, 100 * mayExceedFraction]);
  const rules = (criteria.length > 0 ? [] : limits).map(({ limit, dbmPerMhz }) => {
    const [label, kind] =
      limit === 'mean' ? ['Limit on the mean', KINDS[1]] : ['Limit on one drone', KINDS[2]];
    return { dbmPerMhz, key: { label, kind, colour: COLOURS.limit } satisfies Key };
  });
  const levels = [
    ...[...curves.flatMap(({ points }) => points), ...allowed].map(([level]) => level),
    ...rules.map(({ dbmPerMhz }) => dbmPerMhz),
  ];
  return {
    title: 'How often a level is passed',
    caption: `The total from all drones at independent instants.${allowed.length > 0 ? ' Each red dot is a criterion, which is met if its curve does not pass above it.' : ''}`,
    keys: [...curves, ...rules].map(({ key }) => key),
    options: {
      width: WIDE,
      height: 220,
      x: { label: 'Interference (dBm/MHz)', domain: [Math.min(...levels) - 0.5, Math.max(...levels) + 0.5] },
      y: {
        label: 'Time above it (%)',
        ...logAxis(Math.min(MIN_PERCENT, ...allowed.map(([, share]) => share / 2)), 100),
      },
      marks: [
        rules.map(({ dbmPerMhz, key }) => Plot.ruleX([dbmPerMhz], strokeOf(key))),
        curves.map(({ points, key }) => Plot.line(points, strokeOf(key))),
        Plot.dot(allowed, { fill: COLOURS.limit, r: 4 }),
      ],
    },
  };
}
