// Flights that were once called clear, put to the command and to a server. The terrain is made up.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toGeoJson } from '../../src/formats/geojson.js';
import { buildScenarioFile } from '../../src/node/load.js';
import { packagePath } from '../../src/node/package.js';
import { startFleet, timeAt } from '../server/fleet/fleet.js';
import { beamfence, scratchFolder } from '../support/cli.js';
import { fakeClock } from '../support/server.js';
import { causesOf } from './field.js';

const pathOf = (name) => packagePath(`test/fixtures/ground/${name}`);
const textOf = (name) => readFileSync(pathOf(name), 'utf8');
const DELIVERY = packagePath('samples/missions/fairbanks-delivery.plan');
const EXIT = { clear: 0, enters: 1, unassessed: 3 };

const built = new Map();
async function geofenceOf(name) {
  if (!built.has(name)) built.set(name, (await buildScenarioFile(pathOf(name))).geofence);
  return built.get(name);
}

async function builtFile(name) {
  const path = join(scratchFolder(), 'zones.geojson');
  writeFileSync(path, JSON.stringify(toGeoJson([await geofenceOf(name)])));
  return path;
}

/** The verdict and, if that is unassessed, the causes. */
async function byCommand(mission, zones, ...flags) {
  const { code, stdout } = await beamfence(['check', mission, '--zones', zones, '--json', ...flags]);
  const check = JSON.parse(stdout);
  expect(code).toBe(EXIT[check.verdict]);
  return [check.verdict, ...(check.verdict === 'unassessed' ? causesOf(check) : [])];
}

async function serverWith(name, options = {}) {
  const server = await startFleet(options);
  await server.store(await geofenceOf(name));
  return { ...server, check: async (body) => (await server.request('POST', '/api/check', { body })).body };
}

function batchOf(kml) {
  const positions = /<coordinates>(.*)<\/coordinates>/
    .exec(kml)[1]
    .split(' ')
    .map((tuple) => tuple.split(',').map(Number))
    .map(([lonDeg, latDeg, heightM]) => ({ lonDeg, latDeg, heightM }));
  return { heightReference: kml.includes('absolute') ? 'AMSL' : 'AGL', routes: [{ positions }] };
}

test.each([
  ['ridge-100m-agl.kml', 'ridge-10km.json', 'beyond-range'],
  ['ridge-100m-agl.kml', 'ridge-15km.json', undefined],
  ['beyond.kml', 'reaches.json', 'beyond-range'],
  ['margin-119m.kml', 'margin-ceiling120.json', undefined],
  ['valley-buried-long.kml', 'valley.json', 'below-ground'],
  ['valley-buried.kml', 'valley.json', 'below-ground'],
  ['valley-45m-agl.kml', 'valley.json', undefined],
])('%s is not clear of %s, for the command, a check or telemetry', async (route, zones, cause) => {
  expect(await byCommand(pathOf(route), await builtFile(zones))).toEqual(
    cause ? ['unassessed', cause] : ['enters'],
  );
  const server = await serverWith(zones);
  const batch = batchOf(textOf(route));
  const [checked] = (await server.check(batch)).routes;
  expect(checked.status).toBe(cause ? 'unassessed' : 'inside');
  if (cause) expect(causesOf(checked)).toEqual([cause]);

  // A vehicle that flies the route is reported in the middle of it, unless only the straight line enters.
  const [from, to] = batch.routes[0].positions;
  const middle = { ...from, lonDeg: (from.lonDeg + to.lonDeg) / 2 };
  const flown = route === 'valley-45m-agl.kml' ? [from, to] : [middle];
  const reports = flown.map((position, i) => ({ ...position, vehicleId: 'drone', time: timeAt(99 + i) }));
  const { events } = await server.send(reports, { heightReference: batch.heightReference });
  expect(events).toMatchObject([
    cause ? { type: 'unassessed', data: { cause } } : { type: flown.length > 1 ? 'cross' : 'enter' },
  ]);
});

test('a server judges a route above the ground, and one under it, as the command does', async () => {
  const server = await serverWith('valley.json');
  const answers = [
    await server.check(JSON.parse(textOf('route-agl.json'))),
    await server.check(JSON.parse(textOf('route-buried.json'))),
  ];
  expect(answers.map(({ routes }) => routes[0].status)).toEqual(['inside', 'unassessed']);
  expect(answers[1].causes['below-ground'].remedy).toMatch(/height reference/);
  expect(answers[0].warnings).toEqual([
    { zoneId: 'valley', warnings: (await geofenceOf('valley.json')).warnings },
  ]);
});

test('an aeroplane that reverses course beside a fence is unassessed, unless its turn is given and fits', async () => {
  const zones = await builtFile('valley.json');
  const turning = (...flags) => byCommand(pathOf('fixed-wing.plan'), zones, ...flags);
  expect(await turning()).toEqual(['unassessed', 'turn-radius']);
  expect(await turning('--turn-radius', '100')).toEqual(['unassessed', 'turn-radius']);
  expect(await turning('--turn-radius', '20')).toEqual(['clear']);
});

test('nothing is clear of no zones, of stale elements, or of a period that has ended', async () => {
  expect(await byCommand(pathOf('valley-45m-agl.kml'), pathOf('empty.geojson'))).toEqual([
    'unassessed',
    'no-zones',
  ]);
  expect(await byCommand(DELIVERY, pathOf('stale.yaml'), '--start', '2026-12-24T12:00Z')).toEqual([
    'unassessed',
    'stale-elements',
  ]);
  expect(await byCommand(DELIVERY, pathOf('expired.yaml'))).toEqual(['unassessed', 'outside-period']);
});

test("a position without a time is judged by the server's clock", async () => {
  const clock = fakeClock('2026-02-25T12:00:00Z');
  const server = await serverWith('expired.yaml', { clock });
  const atDish = async () => (await server.check(JSON.parse(textOf('position-at-dish.json')))).positions[0];
  expect((await atDish()).status).toBe('clear');
  clock.jump(300 * 86_400_000);
  expect(await atDish()).toMatchObject({ status: 'unassessed', unassessed: [{ cause: 'outside-period' }] });
});
