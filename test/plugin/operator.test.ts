// An operator's journeys, by the app alone. They need no globe.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { NamedTokens } from '../../src/server/tokens.js';
import { ed318SchemaErrors } from '../formats/utm/readers.js';
import { listen } from '../publish/loopback.js';
import { scratchFolder } from '../support/cli.js';
import { TOKEN } from '../support/server.js';
import { writeHgt } from '../support/terrain.js';
import {
  browserTest,
  button,
  download,
  enterToken,
  expectAccessible,
  field,
  fillIn,
  refusal,
  remarkOf,
  sampleText,
  smallDish,
  solved,
  textFile,
  textOf,
  useBrowser,
  WITHOUT_WEBGL,
} from './app.js';

const session = useBrowser({ flags: WITHOUT_WEBGL });
const AUTHORITY = { Country: 'DEU', Authority: 'Test authority', 'E-mail': 'zones@example.org' };

/** A page that came by a server's sign-in link. */
async function signIn(server = session.server) {
  const code = server.context.signIn.issue();
  const page = await session.open(`signin=${code}`, { url: server.url });
  await page.waitForFunction(() => sessionStorage.getItem('beamfence-token'));
  const visited = await page.evaluate(() => navigation.entries().map(({ url }) => url));
  expect(visited).toEqual([`${server.url}/`]);
  expect(JSON.stringify(server.logs)).not.toMatch(new RegExp(`${code}|${TOKEN}`));
  await button(page, 'Stations').click();
  return { server, page };
}

const openScenario = (page, name, text) =>
  page.getByLabel('Open a scenario').setInputFiles(textFile(name, text));

async function publish(page) {
  await solved(page);
  await button(page, 'Publish').click();
  await button(page, 'Download').click();
}

/** Takes both files from the station's page. The dish must be inside each. */
async function expectFiles(page, dish) {
  await field(page, 'Format').selectOption('ed318');
  const ed318 = JSON.parse((await download(page, 'Download the fence')).text);
  expect(ed318SchemaErrors(ed318)).toEqual([]);
  expect(ed318.features[0].properties).toMatchObject({
    country: 'DEU',
    zoneAuthority: [{ name: [{ text: 'Test authority' }] }],
  });
  const shapes = ed318.features.flatMap(({ geometry }) => geometry.geometries ?? geometry);
  expect(shapes.some((shape) => booleanPointInPolygon(dish, shape))).toBe(true);

  await field(page, 'Format').selectOption('qgc-plan');
  const { polygons, circles } = JSON.parse((await download(page, 'Download the fence')).text).geoFence;
  const rings = polygons.map(({ polygon }) => [...polygon, polygon[0]].map((corner) => corner.toReversed()));
  const inCircle = ({ circle: { center, radius } }) =>
    111_000 * Math.hypot(center[0] - dish[1], 0.64 * (center[1] - dish[0])) < radius;
  expect(
    circles.some(inCircle) ||
      rings.some((ring) => booleanPointInPolygon(dish, { type: 'Polygon', coordinates: [ring] })),
  ).toBe(true);
  await textOf(page.getByRole('list', { name: 'Before you use it' })).toContain('120 m');
  await expectAccessible(page);
}

browserTest(
  'from an empty server to ED-318 and a planner fence, led to the fields that are missing',
  async () => {
    const { page } = await signIn();
    await textOf(page.getByRole('main')).toContain('No stations yet');
    await button(page, 'Add a station').click();
    await fillIn(page, { Site: { Position: '50.33, 8.47', Name: 'Usingen', 'Ground height (m)': 380 } });
    await publish(page);

    await field(page, 'Format').selectOption('ed318');
    await button(page, 'Download the fence').click();
    await button(page.getByRole('alert'), 'Country').click();
    expect(session.faults.splice(0)).toEqual(refusal(422));
    await page.locator('[data-path="station.country"] :focus').waitFor();
    await fillIn(page, { UTM: { ...AUTHORITY, 'E-mail': 'nobody' } });
    await remarkOf(field(page, 'E-mail')).toMatch(/mail/i);
    await expectAccessible(page);
    await fillIn(page, { UTM: AUTHORITY });
    await publish(page);
    await expectFiles(page, [8.47, 50.33]);
  },
);

