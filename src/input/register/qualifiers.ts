import { RAD_PER_DEG } from '../../base/units.js';
import { headingKey } from '../text/header.js';
import { plainTyping } from '../text/typing.js';

export type Quantity =
  'text' | 'coordinate' | 'part' | 'side' | 'grid' | 'angle' | 'length' | 'altitude' | 'gain' | 'frequency';

/** What a heading or a cell says about its numbers, besides what they are. */
export interface Qualifiers {
  /** A value in the scenario's unit is `scale` times the number, plus `offset`. */
  unit?: { name: string; scale: number; offset?: number };
  reference?: 'AMSL' | 'WGS84' | 'AGL';
  hemisphere?: string;
  /** Whether an angle is said to be in degrees and minutes, or in decimal degrees. */
  isSexagesimal?: boolean;
  datum?: string;
  /** Which of two angles in one cell comes first. */
  first?: 'lat' | 'lon';
}

type Words = [pattern: string, meaning: Qualifiers][];

const unit = (name: string, scale: number, offset?: number): Qualifiers => ({
  unit: { name, scale, offset },
});

const LENGTHS: Words = [
  ['met(?:re|er|ro)s?|metri|mtrs?|mts', unit('m', 1)],
  ['feet|foot|ft|fu(?:ss|ß)|piedi|pieds?|pies|pes|voet|fot', unit('ft', 0.3048)],
  ['inch(?:es)?|in$|zoll|pouces?', unit('in', 0.0254)],
  ['km', unit('km', 1000)],
  ['cm', unit('cm', 0.01)],
  ['mm', unit('mm', 0.001)],
  ['m(?!sl)', unit('m', 1)],
];
const DEGREES: Words = [['decimal|degrees?|deg|dec|dms|ddm|dd|d', {}]];
const NOTATIONS: Words = [
  ['d{1,3}m{1,2}s{1,2}|d{2,3}m{1,2}|dm$', { isSexagesimal: true }],
  ['decimal|dec|dd', { isSexagesimal: false }],
  ['radians?|rad', unit('rad', 1 / RAD_PER_DEG)],
  ['gon|grads|gradians?', unit('gon', 0.9)],
  ['degrees?|deg|d', {}],
];
const REFERENCES: Words = [
  ['amsl|asl|msl|egm96|navd88|above(?:mean)?sealevel', { reference: 'AMSL' }],
  ['wgs84|ellipsoid(?:al)?|hae', { reference: 'WGS84' }],
];
const ABOVE_GROUND: Words = [['agl|aboveground(?:level)?', { reference: 'AGL' }]];
const SIDES: Words = ['north', 'south', 'east', 'west'].map((side) => [
  side,
  { hemisphere: side[0].toUpperCase() },
]);
const DATUMS: Words = [
  ['wgs(?:19)?84', { datum: 'WGS84' }],
  ['nad(?:19)?83', { datum: 'NAD83' }],
  ['nad(?:19)?27', { datum: 'NAD27' }],
  ['etrs89', { datum: 'ETRS89' }],
  ['ed50', { datum: 'ED50' }],
];

const WORDS: Record<Quantity, Words> = {
  text: [],
  part: DATUMS,
  side: DATUMS,
  grid: [...LENGTHS, ...DATUMS, ...NOTATIONS.slice(0, -1), ...SIDES],
  coordinate: [
    ...DATUMS,
    ...NOTATIONS,
    ['latlon', { first: 'lat' }],
    ['lonlat', { first: 'lon' }],
    ...SIDES.map(([side, meaning]): Words[number] => [`${side}|${side[0]}`, meaning]),
  ],
  angle: [...DEGREES, ['true', {}]],
  length: [...LENGTHS, ...ABOVE_GROUND],
  altitude: [...REFERENCES, ...LENGTHS],
  gain: [
    // A half-wave dipole has 2.15 dBi.
    ['dbd', unit('dBd', 1, 2.15)],
    ['dbi?', unit('dBi', 1)],
  ],
  frequency: [
    ['ghz', unit('GHz', 1e3)],
    ['mhz', unit('MHz', 1)],
    ['khz', unit('kHz', 1e-3)],
    ['hz', unit('Hz', 1e-6)],
  ],
};

/** The unit that is taken when nothing names one. */
export const USUAL_UNITS: Partial<Record<Quantity, string>> = {
  length: 'm',
  altitude: 'm',
  gain: 'dBi',
  frequency: 'MHz',
};

/** Reads the end of a heading's key, such as `ftamsl`. Anything unknown in it gives `undefined`. */
export const readQualifiers = (key: string, quantity: Quantity): Qualifiers | undefined =>
  readWords(key, WORDS[quantity]);

function readWords(key: string, words: Words): Qualifiers | undefined {
  const qualifiers: Qualifiers = {};
  for (let rest = key; rest !== ''; ) {
    const word = words
      .map(([pattern, meaning]) => ({ text: new RegExp(`^(?:in)?(?:${pattern})`).exec(rest)?.[0], meaning }))
      .find(({ text }) => text !== undefined);
    const clashes = ([kind, value]: [string, unknown]): boolean =>
      kind in qualifiers && qualifiers[kind as keyof Qualifiers] !== value;
    if (!word?.text || Object.entries(word.meaning).some(clashes)) return undefined;
    Object.assign(qualifiers, word.meaning);
    rest = rest.slice(word.text.length);
  }
  return qualifiers;
}

/** What the last words of any heading say: for columns that the user has mapped. */
export function findQualifiers(heading: string, quantity: Quantity): Qualifiers {
  const words = heading
    .slice(-80)
    .replace(/([a-z])(?=[A-Z][a-z]|M$)/g, '$1 ')
    .toLowerCase()
    .split(/[^a-z\d]+/);
  for (let first = 0; first < words.length; first++) {
    const qualifiers = readQualifiers(words.slice(first).join(''), quantity);
    if (qualifiers) return qualifiers;
  }
  return {};
}

const LONGEST_UNIT = 24;
const MARKS: Record<string, string> = { "'": 'ft', '′': 'ft', '"': 'in', '″': 'in' };

/** What a cell of a column of units says, such as `ft` or `m AMSL`. A height may name a datum that it cannot have. */
export function readUnitCell(cell: string, quantity: Quantity): Qualifiers | undefined {
  if (cell.length > LONGEST_UNIT) return undefined;
  const key = Object.hasOwn(MARKS, cell) ? MARKS[cell] : headingKey(cell);
  const isHeight = quantity === 'length' || quantity === 'altitude';
  const read = readWords(key, isHeight ? [...REFERENCES, ...ABOVE_GROUND, ...LENGTHS] : WORDS[quantity]);
  return read && (read.unit || read.reference || 'isSexagesimal' in read || /^deg/.test(key))
    ? read
    : undefined;
}

/** Whether a decimal could be degrees, minutes and seconds run together, as 50.1950 is 50° 19′ 50″ in surveying. */
export const couldBePacked = (text: string): boolean =>
  /^[-+]?\d{1,3}[.,](?=\d*[1-9])[0-5](\d([0-5]\d*)?)?$/.test(plainTyping(text));
