// The app's journeys on the globe. They share one tab, since software WebGL takes long to start.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { fromGeoJson } from '../../src/input/geofence.js';
import { scratchFolder } from '../support/cli.js';
import { FLEET_TOKEN, startServer, TOKEN } from '../support/server.js';
import { writeHgt } from '../support/terrain.js';
import {
  browserTest,
  button,
  download,
  drop,
  enterToken,
  eventually,
  expectAccessible,
  field,
  fillIn,
  MARKUP,
  sampleText,
  smallDish,
  solved,
  storeSample,
  textOf,
  useBrowser,
} from './app.js';
import { colourShares, drawn, pointOf, TABLET } from './chromium.js';

const session = useBrowser({
  samples: ['wallops'],
  options: { viewport: { width: 1000, height: 640 }, deviceScaleFactor: 0.5 },
});

const { go } = session;

const poseOf = (page) =>
  page.evaluate(() => {
    const { positionCartographic: at, heading, pitch } = beamfence.widget.camera;
    const [lonDeg, latDeg, headingDeg, pitchDeg] = [at.longitude, at.latitude, heading, pitch].map(
      (rad) => (rad * 180) / Math.PI,
    );
    return { lonDeg, latDeg, heightM: at.height, headingDeg, pitchDeg };
  });

browserTest('a marker leads to its fence, which the layers switch and a tap asks about', async () => {
  const page = await go('tab=stations');
  await expectAccessible(page);
  await page.locator('.globe').getByRole('button', { name: 'Wallops, GOES East' }).click();
  await textOf(page.locator('h2')).toBe('Wallops, GOES East');
  await drawn(page);
  const all = await colourShares(page);
  expect(all.orange).toBeGreaterThan(Math.max(0.02, 5 * all.blue));
  await textOf(page.locator('.globe')).toMatch(/1 km.*2 km/s);

  await button(page, 'Layers').click();
  await page.getByLabel('Smooth zone').uncheck();
  await field(page, 'Flight height').fill('1200');
  await drawn(page);
  const switched = await colourShares(page);
  expect(switched.blue).toBeLessThan(0.001);
  expect(switched.pink).toBeGreaterThan(all.pink + 0.001);
  await expectAccessible(page);
  await button(page, 'Layers').click();

  await page.mouse.click(
    ...(await pointOf(page, { lonDeg: -75.4621, latDeg: 37.9452, heightM: 0, heightReference: 'AGL' })),
  );
  await button(page.locator('.globe'), /^Closed/).click();
  await textOf(page.getByRole('region', { name: 'Answer' })).toContain(
    'The fence of Wallops, GOES East reaches',
  );
});

browserTest('the keys steer the globe, and the URL brings the view back', async () => {
  const page = await go('station=wallops&view=3d&height=500&hide=zone');
  const start = await poseOf(page);
  for (const key of ['ArrowUp', 'ArrowRight', '+']) await page.getByRole('application').press(key);
  const moved = await poseOf(page);
  // The camera looks east, so ahead is east and right is south.
  expect(moved.lonDeg).toBeGreaterThan(start.lonDeg);
  expect(moved.latDeg).toBeLessThan(start.latDeg);
  expect(moved.heightM).toBeLessThan(start.heightM);
  await page.getByRole('application').press('Shift+ArrowUp');
  const pose = await poseOf(page);
  expect(pose.pitchDeg).toBeGreaterThan(moved.pitchDeg + 5);
  await page.waitForURL(new RegExp(`camera=.*,${Math.round(pose.heightM)},`));

  await page.reload();
  await drawn(page);
  const restored = await poseOf(page);
  for (const [key, digits] of Object.entries({ lonDeg: 5, latDeg: 5, heightM: 0, pitchDeg: 1 }))
    expect(restored[key], key).toBeCloseTo(pose[key], digits);
  await page.getByRole('img', { name: `Looking towards ${Math.round(pose.headingDeg)}°` }).waitFor();
  expect(await field(page, 'Flight height').inputValue()).toBe('500');
  expect(await page.evaluate(() => beamfence.layer.show.zone)).toBe(false);
});

