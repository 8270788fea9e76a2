import { formatCount, formatLength, formatNumber } from '../../base/quantities.js';
import type { CriterionCheck, LimitCheck, MeanLevel, MonteCarlo } from '../monte-carlo.js';
import type { Report } from '../report.js';
import { decibels, percent, powerLevel, timeShare } from '../wording.js';
import { type Block, type Chapter, present } from './section.js';

const SHOWN_PERCENTILES = [50, 80, 90, 99, 99.9, 99.99];

const meanRow = (name: string, { meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz }: MeanLevel): string[] => [
  name,
  decibels(meanDbmPerMhz),
  highDbmPerMhz === null ? '-' : `${decibels(lowDbmPerMhz)} to ${decibels(highDbmPerMhz)}`,
];

const chanceCells = ({ chance }: LimitCheck): string[] => [
  timeShare(chance.value),
  `${timeShare(chance.low)} to ${timeShare(chance.high)}`,
];

function criteriaBlocks(criteria: CriterionCheck[], interval: string): Block[] {
  if (criteria.length === 0) return [];
  const moves = criteria[0].pointingsTried > 1;
  const row = (check: CriterionCheck): string[] =>
    present([
      `${decibels(check.dbmPerMhz)} for ${percent(check.mayExceedFraction)}`,
      ...chanceCells(check),
      decibels(check.reachedDbmPerMhz),
      moves && `${Math.round(check.pointing.azimuthDeg)}°, ${check.pointing.elevationDeg.toFixed(1)}°`,
    ]);
  return present<Block>([
    {
      head: present([
        'Criterion (dBm/MHz)',
        'Time above it',
        interval,
        'Level at that share',
        moves && 'Azimuth, elevation',
      ]),
      rows: criteria.map(row),
    },
    moves &&
      `The dish points one way at a time. Each criterion is shown at the worst of ${criteria[0].pointingsTried} pointings.`,
  ]);
}

/** Without criteria, how the total spreads round its mean. */
function spreadBlocks({ percentiles, limits }: MonteCarlo, interval: string): Block[] {
  const shown = percentiles.filter(({ percentile }) => SHOWN_PERCENTILES.includes(percentile));
  const row = (check: LimitCheck): string[] => [
    `${powerLevel(check.dbmPerMhz)} (${check.limit === 'mean' ? 'mean' : 'one drone'})`,
    ...chanceCells(check),
    percent(check.markovBound),
  ];
  return present<Block>([
    {
      head: ['Percentile', ...shown.map(({ percentile }) => String(percentile))],
      rows: [['Total, dBm/MHz', ...shown.map(({ dbmPerMhz }) => decibels(dbmPerMhz))]],
    },
    limits.length > 0 && {
      head: ['Level', 'Time above it', interval, 'Markov bound'],
      rows: limits.map(row),
    },
    limits.length > 0 &&
      'A limit on the mean is not a limit on a share of the time: protection.criteria sets those. The Markov bound, the mean over the level, is the most time that any traffic with this mean could spend above it.',
  ]);
}

function describeStrongest({ strongestDroneAt: at, strongestDroneDbmPerMhz }: MonteCarlo): string | null {
  return (
    at &&
    `The strongest single drone that a search could place delivers ${powerLevel(strongestDroneDbmPerMhz)}, from ${formatLength(at.rangeM)} ` +
      `at azimuth ${at.azimuthDeg.toFixed(1)}° and elevation ${at.elevationDeg.toFixed(1)}°.`
  );
}

export function monteCarloSection({
  monteCarlo,
  residualDbmPerMhz,
  layers,
  inputs,
}: Report): Chapter | undefined {
  if (!monteCarlo) return undefined;
  const { places, snapshots, seed, confidence, meanDrones, outsideZone, criteria } = monteCarlo;
  const interval = `${percent(confidence)} interval`;
  const where = layers.length > 0 ? 'outside the published fence' : 'through the airspace';
  const paths =
    inputs.scenario.propagation?.type === 'itu-p452'
      ? ' Each path takes the whole of ITU-R P.452 over its own ground.'
      : '';
  const moves = inputs.boresight === null;
  const blocks = present<Block>([
    `Drones were scattered at random ${where}, ${formatNumber(meanDrones)} at a time on average, and their link budgets added up ` +
      `(${formatCount(places, 'position')}, ${formatCount(snapshots, 'instant')}, seed ${seed}).${paths} This shares no bound and no integration with the solver.`,
    ...(criteria.length > 0 ? criteriaBlocks(criteria, interval) : spreadBlocks(monteCarlo, interval)),
    describeStrongest(monteCarlo),
    {
      head: [moves ? 'Mean, at the greatest gain of any pointing' : 'Mean interference', 'dBm/MHz', interval],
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
  ]);
  return { id: 'monte-carlo', title: 'Monte Carlo check', blocks };
}
