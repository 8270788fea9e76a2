/** The greatest whole number up to `high` that passes a test, given that `low` does. Whatever it gives has passed. */
export function greatestWhere(low: number, high: number, passes: (value: number) => boolean): number {
  let [passed, failed] = [low, high + 1];
  while (failed - passed > 1) {
    const middle = Math.floor((passed + failed) / 2);
    if (passes(middle)) passed = middle;
    else failed = middle;
  }
  return passed;
}
