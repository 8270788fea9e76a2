import { FenceIndex } from 'beamfence';
import { seededRandom } from '../../src/base/random.js';
import { buildScenarioFile } from '../../src/node/load.js';
import { samplePath } from '../support/samples.js';
import { median, show } from './measure.js';
import { buildFences, footprintOf, scatter, stockIndex } from './scattered-fences.js';

const BATCHES = 60;
const BATCH = 5000;
const ROUNDS = 5;
const REGISTER = 16_458;
const WORLD = { westDeg: -175, southDeg: -55, eastDeg: 175, northDeg: 70 };
const UNITED_STATES = { westDeg: -124, southDeg: 30, eastDeg: -75, northDeg: 48 };

const random = seededRandom(6);
const built = await buildFences();

/** Points in no order, each within a box twice as wide and long as some fence's, from the ground up to `topM`. */
function batchesRound(fences, topM, size = BATCH) {
  const boxes = fences.map(footprintOf);
  return Array.from({ length: BATCHES }, () => {
    const points = new Float64Array(3 * size);
    for (let at = 0; at < points.length; at += 3) {
      const n = Math.floor(fences.length * random());
      const { westDeg, southDeg, eastDeg, northDeg } = boxes[n];
      points[at] = westDeg + (eastDeg - westDeg) * (2 * random() - 0.5);
      points[at + 1] = southDeg + (northDeg - southDeg) * (2 * random() - 0.5);
      points[at + 2] = fences[n].station.groundEllipsoidM + topM(fences[n]) * random();
    }
    return points;
  });
}

/**
 * Nanoseconds a point for each `[batches, work]`, in the median batch of its best round. They take turns, and
 * the best round leaves out those in which something else was using the core or its caches.
 */
function race(...entrants) {
  const bestNs = entrants.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [batches, work]] of entrants.entries()) {
      const timesNs = batches.map((points) => {
        const startMs = performance.now();
        work(points);
        return (1e6 * (performance.now() - startMs)) / (points.length / 3);
      });
      bestNs[i] = Math.min(bestNs[i], median(timesNs));
    }
  }
  return bestNs;
}

function eachPoint(points, ask) {
  const answers = new Uint8Array(points.length / 3);
  for (let i = 0; i < answers.length; i++)
    answers[i] = ask(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  return answers;
}

function usedMegabytes() {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

/** Indexes fences as the server does, some at a time, and then asks about every one. */
function buildRegister(name, kinds) {
  const beforeMegabytes = usedMegabytes();
  let [index, spentMs] = [new FenceIndex([]), 0];
  for (let first = 0; first < REGISTER; first += 500) {
    const some = scatter(kinds, Math.min(500, REGISTER - first), random, UNITED_STATES);
    for (const fence of some) fence.id += `-${first}`;
    const before = process.cpuUsage();
    index = index.with(some);
    spentMs += process.cpuUsage(before).user / 1000;
  }
  const stations = Array.from({ length: 3 * REGISTER }, () => [-124 + 49 * random(), 30 + 18 * random(), 50]);
  index.containsMany(Float64Array.from(stations.flat()));
  show(`16,458 zones ${name}: building the index`, spentMs / 1000, 's CPU', { atMost: 5 });
  show(`16,458 zones ${name}: memory`, usedMegabytes() - beforeMegabytes, 'MB', { atMost: 500 });
  return index;
}

buildRegister('as the samples', built);
const wallops = (await buildScenarioFile(samplePath('wallops'), { layers: 100, method: 'cover' })).geofence;
buildRegister(`of ${wallops.prisms.length} prisms`, [wallops]);

const fences = scatter(built, 10_000, random, WORLD);
const fewer = fences.slice(0, 1000);
const [large, small, stock] = [new FenceIndex(fences), new FenceIndex(fewer), stockIndex(fewer)];
const locate = (lonDeg, latDeg, heightM) =>
  small.locate({ lonDeg, latDeg, heightM }, { reference: 'WGS84' }).status === 'inside';
const low = () => 120;
const anyHeight = (fence) => 1.25 * fence.topAboveStationM;

for (const [name, topM] of [
  ['up to 120 m', low],
  ['at any height', anyHeight],
]) {
  const batches = batchesRound(fewer, topM);
  const [stockNs, locateNs, smallNs, largeNs] = race(
    [batches, (points) => eachPoint(points, stock.contains)],
    [batches, (points) => eachPoint(points, locate)],
    [batches, (points) => small.containsMany(points)],
    [batchesRound(fences, topM), (points) => large.containsMany(points)],
  );
  const expected = batches.flatMap((points) => [...eachPoint(points, stock.contains)]);
  const found = batches.flatMap((points) => [...small.containsMany(points)]);
  const differing = found.filter((status, i) => (status === 1) !== (expected[i] === 1));
  show(`${name}: points inside a fence`, (100 * expected.filter(Boolean).length) / expected.length, '%');
  show(`${name}: answers that differ from Turf's`, differing.length, '', { atMost: 0 });
  show(`${name}: Flatbush and Turf, 1,000 zones`, stockNs, 'ns');
  show(`${name}: containsMany, 1,000 zones`, smallNs, 'ns');
  show(`${name}: locate, 1,000 zones`, locateNs, 'ns');
  show(`${name}: speed-up of locate`, stockNs / locateNs, '×', { atLeast: 2.5 });
  show(`${name}: speed-up of containsMany`, stockNs / smallNs, '×', { atLeast: 6 });
  show(`${name}: cost at 10,000 zones against 1,000`, largeNs / smallNs, '×', { atMost: 2 });
}

const [few, many] = [fewer, fences].map((some) => batchesRound(some, low, 50));
const queries = {
  locate: (index, position) => index.locate(position),
  'checkRoute of 1 km': (index, from) => index.checkRoute([from, { ...from, latDeg: from.latDeg + 0.009 }]),
  nearest: (index, position) => index.nearest(position),
};
for (const [name, query] of Object.entries(queries)) {
  const ask = (index) => (points) =>
    eachPoint(points, (lonDeg, latDeg, heightM) => Boolean(query(index, { lonDeg, latDeg, heightM })));
  const [smallNs, largeNs] = race([few, ask(small)], [many, ask(large)]);
  show(`${name}: 1,000 zones`, smallNs / 1000, 'µs');
  show(`${name}: cost at 10,000 zones against 1,000`, largeNs / smallNs, '×', { atMost: 2 });
}

// Here a point is in range of several stations at once, and the work grows with their number.
const crowd = scatter(built, 10_000, random, UNITED_STATES);
const [crowded, crowdedStock, batches] = [
  new FenceIndex(crowd),
  stockIndex(crowd),
  batchesRound(crowd, low, 500),
];
const [stockNs, crowdedNs] = race(
  [batches, (points) => eachPoint(points, crowdedStock.contains)],
  [batches, (points) => crowded.containsMany(points)],
);
show('10,000 zones all in the United States: containsMany', crowdedNs, 'ns');
show('10,000 zones all in the United States: speed-up', stockNs / crowdedNs, '×');
