// The app's journeys that need no globe, in a browser that has no WebGL.
import { area, polygon } from '@turf/turf';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { OPTIONS } from '../../src/formats/options.js';
import { FORMATS } from '../../src/formats/table.js';
import { findBaselines } from '../../src/zone/baselines.js';
import { startUtm } from '../publish/f3548/stand-in-dss.js';
import { boxFence } from '../support/made-up-fences.js';
import { buildSample } from '../support/samples.js';
import { fakeClock, newDatabase, TOKEN } from '../support/server.js';
import {
  browserTest,
  button,
  discardEdits,
  download,
  drop,
  enterToken,
  eventually,
  expectAccessible,
  field,
  fillIn,
  MARKUP,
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

const session = useBrowser({ samples: ['wallops', 'malargue'], flags: WITHOUT_WEBGL });
const { go, open } = session;
const stored = async (id) => (await session.server.get(`/api/zones/${id}/scenario`)).body;

browserTest('without WebGL the page says so, and a station is found by keyboard alone', async () => {
  const page = await open('tab=stations');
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
  // The view changes after a link is followed, but before the page has heard of the link.
  await page.evaluate(() => {
    location.hash = 'station=wallops';
    document.querySelector('.list button').click();
  });
  await textOf(page.locator('h2')).toBe('Wallops, GOES East');

  await button(page, 'Help').click();
  await textOf(page.getByRole('dialog')).toContain('not official airspace');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
});

browserTest('a station shows its saving, its warnings, its section and what a height closes', async () => {
  const { geofence, zones } = await buildSample('wallops');
  const page = await go('station=wallops');
  const saving = page.getByRole('region', { name: 'Airspace saved' });
  await textOf(saving).toContain('less airspace closed than by the best cylinder');
  const baselines = findBaselines(zones[0].solution);
  expect(Number.parseFloat(await saving.innerText())).toBeCloseTo(
    100 * (1 - geofence.fenceVolumeM3 / baselines.cylinder.volumeM3),
    0,
  );
  const warnings = page.getByRole('list', { name: 'Warnings' });
  await eventually(() => warnings.getByRole('listitem').count()).toBe(geofence.warnings.length);
  await textOf(page.locator('figcaption')).toContain('Side section, N to S');
  expect((await page.locator('.section .fence').getAttribute('d')).match(/M/g)).toHaveLength(1);

  const heightM = 1200;
  const atM = geofence.station.groundEllipsoidM + heightM;
  const { rings } = geofence.prisms.find(({ upperEllipsoidM }) => upperEllipsoidM > atM);
  await field(page, 'Flight height').fill(String(heightM));
  await textOf(page.locator('output')).toContain('km² closed');
  const closedM2 = 1e6 * Number.parseFloat(await page.locator('output').innerText());
  expect(closedM2 / area(polygon(rings))).toBeCloseTo(1, 1);
  await field(page, 'Flight height').press('End');
  await textOf(page.locator('output')).toMatch(/Above the 3.*ceiling: not assessed/);
  await expectAccessible(page);

  const [report] = await Promise.all([
    page.waitForEvent('popup'),
    page.getByRole('link', { name: 'Report' }).click(),
  ]);
  await textOf(report.locator('h1')).toContain('Wallops');
  await report.close();

  await button(page, 'Reset').click();
  await textOf(page.locator('output')).toBe('Slide to see what is closed');
  await button(warnings, 'Ground variation').click();
  await page.locator('[data-path="airspace.reliefM"] :focus').waitFor();
  await page.keyboard.type('20');
  await solved(page);
  expect(await page.locator('.outcome').textContent()).not.toContain('assumed level');
  await discardEdits(page);
});

browserTest('every format downloads as the server writes it, with its options', async () => {
  const page = await go('station=wallops&page=download');
  const served = async (query) => (await session.server.get(`/api/zones/wallops?format=${query}`)).text;
  for (const [format, { extension, options }] of Object.entries(FORMATS)) {
    await field(page, 'Format').selectOption(format);
    const { name, text } = await download(page, 'Download the fence');
    expect(name).toMatch(format === 'dji' ? /^geofence_\w+\.json$/ : `wallops${extension}`);
    const undated = (content) => content.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, '');
    const query = options.includes('flightCeilingAglM') ? `${format}&flightCeilingAglM=120` : format;
    expect(undated(text) === undated(await served(query)), format).toBe(true);
  }

  await field(page, 'Format').selectOption('qgc-plan');
  const ceiling = field(page, OPTIONS.flightCeilingAglM.label);
  await ceiling.fill('low');
  await button(page, 'Download the fence').click();
  await remarkOf(ceiling).toMatch(/Expected a number from 1/);
  await expectAccessible(page);
  await ceiling.fill('100');
  const own = sampleText('missions/wallops-clear.plan');
  await page.getByText('More options').click();
  await field(page, OPTIONS.merge.label).setInputFiles(textFile('own.plan', own));
  const merged = JSON.parse((await download(page, 'Download the fence')).text);
  expect(merged.mission).toEqual(JSON.parse(own).mission);
  expect(merged.geoFence.polygons).not.toEqual([]);
  await expectAccessible(page);
});

