import { isRecord } from '../../../../src/input/text/json.js';
import { LIMIT_TITLES, NAMED_CRITERIA, NAMED_LIMITS } from '../../../../src/radio/limits.js';
import { type Entry, has, kinds, number, type Read, slider, typeIs, type Way, when } from './entry.js';

const CRITERIA = 'protection.criteria';
const CRITERION = { dbmPerMhz: -125, percentOfTime: 20 };

const byName = (names: object, path: string): Record<string, Way> =>
  Object.fromEntries(
    Object.keys(names).map((name) => [
      name,
      [LIMIT_TITLES[name as keyof typeof LIMIT_TITLES], { [path]: name }],
    ]),
  );

const hasOwnCriteria = (read: Read): boolean => Array.isArray(read(CRITERIA));

/** A limit that may be given by name, as a level, or against the noise. */
function limit(name: 'mean' | 'single', label: string, short: string): Entry[] {
  const [named, level, fraction] = [name, `${name}DbmPerMhz`, 'eliminatedFraction'].map(
    (key) => `protection.${key}`,
  );
  const isMean = name === 'mean';
  const current = (read: Read): string => {
    if (read(named) !== undefined) return isRecord(read(named)) ? 'noise' : String(read(named));
    if (read(level) !== undefined) return 'level';
    return isMean && read(fraction) !== undefined ? 'fraction' : '';
  };
  const ways: Record<string, Way> = {
    '': ['No limit', {}],
    ...byName(NAMED_LIMITS, named),
    level: ['A level in dBm/MHz', { [level]: -125 }],
    noise: ['A ratio to the noise (I/N)', { [named]: { iOverNDb: -10, noiseTemperatureK: 120 } }],
    ...(isMean && { fraction: ['A share of the interference to remove', { [fraction]: 0.9 }] }),
  };
  return [
    {
      control: 'way',
      path: named,
      label,
      ways,
      current,
      keys: [named, level, ...(isMean ? [fraction] : [])],
    },
    number(level, `${short} level (dBm/MHz)`, { ...slider(-160, -90), kept: true, when: has(level) }),
    ...when(
      (read) => current(read) === 'noise',
      number(`${named}.iOverNDb`, `${short} I/N (dB)`),
      number(`${named}.noiseTemperatureK`, `${short} noise (K)`),
    ),
    ...(isMean
      ? [
          number(fraction, 'Share to remove', {
            ...slider(0.01, 0.99, 0.01),
            kept: true,
            when: has(fraction),
          }),
        ]
      : []),
  ];
}

export const LIMITS: Entry[] = [
  {
    control: 'way',
    path: CRITERIA,
    label: 'Criteria',
    hint: 'levels that all drones together may pass only for a share of the time',
    also: ['protection'],
    keys: [CRITERIA],
    ways: {
      '': ['None', {}],
      ...byName(NAMED_CRITERIA, CRITERIA),
      own: ["This link's own", { [CRITERIA]: [CRITERION] }],
    },
    current: (read) => (hasOwnCriteria(read) ? 'own' : String(read(CRITERIA) ?? '')),
  },
  {
    control: 'list',
    path: CRITERIA,
    label: 'Own criteria',
    noun: 'criterion',
    newRow: CRITERION,
    row: [
      number('percentOfTime', 'Share of the time (%)'),
      number('dbmPerMhz', 'Level (dBm/MHz)'),
      number('iOverNDb', 'Or I/N (dB)'),
      number('noiseTemperatureK', 'System noise (K)'),
    ],
    when: hasOwnCriteria,
  },
  ...limit('single', 'Limit on one drone', 'One-drone'),
  ...limit('mean', 'Limit on the mean', 'Mean'),
  kinds('propagation', 'Propagation', {
    'free-space': ['Free space: nothing shields'],
    'itu-p452': ['ITU-R P.452: hills and the horizon shield'],
    'power-law': ['A power law', { exponent: 2 }],
  }),
  ...when(
    typeIs('propagation', 'itu-p452'),
    number('propagation.deltaN', 'Refractivity lapse (N/km)', { placeholder: '45' }),
    number('propagation.n0', 'Sea-level refractivity (N)', { placeholder: '325' }),
    number('propagation.seaFraction', 'Share over water', { placeholder: '0' }),
    number('propagation.maxShieldingDb', 'Shielding cap (dB)', { placeholder: 'none' }),
  ),
  ...when(
    typeIs('propagation', 'power-law'),
    number('propagation.exponent', 'Exponent'),
    number('propagation.referenceLossDb', 'Loss at 1 m (dB)', { placeholder: '0' }),
  ),
];
