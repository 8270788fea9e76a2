import { expect, test } from 'vitest';
import { toBlenderZone } from '../../src/publish/blender/fences.js';
import { geofenceOf, passesOf, prismOf } from '../formats/utm/made-up.js';

const WHEN = { nowMs: Date.parse('2027-01-01T06:00:00Z'), days: 30 };
const propertiesOf = (geofence) =>
  toBlenderZone(geofence, WHEN).fences.map(({ collection }) => collection.features[0].properties);

test('publishes a permanent zone from before now for the days asked, under a name that fits', () => {
  expect(
    propertiesOf(geofenceOf({ name: 'x'.repeat(80), prisms: [prismOf({ fromSurface: true })] })),
  ).toEqual([
    {
      name: expect.stringMatching(/^x{26}… \[bf .{17}\]$/),
      lower_limit: -1000,
      upper_limit: 241,
      start_time: '2026-12-31T00:00:00.000Z',
      end_time: '2027-02-01T00:00:00.000Z',
    },
  ]);
});

test('keeps passes still to come in force for the whole period, since Blender misses short fences', () => {
  const at = (time) => `2027-01-01T${time}:00.000Z`;
  const geofence = passesOf(
    [at('00:00'), at('23:00')],
    [
      [at('01:00'), at('01:10')],
      [at('09:00'), at('09:10')],
    ],
  );
  geofence.prisms[0].upperEllipsoidM = 500;
  expect(propertiesOf(geofence)).toMatchObject([
    { upper_limit: 241, start_time: at('00:00'), end_time: at('23:00') },
  ]);
});

test('makes a fence of unknown ground height flat, and says when the highest ground would outgrow it', () => {
  const unknown = (upperEllipsoidM) =>
    geofenceOf({ station: { groundKnown: false }, prisms: [prismOf({ upperEllipsoidM })] });
  expect(propertiesOf(unknown(300))).toMatchObject([{ lower_limit: -1000, upper_limit: 9300 }]);
  expect(toBlenderZone(unknown(300), WHEN).warnings.join()).not.toContain('only if');
  expect(propertiesOf(unknown(3000))).toMatchObject([{ lower_limit: -1000, upper_limit: 9999 }]);
  expect(toBlenderZone(unknown(3000), WHEN).warnings.join()).toContain('ground is below 6999 m');
});

test('refuses a fence that Blender would cut short', () => {
  expect(() => propertiesOf(geofenceOf({ prisms: [prismOf({ upperAmslM: 9960 })] }))).toThrow('up to 9999 m');
});
