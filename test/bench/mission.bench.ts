// From a mission's bytes to its verdict, with the index built anew each time, as the command does it.
// It measures the built package, since tsx slows every closure by naming it.
import { checkMission, readMission } from 'beamfence';
import { seededRandom } from '../../src/base/random.js';
import { median, show, timeMs } from './measure.js';
import { buildFences, scatter } from './scattered-fences.js';

const ROWS = 100;
const ROUNDS = 5;
const UNITED_STATES = { westDeg: -124, southDeg: 30, eastDeg: -75, northDeg: 48 };

const fences = scatter(await buildFences(), 1000, seededRandom(4), UNITED_STATES);
const { station } = fences.find(({ name }) => name.startsWith('Wallops'));

/** 10,000 waypoints in rows to and fro over a box, and a return. */
function rowsOver({ westDeg, southDeg, eastDeg, northDeg }, frame, heightM) {
  const points = Array.from({ length: ROWS * ROWS }, (_, n) => {
    const row = Math.floor(n / ROWS);
    const column = row % 2 === 0 ? n % ROWS : ROWS - 1 - (n % ROWS);
    return [southDeg + ((northDeg - southDeg) * row) / ROWS, westDeg + ((eastDeg - westDeg) * column) / ROWS];
  }).map((point) => point.map((deg) => deg.toFixed(7)));
  const items = [
    [0, 16, ...points[0], station.groundAmslM],
    ...points.map((point) => [frame, 16, ...point, heightM]),
    [3, 20, 0, 0, 0],
  ];
  const rows = items.map(([frame, command, ...position], n) =>
    [n, 0, frame, command, 0, 0, 0, 0, ...position, 1].join('\t'),
  );
  return new TextEncoder().encode(`QGC WPL 110\n${rows.join('\n')}\n`);
}

const site = (eastDeg) => ({
  westDeg: station.lonDeg + eastDeg - 0.02,
  eastDeg: station.lonDeg + eastDeg + 0.02,
  southDeg: station.latDeg - 0.02,
  northDeg: station.latDeg + 0.02,
});

console.log('  10,000 waypoints against 1,000 zones of up to 1,000 vertices');
for (const [label, bytes] of [
  ['survey over a station', rowsOver(site(0), 3, 80)],
  ['survey beside it', rowsOver(site(0.06), 3, 80)],
  ['survey over it, above the terrain', rowsOver(site(0), 10, 80)],
  ['tour of all the zones, in legs of 40 km', rowsOver(UNITED_STATES, 3, 80)],
]) {
  const timesMs = [];
  let entries = 0;
  for (let round = 0; round < ROUNDS; round++) {
    timesMs.push(
      await timeMs(async () => {
        entries = checkMission(await readMission(bytes, 'mission'), fences).entries.length;
      }),
    );
  }
  show(`${label} (${entries} entries)`, median(timesMs), 'ms', { atMost: 1000 });
  show('  its first run', timesMs[0], 'ms');
}
