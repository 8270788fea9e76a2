// The app's journeys that need no globe, in a browser that has no WebGL.
import { area, polygon } from '@turf/turf';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { FORMATS } from '../../src/formats/table.js';
import { buildGeofence } from '../../src/index.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { startUtm } from '../publish/f3548/stand-in-dss.js';
import { quickScenario } from '../server/made-up.js';
import { boxFence } from '../support/made-up-fences.js';
import { buildSample } from '../support/samples.js';
import { fakeClock, newDatabase, startServer, TOKEN } from '../support/server.js';
import {
  browserTest,
  button,
  download,
  drop,
  enterToken,
  eventually,
  expectAccessible,
  field,
  MARKUP,
  remarkOf,
  sampleText,
  textOf,
  useBrowser,
} from './app.js';

const session = useBrowser({ samples: ['wallops', 'malargue'], flags: ['--disable-3d-apis'] });
const { open } = session;
const stored = async (id) => (await session.server.get(`/api/zones/${id}/scenario`)).body;
const refusal = (status) => [expect.stringContaining(`status of ${status}`)];
const solved = (page) => page.locator('form[aria-busy=false] .saving').waitFor();

browserTest('without WebGL the page says so, and a station is found by keyboard alone', async () => {
  const page = await open();
  await textOf(page.locator('.map')).toContain('This browser has no WebGL');
  await textOf(page.getByRole('list', { name: 'Stations' })).toMatch(/Malargüe.*Wallops/s);
  await expectAccessible(page);

  while (!(await field(page, 'Find a station').evaluate((input) => input === document.activeElement)))
    await page.keyboard.press('Tab');
  await page.keyboard.type('malargue');
  await textOf(page.getByRole('main')).toContain('1 of 2 stations');
  await page.keyboard.press('Enter');
  await textOf(page.locator('h2:focus')).toBe('Malargüe, deep space');
  await page.goBack();
  await textOf(page.locator('h2')).toBe('Ground stations');
});

browserTest('a station shows its saving, its warnings, its section and what a height closes', async () => {
  const { geofence, zones } = await buildSample('wallops');
  const page = await open('station=wallops');
  const saving = page.getByRole('region', { name: 'Airspace saved' });
  await textOf(saving).toContain('less airspace closed than by the best cylinder');
  const baselines = findBaselines(zones[0].solution);
  expect(Number.parseFloat(await saving.innerText())).toBeCloseTo(
    100 * (1 - geofence.fenceVolumeM3 / baselines.cylinder.volumeM3),
    0,
  );
  await textOf(page.getByRole('list', { name: 'Warnings' })).toBe(geofence.warnings.join('\n'));
  await textOf(page.locator('figcaption')).toContain('Side section, N to S');
  expect((await page.locator('.section .prisms').getAttribute('d')).match(/M/g)).toHaveLength(8);

  const { rings, lowerEllipsoidM, upperEllipsoidM } = geofence.prisms[4];
  const heightM =
    20 * Math.round(((lowerEllipsoidM + upperEllipsoidM) / 2 - geofence.station.groundEllipsoidM) / 20);
  await field(page, 'Flight height').fill(String(heightM));
  await textOf(page.locator('output')).toContain('km² closed');
  const closedM2 = 1e6 * Number.parseFloat(await page.locator('output').innerText());
  expect(closedM2 / area(polygon(rings))).toBeCloseTo(1, 1);
  await field(page, 'Flight height').press('End');
  await textOf(page.locator('output')).toMatch(/Above the 3.*ceiling: not assessed/);
  await expectAccessible(page);

  const [report] = await Promise.all([page.waitForEvent('popup'), page.getByText('Open the report').click()]);
  await textOf(report.locator('h1')).toContain('Wallops');
});

browserTest('every format downloads as the server writes it, with its options', async () => {
  const page = await open('station=wallops');
  const served = async (query) => (await session.server.get(`/api/zones/wallops?format=${query}`)).text;
  for (const [format, { extension }] of Object.entries(FORMATS)) {
    await field(page, 'Format').selectOption(format);
    const { name, text } = await download(page, 'Download');
    expect(name).toMatch(format === 'dji' ? /^geofence_\w+\.json$/ : `wallops${extension}`);
    const undated = (content) => content.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, '');
    expect(undated(text) === undated(await served(format)), format).toBe(true);
  }

  await field(page, 'Format').selectOption('qgc-plan');
  await field(page, 'Flight ceiling (m)').fill('low');
  await button(page, 'Download').click();
  await remarkOf(field(page, 'Flight ceiling (m)')).toMatch(/Expected a number from 1/);
  await expectAccessible(page);
  await field(page, 'Flight ceiling (m)').fill('120');
  const own = sampleText('missions/wallops-crossing.plan');
  await field(page, 'Add to your file').setInputFiles({
    name: 'own.plan',
    mimeType: 'text/plain',
    buffer: Buffer.from(own),
  });
  const merged = JSON.parse((await download(page, 'Download')).text);
  expect(merged.mission).toEqual(JSON.parse(own).mission);
  expect(merged.geoFence).toEqual(JSON.parse(await served('qgc-plan&flightCeilingM=120')).geoFence);
});

