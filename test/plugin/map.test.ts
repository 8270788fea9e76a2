// The app's journeys on the globe. They share one tab, since software WebGL takes long to start.
import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { fromGeoJson } from '../../src/input/geofence.js';
import { buildSample } from '../support/samples.js';
import { FLEET_TOKEN, startServer } from '../support/server.js';
import {
  browserTest,
  button,
  drop,
  enterToken,
  eventually,
  expectAccessible,
  field,
  MARKUP,
  sampleText,
  textOf,
  useBrowser,
} from './app.js';
import { colourShares, drawn, TABLET } from './chromium.js';

const session = useBrowser({
  samples: ['wallops'],
  options: { viewport: { width: 1000, height: 640 }, deviceScaleFactor: 0.5 },
});

async function go(hash) {
  const page = session.page ?? (await session.open(hash));
  // Until its next poll, an open tab would have nothing to draw for a zone that was just stored.
  await page.evaluate(() => globalThis.beamfence?.layer.catalog.refresh());
  await page.goto(`${session.server.url}/#${hash}`);
  await drawn(page);
  return page;
}

const poseOf = (page) =>
  page.evaluate(() => {
    const { positionCartographic: at, heading, pitch } = beamfence.widget.camera;
    const [lonDeg, latDeg, headingDeg, pitchDeg] = [at.longitude, at.latitude, heading, pitch].map(
      (rad) => (rad * 180) / Math.PI,
    );
    return { lonDeg, latDeg, heightM: at.height, headingDeg, pitchDeg };
  });

/** Where a place is on the page. */
const pointOf = (page, place) =>
  page.evaluate((given) => {
    const { layer, widget } = beamfence;
    const { x, y } = widget.scene.cartesianToCanvasCoordinates(layer.positionOf(given));
    const { left, top } = widget.canvas.getBoundingClientRect();
    return [left + x, top + y];
  }, place);

browserTest('a marker leads to its zone, which the legend switches and a click measures', async () => {
  const page = await go('');
  await expectAccessible(page);
  await page.locator('.globe').getByRole('button', { name: 'Wallops, GOES East' }).click();
  await textOf(page.locator('h2')).toBe('Wallops, GOES East');
  await drawn(page);
  const all = await colourShares(page);
  expect(all.orange).toBeGreaterThan(0.03);
  await textOf(page.locator('.globe')).toMatch(/1 km.*2 km/s);
  await textOf(page.locator('.scale')).toMatch(/\d k?m at the station/);

  await page.getByLabel('Optimal zone').uncheck();
  await field(page, 'Flight height').fill('1200');
  await drawn(page);
  const switched = await colourShares(page);
  expect(switched.blue).toBeLessThan(0.001);
  expect(switched.pink).toBeGreaterThan(all.pink + 0.001);

  await button(page, 'From above').click();
  await eventually(async () => (await poseOf(page)).pitchDeg).toBeLessThan(-89);
  const top = (await buildSample('wallops')).geofence.prisms.at(-1);
  const [lonDeg, latDeg] = [0, 1].map(
    (axis) => top.rings[0].reduce((sum, at) => sum + at[axis], 0) / top.rings[0].length,
  );
  await drawn(page);
  await page.mouse.click(...(await pointOf(page, { lonDeg, latDeg, heightM: top.upperEllipsoidM })));
  const card = page.getByRole('region', { name: 'Prism' });
  await textOf(card).toContain('layer 8');
  await textOf(card).toContain(`Ceiling\n${Math.ceil(top.upperAmslM).toLocaleString('en')} m AMSL`);
  await textOf(card).toContain(`Floor\n${Math.floor(top.lowerAmslM).toLocaleString('en')} m AMSL`);
  await expectAccessible(page);
});

