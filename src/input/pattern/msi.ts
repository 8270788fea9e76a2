import { InputError } from '../../base/errors.js';
import { type DecimalMark, findDecimalMark, parseNumber, readNumber } from '../text/number.js';
import { quote, splitLines } from '../text/typing.js';
import { faceForward } from './boresight.js';
import {
  checkAngles,
  checkFullTurn,
  DBI_PER_DBD,
  type PatternFile,
  refuseLine,
  type Sample,
  strongest,
  toCut,
} from './samples.js';
import type { PatternFileSpec } from './spec.js';

interface Entry {
  line: number;
  /** What follows the keyword. */
  value: string;
  rows: { line: number; words: string[] }[];
}

const CUTS = ['HORIZONTAL', 'VERTICAL'];
/** A loss may be this far from what it should be through rounding. */
const ROUNDING_DB = 0.1;

export const isMsi = (text: string): boolean =>
  /^[ \t\u00a0]*(HORIZONTAL|VERTICAL)[ \t\u00a0;]+\d+[ \t\u00a0;]*$/im.test(text);

function readEntries(text: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let cut: Entry | undefined;
  for (const { line, text: content } of splitLines(text)) {
    const words = content.split(/[\s;]+/).filter(Boolean);
    if (words.length === 0) continue;
    if (cut && /^[-+.\d]/.test(words[0])) {
      cut.rows.push({ line, words });
      continue;
    }
    const key = words[0].toUpperCase();
    const earlier = entries.get(key);
    if (earlier && [...CUTS, 'GAIN'].includes(key)) {
      throw refuseLine(line, `${key} was already given on line ${earlier.line}; a file holds one pattern`);
    }
    const entry = { line, value: words.slice(1).join(' '), rows: [] };
    entries.set(key, entry);
    if (CUTS.includes(key)) cut = entry;
  }
  return entries;
}

/** Levels are losses with their sign turned. */
function readCut(name: string, { line, value, rows }: Entry, mark: DecimalMark): Sample[] {
  const count = readNumber(value, `line ${line}`, mark);
  if (rows.length !== count || count === 0) {
    const cause = rows.length < count ? ', so the file may be cut short' : '';
    throw refuseLine(
      rows.at(-1)?.line ?? line,
      `${name} on line ${line} announces ${count} rows and has ${rows.length}${cause}`,
    );
  }
  const samples = rows.map((row) => {
    if (row.words.length !== 2)
      throw refuseLine(row.line, `expected an angle and a loss, and found ${quote(row.words.join(' '))}`);
    const [angleDeg, lossDb] = row.words.map((word) => readNumber(word, `line ${row.line}`, mark));
    if (lossDb < -ROUNDING_DB) {
      throw refuseLine(
        row.line,
        `${lossDb} is negative, so the values could be gains; an MSI file holds positive losses below the peak`,
      );
    }
    return { line: row.line, angleDeg, level: -lossDb };
  });
  checkAngles(samples);
  checkFullTurn(samples);
  return samples;
}

function readGainDbi({ line, value }: Entry, mark: DecimalMark, warnings: string[]): number {
  const unitPattern = /\(?db[id]\)?/i;
  const unit = unitPattern.exec(value)?.[0].toLowerCase();
  if (!unit && /db/i.test(value))
    throw refuseLine(line, `GAIN ${quote(value)} could be dBi or dBd; write which`);
  const gain = readNumber(value.replace(unitPattern, ''), `line ${line}`, mark);
  if (!unit)
    warnings.push("The pattern file's GAIN has no unit, so it is in dBd, as the MSI format defines.");
  return unit?.includes('dbi') ? gain : gain + DBI_PER_DBD;
}

function readFrequencyMhz(value: string, mark: DecimalMark): PatternFile['frequencyMhz'] {
  const scale = /ghz/i.test(value) ? 1000 : 1;
  const [from, to = from] = (value.match(/\d[\d.,]*/g) ?? []).map((word) => parseNumber(word, mark));
  return from && to ? [from * scale, to * scale] : undefined;
}

/** An MSI/Planet file: a header, and a horizontal and a vertical cut of losses below the peak. */
export function readMsi(text: string, spec: PatternFileSpec): PatternFile {
  const entries = readEntries(text);
  const mark = findDecimalMark(
    CUTS.flatMap((name) => entries.get(name)?.rows.flatMap((row) => row.words) ?? []),
  );
  const cuts = CUTS.map((name) => {
    const entry = entries.get(name);
    if (entry) return readCut(name, entry, mark);
    throw refuseLine(
      splitLines(text).at(-1)?.line ?? 1,
      `the file ends without a ${name} cut, so it may be cut short`,
    );
  });
  const warnings: string[] = [];
  const gain = entries.get('GAIN');
  const peakGainDbi = spec.peakGainDbi ?? (gain && readGainDbi(gain, mark, warnings));
  if (peakGainDbi === undefined) {
    throw new InputError({
      place: `line ${entries.get(CUTS[0])?.line}`,
      reason:
        'the header above has no GAIN, so the peak gain is unknown; add it, or give antenna.pattern.peakGainDbi',
    });
  }
  const leastLossDb = -strongest(cuts.flat()).level;
  if (leastLossDb > ROUNDING_DB) {
    warnings.push(
      `Neither cut in the pattern file reaches the peak gain, so both were raised by ${leastLossDb.toFixed(2)} dB.`,
    );
  }
  return {
    name: entries.get('NAME')?.value,
    cuts: faceForward(cuts, spec.boresightDeg).map((cut) => toCut(cut, peakGainDbi + leastLossDb)),
    frequencyMhz: readFrequencyMhz(entries.get('FREQUENCY')?.value ?? '', mark),
    warnings,
  };
}
