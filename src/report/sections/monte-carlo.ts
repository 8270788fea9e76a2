import { formatCount, formatNumber } from '../../base/quantities.js';
import type { LimitCheck, MeanLevel } from '../monte-carlo.js';
import type { Report } from '../report.js';
import { decibels, percent, powerLevel } from '../wording.js';
import { type Block, type Chapter, present } from './section.js';

const SHOWN_PERCENTILES = [50, 80, 90, 99, 99.9, 99.99];

const meanRow = (name: string, { meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz }: MeanLevel): string[] => [
  name,
  decibels(meanDbmPerMhz),
  highDbmPerMhz === null ? '-' : `${decibels(lowDbmPerMhz)} to ${decibels(highDbmPerMhz)}`,
];

const limitRow = ({ limit, dbmPerMhz, chance, markovBound, mayExceedFraction }: LimitCheck): string[] => [
  `${powerLevel(dbmPerMhz)} (${limit === 'mean' ? 'mean' : 'one drone'})`,
  percent(chance.value),
  `${percent(chance.low)} to ${percent(chance.high)}`,
  percent(markovBound),
  mayExceedFraction === undefined ? 'not stated' : percent(mayExceedFraction),
];

export function monteCarloSection({ monteCarlo, residualDbmPerMhz, layers }: Report): Chapter | undefined {
  if (!monteCarlo) return undefined;
  const { places, snapshots, seed, confidence, meanDrones, outsideZone, percentiles, limits } = monteCarlo;
  const interval = `${percent(confidence)} interval`;
  const shown = percentiles.filter(({ percentile }) => SHOWN_PERCENTILES.includes(percentile));
  const where = layers.length > 0 ? 'outside the published fence' : 'through the airspace';
  const blocks = present<Block>([
    `Drones were scattered at random ${where}, ${formatNumber(meanDrones)} at a time on average, and their link budgets added up ` +
      `(${formatCount(places, 'place')}, ${formatCount(snapshots, 'instant')}, seed ${seed}). This shares no integration code with the solver.`,
    {
      head: ['Mean interference', 'dBm/MHz', interval],
      rows: present([
        layers.length > 0 || !outsideZone ? meanRow('Outside the fence, simulated', monteCarlo) : undefined,
        outsideZone && meanRow('Outside the zone, simulated', outsideZone),
        outsideZone && [
          'Outside the zone, solved',
          decibels(residualDbmPerMhz),
          outsideZone.agrees ? 'within it' : 'NOT within it',
        ],
      ]),
    },
    {
      head: ['Percentile', ...shown.map(({ percentile }) => String(percentile))],
      rows: [['Total, dBm/MHz', ...shown.map(({ dbmPerMhz }) => decibels(dbmPerMhz))]],
    },
    limits.length > 0 && {
      head: ['Level', 'Time above it', interval, 'Markov bound', 'Allowed'],
      rows: limits.map(limitRow),
    },
    limits.length > 0 &&
      'A limit on the mean is not a limit on a percentile. The Markov bound, the mean over the level, is the most time that any traffic with this mean could spend above it.',
  ]);
  return { id: 'monte-carlo', title: 'Monte Carlo check', blocks };
}
