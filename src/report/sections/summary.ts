import { formatCount, formatLength, formatNumber, formatVolume } from '../../base/quantities.js';
import type { DecidedBy } from '../../zone/zone.js';
import type { Finding, FindingVerdict } from '../findings.js';
import type { Report } from '../report.js';
import { percent, powerLevel, timeShare } from '../wording.js';
import { type Block, type Chapter, type Facts, present } from './section.js';

const CAUSES: Record<DecidedBy, string> = {
  mean: 'The limit on the mean interference sets the size of the zone.',
  criteria: 'A limit on the total for a share of the time sets the size of the zone.',
  single: 'The limit on one drone sets the size of the zone.',
  both: 'The limits on the total and on one drone each set part of the zone.',
  grid: 'The zone was solved elsewhere, and read from a grid.',
  none: 'No zone is needed: the limits are met with drones everywhere in the airspace.',
};

export const VERDICTS: Record<FindingVerdict, string> = {
  met: 'met',
  borderline: 'too close to call',
  exceeded: 'NOT MET',
};

/** As in the app, a saving is rounded down. `percent` does that itself for one of nearly all. */
const roundedDown = (fraction: number): number =>
  fraction > 0.1 && fraction < 0.995 ? Math.floor(1000 * fraction) / 1000 : fraction;

function headlines({ volumeM3, fenceVolumeM3, reachM, saving, passes }: Report): Facts {
  const against: Facts = saving
    ? [
        [
          `Against the ${saving.baseline}`,
          `${percent(Math.abs(roundedDown(saving.fraction)))} ${saving.fraction < 0 ? 'more' : 'less'}`,
        ],
      ]
    : [];
  const sizes: Facts = passes
    ? [
        ['Closed each day', `${formatNumber(passes.fenceKm3HoursPerDay)} km³·h`],
        ['Share of the time', percent(passes.closedTimeFraction)],
      ]
    : [
        ['Published fence', formatVolume(fenceVolumeM3)],
        ['Smooth zone', formatVolume(volumeM3)],
      ];
  return [...sizes, ['Farthest point', formatLength(reachM)], ...against];
}

function findingRow(finding: Finding): string[] {
  const [limit, verdict] = [powerLevel(finding.limitDbmPerMhz), VERDICTS[finding.verdict]];
  if (finding.test === 'share-of-time') {
    return [
      `Time above ${limit}`,
      percent(finding.allowedFraction),
      timeShare(finding.foundFraction),
      verdict,
    ];
  }
  return [
    finding.test === 'mean' ? 'Mean of all drones' : 'Strongest drone',
    limit,
    powerLevel(finding.foundDbmPerMhz),
    verdict,
  ];
}

function lead({
  decidedBy,
  passes,
  inputs,
  unprotectedDbmPerMhz,
  residualDbmPerMhz,
  layers,
}: Report): string {
  if (passes?.slices.length === 0) return 'No zone is needed: no satellite passes in the period.';
  const isEmptyGrid = inputs.scenario.zone && layers.length === 0;
  return present([
    passes &&
      `The fences of ${formatCount(passes.slices.length, 'time slice')} close ${formatNumber(passes.fenceKm3HoursPerDay)} km³·h a day, and the permanent dome ` +
        `${formatNumber(passes.domeKm3HoursPerDay)} km³·h. The figures that follow are for the slice with the largest fence.`,
    isEmptyGrid
      ? 'The zone was solved elsewhere, and its grid closes no part of the airspace.'
      : CAUSES[decidedBy],
    !inputs.pattern &&
      'The scenario has no radio model, so nothing here shows that the zone protects the receiver.',
    unprotectedDbmPerMhz !== null &&
      (layers.length === 0 || residualDbmPerMhz === null
        ? `Without a zone, the mean interference is ${powerLevel(unprotectedDbmPerMhz)}.`
        : `The zone takes the mean interference from ${powerLevel(unprotectedDbmPerMhz)} to ${powerLevel(residualDbmPerMhz)}.`),
  ]).join(' ');
}

export function summarySection(report: Report): Chapter {
  const { findings, layers } = report;
  const blocks = present<Block>([
    layers.length > 0 && { facts: headlines(report) },
    lead(report),
    findings.length > 0 && {
      head: [
        layers.length > 0 ? 'With drones outside the fence' : 'With drones everywhere',
        'Limit',
        'Simulated',
        'Result',
      ],
      rows: findings.map(findingRow),
    },
    findings.some(({ verdict }) => verdict === 'borderline') &&
      'Too close to call: the limit lies within the confidence interval of the simulation. That is usual for the limit that sizes a fence, since the least fence only just meets it.',
  ]);
  return { id: 'summary', title: 'Summary', blocks };
}
