import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { makeReport, reportPage, solveScenario, writeFormat } from '../../src/index.js';
import { reportText } from '../../src/report/index.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { solveZone } from '../../src/zone/solver.js';
import { referenceResults, referenceScenario, samplePath } from '../support/samples.js';

const within = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);
const readScenario = (path) => parse(readFileSync(path, 'utf8'));
const verdicts = ({ findings }) => findings.map(({ test, verdict }) => `${test} ${verdict}`);

/** A report in all three forms, none of which may show a value that was never worked out. */
async function report(scenario, { fit = undefined, ...options } = {}) {
  const built = await solveScenario(scenario, options);
  const json = await makeReport(built, { fit });
  const [text, page] = [reportText(json), await reportPage(json, built)];
  expect(JSON.parse(JSON.stringify(json))).toEqual(json);
  expect(text + page).not.toMatch(/NaN|undefined|Infinity|\bnull\b|\[object/);
  const { document } = parseHTML(page);
  const titles = [...document.querySelectorAll('figure h3')].map(({ textContent }) => textContent);
  return { built, json, text: text.replace(/\s+/g, ' '), document, titles };
}

describe("the paper's case", async () => {
  const name = '<script>alert("x")</script> & co';
  const { built, json, text, document, titles } = await report({ ...referenceScenario('paper'), name });

  test('has a zone that is 0.409 of the dome and 0.490 of the cylinder, and quotes the fence against the cylinder', () => {
    const { dome, cylinder } = json.baselines;
    within(json.volumeM3 / dome.volumeM3, 0.409, 0.01);
    within(json.volumeM3 / cylinder.volumeM3, 0.49, 0.01);
    expect(json.saving).toEqual({
      baseline: 'cylinder',
      fraction: expect.closeTo(1 - json.fenceVolumeM3 / 3.194e7, 2),
    });
    expect(json).toMatchObject({
      emissionDbmPerMhz: 0,
      unprotectedDbmPerMhz: expect.closeTo(-49.95, 1),
      residualDbmPerMhz: expect.closeTo(-52.96, 1),
    });
  });

  test('simulates drones outside the fence, which is larger than the zone', () => {
    const { highDbmPerMhz, meanDbmPerMhz, outsideZone, limits } = json.monteCarlo;
    expect(outsideZone.agrees).toBe(true);
    expect(highDbmPerMhz).toBeLessThan(outsideZone.lowDbmPerMhz);
    expect(limits[0].markovBound).toBeCloseTo(10 ** ((meanDbmPerMhz + 52.96) / 10), 2);
    expect(limits[0].chance.high).toBeLessThan(limits[0].markovBound);
    expect(verdicts(json)).toEqual(['mean met']);
  });

  test('shows the six panels of Fig. 3, and says that the LTE mask stands in', () => {
    expect(
      titles
        .flatMap((title) => /Fig\. 3\((.)\)/.exec(title)?.[1] ?? [])
        .sort()
        .join(''),
    ).toBe('abcdef');
    expect(titles).toEqual(expect.arrayContaining(['Plan view', 'Side view', 'Zone against guard band']));
    expect(text).toContain("the paper's own mask is not published. The 5 MHz LTE mask stands in");
  });

  test('is dated, shows where the station is, and counts layers from 1', async () => {
    expect(document.querySelector('header').textContent).toMatch(/ \d{4}-\d\d-\d\d /);
    expect(titles[0]).toMatch(/^Location: \d+\.\d{5}° N, \d+\.\d{5}° W$/);
    expect(text).toMatch(/ 1, from surface /);
    expect(reportText({ ...json, revision: 12 })).toContain(
      `revision 12 · fence ${json.fenceSha256.slice(0, 8)}`,
    );
  });

  test('is a page with nothing to run or fetch, on which a name stays text', () => {
    expect(document.querySelector('h1').textContent).toBe(name);
    expect(document.querySelectorAll('script, [src], [href]:not([href^="data:"])')).toHaveLength(0);
  });

  test('names the published GeoJSON by its hash, and lists all of its volume in layers', async () => {
    const { content } = await writeFormat('geojson', [built.geofence]);
    expect(json.fenceSha256).toBe(createHash('sha256').update(content).digest('hex'));
    within(
      json.layers.reduce((sum, layer) => sum + layer.volumeM3, 0),
      json.fenceVolumeM3,
      1e-6,
    );
  });
});

describe('a mask with a guard band', async () => {
  const scenario = readScenario('samples/radio/own-mask.yaml');
  const options = { folder: 'samples/radio', layers: 2, maxVertices: 100, method: 'cover' };
  const { built, json, text, titles } = await report(scenario, { ...options, fit: { radiusM: 1500 } });
  const behind = async (guardBandMhz) => {
    const emission = { ...scenario.drones.emission, guardBandMhz };
    return (await solveScenario({ ...scenario, drones: { ...scenario.drones, emission } }, options)).geofence;
  };

  test('is swept to the zones that the scenario gives with each guard band', async () => {
    const point = json.guardBand.sweep.find(({ guardBandMhz }) => guardBandMhz === 2);
    expect(point.spectrumGivenUpFraction).toBe(2 / (2 + 2 * 3));
    within(point.volumeM3, (await behind(2)).volumeM3, 1e-4);
  });

  test('shows the fence that another budget gives', async () => {
    const point = json.budgetCurve.find(({ maxVertices }) => maxVertices === 60);
    const { geofence } = await solveScenario(scenario, { ...options, maxVertices: 60 });
    expect(point.fenceVolumeM3).toBe(geofence.fenceVolumeM3);
    expect(titles).toContain('The fence against its budget');
  });

  test('is fitted to the narrowest that keeps the fence within a radius', async () => {
    const { guardBandMhz } = json.guardBand.fit;
    expect((await behind(guardBandMhz)).reachM).toBeLessThanOrEqual(1500);
    expect((await behind(guardBandMhz - 0.01)).reachM).toBeGreaterThan(1500);
    expect(text).toContain(`within a radius of 1.5 km is ${guardBandMhz} MHz`);
  });

  test('has curves of volume by share removed that are good to 1 %', () => {
    const { eliminatedFraction, zoneM3, domeM3, cylinderM3 } = json.tradeOff[3];
    const { volumeM3, solution } = solveZone({ ...built.model, protection: { eliminatedFraction } });
    const { dome, cylinder } = findBaselines(solution);
    within(zoneM3, volumeM3, 0.01);
    within(domeM3, dome.volumeM3, 0.01);
    within(cylinderM3, cylinder.volumeM3, 0.01);
  });

  test("lists the mask and the limits as they were used, meets them in the worst block, and leaves out the paper's figures", () => {
    expect(text).toContain('0 to 2 MHz -25.00 2 to 6 MHz -33.00 From 6 MHz -42.00');
    expect(text).toContain(
      '-122.84 dBm/MHz for at most 20 % of the time: I/N of -6 dB at a noise temperature of 150 K',
    );
    expect(verdicts(json)).toEqual(['strongest-drone met', 'share-of-time met']);
    expect(titles.join()).not.toContain('Fig. 3');
  });
});

test('a named limit on the mean is checked for its share of time too, at the worst of several pointings', async () => {
  const scenario = referenceScenario('hrpt-tracking');
  const { json, text } = await report(
    { ...scenario, protection: { mean: 'metsat-long-term' } },
    { maxVertices: 400 },
  );
  expect(verdicts(json)).toEqual(['mean met', 'share-of-time met']);
  expect(text).toMatch(/Time above -125.26 dBm\/MHz 20 % \S+ % met/);
  expect(json.findings[1].pointing.elevationDeg).toBe(scenario.antenna.pointing.minElevationDeg);
  expect(json.saving.fraction).toBeLessThan(0);
  expect(text).toContain('its shape saves nothing here');
});

describe('a zone from a grid', () => {
  const scenario = readScenario('samples/radio/from-grid.yaml');
  const options = { folder: 'samples/radio', layers: 2 };

  test('claims no protection without a radio model, and fits no guard band', async () => {
    const { built, json, text } = await report(scenario, options);
    expect(json).toMatchObject({ monteCarlo: null, baselines: null, findings: [] });
    expect(text).toContain('nothing here shows that the zone protects the receiver');
    await expect(makeReport(built, { fit: { radiusM: 1 } })).rejects.toThrow(/solved elsewhere/);
  });

  test('is found wanting when it misses the beam', async () => {
    const { json } = await report(
      {
        ...referenceScenario('wallops'),
        zone: scenario.zone,
        protection: { mean: 'metsat-long-term', single: 'metsat-short-term' },
        antenna: {
          pattern: { type: 'itu-ap8', diameterM: 4.5 },
          pointing: { type: 'fixed', azimuthDeg: 0, elevationDeg: 40 },
        },
      },
      options,
    );
    expect(verdicts(json)).toEqual([
      'mean exceeded',
      'strongest-drone exceeded',
      'share-of-time exceeded',
      'share-of-time exceeded',
    ]);
    expect(json.warnings).toContainEqual(expect.stringMatching(/One drone outside the fence delivers/));
  });
});

describe('passes', () => {
  const { protection } = referenceScenario('hrpt-tracking');
  const scenario = { ...readScenario(samplePath('fairbanks-passes')), protection };
  const between = (from, to) =>
    report(scenario, {
      folder: 'samples/stations',
      layers: 2,
      from: `2026-02-25T${from}:00Z`,
      to: `2026-02-25T${to}:00Z`,
    });

  test('close km³·hours a day, against the permanent dome', async () => {
    const { built, json, text } = await between('00:00', '02:00');
    const { slices } = built.geofence;
    expect(slices).toHaveLength(2);
    const hours = slices.map(
      ({ validFrom, validTo }) => (Date.parse(validTo) - Date.parse(validFrom)) / 3.6e6,
    );
    const km3Hours = (hours[0] * slices[0].fenceVolumeM3 + hours[1] * slices[1].fenceVolumeM3) / 1e9;
    within(json.passes.fenceKm3HoursPerDay, 12 * km3Hours, 1e-9);
    within(json.passes.closedTimeFraction, (hours[0] + hours[1]) / 2, 1e-9);
    // With these limits, the sample is the reference's tracking dish, moved.
    within(json.passes.domeKm3HoursPerDay, (24 * referenceResults['hrpt-tracking'].domeVolumeM3) / 1e9, 0.01);
    expect(text).toMatch(/close [\d.]+ km³·h a day, and the permanent dome 3,5\d0 km³·h/);
    expect(json.passes.slices.every((slice) => slice.residualDbmPerMhz < -125.26)).toBe(true);
    expect(json.monteCarlo.outsideZone.agrees).toBe(true);
  });

  test('close nothing in a period without any', async () => {
    const { json, text } = await between('12:00', '13:00');
    expect(json.passes).toMatchObject({ slices: [], fenceKm3HoursPerDay: 0, closedTimeFraction: 0 });
    expect(text).toContain('no satellite passes in the period');
  });
});

test('a station of unknown height that needs no zone is reported without a fence or an altitude', async () => {
  const scenario = referenceScenario('paper');
  const { json, text } = await report({
    ...scenario,
    station: { ...scenario.station, groundM: undefined, groundReference: 'unknown' },
    protection: { meanDbmPerMhz: -40 },
  });
  expect(json).toMatchObject({ fenceVolumeM3: 0, layers: [], saving: null });
  expect(json.monteCarlo.meanDbmPerMhz).toBeCloseTo(-49.95, 0);
  expect(text).toContain('No zone is needed');
  expect(text).not.toContain('AMSL');
});