browserTest('the keys steer the globe, and the URL brings the view back', async () => {
  const page = await go('station=wallops&view=above&height=500&hide=zone');
  const start = await poseOf(page);
  for (const key of ['ArrowUp', 'ArrowRight', '+']) await page.getByRole('application').press(key);
  const moved = await poseOf(page);
  expect([moved.latDeg > start.latDeg, moved.lonDeg > start.lonDeg, moved.heightM < start.heightM]).toEqual([
    true,
    true,
    true,
  ]);
  await page.getByRole('application').press('Shift+ArrowUp');
  const pose = await poseOf(page);
  expect(pose.pitchDeg).toBeGreaterThan(-85);
  await page.waitForURL(new RegExp(`camera=.*,${Math.round(pose.heightM)},`));

  await page.reload();
  await drawn(page);
  const restored = await poseOf(page);
  for (const [key, digits] of Object.entries({ lonDeg: 5, latDeg: 5, heightM: 0, pitchDeg: 1 }))
    expect(restored[key], key).toBeCloseTo(pose[key], digits);
  expect(await field(page, 'Flight height').inputValue()).toBe('500');
  expect(await page.getByLabel('Optimal zone').isChecked()).toBe(false);
});

browserTest('a click on the map adds a station there, and its zone follows the dish', async () => {
  const page = await go('camera=8.47,50.33,20000,0,-90');
  await button(page, 'Add a station').click();
  await page.mouse.click(...(await pointOf(page, { lonDeg: 8.5, latDeg: 50.32, heightM: 0 })));
  await page.locator('.saving').waitFor();
  const [latDeg, lonDeg] = (await field(page, 'Position').inputValue()).split(',').map(Number);
  expect([latDeg, lonDeg]).toEqual([expect.closeTo(50.32, 2.5), expect.closeTo(8.5, 2.5)]);

  await button(page, 'From above').click();
  await field(page, 'Points').selectOption('fixed');
  for (const [azimuthDeg, side] of [
    [90, 1],
    [270, -1],
  ]) {
    await field(page, 'Azimuth (°)').fill(String(azimuthDeg));
    await drawn(page);
    const { orangeX } = await colourShares(page);
    const [stationX] = await pointOf(page, { lonDeg, latDeg, heightM: 0 });
    expect(side * (orangeX - stationX)).toBeGreaterThan(80);
  }
  await expectAccessible(page);
});

browserTest('the dish and its fence move on the timeline', async () => {
  const scenario = parse(sampleText('stations/fairbanks-passes.yaml'));
  Object.assign(scenario.antenna.pointing, { tlePath: 'orbits.tle', to: '2026-02-25T03:00:00Z' });
  scenario.files = { 'orbits.tle': sampleText('orbits/made-up.tle') };
  scenario.fence = { layers: 2, maxVertices: 100 };
  await session.server.put(scenario);
  const [geofence] = fromGeoJson((await session.server.get('/api/zones/fairbanks-passes')).body);
  const { satellite, points } = geofence.slices[0].tracks[0];
  let page: Awaited<ReturnType<typeof go>>;
  for (const { time, azimuthDeg } of [points[1], points.at(-2)]) {
    page = await go(`station=fairbanks-passes&view=above&hide=zone,rings&time=${time}`);
    await textOf(page.locator('.timeline')).toContain(`${satellite}, azimuth ${Math.round(azimuthDeg)}°`);
    const { orange, inkX, inkY } = await colourShares(page);
    const [x, y] = await pointOf(page, { ...geofence.station, heightM: 12, heightReference: 'AGL' });
    expect(orange).toBeGreaterThan(0.005);
    expect(Math.cos(Math.atan2(inkX - x, y - inkY) - (azimuthDeg * Math.PI) / 180)).toBeGreaterThan(0.99);
  }
  await expectAccessible(page);

  await button(page, 'Next pass').click();
  await textOf(page.locator('.timeline')).toContain(geofence.slices[1].tracks[0].satellite);
  const paused = await page.locator('.timeline strong').innerText();
  await button(page, 'Play').click();
  await textOf(page.locator('.timeline strong')).not.toBe(paused);
  await button(page, 'Pause').click();

  await go('station=fairbanks-passes&view=above&time=2026-02-27T00:00:00Z');
  await textOf(page.locator('.timeline')).toContain('not assessed');
  expect((await colourShares(page)).orange).toBeLessThan(0.0005);

  await button(page, 'Edit').click();
  await textOf(page.locator('.outcome')).toContain('than by the best permanent');
});

