import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/quantities.js';
import { wrap } from '../../base/units.js';
import type { Cut } from '../../radio/patterns/cuts.js';

/** A row of a cut as the file has it. */
export interface Sample {
  line: number;
  angleDeg: number;
  level: number;
}

export interface PatternFile {
  /** What the file calls the antenna. */
  name?: string;
  cuts: Cut[];
  frequencyMhz?: [from: number, to: number];
  warnings: string[];
}

export const DBI_PER_DBD = 2.15;
/** A peak is taken for the boresight only if the file's 0° is this close to it in level. */
export const MAIN_LOBE_DB = 10;
/** Gaps this small are the jitter of a turntable. */
const JITTER_DEG = 2;
/** No real level is this far from zero, though some programs write such a number for a null. */
const DEEPEST_DB = 300;

export const refuseLine = (line: number, reason: string): InputError =>
  new InputError({ place: `line ${line}`, reason });

export const strongest = (samples: Sample[]): Sample =>
  samples.reduce((best, sample) => (sample.level > best.level ? sample : best));

export function checkAngles(samples: Sample[]): void {
  const wild = samples.find(({ angleDeg }) => Math.abs(angleDeg) > 720);
  if (wild) throw refuseLine(wild.line, `expected an angle in degrees, and found ${wild.angleDeg}`);
}

/** Refuses a cut that leaves out part of the circle, since the gain there would be a guess. */
export function checkFullTurn(samples: Sample[]): void {
  const sorted = samples
    .map((sample) => ({ ...sample, turnDeg: wrap(sample.angleDeg, 360) }))
    .sort((a, b) => a.turnDeg - b.turnDeg);
  const [widest, next] = sorted
    .map((from, index) => {
      const to = sorted[(index + 1) % sorted.length];
      return { from, to, gapDeg: to.turnDeg - from.turnDeg + (index === sorted.length - 1 ? 360 : 0) };
    })
    .sort((a, b) => b.gapDeg - a.gapDeg);
  if (next && widest.gapDeg < 180 && widest.gapDeg <= Math.max(JITTER_DEG, 1.5 * next.gapDeg)) return;
  const inRadians = samples.length > 8 && samples.every(({ angleDeg }) => Math.abs(angleDeg) < 6.3);
  throw refuseLine(
    Math.max(widest.from.line, widest.to.line),
    `the cut has no values in the ${formatNumber(widest.gapDeg)}° from ${formatNumber(widest.from.angleDeg)}° round to ` +
      `${formatNumber(widest.to.angleDeg)}°, so ` +
      (inRadians
        ? 'its angles may be radians; if so, head the column "angle (rad)"'
        : 'the file may be cut short'),
  );
}

/** The cut whose levels, in decibels, are `offsetDb` below its gains. */
export const toCut = (samples: Sample[], offsetDb: number): Cut =>
  samples.map(({ angleDeg, level }) => ({ angleDeg, gainDbi: Math.max(-DEEPEST_DB, level + offsetDb) }));
