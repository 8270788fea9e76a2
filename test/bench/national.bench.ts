// One server that holds as many zones as the FCC's list of C-band earth stations. They are not solved one by one:
// each is a copy of a sample station's real fence, moved east or west. BEAMFENCE_BENCH_ZONES=2000 stores fewer.
import { readFileSync } from 'node:fs';
import { toGeoJson } from '../../src/formats/geojson.js';
import { createLog } from '../../src/server/options.js';
import { openService } from '../../src/server/service.js';
import { packGeofence } from '../../src/server/zones/packed.js';
import { summarise } from '../../src/server/zones/solved.js';
import { quickScenario } from '../server/made-up.js';
import { median, show, timeMs } from './measure.js';
import { buildFences, spreadAlongParallels } from './scattered-fences.js';
import { onEachDatabase, spawnServer } from './served.js';

const ZONES = Number(process.env.BEAMFENCE_BENCH_ZONES ?? 16_458);
const BATCH = 100;
const fences = await buildFences();
const mean = (count) => fences.reduce((sum, fence) => sum + summarise(fence)[count], 0) / fences.length;
show('Prisms in a fence, mean', mean('prismCount'), '');
show('Vertices in a fence, mean', mean('vertexCount'), '');

/** Gives a position inside each zone's lowest prism, at the antenna. */
async function fill(db) {
  const { context, close } = await openService({ db, features: [], log: createLog('error') });
  const stations = [];
  let turn = 0;
  const evenly = () => (++turn * 0.618_033_988_75) % 1;
  while (stations.length < ZONES) {
    const copies = spreadAlongParallels(fences, Math.min(BATCH, ZONES - stations.length), evenly).map(
      (copy) => {
        const id = `zone-${stations.length}`;
        stations.push({ id, ...copy.station });
        const geofence = { ...copy, id };
        const geojson = JSON.stringify(toGeoJson([geofence]));
        return { summary: summarise(geofence), scenario: '{}', geojson, packed: packGeofence(geofence) };
      },
    );
    await context.zones.putMany(copies, 'import');
  }
  await close();
  return stations;
}

async function measure(name, db) {
  const stations = await fill(db);
  const label = `${name}, ${ZONES.toLocaleString('en')} copied zones`;
  const startMs = performance.now();
  const { url, headers, pid, stop } = await spawnServer(db);
  async function call(path, method = 'GET', body = undefined) {
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return response.text();
  }
  async function medianMs(path) {
    const timesMs = [];
    while (timesMs.length < 5) timesMs.push(await timeMs(() => call(path)));
    return median(timesMs);
  }
  try {
    await call('/healthz');
    show(`${label}: ready in`, (performance.now() - startMs) / 1000, 's', { atMost: 15 });

    for (let first = 0; first < ZONES; first += 1000) {
      const some = stations.slice(first, first + 1000);
      const positions = some.map(({ lonDeg, latDeg, groundEllipsoidM, antennaHeightM }) => ({
        lonDeg,
        latDeg,
        heightM: groundEllipsoidM + antennaHeightM,
      }));
      const answer = JSON.parse(await call('/api/check', 'POST', { heightReference: 'WGS84', positions }));
      const missed = some.find(({ id }, index) => !answer.positions[index].inside.includes(id));
      if (missed) throw new Error(`the antenna of ${missed.id} is not inside its zone`);
    }
    for (let n = 0; n < 500; n++) await call(`/api/zones/zone-${(n * 617) % ZONES}`);
    await call('/api/zones/paper', 'PUT', quickScenario());
    await call('/api/zones/zone-0?format=kml');
    show(`${label}: the whole list`, await medianMs('/api/zones'), 'ms');
    show(`${label}: a page of a search`, await medianMs('/api/zones?q=wallops&limit=50'), 'ms');
    show(`${label}: a box`, await medianMs('/api/zones?bbox=-76,37,-75,38'), 'ms');
    show(`${label}: a scrape`, await medianMs('/metrics'), 'ms');
    const peakKib = /^VmHWM:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
    show(`${label}: peak memory`, (1024 * Number(peakKib)) / 1e6, 'MB', { atMost: 800 });
  } finally {
    await stop();
  }
}

await onEachDatabase(measure);
