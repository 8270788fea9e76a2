import { DISH_PATTERNS } from '../../../../src/radio/patterns/table.js';
import { choice, type Entry, kinds, number, plain, type Read, slider, typeIs, when } from './entry.js';

const [PATTERN, POINTING] = ['antenna.pattern', 'antenna.pointing'];
const STANDING = `${POINTING}.standingZone`;

/** A satellite on the station's own meridian, which is the one that stands highest. */
export const overheadLonDeg = (read: Read): number => Math.round(Number(read('station.lonDeg') ?? 0));

const STANDING_KINDS: Parameters<typeof kinds>[2] = {
  geostationary: ['At a geostationary satellite', (read) => ({ longitudeDeg: overheadLonDeg(read) })],
  fixed: ['In one direction', { azimuthDeg: 180, elevationDeg: 30 }],
  tracking: ['Anywhere in the sky', { minElevationDeg: 5 }],
};

const direction = (path: string, name = (label: string): string => label): Entry[] => [
  ...when(
    typeIs(path, 'geostationary'),
    number(`${path}.longitudeDeg`, name('Satellite longitude (° east)'), slider(-180, 180)),
  ),
  ...when(
    typeIs(path, 'fixed'),
    number(`${path}.azimuthDeg`, name('Azimuth (°)'), slider(0, 360)),
    number(`${path}.elevationDeg`, name('Elevation (°)'), slider(0, 90)),
  ),
  ...when(
    typeIs(path, 'tracking', 'passes'),
    number(`${path}.minElevationDeg`, name('Lowest elevation (°)'), slider(0, 90)),
  ),
];

const diameterOf = (read: Read): object => ({ diameterM: read(`${PATTERN}.diameterM`) ?? 4.5 });
const isDish = typeIs(PATTERN, ...Object.keys(DISH_PATTERNS));
const isMeasured = typeIs(PATTERN, 'file');
const hasAperture = (read: Read): boolean => isDish(read) || isMeasured(read);

export const DISH: Entry[] = [
  ...when(hasAperture, number(`${PATTERN}.diameterM`, 'Diameter (m)', slider(0.6, 35, 0.1))),
  number('receiver.frequencyMhz', 'Frequency (MHz)'),
  number('receiver.bandwidthMhz', 'Bandwidth (MHz)'),
  kinds(POINTING, 'Pointing', {
    ...STANDING_KINDS,
    passes: ['At satellites as they pass', { minElevationDeg: 5 }],
  }),
  ...when(
    typeIs(POINTING, 'passes'),
    plain('elements', `${POINTING}.tlePath`, 'Orbital elements', { hint: 'TLE or OMM' }),
    plain('satellites', `${POINTING}.satellites`, 'Satellites'),
  ),
  ...direction(POINTING),
  ...when(
    typeIs(POINTING, 'passes'),
    plain('time', `${POINTING}.from`, 'Passes from', {
      hint: 'left empty, the server keeps the schedule running from now',
    }),
    plain('time', `${POINTING}.to`, 'Passes until'),
    number(`${POINTING}.timingErrorSeconds`, 'Timing error (s)', { placeholder: '2' }),
    number(`${POINTING}.sliceSeconds`, 'Longest time slice (s)', { placeholder: 'a whole pass' }),
    number(`${POINTING}.maxElementAgeDays`, 'Oldest elements (days)', { placeholder: '7' }),
    kinds(STANDING, 'Pointing between passes', { '': ['Not protected'], ...STANDING_KINDS }),
    ...direction(STANDING, (label) => `Standing ${label.toLowerCase()}`),
  ),
  number('antenna.pointingErrorDeg', 'Pointing error (°)', { placeholder: '0' }),
  kinds(PATTERN, 'Pattern', {
    ...Object.fromEntries(
      Object.entries(DISH_PATTERNS).map(([type, { title }]) => [type, [title, diameterOf]]),
    ),
    file: ['Measured, from a file'],
    ula: ['A uniform linear array', { elements: 8, spacingWavelengths: 0.5 }],
  }),
  ...when(
    isMeasured,
    plain('file', `${PATTERN}.path`, 'Pattern file', { hint: 'MSI/Planet, or cuts as CSV or text' }),
    choice(`${PATTERN}.levels`, 'Levels in the file', {
      '': 'As its header says',
      dbi: 'Gain in dBi',
      db: 'dB from the peak',
      'loss-db': 'Loss in dB',
      power: 'Power ratio',
      field: 'Field ratio',
    }),
    number(`${PATTERN}.boresightDeg`, 'Boresight in the file (°)', { placeholder: 'at the peak' }),
  ),
  ...when(hasAperture, number(`${PATTERN}.peakGainDbi`, 'Peak gain (dBi)', { placeholder: 'worked out' })),
  ...when(isDish, number(`${PATTERN}.efficiency`, 'Aperture efficiency', { placeholder: 'worked out' })),
  ...when(
    typeIs(PATTERN, 'ula'),
    number(`${PATTERN}.elements`, 'Array elements'),
    number(`${PATTERN}.spacingWavelengths`, 'Spacing (wavelengths)'),
  ),
];
