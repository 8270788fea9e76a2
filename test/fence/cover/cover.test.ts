import fc from 'fast-check';
import geographiclib from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { countVertices } from '../../../src/fence/geofence.js';
import { InputError, solveScenario, toGeoJson } from '../../../src/index.js';
import { pointsOutside } from '../../support/inside.js';
import { appendix8Dbi, forbiddenPoints } from '../../support/link-budget.js';
import { buildSample, referenceResults, referenceScenario, sampleIds } from '../../support/samples.js';

/** BEAMFENCE_RUNS=1000 BEAMFENCE_SEED=7 searches longer, and elsewhere. */
const numRuns = Number(process.env.BEAMFENCE_RUNS ?? 40);
const seed = Number(process.env.BEAMFENCE_SEED ?? 2);

const between = (min, max) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => min + ((max - min) * step) / 1e6);
const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const sites = fc.record({
  latDeg: fc.oneof(between(-85, 85), fc.constantFrom(85, -85, 0)),
  lonDeg: fc.oneof(between(-180, 180), fc.constantFrom(180, -180, 179.999, -179.99)),
  groundM: fc.oneof(between(-100, 4000), fc.constant(4000)),
  antennaHeightM: fc.oneof(between(0, 40), fc.constant(0)),
  diameterM: fc.oneof(logBetween(1, 70), fc.constantFrom(1, 70)),
  frequencyMhz: fc.constantFrom(1700, 2250, 8450),
  azimuthDeg: fc.oneof(between(0, 360), fc.constantFrom(0, 90, 180)),
  elevationDeg: fc.oneof(logBetween(1, 90), fc.constantFrom(1, 90, 89.9)),
  tracking: fc.constantFrom(false, false, false, true),
  pointingErrorDeg: sometimes(logBetween(0.01, 5)),
  rangeM: logBetween(2000, 100_000),
  ceilingAglM: fc.option(logBetween(50, 5000), { nil: undefined, freq: 5 }),
  reliefM: sometimes(between(0, 200)),
  lowLayer: sometimes(between(20, 300)),
  eliminatedFraction: between(0.05, 0.9),
  singleDbmPerMhz: sometimes(between(-135, -100)),
  layers: fc.constantFrom(8, 8, 1, 3, 16),
  maxVertices: fc.constantFrom(1000, 1000, 200, 40),
});

const scenarioOf = (site) => ({
  version: 1,
  id: 'drawn',
  name: 'Drawn at random',
  station: {
    latDeg: site.latDeg,
    lonDeg: site.lonDeg,
    groundM: site.groundM,
    groundReference: 'AMSL',
    antennaHeightM: site.antennaHeightM,
  },
  antenna: {
    pattern: { type: 'itu-ap8', diameterM: site.diameterM },
    pointing: site.tracking
      ? { type: 'tracking', minElevationDeg: site.elevationDeg }
      : { type: 'fixed', azimuthDeg: site.azimuthDeg, elevationDeg: site.elevationDeg },
    pointingErrorDeg: site.pointingErrorDeg,
  },
  receiver: { frequencyMhz: site.frequencyMhz, bandwidthMhz: 5 },
  drones: {
    emission: { type: 'flat', dbmPerMhz: -35 },
    density: site.lowLayer
      ? { type: 'layers', layers: [{ heightAglM: [0, site.lowLayer], perKm3: 2 }], otherwisePerKm3: 0.1 }
      : { type: 'uniform', perKm3: 0.1 },
  },
  propagation: { type: 'free-space' },
  airspace: { rangeM: site.rangeM, ceilingAglM: site.ceilingAglM, reliefM: site.reliefM },
  protection: { eliminatedFraction: site.eliminatedFraction, singleDbmPerMhz: site.singleDbmPerMhz },
  fence: { layers: site.layers, maxVertices: site.maxVertices },
});

test('anywhere, for any dish, beam and budget, the fence is valid, within budget and holds the zone', async () => {
  const holds = fc.asyncProperty(sites, async (site) => {
    const { geofence, zones } = await solveScenario(scenarioOf(site));
    const points = forbiddenPoints(zones[0], 1000, 1, {
      gainDbi: appendix8Dbi(site.diameterM, site.frequencyMhz),
    });
    expect(points.length).toBeGreaterThan(100);
    expect(pointsOutside(geofence.prisms, points).slice(0, 3)).toEqual([]);
    expect(toGeoJson([geofence]).features).toHaveLength(geofence.prisms.length);
    expect(new Set(geofence.prisms.map(({ layer }) => layer)).size).toBeLessThanOrEqual(site.layers);
    expect(countVertices(geofence.prisms.map(({ rings }) => rings))).toBeLessThanOrEqual(site.maxVertices);
    expect(geofence.fenceVolumeM3).toBeGreaterThanOrEqual(0.999 * geofence.volumeM3);
  });
  await fc.assert(holds, { numRuns, seed, endOnFailure: true });
}, 0);