browserTest(
  'clicks on the map place a station and outline its traffic, and its fence follows the dish',
  async () => {
    const page = await go('tab=stations&camera=8.47,50.33,20000,0,-90');
    await button(page, 'Add a station').click();
    await page.mouse.click(...(await pointOf(page, { lonDeg: 8.5, latDeg: 50.32, heightM: 0 })));
    await solved(page);
    const [latDeg, lonDeg] = (await field(page, 'Position').inputValue()).split(',').map(Number);
    expect([latDeg, lonDeg]).toEqual([expect.closeTo(50.32, 2.5), expect.closeTo(8.5, 2.5)]);

    await button(page, 'From above').click();
    await fillIn(page, { Fence: { Method: '', 'Layers, at most': 2 }, Dish: { Pointing: 'fixed' } });
    for (const [azimuthDeg, side] of [
      [90, 1],
      [270, -1],
    ]) {
      await field(page, 'Azimuth (°)').fill(String(azimuthDeg));
      await drawn(page);
      const { orangeX } = await colourShares(page);
      const [stationX] = await pointOf(page, { lonDeg, latDeg, heightM: 0 });
      expect(side * (orangeX - stationX)).toBeGreaterThan(60);
    }

    await fillIn(page, { Drones: { Traffic: 'areas' } });
    await button(page, 'Draw on the map').click();
    const corners = [
      [8.495, 50.318],
      [8.495, 50.322],
      [8.488, 50.3205],
    ];
    for (const [east, north] of corners)
      await page.mouse.click(...(await pointOf(page, { lonDeg: east, latDeg: north, heightM: 0 })));
    await button(page, 'Done').click();
    await solved(page);
    const [{ geometry }] = parse((await download(page, 'Download the scenario')).text).drones.density.areas;
    expect(geometry.coordinates).toEqual([
      [...corners, corners[0]].map((corner) => corner.map((deg) => expect.closeTo(deg, 3))),
    ]);
    await expectAccessible(page);
  },
);

browserTest('the dish and its fence move on the timeline', async () => {
  const scenario = parse(sampleText('stations/fairbanks-passes.yaml'));
  Object.assign(scenario.antenna.pointing, { tlePath: 'orbits.tle', to: '2026-02-25T03:00:00Z' });
  scenario.files = { 'orbits.tle': sampleText('orbits/made-up.tle') };
  scenario.fence = { layers: 2, maxVertices: 100 };
  scenario.protection = { single: scenario.protection.single };
  await session.server.put(scenario);
  const [geofence] = fromGeoJson((await session.server.get('/api/zones/fairbanks-passes')).body);
  const { satellite, points } = geofence.slices[0].tracks[0];
  let page = await go('station=fairbanks-passes');
  await textOf(page.locator('.timeline')).toMatch(/This schedule ended on 25 Feb 2026.*not assessed now/s);
  await button(page, 'Replay it').click();
  await textOf(page.locator('.timeline')).toMatch(/^Replay 25 Feb 2026/);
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
  await textOf(page.locator('.outcome')).toMatch(/Against a \w+\s+−/);
});

browserTest('a dropped mission is drawn, with the leg that enters marked and listed', async () => {
  // Nothing of the station that was on show may stay.
  const page = await go('station=fairbanks-passes');
  await drop(page, 'crossing.plan', sampleText('missions/wallops-crossing.plan'));
  const legs = page.getByRole('list', { name: 'Legs that are not clear' });
  await textOf(legs).toMatch(
    /Take-off 1 to waypoint 2\nEnters Wallops, GOES East at 80 m above [\w ]+, for \d+ m/,
  );
  await page.locator('.globe .badge.enters').waitFor();
  await drawn(page);
  await textOf(page.locator('figcaption')).toMatch(/^Height profile.*start$/s);
  await textOf(page.locator('.scale')).toMatch(/^\d+ m$/);
  const { red, green, orange } = await colourShares(page);
  expect(Math.min(red, green, orange)).toBeGreaterThan(0.001);
  await expectAccessible(page);
  const { heightM } = await poseOf(page);
  await legs.getByRole('button').first().click();
  await eventually(async () => (await poseOf(page)).heightM).not.toBe(heightM);
});