browserTest('a new station is pasted in, changed, downloaded, saved and deleted', async () => {
  const page = await open();
  await button(page, 'Add a station').click();
  await field(page, 'Position').fill('95, 8');
  await remarkOf(field(page, 'Position')).toMatch(/latitude|90/i);
  await field(page, 'Position').fill('50°19′48″N 8°28′12″E');
  await field(page, 'Name').fill('Usingen Süd');
  await field(page, 'Preset').selectOption('weather-small');
  await solved(page);
  expect(page.workers()).toHaveLength(1);

  const section = () => page.locator('.section [role=img]').getAttribute('aria-label');
  for (const change of [
    () => field(page, 'Diameter (m)').fill('7,5'),
    () => field(page, 'Points').selectOption('fixed'),
    () => field(page, 'Elevation (°)').fill('12'),
    () => field(page, 'Guard band (MHz)').fill('5'),
    () => field(page, 'Traffic (drones per km³)').fill('3'),
    () => field(page, 'From all drones').selectOption('fraction'),
  ]) {
    const before = await section();
    await change();
    await eventually(section).not.toBe(before);
    await solved(page);
  }
  await field(page, 'Diameter (m)').fill('-1');
  await remarkOf(field(page, 'Diameter (m)')).toMatch(/-1/);
  await expectAccessible(page);
  await button(page, 'Save').click();
  await page.locator('[aria-invalid=true]:focus').waitFor();
  await field(page, 'Diameter (m)').fill('7.5');
  await field(page, 'Ground height (m)').fill('380');
  await solved(page);

  const { name, text } = await download(page, 'Download scenario');
  const scenario = parse(text);
  expect(name).toBe('usingen-sud.yaml');
  expect(scenario).toMatchObject({
    station: { latDeg: 50.33, lonDeg: 8.47, groundM: 380, groundReference: 'AMSL' },
    antenna: { pattern: { diameterM: 7.5 }, pointing: { type: 'fixed', elevationDeg: 12 } },
    drones: { emission: { guardBandMhz: 5 }, density: { perKm3: 3 } },
    protection: { eliminatedFraction: 0.9 },
  });
  const previewed = await section();
  const { reachM } = await buildGeofence(scenario);
  expect((1000 * Number(/reaches ([\d.]+) km/.exec(previewed)[1])) / reachM).toBeCloseTo(1, 1);

  await button(page, 'Save').click();
  await enterToken(page, 'not-the-token');
  await remarkOf(field(page, 'Token')).toMatch(/token/i);
  expect(session.faults.splice(0)).toEqual(refusal(401));
  await expectAccessible(page);
  await enterToken(page);
  await textOf(page.locator('h2')).toBe('Usingen Süd');
  expect(await stored('usingen-sud')).toEqual(scenario);
  await page.locator('.saving').waitFor();
  expect(await section()).toBe(previewed);

  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Delete').click();
  await textOf(page.getByRole('main')).toContain('2 stations');
  expect((await session.server.get('/api/zones/usingen-sud')).status).toBe(404);
});

browserTest("an edit survives a reload, and never overwrites someone else's", async () => {
  const scenario = quickScenario({ id: 'contested', name: MARKUP });
  await session.server.put(scenario);
  const page = await open('station=contested');
  await textOf(page.locator('h2')).toBe(MARKUP);
  await button(page, 'Edit').click();
  await field(page, 'Antenna above ground (m)').fill('33');
  await page.waitForURL(/draft=.*33/);
  await page.reload();
  await solved(page);
  expect(await field(page, 'Antenna above ground (m)').inputValue()).toBe('33');

  await session.server.put({ ...scenario, name: 'Theirs' });
  await button(page, 'Save').click();
  await enterToken(page);
  await textOf(page.getByRole('alert')).toContain('Someone has changed');
  expect(session.faults.splice(0)).toEqual(refusal(412));

  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Cancel').click();
  await textOf(page.locator('h2')).toBe('Theirs');
  await button(page, 'Edit').click();
  await field(page, 'Name').fill('Ours');
  await button(page, 'Save').click();
  await textOf(page.locator('h2')).toBe('Ours');
  expect(await stored('contested')).toEqual({ ...scenario, name: 'Ours' });
  await page.locator('.saving').waitFor();
  await session.server.delete('contested');
  await textOf(page.locator('h2')).toBe('No such station');
});

