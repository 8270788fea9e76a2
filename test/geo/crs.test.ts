import { execFileSync } from 'node:child_process';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { parseScenario } from '../../src/index.js';
import { resolvePosition } from '../../src/input/scenario/station.js';
import { testWith } from '../support/needs.js';
import { referenceScenario } from '../support/samples.js';

const locate = (position) => {
  const station = { ...position, groundM: 0, groundReference: 'AMSL', antennaHeightM: 5 };
  return resolvePosition(parseScenario({ ...referenceScenario('paper'), station }).station);
};

/** GDAL takes x for the easting in every system, as a scenario does. */
const project = (crs, lonDeg, latDeg) =>
  execFileSync('gdaltransform', ['-s_srs', 'EPSG:4326', '-t_srs', crs, '-output_xy'], {
    input: `${lonDeg} ${latDeg}\n`,
  })
    .toString()
    .split(' ')
    .map(Number);

const errorM = async (crs, lonDeg, latDeg) => {
  const [x, y] = project(crs, lonDeg, latDeg);
  const found = await locate({ crs, x, y });
  return {
    ...found,
    apartM: geographiclib.Geodesic.WGS84.Inverse(latDeg, lonDeg, found.latDeg, found.lonDeg).s12,
  };
};

testWith('gdal')("positions in modern systems are within 1 cm of PROJ's", async () => {
  for (const [crs, lonDeg, latDeg] of [
    ['EPSG:25832', 8.47, 50.33],
    ['EPSG:32735', 27.685, -25.887],
    ['EPSG:3035', 13.6, 41.98],
    ['EPSG:2154', 2.35, 48.85],
    ['EPSG:3006', 20.96, 67.86],
    ['EPSG:3031', 166.67, -77.84],
    ['EPSG:3857', -147.5, 64.97],
    ['EPSG:2193', 168.38, -46.53],
    ['+proj=tmerc +lon_0=-75 +ellps=WGS84 +units=us-ft', -75.46, 37.95],
  ]) {
    const { apartM, warnings } = await errorM(crs, lonDeg, latDeg);
    expect(apartM, crs).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
  }
});

testWith('gdal')('an old datum is shifted to within metres, with a warning', async () => {
  for (const [crs, lonDeg, latDeg, withinM] of [
    ['EPSG:27700', -5.18, 50.05, 5],
    ['EPSG:31467', 8.47, 50.33, 5],
    ['EPSG:2056', 7.6, 46.3, 5],
    ['EPSG:4267', -100, 40, 30],
  ]) {
    const { apartM, warnings } = await errorM(crs, lonDeg, latDeg);
    expect(apartM, crs).toBeLessThan(withinM);
    expect(warnings).toEqual([expect.stringMatching(/datum shift without a grid/)]);
  }
});

test.each([
  [{ crs: 'EPSG:25832', x: 5_575_000, y: 462_000 }, /station.crs: .*outside the area.*fit when swapped/],
  [{ crs: 'EPSG:99999', x: 0, y: 0 }, /EPSG:99999 is not a known system/],
  [{ crs: 5773, x: 0, y: 0 }, /not a geographic or projected system/],
  [{ crs: 'UTM 32', x: 0, y: 0 }, /expected an EPSG code/],
  [{ crs: '+proj=longlat +ellps=krass', x: 30, y: 50 }, /no known shift to WGS 84/],
])('%j is refused', async (position, message) => {
  await expect(locate(position)).rejects.toThrow(message);
});
