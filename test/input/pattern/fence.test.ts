import { expect, test } from 'vitest';
import { solveScenario } from '../../../src/index.js';
import { pointsOutside } from '../../support/inside.js';
import { forbiddenPoints } from '../../support/link-budget.js';
import { sharedPath, testWith } from '../../support/needs.js';
import { referenceScenario } from '../../support/samples.js';

const build = (pattern, changes = {}) =>
  solveScenario(
    {
      ...referenceScenario('wallops'),
      antenna: { pattern, pointing: { type: 'fixed', azimuthDeg: 130, elevationDeg: 25 } },
      ...changes,
    },
    { folder: sharedPath('data/radio/patterns'), layers: 2, maxVertices: 150 },
  );

function expectContainment({ zones, geofence }) {
  const points = forbiddenPoints(zones[0], 600);
  expect(points).toHaveLength(600);
  expect(pointsOutside(geofence.prisms, points)).toEqual([]);
}

for (const [path, peakGainDbi] of [
  ['AMB4520R8v06_1845_M45_04T_y1.msi'],
  ['LTE-L_1960MHz_P1.txt'],
  ['anonymous.msi'],
  ['pattern_sband_gs_phi0.txt', 25.7],
]) {
  testWith('shared')(`${path} builds a fence that holds its zone`, async () =>
    expectContainment(await build({ type: 'file', path, peakGainDbi })),
  );
}

testWith('shared')('a file with only a header builds none', () =>
  expect(build({ type: 'file', path: 'header-only.msi' })).rejects.toThrow(/header-only.msi: line 2: /),
);

test('the fence holds the lobe that RA.1631 has again from 80° to 120°', async () => {
  const airspace = { rangeM: 3000, ceilingAglM: 3000 };
  expectContainment(await build({ type: 'itu-ra1631', diameterM: 25 }, { airspace }));
});

test('the fence holds a lobe of a measured cut that is narrower than any cell', async () => {
  const rows = Array.from(
    { length: 1801 },
    (_, tenth) => `${tenth / 10},${tenth === 403 ? 19 : Math.max(0, 20 - tenth / 10)}`,
  );
  const built = await build(
    { type: 'file', path: 'spike.csv' },
    { airspace: { rangeM: 30_000 }, files: { 'spike.csv': `angle,dBi\n${rows.join('\n')}` } },
  );
  const { frame } = built.zones[0].airspace;
  // Friis, for the spike's 19 dBi.
  const rangeM = 0.999 * (299.792458 / 1686.6 / (4 * Math.PI)) * 10 ** ((-30 + 19 + 125.26) / 20);
  const tip = frame.geodeticFromSpherical({ azimuthDeg: 130, elevationDeg: 65.3, rangeM });
  expect(pointsOutside(built.geofence.prisms, [tip])).toEqual([]);
});