browserTest(
  'a station stands on its relief, a ridge hides the ground behind it, and a change is mapped',
  async () => {
    // Level at 100 m, but for a ridge 300 m high that runs north, 1.4 km east of the dish.
    const ridge = (lonDeg) => 100 + 300 * Math.max(0, 1 - Math.abs(lonDeg - 8.52) / 0.01);
    const body = readFileSync(writeHgt(scratchFolder(), ridge, [[8, 50]])[0]);
    const upload = await session.server.request('POST', '/api/terrain?name=N50E008.hgt', {
      token: TOKEN,
      body,
    });
    const station = { lonDeg: 8.5, latDeg: 50.5, antennaHeightM: 10 };
    const airspace = { rangeM: 3000, ceilingAglM: 300, terrainPath: upload.body.terrainPath };
    await session.server.put(smallDish({ id: 'ridge', station, airspace }));
    const page = await go(
      'station=ridge&view=above&show=hiddenGround&hide=prisms&camera=8.5,50.5,9000,0,-90',
    );
    const drawnM = await page.evaluate(async () => {
      const { cesium, widget } = beamfence;
      const places = [8.49, 8.52].map((lonDeg) => cesium.Cartographic.fromDegrees(lonDeg, 50.5));
      return (await cesium.sampleTerrain(widget.scene.globe.terrainProvider, 14, places)).map(
        ({ height }) => height,
      );
    });
    expect(drawnM).toEqual([expect.closeTo(0, -1), expect.closeTo(300, -1.5)]);
    const [crestX] = await pointOf(page, { lonDeg: 8.52, latDeg: 50.5, heightM: 0 });
    const { violet, violetX } = await colourShares(page);
    expect(violet).toBeGreaterThan(0.05);
    expect(violetX).toBeGreaterThan(crestX);

    await session.server.put(smallDish({ id: 'ridge', station: { ...station, lonDeg: 8.49 }, airspace }));
    await go('station=ridge&page=history');
    await button(page, /^Revision/)
      .last()
      .click();
    await textOf(page.getByRole('region', { name: 'Legend' })).toContain('Newly closed');
    await drawn(page);
    // It moved west, so that is where ground is newly closed.
    const { redX, greenX } = await colourShares(page);
    expect(redX).toBeLessThan(greenX);
    await expectAccessible(page);
  },
);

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
  await button(page, 'Sign in').click();
  await enterToken(page, FLEET_TOKEN);
  await textOf(page.getByRole('log')).toContain('early entered Wallops');
  await report(MARKUP, -75.4622);
  await report('early', -75.48);
  await textOf(page.getByRole('log')).toContain(`${MARKUP} entered Wallops`);
  await textOf(page.getByRole('log')).toContain('early left Wallops');
  await textOf(page.getByRole('list', { name: 'Vehicles' })).toMatch(
    /Inside Wallops.*early\n[\d:]{8}\nClear · 60 m above sea level/s,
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
  await storeSample(server, 'wallops');

  const page = await session.open('tab=stations', {
    url: server.url,
    viewport: TABLET,
    hasTouch: true,
    deviceScaleFactor: 0.3,
  });
  await drawn(page);
  await textOf(page.locator('.cesium-widget-credits')).toContain(MARKUP);
  expect(await page.evaluate(() => beamfence.layer.show.rings)).toBe(false);

  status = 404;
  await page.getByRole('listitem').getByRole('button').tap();
  await button(page, 'From the side').tap();
  await textOf(page.locator('.map')).toMatch(/ km.*Map tiles could not be loaded/s);
  expect(await page.evaluate(() => document.querySelector('.panel').scrollWidth)).toBeLessThanOrEqual(
    TABLET.width,
  );
  expect((await button(page, 'Edit').boundingBox()).height).toBeGreaterThanOrEqual(40);
  await expectAccessible(page);
  await page.close();
  expect(session.faults.splice(0).filter((fault) => !/404.*\.gif$/.test(fault))).toEqual([]);
});
