// Flies four simulated drones from west to east past the Wallops sample station, whose beam rises to the south,
// and prints the events that a running server raises.
//
//   BEAMFENCE_TOKEN=... node samples/fleet/fly.mjs [URL] [--replay]
//
// The flight takes a minute. With --replay it is reported at once, as the minute that has just passed.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';

const STATION = { lonDeg: -75.4621, latDeg: 37.9465, groundAmslM: 9.5 };
/** At the station's latitude. */
const M_PER_DEG = { east: 87_900, north: 111_000 };
const SECONDS = 60;
const SPEED_MPS = 15;
const DRONES = [
  { name: 'through', southM: 250, heightAglM: 80, everySeconds: 1 },
  { name: 'under', southM: 1800, heightAglM: 80, everySeconds: 1 },
  // Its link drops, so it is heard only on either side of the beam.
  { name: 'silent', southM: 150, heightAglM: 80, everySeconds: SECONDS },
  // Above the 3,000 m for which the zone was computed.
  { name: 'high', southM: 600, heightAglM: 3200, everySeconds: 1 },
];

function fail(message) {
  console.error(message);
  process.exit(1);
}

const { values, positionals } = parseArgs({
  options: { replay: { type: 'boolean' } },
  allowPositionals: true,
});
const server = (positionals[0] ?? 'http://127.0.0.1:8080').replace(/\/$/, '');
const token = process.env.BEAMFENCE_FLEET_TOKEN ?? process.env.BEAMFENCE_TOKEN;
if (!token) fail("Set BEAMFENCE_TOKEN to the server's token. After `npm start` it is in beamfence.db-token.");

async function call(path, body) {
  const response = await fetch(server + path, {
    method: body ? 'POST' : 'GET',
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  }).catch(() => fail(`No server answers at ${server}.`));
  if (!response.ok) fail(`${path}: ${await response.text()}`);
  return response.json();
}

await call('/api/zones/wallops');
// The server remembers a vehicle, and would take a second replay under the same id as out of order.
const run = randomUUID().slice(0, 4);
const startMs = Date.now() - (values.replay ? 1000 * SECONDS : 0);

for (let second = 0; second <= SECONDS; second++) {
  const timeMs = startMs + 1000 * second;
  await sleep(Math.max(0, timeMs - Date.now()));
  const heard = DRONES.filter(({ everySeconds }) => second % everySeconds === 0);
  const reports = heard.map(({ name, southM, heightAglM }) => ({
    vehicleId: `${name}-${run}`,
    time: new Date(timeMs).toISOString(),
    lonDeg: STATION.lonDeg + (SPEED_MPS * (second - SECONDS / 2)) / M_PER_DEG.east,
    latDeg: STATION.latDeg - southM / M_PER_DEG.north,
    heightM: STATION.groundAmslM + heightAglM,
  }));
  const batch = { heightReference: 'AMSL', approachSeconds: 10, reports };
  const { results, events } = await call('/api/telemetry', batch);
  for (const { error } of results) if (error) fail(error);
  for (const { type, data } of events) {
    console.log(
      `${String(second).padStart(2)} s  ${data.vehicleId.padEnd(12)}  ${type.padEnd(10)}  ${data.zoneId}`,
    );
  }
}
