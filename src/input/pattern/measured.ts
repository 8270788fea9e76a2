import { formatNumber } from '../../base/quantities.js';
import { dbFromLinear, wrap } from '../../base/units.js';
import { type PatternColumn, readColumns } from './columns.js';
import {
  checkAngles,
  checkFullTurn,
  DBI_PER_DBD,
  MAIN_LOBE_DB,
  type PatternFile,
  refuseLine,
  type Sample,
  strongest,
  toCut,
} from './samples.js';
import type { PatternFileSpec } from './spec.js';

type Levels = NonNullable<PatternFileSpec['levels']> | 'dbd';

/** Angles rounded in radians miss 0° and 180° by up to this. */
const ROUNDING_DEG = 0.1;

const TO_DECIBELS: Record<Levels, (level: number) => number> = {
  dbi: (level) => level,
  dbd: (level) => level + DBI_PER_DBD,
  db: (level) => level,
  'loss-db': (level) => -level,
  power: dbFromLinear,
  field: (level) => 2 * dbFromLinear(level),
};

function findLevels({ heading, samples }: PatternColumn): Levels {
  if (/loss|atten/.test(heading)) return 'loss-db';
  if (heading.includes('dbi')) return 'dbi';
  if (heading.includes('dbd')) return 'dbd';
  if (heading.includes('db') || samples.some(({ level }) => level < 0)) return 'db';
  throw refuseLine(
    samples[0].line,
    'no level is negative and no header gives a unit, so they could be gains, losses or ratios; ' +
      'set antenna.pattern.levels to dbi, db, loss-db, power or field',
  );
}

function toDecibels({ samples }: PatternColumn, levels: Levels): Sample[] {
  const converted = samples.map((sample) => ({ ...sample, level: TO_DECIBELS[levels](sample.level) }));
  const negative = converted.findIndex(({ level }) => Number.isNaN(level));
  if (negative >= 0)
    throw refuseLine(samples[negative].line, `a ${levels} ratio cannot be ${samples[negative].level}`);
  if (strongest(converted).level === -Infinity)
    throw refuseLine(samples[0].line, 'every level in this cut is zero');
  return converted;
}

const offAxisDeg = ({ angleDeg }: Sample): number => Math.abs(wrap(angleDeg + 180, 360) - 180);
const turn = (samples: Sample[], byDeg: number): Sample[] =>
  samples.map((sample) => ({ ...sample, angleDeg: sample.angleDeg - byDeg }));

/** Whether the cut runs from the boresight to the back on one side only. */
function isHalf(samples: Sample[]): boolean {
  const side = Math.sign(samples.reduce((sum, { angleDeg }) => sum + angleDeg, 0));
  return (
    samples.every(({ angleDeg }) => Math.abs(side * angleDeg - 90) <= 90 + ROUNDING_DEG) &&
    [0, 180].every((endDeg) =>
      samples.some((sample) => Math.abs(offAxisDeg(sample) - endDeg) <= ROUNDING_DEG),
    )
  );
}

/** Puts the boresight at 0°. A dish is aimed by its peak, wherever the turntable had its zero. */
function centre(measured: Sample[], boresightDeg: number | undefined, warnings: string[]): Sample[] {
  const samples = turn(measured, boresightDeg ?? 0);
  const half = isHalf(samples);
  if (!half) checkFullTurn(samples);
  const peak = strongest(samples);
  const ahead = samples.reduce((best, sample) => (offAxisDeg(sample) < offAxisDeg(best) ? sample : best));
  if (boresightDeg === undefined && peak.level - ahead.level > MAIN_LOBE_DB) {
    throw refuseLine(
      peak.line,
      `the highest level is at ${formatNumber(peak.angleDeg)}°, far above that at 0°, so the levels could be losses or the ` +
        'boresight could be here; set antenna.pattern.levels to loss-db, or give antenna.pattern.boresightDeg',
    );
  }
  if (half) return samples.map((sample) => ({ ...sample, angleDeg: offAxisDeg(sample) }));
  if (boresightDeg !== undefined || peak.level === ahead.level) return samples;
  if (offAxisDeg(peak) > 45) return samples;
  warnings.push(
    `A cut in the pattern file peaks at ${formatNumber(peak.angleDeg)}°, which was taken as the boresight.`,
  );
  return turn(samples, peak.angleDeg);
}

/** Cuts as an antenna range or a spreadsheet saves them. */
export function readMeasured(text: string, spec: PatternFileSpec): PatternFile {
  const warnings: string[] = [];
  const cuts = readColumns(text).map((column) => {
    checkAngles(column.samples);
    const levels = spec.levels ?? findLevels(column);
    const samples = centre(toDecibels(column, levels), spec.boresightDeg, warnings);
    const peak = strongest(samples);
    // Every cut passes through the boresight, so each has the peak gain.
    if (spec.peakGainDbi !== undefined) return toCut(samples, spec.peakGainDbi - peak.level);
    if (spec.levels === 'dbi' || (levels.match(/^db[id]$/) && peak.level !== TO_DECIBELS[levels](0)))
      return toCut(samples, 0);
    throw refuseLine(
      peak.line,
      'the peak gain is unknown, since nothing shows that this highest level is a gain in dBi; give antenna.pattern.peakGainDbi',
    );
  });
  return { cuts, warnings };
}