browserTest('the same for a station with terrain and P.452, whose solve can be stopped', async () => {
  const { server, page } = await signIn(await session.ownServer());
  // A valley from north to south, whose floor is at 300 m. It lies across two tiles.
  const heightAt = (lonDeg) => 300 + 400 * Math.min(1, ((lonDeg - 8.99) / 0.02) ** 2);
  const tiles = writeHgt(scratchFolder(), heightAt, [
    [8, 50],
    [9, 50],
  ]);
  await button(page, 'Add a station').click();
  await fillIn(page, {
    Site: { Position: '50.5, 8.99', Name: 'Valley' },
    Dish: { Preset: 'weather-small' },
    Airspace: { 'Range (m)': 2000, 'Ceiling (m)': 150 },
    Fence: { 'Layers, at most': 2, 'Vertices, at most': 60 },
    UTM: AUTHORITY,
    Limits: { Propagation: 'itu-p452' },
  });
  // The first preview is held back, so that it is slow on any machine.
  await page.route('**/api/preview', () => undefined, { times: 1 });
  await Promise.all([page.waitForRequest('**/api/preview'), fillIn(page, { Airspace: { Terrain: tiles } })]);
  await page.getByRole('progressbar', { name: 'Solving on the server' }).waitFor();
  expect(await button(page, 'Download terrain').count(), 'this server does not allow it').toBe(0);
  await expectAccessible(page);
  await button(page, 'Stop').click();
  await textOf(page.locator('.outcome')).toContain('The map does not show these edits');
  await button(page, 'Solve').click();
  await solved(page);
  await fillIn(page, { Site: {} });
  expect(Number(await field(page, 'Ground height (m)').getAttribute('placeholder'))).toBeCloseTo(300, -0.5);

  await publish(page);
  await expectFiles(page, [8.99, 50.5]);
  expect((await server.get('/api/zones/valley/scenario')).body).toMatchObject({
    propagation: { type: 'itu-p452' },
    airspace: { terrainPath: expect.stringContaining('2-tiles.zip') },
  });
  expect((await server.get('/api/zones/valley')).body.beamfence.zones[0].airspace.terrain).toBeDefined();
});

browserTest(
  'terrain is downloaded where the server allows it, and a failure can be tried again',
  async () => {
    const [path] = writeHgt(scratchFolder(), () => 250, [[8, 50]]);
    const tile = gzipSync(readFileSync(path));
    const asked = [];
    const mirror = await listen((request, response) =>
      asked.push(request.url) === 1 ? response.writeHead(404).end() : response.end(tile),
    );
    const settings = { downloadTerrain: mirror.url };
    const { page } = await signIn(await session.ownServer({ terrainFolder: scratchFolder(), settings }));
    const scenario = smallDish({
      station: { latDeg: 50.5, lonDeg: 8.5, groundReference: 'unknown', antennaHeightM: 10 },
      airspace: { rangeM: 1000, ceilingAglM: 120 },
    });
    await openScenario(page, 'site.json', JSON.stringify(scenario));
    await fillIn(page, { Airspace: {} });
    await button(page, 'Download terrain').click();
    await remarkOf(field(page, 'Terrain')).toMatch(/^N50E008/);
    await button(page, 'Download terrain').click();
    await remarkOf(field(page, 'Terrain')).toContain('U.S. Geological Survey');
    await solved(page);
    await expectAccessible(page);
    expect(asked).toEqual(['/N50/N50E008.hgt.gz', '/N50/N50E008.hgt.gz']);
    await fillIn(page, { Site: {} });
    expect(await field(page, 'Ground height (m)').getAttribute('placeholder')).toBe('250.0');
  },
);