browserTest('a dropped mission is drawn, with the leg that enters marked and listed', async () => {
  const page = await go('');
  await drop(page, 'crossing.plan', sampleText('missions/wallops-crossing.plan'));
  const legs = page.getByRole('list', { name: 'Legs that are not clear' });
  await textOf(legs).toMatch(
    /Take-off 1 to waypoint 2\nEnters Wallops, GOES East at 80 m above \w+, for 4\d\d m/,
  );
  await page.locator('.globe .badge.enters').waitFor();
  await drawn(page);
  const { red, green, orange } = await colourShares(page);
  expect(Math.min(red, green, orange)).toBeGreaterThan(0.001);
  await expectAccessible(page);
  const { heightM } = await poseOf(page);
  await legs.getByRole('button').first().click();
  await eventually(async () => (await poseOf(page)).heightM).not.toBe(heightM);
});

browserTest('live vehicles are shown with their events', async () => {
  const report = async (vehicleId, lonDeg) => {
    const reports = [{ vehicleId, time: new Date().toISOString(), lonDeg, latDeg: 37.9465, heightM: 60 }];
    const body = { heightReference: 'AMSL', reports };
    expect(
      (await session.server.request('POST', '/api/telemetry', { token: FLEET_TOKEN, body })).status,
    ).toBe(200);
  };
  await report('early', -75.4621);
  const page = await go('tab=fleet');
  await button(page, 'Enter the token').click();
  await enterToken(page, FLEET_TOKEN);
  await textOf(page.getByRole('log')).toContain('early entered Wallops');
  await report(MARKUP, -75.4622);
  await report('early', -75.48);
  await textOf(page.getByRole('log')).toContain(`${MARKUP} entered Wallops`);
  await textOf(page.getByRole('log')).toContain('early left Wallops');
  await textOf(page.getByRole('list', { name: 'Vehicles' })).toMatch(
    /Inside Wallops.*early\nClear · 60 m AMSL/s,
  );
  await textOf(page.locator('.globe .pin:has(.inside)')).toBe(MARKUP);
  await expectAccessible(page);
});

browserTest('on a tablet, with tiles of its own that then fail', async () => {
  const whitePixel = Buffer.from('R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs=', 'base64');
  let status = 200;
  const tiles = createServer((_request, response) =>
    response.writeHead(status, { 'access-control-allow-origin': '*' }).end(whitePixel),
  );
  await new Promise((resolve) => tiles.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void tiles.close());
  const tileUrl = `http://127.0.0.1:${tiles.address().port}/{z}/{x}/{y}.gif`;
  const server = await startServer({ settings: { tileUrl, tileAttribution: MARKUP } });
  await server.put((await buildSample('wallops')).scenario);

  const page = await session.open('', {
    url: server.url,
    viewport: TABLET,
    hasTouch: true,
    deviceScaleFactor: 0.3,
  });
  await drawn(page);
  await textOf(page.locator('.cesium-widget-credits')).toContain(MARKUP);
  expect(await page.getByLabel('Range rings').isChecked()).toBe(false);

  status = 404;
  await page.getByRole('listitem').getByRole('button').tap();
  await button(page, 'From the side').tap();
  await textOf(page.locator('.map')).toMatch(/1 km.*Map tiles could not be loaded/s);
  expect(await page.evaluate(() => document.querySelector('main').scrollWidth)).toBeLessThanOrEqual(
    TABLET.width,
  );
  expect((await button(page, 'Edit').boundingBox()).height).toBeGreaterThanOrEqual(40);
  await expectAccessible(page);
  await page.close();
  expect(session.faults.splice(0).filter((fault) => !/404.*\.gif$/.test(fault))).toEqual([]);
});
