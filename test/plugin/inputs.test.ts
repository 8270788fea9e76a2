import { expect, test } from 'vitest';
import { readPosition } from '../../plugin/app/editor/position.js';
import { readSettings } from '../../plugin/app/mission/settings.js';
import { resolveTiles } from '../../src/server/app/settings.js';

test.each([
  '-33.5, 18.25',
  '-33.5,18.25',
  '(−33.5 18.25)',
  '-33,5; 18,25',
  '-33,5 18,25',
  '33°30′S 18°15′E',
  '33 30 00 S 18 15 00 E',
  'S33 30 E18 15',
  '18.25E, 33.5S',
])('the pasted position %s is read', (text) => {
  expect(readPosition(text)).toEqual({ latDeg: -33.5, lonDeg: 18.25 });
});

test.each(['', '50.3', '95, 8', '50N 8N', '1, 2, 3', 'here, there'])('"%s" is no position', (text) => {
  expect(() => readPosition(text)).toThrow(expect.objectContaining({ name: 'InputError' }));
});

test("a mission's start is UTC unless it says otherwise, and must be a real date", () => {
  for (const startMs of ['2027-03-01 14:30', '2027-03-01T15:30:00+01:00'])
    expect(readSettings({ startMs })).toEqual({ startMs: Date.UTC(2027, 2, 1, 14, 30) });
  expect(() => readSettings({ startMs: '2027-02-30 14:30' })).toThrow(/start.*expected a date/);
});

test('the base map is OpenStreetMap with its credit, unless it is off or replaced', () => {
  expect(resolveTiles({})).toMatchObject({
    url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
    attribution: '© OpenStreetMap contributors',
  });
  const tileUrl = 'https://tiles.example.org/{z}/{x}/{y}.png';
  expect(resolveTiles({ offline: 'false', tileUrl }).url).toBe(tileUrl);
  expect(resolveTiles({ offline: '1', tileUrl })).toBeNull();
  for (const bad of ['https://{s}.example.org/{z}/{x}/{y}.png', 'https://tiles.example.org/map.png'])
    expect(() => resolveTiles({ tileUrl: bad })).toThrow(/--tile-url/);
});
