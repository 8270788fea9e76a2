import { MASKS } from '../../../../src/radio/emission.js';
import { type Entry, kinds, number, plain, type Read, slider, typeIs, type Way, when } from './entry.js';

const [EMISSION, DENSITY] = ['drones.emission', 'drones.density'];
const MASK = `${EMISSION}.mask`;

const hasOwnMask = (read: Read): boolean => Array.isArray(read(MASK));
const namedMasks = Object.entries(MASKS).map(([name, { channelMhz }]): [string, Way] => [
  name,
  [`LTE, ${channelMhz} MHz channel`, { [MASK]: name }],
]);

const perKm3 = number('perKm3', 'Drones per km³');
const heights = plain('span', 'heightAglM', 'Heights above the ground (m)');
const SECTOR = { azimuthDeg: [0, 90], perKm3: 1 };
const LAYER = { heightAglM: [0, 120], perKm3: 1 };
const AREA = { perKm3: 1 };
const elsewhere = (read: Read): object => ({
  otherwisePerKm3: read(`${DENSITY}.perKm3`) ?? read(`${DENSITY}.otherwisePerKm3`) ?? 0.05,
});

const list = (key: string, label: string, noun: string, newRow: object, ...row: Entry[]): Entry => ({
  control: 'list',
  path: `${DENSITY}.${key}`,
  label,
  noun,
  newRow,
  row,
  hint: 'where they overlap, the first counts',
  when: typeIs(DENSITY, key),
});

export const DRONES: Entry[] = [
  kinds(DENSITY, 'Traffic', {
    uniform: ['The same everywhere', { perKm3: 0.05 }],
    areas: ['In areas on the map', (read) => ({ areas: [AREA], ...elsewhere(read) })],
    layers: ['By height', (read) => ({ layers: [LAYER], ...elsewhere(read) })],
    sectors: ['By direction from the dish', (read) => ({ sectors: [SECTOR], ...elsewhere(read) })],
  }),
  ...when(
    typeIs(DENSITY, 'uniform'),
    number(`${DENSITY}.perKm3`, 'Drones per km³', {
      hint: "a preset's traffic is only an example",
      half: false,
    }),
  ),
  list(
    'areas',
    'Traffic areas',
    'area',
    AREA,
    plain('outline', 'geometry', 'Outline', { also: ['path'] }),
    perKm3,
    heights,
  ),
  list('layers', 'Traffic by height', 'band', LAYER, heights, perKm3),
  list(
    'sectors',
    'Traffic sectors',
    'sector',
    SECTOR,
    plain('span', 'azimuthDeg', 'Azimuths (°)'),
    plain('span', 'elevationDeg', 'Elevations (°)'),
    perKm3,
  ),
  ...when(
    typeIs(DENSITY, 'areas', 'layers', 'sectors'),
    number(`${DENSITY}.otherwisePerKm3`, 'Drones per km³ elsewhere', { half: false }),
  ),
  kinds(EMISSION, 'Emission', {
    mask: ['Leaks from the next band', { mask: 'lte-10mhz', guardBandMhz: 10 }],
    flat: ["A known level in the station's band", { dbmPerMhz: -30 }],
  }),
  ...when(
    typeIs(EMISSION, 'flat'),
    number(`${EMISSION}.dbmPerMhz`, 'Emitted level (dBm/MHz)', slider(-70, 0)),
  ),
  ...when(
    typeIs(EMISSION, 'mask'),
    number(`${EMISSION}.guardBandMhz`, 'Guard band (MHz)', slider(0, 30, 0.5)),
    {
      control: 'way',
      path: MASK,
      label: 'Mask',
      keys: [MASK],
      ways: {
        ...Object.fromEntries(namedMasks),
        own: ['A table of my own', { [MASK]: [{ fromMhz: 0, dbmPerMhz: -13 }] }],
      },
      current: (read) => (hasOwnMask(read) ? 'own' : String(read(MASK))),
    },
    {
      control: 'list',
      path: MASK,
      label: 'Steps of the mask',
      noun: 'step',
      newRow: { dbmPerMhz: -30 },
      row: [
        number('fromMhz', 'From offset (MHz)'),
        number('dbmPerMhz', 'Level (dBm/MHz)'),
        number('dbm', 'Or level (dBm)'),
        number('measuredInKhz', 'Measured in (kHz)'),
      ],
      when: hasOwnMask,
    },
    number(`${EMISSION}.blocks`, 'Resource blocks', { placeholder: '1' }),
    number(`${EMISSION}.blockMhz`, 'Block width (MHz)', { placeholder: 'the channel' }),
  ),
];
