import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { climateOf } from '../../src/radio/p452/climate.js';
import { p452Path } from '../../src/radio/p452/loss.js';
import { sharedPath, testWith } from '../support/needs.js';

const sphere = new geographiclib.Geodesic.Geodesic(6371, 0);
/** A row does not state the gas attenuation for troposcatter, but its loss holds it. */
const scatterGas = (row, dryDb) => (row.Lbs - dryDb) / row.dtot;

function pathOf(row, points, scatterGasDbPerKm) {
  const number = (heading) => Number(row[heading]);
  const frequencyGhz = number('f (GHz)');
  const rangeKm = Math.hypot(row.dtot, (row.hts - row.hrs) / 1000);
  const [lat, lon] = [number('phit_n (deg)'), number('phit_e (deg)')];
  const { azi1 } = sphere.Inverse(lat, lon, number('phir_n (deg)'), number('phir_e (deg)'));
  const climate = climateOf({
    latDeg: sphere.Direct(lat, lon, azi1, row.dtot / 2).lat2,
    deltaN: row.DN,
    n0: row.N0,
    seaFraction: row.omega,
    longestLandKm: row.dtm,
    longestInlandKm: row.dlm,
  });
  expect(climate.anomalousPercent).toBeCloseTo(row.b0, 4);
  return p452Path({
    profile: {
      distancesKm: points.map(([distanceKm]) => distanceKm),
      groundAmslM: points.map(([, heightM]) => heightM),
      firstAntennaAmslM: row.hts,
      secondAntennaAmslM: row.hrs,
    },
    climate,
    frequencyGhz,
    polarisation: number('pol (1-h/2-v)') === 1 ? 'horizontal' : 'vertical',
    bothGainsDbi: number('Gt (dBi)') + number('Gr (dBi)'),
    coastsKm: [number('dct (km)'), number('dcr (km)')],
    gasDbPerKm: (row.Lbfsg - 92.4 - 20 * Math.log10(frequencyGhz * rangeKm)) / rangeKm,
    scatterGasDbPerKm,
  });
}

testWith('shared')("every one of the ITU's validation cases is matched within 0.01 dB", () => {
  const read = (path, options) =>
    parse(readFileSync(sharedPath(`data/radio/p452/${path}`)), { cast: true, trim: true, ...options });
  // Gas attenuation depends on frequency and weather alone. So troposcatter's is taken from the first row
  // that has them, and must then fit every other row, on other profiles and at other shares of time.
  const scatterGasByWeather = new Map();
  let [cases, fitted] = [0, 0];
  const rows = readdirSync(sharedPath('data/radio/p452/results'))
    .flatMap((name) => read(`results/${name}`, { columns: true }).map((row) => ({ ...row, name })))
    .sort((a, b) => b.dtot - a.dtot);
  const profiles = new Map();
  for (const row of rows) {
    if (!profiles.has(row.name))
      profiles.set(row.name, read(`profiles/${row.name.replace('result', 'profile')}`, { from: 2 }));
    const points = profiles.get(row.name);
    const percent = row['p (%)'];
    const weather = [row['f (GHz)'], row['press (hPa)'], row['temp (deg C)']].join();
    if (!scatterGasByWeather.has(weather)) {
      const gasDbPerKm = scatterGas(row, pathOf(row, points, 0).lossesAt(percent).troposcatterDb);
      expect(gasDbPerKm).toBeGreaterThan(0);
      scatterGasByWeather.set(weather, gasDbPerKm);
      fitted++;
    }
    const path = pathOf(row, points, scatterGasByWeather.get(weather));
    const losses = path.lossesAt(percent);
    const expected = {
      basicDb: row.Lb,
      lineOfSightDb: row.Lb0p,
      diffractionDb: row.Ldp,
      troposcatterDb: row.Lbs,
      ductingDb: row.Lba,
    };
    for (const [name, valueDb] of Object.entries(expected)) {
      expect(Math.abs(losses[name] - valueDb), `${row.name}, ${weather}, ${percent} %: ${name}`).toBeLessThan(
        0.01,
      );
    }
    expect(path.arrivalElevationRad * 1000).toBeCloseTo(row.theta_t, 4);
    expect(path.hidden).toBe(row.path === 'Trans-Horizon');
    cases++;
  }
  expect(cases).toBe(210);
  expect(fitted).toBeLessThan(cases / 4);
});

// From a separate implementation that matches the ITU's cases: a ridge of 100 m at 2 km, on a path of 10 km.
test.each([
  [30, 50, 40.26, 198.152, 263.101, 157.269],
  [30, 20, 40.234, 192.853, 220.562, 156.589],
  [120, 20, 38.177, 186.407, 195.383, 154.532],
  [120, 0.0094, 38.149, 166.344, 154.676, 149.034],
  [460, 20, 13.238, 162.072, 172.75, 129.602],
  [1000, 0.0094, 0, 141.694, 114.098, 110.928],
])('a drone at %d m behind a ridge, for %d %% of the time', (heightM, percent, ...expectedDb) => {
  const distancesKm = Array.from({ length: 101 }, (_, index) => index / 10);
  const path = p452Path({
    profile: {
      distancesKm,
      groundAmslM: distancesKm.map((km) => 100 + Math.max(0, 100 * (1 - Math.abs(km - 2) / 0.5))),
      firstAntennaAmslM: 110,
      secondAntennaAmslM: 100 + heightM,
    },
    climate: climateOf({
      latDeg: 50,
      deltaN: 45,
      n0: 325,
      seaFraction: 0,
      longestLandKm: 10,
      longestInlandKm: 10,
    }),
    frequencyGhz: 1.7,
    polarisation: 'vertical',
  });
  const { diffractionDb, troposcatterDb, ductingDb, basicDb } = path.lossesAt(percent);
  expect([diffractionDb, troposcatterDb, ductingDb, basicDb]).toEqual(
    expectedDb.map((db) => expect.closeTo(db, 2)),
  );
  expect(path.arrivalElevationRad * 1000).toBeCloseTo(heightM < 1000 ? 44.858 : 98.124, 2);
});
