export type Quantity =
  'text' | 'coordinate' | 'part' | 'grid' | 'angle' | 'length' | 'altitude' | 'gain' | 'frequency';

/** What a heading or a cell says about its numbers, besides what they are. */
export interface Qualifiers {
  /** A value in the scenario's unit is `scale` times the number, plus `offset`. */
  unit?: { name: string; scale: number; offset?: number };
  reference?: 'AMSL' | 'WGS84';
  hemisphere?: string;
  datum?: string;
  /** Which of two angles in one cell comes first. */
  first?: 'lat' | 'lon';
}

type Words = [pattern: string, meaning: Qualifiers][];

const unit = (name: string, scale: number, offset?: number): Qualifiers => ({
  unit: { name, scale, offset },
});

const LENGTHS: Words = [
  ['metres?|meters?', unit('m', 1)],
  ['feet|foot|ft', unit('ft', 0.3048)],
  ['cm', unit('cm', 0.01)],
  ['m(?!sl)', unit('m', 1)],
];
const DEGREES: Words = [['decimal|degrees?|deg|dec|dms|ddm|dd|d', {}]];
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
  grid: [...LENGTHS.map(([pattern]): Words[number] => [pattern, {}]), ...DATUMS],
  coordinate: [
    ...DATUMS,
    ...DEGREES,
    ['latlon', { first: 'lat' }],
    ['lonlat', { first: 'lon' }],
    ['north|n', { hemisphere: 'N' }],
    ['south|s', { hemisphere: 'S' }],
    ['east|e', { hemisphere: 'E' }],
    ['west|w', { hemisphere: 'W' }],
  ],
  angle: [...DEGREES, ['true', {}]],
  length: [...LENGTHS, ['agl|aboveground(?:level)?', {}]],
  altitude: [
    ['amsl|asl|msl|egm96|navd88|above(?:mean)?sealevel', { reference: 'AMSL' }],
    ['wgs84|ellipsoid(?:al)?|hae', { reference: 'WGS84' }],
    ...LENGTHS,
  ],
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
export function readQualifiers(key: string, quantity: Quantity): Qualifiers | undefined {
  const qualifiers: Qualifiers = {};
  for (let rest = key; rest !== ''; ) {
    const word = WORDS[quantity]
      .map(([pattern, meaning]) => ({ text: new RegExp(`^(?:in)?(?:${pattern})`).exec(rest)?.[0], meaning }))
      .find(({ text }) => text !== undefined);
    // `mm` is not metres twice.
    if (!word?.text || Object.keys(word.meaning).some((kind) => kind in qualifiers)) return undefined;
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