browserTest('a new station is pasted in, changed, downloaded, saved and withdrawn', async () => {
  const page = await go('tab=stations');
  await button(page, 'Add a station').click();
  await field(page, 'Position').fill('95, 8');
  await remarkOf(field(page, 'Position')).toMatch(/latitude|90/i);
  await fillIn(page, {
    Site: { Position: '50°19′48″N 8°28′12″E', Name: 'Usingen Süd' },
    Dish: { Preset: 'weather-small' },
  });
  await solved(page);

  expect(parse((await download(page, 'Download the scenario')).text).fence).toEqual({
    layers: 'auto',
    method: 'direct',
  });
  await fillIn(page, { Fence: { Method: '', 'Layers, at most': 2, 'Vertices, at most': 60 } });
  await solved(page);

  const figures = () => page.locator('.outcome .figures').innerText();
  for (const change of [
    { Dish: { 'Diameter (m)': '7,5' } },
    { Dish: { Pointing: 'fixed', 'Elevation (°)': 12 } },
    { Drones: { 'Guard band (MHz)': 5, 'Drones per km³': 3 } },
    { Limits: { Criteria: '', 'Limit on the mean': 'fraction' } },
  ]) {
    const before = await figures();
    await fillIn(page, change);
    await eventually(figures).not.toBe(before);
    await solved(page);
    await expectAccessible(page);
  }
  await fillIn(page, { Dish: { 'Diameter (m)': -1 } });
  await remarkOf(field(page, 'Diameter (m)')).toMatch(/-1/);
  await fillIn(page, { Site: { 'Ground height (m)': 380 } });
  await page.locator('.editor[aria-busy=false]').waitFor();
  await expectAccessible(page);
  await button(page, 'Publish').click();
  await page.locator('[aria-invalid=true]:focus').fill('7.5');
  await solved(page);

  const { name, text } = await download(page, 'Download the scenario');
  const scenario = parse(text);
  expect(name).toBe('usingen-sud.yaml');
  expect(scenario).toMatchObject({
    station: { latDeg: 50.33, lonDeg: 8.47, groundM: 380, groundReference: 'AMSL' },
    antenna: { pattern: { diameterM: 7.5 }, pointing: { type: 'fixed', elevationDeg: 12 } },
    drones: { emission: { guardBandMhz: 5 }, density: { perKm3: 3 } },
    protection: { eliminatedFraction: 0.9 },
    fence: { layers: 2, maxVertices: 60 },
  });
  const section = () => page.locator('.section [role=img]').getAttribute('aria-label');
  const previewed = await section();

  await button(page, 'Publish').click();
  await enterToken(page, 'not-the-token');
  await remarkOf(field(page, 'Token')).toMatch(/token/i);
  await expectAccessible(page);
  await enterToken(page);
  await page.locator('.saving').waitFor();
  expect(await stored('usingen-sud')).toEqual(scenario);
  expect(await section()).toBe(previewed);

  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Withdraw the fence').click();
  await textOf(page.getByRole('list', { name: 'History' })).toMatch(/Withdrawn by .*Published by/s);
  expect((await session.server.get('/api/zones/usingen-sud')).status).toBe(404);
});

