import { InputError, inFile } from '../../base/errors.js';
import type { Pattern } from '../../radio/pattern.js';
import { patternFromCuts } from '../../radio/patterns/cuts.js';
import { decodeText } from '../text/decode.js';
import { checkSize, tooMany } from '../text/limits.js';
import { quote } from '../text/typing.js';
import { readMeasured } from './measured.js';
import { isMsi, readMsi } from './msi.js';
import { isNsma, readNsma } from './nsma.js';
import type { PatternFile } from './samples.js';
import type { PatternFileSpec } from './spec.js';

const MAX_BYTES = 8 * 2 ** 20;
const MAX_SAMPLES = 100_000;
/** How far the receiver may be from the pattern's frequency before that deserves a warning. */
const FREQUENCY_TOLERANCE = 0.1;

const OTHER_FORMATS: [name: string, mark: RegExp][] = [
  ['an XML file', /^\s*<(\?xml|\w+[\s>])/],
  ['a JSON file', /^\s*(\{|\[\s*[{[])/],
  ['a far field from FEKO', /^##File Type: *Far field/im],
  ['a far-field source from CST', /^\/\/ CST Farfield Source/im],
  ['the output of NEC', /- RADIATION PATTERNS -/],
  ['an EDX pattern', /^'.*' *,.*\n[\s\S]*^999\b/m],
  ['a list of levels without angles, as Radio Mobile writes', /^(?: *-?\d+(?:\.\d+)? *\r?\n){360}/],
];
const MARKED_LENGTH = 2 ** 15;

function readCuts(text: string, spec: PatternFileSpec): PatternFile {
  if (isNsma(text) && spec.levels === undefined) return readNsma(text, spec);
  if (isMsi(text)) {
    if (spec.levels === undefined) return readMsi(text, spec);
    throw new InputError({ reason: 'is an MSI file, which holds losses; remove antenna.pattern.levels' });
  }
  try {
    return readMeasured(text, spec);
  } catch (error) {
    const other = OTHER_FORMATS.find(([, mark]) => mark.test(text.slice(0, MARKED_LENGTH)))?.[0];
    if (!other || !(error instanceof InputError)) throw error;
    throw new InputError({
      reason: `is ${other}, which is not read. Export it as MSI/Planet, as NSMA, or as CSV of angles and levels`,
    });
  }
}

/** Reads an MSI/Planet file, an NSMA file or measured cuts, told apart by their content. */
export function readPatternFile(
  bytes: Uint8Array,
  spec: PatternFileSpec,
  receiverMhz: number,
): Promise<Pattern> {
  return inFile(spec.path, () => {
    checkSize(bytes.length, MAX_BYTES);
    const { name, cuts, frequencyMhz, warnings } = readCuts(decodeText(bytes), spec);
    if (cuts.flat().length > MAX_SAMPLES) throw tooMany('levels', MAX_SAMPLES);
    const pattern = patternFromCuts(cuts);
    if (!(pattern.peakGainDbi >= -30 && pattern.peakGainDbi <= 100)) {
      throw new InputError({ reason: `has a peak gain of ${pattern.peakGainDbi} dBi; expected -30 to 100` });
    }
    const [fromMhz, toMhz] = frequencyMhz ?? [0, Infinity];
    if (
      receiverMhz < fromMhz * (1 - FREQUENCY_TOLERANCE) ||
      receiverMhz > toMhz * (1 + FREQUENCY_TOLERANCE)
    ) {
      const band = fromMhz === toMhz ? fromMhz : `${fromMhz} to ${toMhz}`;
      warnings.push(`The pattern file is for ${band} MHz, and the receiver is at ${receiverMhz} MHz.`);
    }
    const count = cuts.length === 1 ? 'one cut' : `${cuts.length} cuts`;
    return {
      ...pattern,
      description: `Envelope of ${count} in ${spec.path}${name ? `, ${quote(name)}` : ''}`,
      warnings,
    };
  });
}
