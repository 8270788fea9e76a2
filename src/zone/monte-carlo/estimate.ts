/** A value with its confidence interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export const CONFIDENCE = 0.99;
/** The normal quantile of that confidence, two-sided. */
export const Z = 2.5758;

/** For a value that cannot be negative. */
export function withVariance(value: number, variance: number): Estimate {
  const margin = Z * Math.sqrt(Math.max(0, variance));
  return { value, low: Math.max(0, value - margin), high: value + margin };
}

/**
 * The variance of a sum with one random term from each of a row of strata. Neighbours stand in for repeats, which
 * can only overstate it (Cochran's successive differences).
 */
export function stratifiedVariance<T extends { stratum: number }>(
  items: T[],
  termOf: (item: T) => number,
  strata: number,
): number {
  const terms = new Float64Array(strata + 1);
  for (const item of items) terms[item.stratum] = termOf(item);
  return terms.reduce((sum, term, at) => sum + (term - (at > 0 ? terms[at - 1] : 0)) ** 2 / 2, 0);
}