browserTest("an edit survives a reload, and never overwrites someone else's", async () => {
  const scenario = smallDish({ id: 'contested', name: MARKUP });
  await session.server.put(scenario);
  const page = await open('station=contested');
  await textOf(page.locator('h2')).toBe(MARKUP);
  await button(page, 'Edit').click();
  await field(page, 'Antenna height (m)').fill('33');
  await page.waitForURL(/draft=.*33/);
  await page.reload();
  await solved(page);
  expect(await field(page, 'Antenna height (m)').inputValue()).toBe('33');

  await session.server.put({ ...scenario, name: 'Theirs' });
  await button(page, 'Publish').click();
  await enterToken(page);
  await textOf(page.getByRole('alert')).toContain('Someone has changed');
  expect(session.faults.splice(0)).toEqual(refusal(412));

  await discardEdits(page);
  await textOf(page.locator('h2')).toBe('Theirs');
  await button(page, 'Edit').click();
  await field(page, 'Name').fill('Ours');
  await button(page, 'Publish').click();
  await textOf(page.locator('h2')).toBe('Ours');
  expect(await stored('contested')).toEqual({ ...scenario, name: 'Ours' });
  await page.locator('.saving').waitFor();
  await session.server.delete('contested');
  await textOf(page.locator('h2')).toBe('No such station');
});

browserTest('a mission is clear only once nothing is unknown, and a bad file is named', async () => {
  const page = await go('');
  const main = page.getByRole('main');
  await drop(page, 'under.waypoints', sampleText('missions/wallops-under-the-beam.waypoints'));
  await textOf(main).toMatch(/Not assessed.*Give “Return height”/s);
  await expectAccessible(page);
  await field(page, 'Return height (m)').fill('high');
  await remarkOf(field(page, 'Return height (m)')).toMatch(/high/);
  await field(page, 'Return height (m)').fill('80');
  await textOf(main).toMatch(/Clear\s+The route enters no fence/);

  await button(page, 'Close this mission').click();
  await page.locator('input[type=file]').setInputFiles(textFile('notes.txt', 'milk'));
  await textOf(page.getByRole('region', { name: 'Verdict' })).toMatch(/^Not checked/);
});

browserTest('publication shows as it goes, and a server that has gone is pointed out', async () => {
  const clock = fakeClock();
  const utm = await startUtm({ nowMs: clock.nowMs });
  const server = await session.ownServer({ clock, db: await newDatabase(), settings: utm.settings });
  await server.put(smallDish({ id: 'site' }));
  const page = await open('station=site', { url: server.url });
  const state = page.getByRole('region', { name: 'Publication' });
  await textOf(state).toContain('Waiting to be published');
  await page.locator('.saving').waitFor();
  await clock.advance(1000);
  await textOf(state).toContain(`Published to UTM. ${utm.constraints.size} constraints from 1 Jan 2027`);

  await page.context().setOffline(true);
  await textOf(page.getByRole('alert')).toContain('The server cannot be reached');
  await page.context().setOffline(false);
  await textOf(page.getByRole('alert')).toBe('');
  session.forgiveOutage();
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
    `${MARKUP}\n50.1000° N, 8.2000° E`,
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

  await drop(page, 'again.csv', 'Name,Band,Lat,Lon\nSecond,S,33.1512,70.6701');
  await button(page.getByRole('group', { name: /"Band".*north or south/ }), 'Yes').click();
  await textOf(page.getByRole('list', { name: 'The first stations' })).toContain('33.1512° S');
  await textOf(page.getByRole('list', { name: 'Stations that it replaces' })).toBe('Second (second)');
  await button(page, 'Back to the stations').click();
  await textOf(main).toContain(MARKUP);
  await button(page, /Second/).click();
  await textOf(main).toContain('height unknown');
});

browserTest('a long list comes a page at a time, and a senseless URL gives the defaults', async () => {
  const server = await session.ownServer();
  for (let n = 0; n < 60; n++) await server.store(boxFence(`box-${n}`, n));
  const hash =
    'tab=constructor&view=x&height=-1&time=soon&camera=1,2&draft=[&at=1&route=95,0&page=x&show=__proto__';
  const page = await open(hash, { url: server.url });
  await textOf(page.getByRole('main')).toContain('How high may I fly here?');
  expect(page.url()).toBe(`${server.url}/`);
  await button(page, 'Stations').click();
  await eventually(() => page.getByRole('listitem').count()).toBe(50);
  await button(page, 'Show more').click();
  await eventually(() => page.getByRole('listitem').count()).toBe(60);

  // These fences have no scenario behind them, so the server cannot draw their zones.
  await button(page, /^box-7\b/).click();
  await textOf(page.getByRole('main')).toContain('the saving could not be worked out');
  expect(session.faults.splice(0)).toEqual(refusal(422));
});