browserTest('a mission is clear only once nothing is unknown, and a bad file is named', async () => {
  const page = await open();
  const main = page.getByRole('main');
  await drop(page, 'under.waypoints', sampleText('missions/wallops-under-the-beam.waypoints'));
  await textOf(main).toMatch(/Not known to be clear.*Give “Return height”/s);
  await expectAccessible(page);
  await field(page, 'Return height (m)').fill('high');
  await remarkOf(field(page, 'Return height (m)')).toMatch(/high/);
  await field(page, 'Return height (m)').fill('80');
  await textOf(main).toContain('Clear: the mission enters no zone');

  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('milk') });
  await textOf(page.getByRole('alert')).toContain('The mission was not checked');
  await textOf(main).not.toContain('Clear:');
});

browserTest('publication shows as it goes, and a server that has gone is pointed out', async () => {
  const clock = fakeClock();
  const utm = await startUtm({ nowMs: clock.nowMs });
  const server = await startServer({
    clock,
    db: await newDatabase(),
    settings: { ...utm.settings, offline: 'true' },
  });
  await server.put(quickScenario({ id: 'site' }));
  const page = await open('station=site', { url: server.url });
  const state = page.getByRole('region', { name: 'Publication' });
  await textOf(state).toContain('Waiting to be published');
  await page.locator('.saving').waitFor();
  await clock.advance(1000);
  await textOf(state).toContain(`Published to UTM. ${utm.constraints.size} constraints from 2027-01-01`);

  await page.context().setOffline(true);
  await textOf(page.getByRole('alert')).toContain('The server cannot be reached');
  await page.context().setOffline(false);
  await textOf(page.getByRole('alert')).toBe('');
  await page.close();
  expect(session.faults.splice(0).filter((fault) => !fault.includes('DISCONNECTED'))).toEqual([]);
});

browserTest('a register is previewed, corrected and imported, with its bad row named', async () => {
  const page = await open('tab=import');
  const main = page.getByRole('main');
  const rows = [
    'Name;Up;Across;Dish diameter (m)',
    `${MARKUP};50,1;8,2;3`,
    'Second;51,5;9,25;4',
    'Third;95;9;4',
  ];
  await drop(page, 'register.csv', rows.join('\r\n'));
  await enterToken(page, TOKEN);
  await textOf(page.getByRole('alert')).toContain('Choose them under Columns');
  await field(page, 'Up').selectOption({ label: 'Latitude' });
  await field(page, 'Across').selectOption({ label: 'Longitude' });
  await textOf(page.getByRole('list', { name: 'The first stations' })).toContain(
    `${MARKUP} 50.1000° N, 8.2000° E`,
  );
  await textOf(page.getByRole('list', { name: 'Rows that will be left out' })).toMatch(/Line 4.*95/);
  await expectAccessible(page);
  expect((await session.server.get('/api/zones')).body.zones).toHaveLength(2);

  await button(page, 'Import 2 stations').click();
  await textOf(main).toContain('Done: 2 stations stored, 1 row failed.');
  expect(await stored('second')).toMatchObject({
    station: { latDeg: 51.5, lonDeg: 9.25 },
    antenna: { pattern: { diameterM: 4 } },
  });
  await button(page, 'Show the stations').click();
  await textOf(main).toContain(MARKUP);
  await button(page, /Second/).click();
  await textOf(main).toContain('height unknown');
});

browserTest('a long list comes a page at a time, and a senseless URL gives the defaults', async () => {
  const server = await startServer({ settings: { offline: 'true' } });
  for (let n = 0; n < 60; n++) await server.store(boxFence(`box-${n}`, n));
  const hash = 'tab=constructor&view=x&height=-1&time=soon&camera=1,2&draft=[&show=__proto__';
  const page = await open(hash, { url: server.url });
  await eventually(() => page.getByRole('listitem').count()).toBe(50);
  await button(page, 'Show more').click();
  await eventually(() => page.getByRole('listitem').count()).toBe(60);
  expect(page.url()).toBe(`${server.url}/`);

  // These fences have no scenario behind them, so the server cannot draw their zones.
  await button(page, /^box-7\b/).click();
  await textOf(page.getByRole('main')).toContain('the saving could not be worked out');
  expect(session.faults.splice(0)).toEqual(refusal(422));
  await page.close();
});
