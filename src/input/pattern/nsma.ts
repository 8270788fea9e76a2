import { dbFromLinear } from '../../base/units.js';
import { tooMany } from '../text/limits.js';
import { parseNumber, readNumber } from '../text/number.js';
import { quote, splitLines } from '../text/typing.js';
import { faceForward } from './boresight.js';
import {
  checkAngles,
  DBI_PER_DBD,
  type PatternFile,
  refuseLine,
  type Sample,
  strongest,
  toCut,
} from './samples.js';
import type { PatternFileSpec } from './spec.js';

// The format is that of NSMA WG16.99.050 and TIA/EIA-804-B: lines of `KEYWORD:,value`, and rows of an angle and a level.

interface Entry {
  line: number;
  value: string;
}

interface NsmaCut extends Entry {
  announced?: number;
  samples: Sample[];
}

const MAX_CUTS = 200;
/** A cut that leaves out no more than this runs all the way round. */
const MAX_GAP_DEG = 15;
const BESIDE_DEG = 1e-3;

export const isNsma = (text: string): boolean => /^[ \t"]*PATCUT ?:/im.test(text);

function readEntries(text: string): { header: Map<string, Entry>; cuts: NsmaCut[] } {
  const header = new Map<string, Entry>();
  const cuts: NsmaCut[] = [];
  for (const { line, text: whole } of splitLines(text)) {
    const content = whole.replace(/!.*/, '').replaceAll('"', '').trim();
    const [, keyword, rest] = /^([A-Z][A-Z\d]{4,5}) ?:[,;\s]*(.*)$/i.exec(content) ?? [];
    const [key, cut] = [keyword?.toUpperCase(), cuts.at(-1)];
    const value = rest?.replace(/[,;\s]{1,200}$/, '');
    if (key === 'PATCUT') cuts.push({ line, value, samples: [] });
    else if (key === 'NUPOIN' && cut) cut.announced = readNumber(value, `line ${line}`);
    else if (key === 'GUNITS' && header.has(key))
      throw refuseLine(line, 'starts a second pattern; a file holds one');
    else if (key) header.set(key, { line, value });
    else if (cut && /\w/.test(content) && !header.has('ENDFIL')) cut.samples.push(readRow(content, line));
    if (cuts.length > MAX_CUTS) throw tooMany('cuts', MAX_CUTS, line);
  }
  return { header, cuts };
}

/** A third value is the phase. */
function readRow(content: string, line: number): Sample {
  const [angle, level = ''] = content.split(/[;\t]/.test(content) ? /[;\t]/ : / *, *| +/);
  const mark = /[;\t].*,|,.*[;\t]/.test(content) ? 'comma' : 'point';
  return {
    line,
    angleDeg: readNumber(angle, `line ${line}`, mark),
    level: readNumber(level, `line ${line}`, mark),
  };
}

function checkCount({ line, value, announced = 2, samples }: NsmaCut): void {
  checkAngles(samples);
  if (samples.length >= Math.max(2, announced)) return;
  throw refuseLine(
    samples.at(-1)?.line ?? line,
    `the cut ${quote(value)} on line ${line} announces ${announced} rows and has ${samples.length}, so the file may be cut short`,
  );
}

function endsOf(samples: Sample[]): [first: Sample, last: Sample] {
  const sorted = samples.toSorted((a, b) => a.angleDeg - b.angleDeg);
  return [sorted[0], sorted[sorted.length - 1]];
}

function isWhole(samples: Sample[]): boolean {
  const [first, last] = endsOf(samples);
  return last.angleDeg - first.angleDeg >= 360 - Math.max(MAX_GAP_DEG, 360 / Math.max(4, samples.length));
}

/** An envelope may give one side only, and a vertical cut only the front. Such a cut says nothing past its ends. */
function closeEnds(samples: Sample[]): Sample[] {
  if (isWhole(samples)) return samples;
  const [first, last] = endsOf(samples);
  return [
    { ...first, angleDeg: first.angleDeg - BESIDE_DEG, level: -Infinity },
    ...samples,
    { ...last, angleDeg: last.angleDeg + BESIDE_DEG, level: -Infinity },
  ];
}

/** The greatest of the gains at the bottom, middle and top of the band. */
function readGainDbi(header: Map<string, Entry>, unit: string): number | undefined {
  const gains = ['LWGAIN', 'MDGAIN', 'HGGAIN']
    .flatMap((key) => header.get(key) ?? [])
    .filter(({ value }) => value !== '')
    .map(({ line, value }) => readNumber(value, `line ${line}`, value.includes(',') ? 'comma' : 'point'));
  return gains.length === 0 || !/^DB[ID]$/.test(unit)
    ? undefined
    : Math.max(...gains) + (unit === 'DBD' ? DBI_PER_DBD : 0);
}

/** Every cut counts, whatever its frequency or polarisation, since a drone's may be any. */
export function readNsma(text: string, spec: PatternFileSpec): PatternFile {
  const { header, cuts } = readEntries(text);
  if (cuts.length === 0) throw refuseLine(1, 'has no line that starts with PATCUT');
  for (const cut of cuts) checkCount(cut);
  const lastLine = cuts.at(-1)?.samples.at(-1)?.line ?? 1;
  if (!header.has('ENDFIL'))
    throw refuseLine(lastLine, 'the file ends without ENDFIL, so it may be cut short');
  const isHalf = ({ samples }: NsmaCut): boolean =>
    endsOf(samples).every(({ angleDeg }, end) => Math.abs(angleDeg) === 180 * end);
  if (!cuts.some((cut) => isWhole(cut.samples) || isHalf(cut)))
    throw refuseLine(lastLine, 'no cut runs from the front of the antenna to its back');

  const { line, value: units } = header.get('GUNITS') ?? { line: cuts[0].line, value: '' };
  const [gainUnit, levelUnit] = units.toUpperCase().split(/ ?\/ ?/);
  if (!/^(DB[IDR]|LIN)$/.test(levelUnit) && spec.peakGainDbi === undefined)
    throw refuseLine(
      line,
      `expected GUNITS such as DBI/DBR, and found ${quote(units)}; or give antenna.pattern.peakGainDbi`,
    );
  // LIN is relative field strength.
  const levels = cuts.map(({ samples }) =>
    levelUnit === 'LIN'
      ? samples.map((sample) => ({ ...sample, level: 2 * dbFromLinear(Math.abs(sample.level)) }))
      : samples,
  );
  const highest = strongest(levels.flat()).level;
  const ownDbi = /^DB[ID]$/.test(levelUnit) ? highest + (levelUnit === 'DBD' ? DBI_PER_DBD : 0) : -Infinity;
  const headerDbi = readGainDbi(header, gainUnit) ?? -Infinity;
  // Relative levels above 0 dB are gain above that of the header.
  const peakGainDbi =
    spec.peakGainDbi ?? Math.max(ownDbi, headerDbi + (ownDbi > -Infinity ? 0 : Math.max(0, highest)));
  if (peakGainDbi === -Infinity)
    throw refuseLine(
      line,
      'the header has no MDGAIN in DBI or DBD, so the peak gain is unknown; give antenna.pattern.peakGainDbi',
    );

  const [lowMhz, highMhz] = ['LOWFRQ', 'HGHFRQ'].map((key) =>
    parseNumber(header.get(key)?.value ?? '', 'point'),
  );
  // A cut of another polarisation has a null on the boresight, so the strongest goes first.
  const byStrength = levels.toSorted((a, b) => strongest(b).level - strongest(a).level);
  return {
    name: header.get('MODNUM')?.value,
    cuts: faceForward(byStrength, spec.boresightDeg).map((cut) =>
      toCut(closeEnds(cut), peakGainDbi - highest),
    ),
    frequencyMhz: lowMhz && highMhz ? [lowMhz, highMhz] : undefined,
    warnings: [],
  };
}
