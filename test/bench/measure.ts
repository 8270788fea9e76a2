export function percentile(values, fraction) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))];
}

export const median = (values) => percentile(values, 0.5);

export async function timeMs(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Prints one figure beside its target. A missed target fails the run. */
export function show(label, value, unit, target: { atMost?: number; atLeast?: number } = {}) {
  const { atMost = Infinity, atLeast = -Infinity } = target;
  const met = value <= atMost && value >= atLeast;
  const bound = 'atMost' in target ? `≤ ${atMost}` : 'atLeast' in target ? `≥ ${atLeast}` : '';
  const verdict = bound && `target ${bound}: ${met ? 'met' : 'MISSED'}`;
  console.log(
    `  ${label.padEnd(58)} ${String(+value.toPrecision(4)).padStart(9)} ${unit.padEnd(6)} ${verdict}`,
  );
  if (!met) process.exitCode = 1;
}
