import type { Estimate } from '../zone/monte-carlo/simulate.js';
import type { Level, LimitCheck, MonteCarlo } from './monte-carlo.js';
import { percent, powerLevel } from './wording.js';

/** `borderline`: the limit lies within the confidence interval, as it does when a fence hugs its zone. */
export type Verdict = 'met' | 'borderline' | 'exceeded';

/** One limit against what the Monte Carlo check found outside the published fence. */
export type Finding = { limit: LimitCheck['limit']; limitDbmPerMhz: number; verdict: Verdict } & (
  | { test: 'mean' | 'strongest-drone'; foundDbmPerMhz: Level }
  | { test: 'share-of-time'; allowedFraction: number; foundFraction: number }
);

function judge({ low, high }: Omit<Estimate, 'value'>, limit: number): Verdict {
  if (high <= limit) return 'met';
  return low > limit ? 'exceeded' : 'borderline';
}

export function listFindings(monteCarlo: MonteCarlo): Finding[] {
  const { meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz, strongestDroneDbmPerMhz, limits } = monteCarlo;
  const levels = limits.map(({ limit, dbmPerMhz: limitDbmPerMhz }): Finding => {
    const [test, foundDbmPerMhz, low, high] =
      limit === 'mean'
        ? (['mean', meanDbmPerMhz, lowDbmPerMhz, highDbmPerMhz] as const)
        : ([
            'strongest-drone',
            strongestDroneDbmPerMhz,
            strongestDroneDbmPerMhz,
            strongestDroneDbmPerMhz,
          ] as const);
    const verdict = judge({ low: low ?? -Infinity, high: high ?? -Infinity }, limitDbmPerMhz);
    return { limit, limitDbmPerMhz, test, foundDbmPerMhz, verdict };
  });
  const shares = limits.flatMap(
    ({ limit, dbmPerMhz: limitDbmPerMhz, mayExceedFraction, chance }, index): Finding[] =>
      // One named level may serve as both limits.
      mayExceedFraction === undefined || (index > 0 && limits[0].source === limits[index].source)
        ? []
        : [
            {
              limit,
              limitDbmPerMhz,
              test: 'share-of-time',
              allowedFraction: mayExceedFraction,
              foundFraction: chance.value,
              verdict: judge(chance, mayExceedFraction),
            },
          ],
  );
  return [...levels, ...shares];
}

export function warnOfFindings(findings: Finding[]): string[] {
  return findings
    .filter(({ verdict }) => verdict === 'exceeded')
    .map((finding) => {
      const limit = powerLevel(finding.limitDbmPerMhz);
      if (finding.test === 'share-of-time') {
        return (
          `The total interference passes ${limit} for ${percent(finding.foundFraction)} of the time, and that limit's source allows ` +
          `${percent(finding.allowedFraction)}. The fence is sized for the mean and for one drone, not for a percentile: ` +
          'lower protection.meanDbmPerMhz until the share is met.'
        );
      }
      const subject =
        finding.test === 'mean'
          ? 'The mean interference from outside the fence is'
          : 'One drone outside the fence delivers';
      return `${subject} ${powerLevel(finding.foundDbmPerMhz)}, above the limit of ${limit}.`;
    });
}