browserTest('a scenario file is opened, and given a measured pattern and orbital elements', async () => {
  const { server, page } = await signIn();
  await openScenario(page, 'list.yaml', '- milk');
  await textOf(page.getByRole('alert')).toContain('list.yaml: is not a scenario');
  await button(page, 'Dismiss').click();

  const scenario = {
    ...parse(sampleText('radio/measured-dish.yaml')),
    protection: { singleDbmPerMhz: -115 },
    fence: { layers: 2, maxVertices: 60 },
  };
  await openScenario(page, 'dish.yaml', `\ufeff${stringify(scenario)}`);
  await button(page.getByRole('alert'), 'Pattern file').click();
  await field(page, 'Pattern file').setInputFiles(textFile('cuts.csv', sampleText('radio/dish-cuts.csv')));
  await solved(page);

  const orbits = sampleText('orbits/made-up.tle');
  await fillIn(page, {
    Dish: {
      Pointing: 'passes',
      'Passes from': '2026-02-25T08:00',
      'Passes until': '2026-02-25T11:00',
      'Orbital elements': textFile('orbits.tle', orbits),
    },
  });
  await page.getByLabel('EXAMPLE-1').check();
  await solved(page);
  await expectAccessible(page);
  await publish(page);
  const { antenna, files } = (await server.get('/api/zones/measured-dish/scenario')).body;
  expect(antenna.pointing).toMatchObject({
    tlePath: 'orbits.tle',
    satellites: [Number(/^1 (\d+)/m.exec(orbits)[1])],
  });
  expect(files).toEqual({ 'cuts.csv': sampleText('radio/dish-cuts.csv'), 'orbits.tle': orbits });
});

browserTest(
  'on a private server a draft waits for a second operator, and an old revision is restored',
  async () => {
    const { server, page } = await signIn(await session.ownServer({ requireApproval: true, private: true }));
    const second = await new NamedTokens(server.context.db, server.context.clock).create(
      'night-shift',
      'operator',
    );
    const history = page.getByRole('list', { name: 'History' });
    const mastM = async () =>
      (await server.get('/api/zones/site')).body.beamfence?.zones[0].station.antennaHeightM;
    async function approveAs(token) {
      await textOf(history).toContain('It waits for another operator');
      await button(page, 'Help').click();
      await button(page, 'Sign out').click();
      await button(page.getByRole('dialog'), 'Sign in').click();
      await enterToken(page, token);
      await field(page, 'Token').waitFor({ state: 'detached' });
      await button(page, 'Close').click();
      await button(page, 'Approve').click();
      await textOf(history).toMatch(/^Revision \d+ In force/);
    }

    const scenario = smallDish({ id: 'site', name: 'Site' });
    await openScenario(page, 'site.json', JSON.stringify(scenario));
    await solved(page);
    await button(page, 'Send for approval').click();
    await textOf(history).toMatch(/Newly closed\s+[\d.,]+ k?m³\s+Opened\s+0 m³/);
    expect(await mastM()).toBeUndefined();
    await approveAs(second);
    expect(await mastM()).toBe(scenario.station.antennaHeightM);

    await button(page, 'Edit').click();
    await fillIn(page, { Site: { 'Antenna height (m)': 77 } });
    await button(page, 'Send for approval').click();
    await textOf(page.getByRole('list', { name: 'Changes to the scenario' })).toBe(
      `Antenna height (m)\n${scenario.station.antennaHeightM} → 77`,
    );
    expect(await page.locator('.section .earlier').getAttribute('d')).not.toBe('');
    await expectAccessible(page);
    const [report] = await Promise.all([page.waitForEvent('download'), button(page, 'Report').click()]);
    expect(readFileSync(await report.path(), 'utf8')).toContain('Site');
    await approveAs(TOKEN);
    await textOf(history).toContain('Published by night-shift, approved by');
    expect(await mastM()).toBe(77);

    await button(history, /^Revision 1\b/).click();
    await button(page, 'Propose to restore it').click();
    await approveAs(second);
    await textOf(history).toContain('Revision 1 restored');
    expect(await mastM()).toBe(scenario.station.antennaHeightM);
  },
);