test('a fence shrunk by 3 % is caught, wherever it is', async () => {
  const caught = fc.asyncProperty(sites, async (site) => {
    const { geofence, zones } = await solveScenario(scenarioOf({ ...site, layers: 8, maxVertices: 1000 }));
    // Vertices are rounded outward by a centimetre or two, which is more than 3 % of a smaller zone.
    fc.pre(geofence.reachM > 1);
    const { lonDeg, latDeg } = site;
    const shrink = ([lon, lat]) => {
      const centre = lonDeg + 360 * Math.round((lon - lonDeg) / 360);
      return [centre + 0.97 * (lon - centre), latDeg + 0.97 * (lat - latDeg)];
    };
    const shrunk = geofence.prisms.map((prism) => ({
      ...prism,
      rings: prism.rings.map((ring) => ring.map(shrink)),
    }));
    expect(pointsOutside(shrunk, forbiddenPoints(zones[0], 1000))).not.toEqual([]);
  });
  await fc.assert(caught, { numRuns: numRuns / 4, seed: seed + 1, endOnFailure: true });
}, 0);

test.each(sampleIds.filter((id) => !id.endsWith('passes')))(
  'the fence of the sample %s holds what its method promises',
  async (id) => {
    const { geofence, zones } = await buildSample(id);
    const solution = { ...zones[0].solution, ...(geofence.method === 'direct' && { muMwPerMhzM3: null }) };
    const points = forbiddenPoints({ ...zones[0], solution }, 2000);
    expect(points).toHaveLength(2000);
    expect(pointsOutside(geofence.prisms, points)).toEqual([]);
  },
);

test.each([
  [1, 1000, 1.03],
  [32, 4000, 1.1],
])('%i layers come close to the best such stack', async (layers, maxVertices, ratio) => {
  const { geofence } = await solveScenario(referenceScenario('wallops'), { layers, maxVertices });
  expect(geofence.fenceVolumeM3 / referenceResults.wallops.bestStackVolumeM3[layers]).toBeLessThan(ratio);
});

test('a needle of a beam, 60 km tall, is fenced within 1.5 % of its width', async () => {
  const { geofence, zones } = await solveScenario(
    scenarioOf({
      ...{ latDeg: 45, lonDeg: 0, groundM: 0, antennaHeightM: 0, diameterM: 70, frequencyMhz: 8450 },
      ...{ azimuthDeg: 0, elevationDeg: 90, rangeM: 60_000, eliminatedFraction: 0.65 },
    }),
  );
  const outM = ({ lonDeg, latDeg }) => geographiclib.Geodesic.WGS84.Inverse(45, 0, latDeg, lonDeg).s12;
  const widestM = Math.max(...forbiddenPoints(zones[0], 4000).map(outM));
  const vertices = geofence.prisms.flatMap(({ rings }) => rings[0]);
  const fenceM = Math.max(...vertices.map(([lonDeg, latDeg]) => outM({ lonDeg, latDeg })));
  expect(fenceM / widestM).toBeGreaterThan(1);
  expect(fenceM / widestM).toBeLessThan(1.015);
});

test.each([3, 4, 7, 12])('%i vertices still hold the zone', async (maxVertices) => {
  const { geofence, zones } = await solveScenario(referenceScenario('svalbard-low-beam'), { maxVertices });
  expect(countVertices(geofence.prisms.map(({ rings }) => rings))).toBeLessThanOrEqual(maxVertices);
  expect(pointsOutside(geofence.prisms, forbiddenPoints(zones[0], 1000))).toEqual([]);
});

test('a margin holds everything that near the zone, sideways, up and down', async () => {
  const { geofence, zones } = await solveScenario(referenceScenario('wallops'), { marginM: 25 });
  const moved = forbiddenPoints(zones[0], 2000).map(({ lonDeg, latDeg, heightEllipsoidM }, index) => {
    const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(latDeg, lonDeg, 137.5 * index, 25);
    return { lonDeg: lon2, latDeg: lat2, heightEllipsoidM: heightEllipsoidM + (index % 3 === 0 ? -25 : 25) };
  });
  expect(pointsOutside(geofence.prisms, moved)).toEqual([]);
});

test('only the lowest prisms are from the surface, and only those cut by the ceiling reach it', async () => {
  const flagged = async (id, flag) => [
    ...new Set(
      (await buildSample(id)).geofence.prisms.filter((prism) => prism[flag]).map(({ layer }) => layer),
    ),
  ];
  expect(await flagged('wallops', 'fromSurface')).toEqual([0]);
  const highest = (await buildSample('wallops')).geofence.prisms.at(-1).layer;
  expect(await flagged('wallops', 'toCeiling')).toEqual([highest]);
  expect(await flagged('paper', 'toCeiling')).toEqual([]);
});

const movedTo = (place, id = 'hrpt-tracking') => {
  const scenario = referenceScenario(id);
  return { ...scenario, station: { ...scenario.station, ...place } };
};

test('a zone astride 180° is cut there', async () => {
  const { geofence } = await solveScenario(movedTo({ lonDeg: 179.99, latDeg: -16.8 }));
  const sides = geofence.prisms.map(({ rings }) => new Set(rings[0].map(([lon]) => Math.sign(lon))));
  expect(sides.every((side) => side.size === 1)).toBe(true);
  expect(new Set(sides.flatMap((side) => [...side]))).toEqual(new Set([1, -1]));
});

test('too few vertices for two sides of 180°, and a zone at a pole, are refused by name', async () => {
  await expect(solveScenario(movedTo({ lonDeg: 180 }), { maxVertices: 4 })).rejects.toThrow(
    /fence.maxVertices: 4 is too few/,
  );
  const atPole = solveScenario(movedTo({ latDeg: -89.99 }));
  await expect(atPole).rejects.toThrow(InputError);
  await expect(atPole).rejects.toThrow(/station.latDeg.*South Pole/);
});
