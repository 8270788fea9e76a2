import { expect, test } from 'vitest';
import { fenceVolumeByBudget } from '../../src/build/budget-curve.js';
import { DEFAULT_BUDGET, MAX_LAYERS } from '../../src/fence/budget.js';
import { fenceZone } from '../../src/fence/fence-zone.js';
import { countVertices } from '../../src/fence/geofence.js';
import { measurePrisms } from '../../src/fence/measure.js';
import { buildGeofence, solveScenario } from '../../src/index.js';
import { beamfence } from '../support/cli.js';
import { referenceResults, referenceScenario, samplePath } from '../support/samples.js';

const layersOf = ({ prisms }) => new Set(prisms.map(({ layer }) => layer)).size;
const verticesOf = ({ prisms }) => countVertices(prisms.map(({ rings }) => rings));

async function volumesM3(id, budgets) {
  const [zone] = (await solveScenario(referenceScenario(id), { layers: 1 })).zones;
  return budgets.map(
    (budget) =>
      measurePrisms(zone.airspace.frame, fenceZone(zone, { ...DEFAULT_BUDGET, ...budget })).volumeM3,
  );
}
const descending = (values) => values.toSorted((a, b) => b - a);

test.each([
  ['paper', 'cover', 300, [8, 12, 32, 100]],
  ['fairbanks', 'cover', 1000, [1, 2, 8, 100]],
  ['hrpt-tracking', 'cover', 1000, [6, 7, 8, 12, 32, MAX_LAYERS]],
  ['hrpt-tracking', 'direct', 1000, [1, 2, 3, 8, MAX_LAYERS]],
])('%s by %s in %i vertices is no larger for more layers', async (id, method, maxVertices, counts) => {
  const volumes = await volumesM3(
    id,
    counts.map((layers) => ({ layers, method, maxVertices })),
  );
  expect(volumes).toEqual(descending(volumes));
});

test.each([
  ['wallops', 'cover', [10, 30, 100]],
  ['hrpt-tracking', 'cover', [3, 20, 21, 100, 1000, 5000]],
  ['svalbard-low-beam', 'direct', [6, 25, 100, 1000]],
])('%s by %s is no larger for more vertices', async (id, method, counts) => {
  const volumes = await volumesM3(
    id,
    counts.map((maxVertices) => ({ layers: MAX_LAYERS, method, maxVertices })),
  );
  expect(volumes).toEqual(descending(volumes));
});

test('with auto, the slanted beam at Wallops is fenced within 15 % of its zone', async () => {
  const geofence = await buildGeofence(referenceScenario('wallops'), { layers: 'auto' });
  expect(geofence.fenceVolumeM3 / referenceResults.wallops.volumeM3).toBeLessThanOrEqual(1.15);
  expect(verticesOf(geofence)).toBeLessThanOrEqual(1000);
});

test.each([
  ['fairbanks', 'cover', 2, 600],
  ['fairbanks', 'direct', 1, 150],
  ['hrpt-tracking', 'direct', 6, 300],
])(
  'the round zone of %s stays a small file by %s, however much is allowed',
  async (id, method, layers, vertices) => {
    const geofence = await buildGeofence(referenceScenario(id), {
      layers: 'auto',
      method,
      maxVertices: 10_000,
    });
    expect(layersOf(geofence)).toBeLessThanOrEqual(layers);
    expect(verticesOf(geofence)).toBeLessThanOrEqual(vertices);
    expect(geofence.fenceVolumeM3 / referenceResults[id].volumeM3).toBeLessThan(1.025);
  },
);

// The least direct fences of 8 layers, over their zones, are from an independent search with unlimited vertices.
test.each([
  ['paper', 1.059],
  ['svalbard-low-beam', 1.001],
  ['hrpt-tracking', 1.003],
])('8 direct layers for %s are within 5 % of the least possible', async (id, least) => {
  const geofence = await buildGeofence(referenceScenario(id), { layers: 8, method: 'direct' });
  const ratio = geofence.fenceVolumeM3 / (least * referenceResults[id].volumeM3);
  expect(ratio).toBeLessThanOrEqual(1.05);
  expect(ratio).toBeGreaterThan(0.99);
  expect(geofence.method).toBe('direct');
});

test('the curve of volume against budget gives what a build at each budget would', async () => {
  const scenario = referenceScenario('hrpt-tracking');
  scenario.station.accuracyM = 40;
  const options = { layers: 'auto', method: 'direct', marginM: 10 };
  const curve = fenceVolumeByBudget(await solveScenario(scenario, options), [2, 30]);
  expect(curve.map(({ maxVertices }) => maxVertices)).toEqual([30, 1000]);
  const small = await buildGeofence(scenario, { ...options, maxVertices: 30 });
  expect(curve[0]).toEqual({
    maxVertices: 30,
    fenceVolumeM3: small.fenceVolumeM3,
    layers: layersOf(small),
    vertices: verticesOf(small),
  });
});

test('--layers auto and --method reach the fence, and the file records the method', async () => {
  const flags = ['--layers', 'auto', '--method', 'direct', '--max-vertices', '60'];
  const { stdout } = await beamfence([
    'build',
    samplePath('paper'),
    ...flags,
    '--format',
    'geojson',
    '--out',
    '-',
  ]);
  const [zone] = JSON.parse(stdout).beamfence.zones;
  expect(zone.method).toBe('direct');
  // No cover of 8 layers is this small, with any number of vertices.
  expect(zone.fenceVolumeM3).toBeLessThan(referenceResults.paper.bestStackVolumeM3[8]);
  const refused = await beamfence(['build', samplePath('paper'), '--method', 'least']);
  expect(refused.stderr).toMatch(/--method.*cover.*direct/);
});
