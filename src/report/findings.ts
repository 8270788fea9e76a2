import type { Direction } from '../geo/frame.js';
import type { Estimate } from '../zone/monte-carlo/estimate.js';
import type { CriterionCheck, Level, LimitCheck, MonteCarlo } from './monte-carlo.js';
import { percent, powerLevel } from './wording.js';

/** `borderline`: the limit lies within the confidence interval, as it does when a fence hugs its zone. */
export type FindingVerdict = 'met' | 'borderline' | 'exceeded';

/** One limit against what the Monte Carlo check found outside the published fence. */
export type Finding = { limit: LimitCheck['limit']; limitDbmPerMhz: number; verdict: FindingVerdict } & (
  | { test: 'mean' | 'strongest-drone'; foundDbmPerMhz: Level }
  | { test: 'share-of-time'; allowedFraction: number; foundFraction: number; pointing: Direction }
);

function judge({ low, high }: Omit<Estimate, 'value'>, limit: number): FindingVerdict {
  if (high <= limit) return 'met';
  return low > limit ? 'exceeded' : 'borderline';
}

function levelFinding({ limit, dbmPerMhz }: LimitCheck, monteCarlo: MonteCarlo): Finding {
  const { meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz, strongestDroneDbmPerMhz: strongest } = monteCarlo;
  const [test, foundDbmPerMhz, low, high] =
    limit === 'mean'
      ? (['mean', meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz] as const)
      : (['strongest-drone', strongest, strongest, strongest] as const);
  const verdict = judge({ low: low ?? -Infinity, high: high ?? -Infinity }, dbmPerMhz);
  return { limit, limitDbmPerMhz: dbmPerMhz, test, foundDbmPerMhz, verdict };
}

const shareFinding = (check: CriterionCheck, { limits }: MonteCarlo): Finding => ({
  // A criterion that comes with a named limit on the mean or on one drone goes by that limit's name.
  limit:
    limits.find(({ source, mayExceedFraction }) => mayExceedFraction && source === check.source)?.limit ??
    'criterion',
  limitDbmPerMhz: check.dbmPerMhz,
  test: 'share-of-time',
  allowedFraction: check.mayExceedFraction,
  foundFraction: check.chance.value,
  pointing: check.pointing,
  verdict: judge(check.chance, check.mayExceedFraction),
});

export const listFindings = (monteCarlo: MonteCarlo): Finding[] => [
  ...monteCarlo.limits.map((check) => levelFinding(check, monteCarlo)),
  ...monteCarlo.criteria.map((check) => shareFinding(check, monteCarlo)),
];

export function warnOfFindings(findings: Finding[]): string[] {
  return findings
    .filter(({ verdict }) => verdict === 'exceeded')
    .map((finding) => {
      const limit = powerLevel(finding.limitDbmPerMhz);
      if (finding.test === 'share-of-time') {
        return (
          `The total from drones outside the fence passes ${limit} for ${percent(finding.foundFraction)} of the time, ` +
          `and ${percent(finding.allowedFraction)} is allowed. Do not publish this fence.`
        );
      }
      const subject =
        finding.test === 'mean'
          ? 'The mean interference from outside the fence is'
          : 'One drone outside the fence delivers';
      return `${subject} ${powerLevel(finding.foundDbmPerMhz)}, above the limit of ${limit}. Do not publish this fence.`;
    });
}
