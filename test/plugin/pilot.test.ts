// A pilot's journeys, on a phone. They share one tab, since software WebGL takes long to start.
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { expect } from 'vitest';
import { boxFence } from '../support/made-up-fences.js';
import {
  browserTest,
  button,
  download,
  eventually,
  expectAccessible,
  field,
  textOf,
  useBrowser,
} from './app.js';
import { colourShares, drawn, PHONE, pointOf } from './chromium.js';

const DISH = { lonDeg: -75.4621, latDeg: 37.9465 };
const session = useBrowser({
  samples: ['wallops'],
  options: {
    viewport: PHONE,
    hasTouch: true,
    isMobile: true,
    deviceScaleFactor: 0.5,
    timezoneId: 'Asia/Kolkata',
  },
});

const { go } = session;

const beside = ({ lonDeg, latDeg }, eastM, northM) => ({
  lonDeg: lonDeg + eastM / 87_880,
  latDeg: latDeg + northM / 110_995,
});
const tap = async (page, place) =>
  page.touchscreen.tap(...(await pointOf(page, { ...place, heightM: 0, heightReference: 'AGL' })));
const answer = (page) => page.getByRole('region', { name: 'Answer' });
const published = async () => (await session.server.get('/api/zones/wallops')).body;

/** How high the published file lets one fly, by a reader that knows only GeoJSON: 0 where it is closed. */
function limitM({ features, beamfence }, { lonDeg, latDeg }) {
  const [{ station, airspace }] = beamfence.zones;
  const floorsM = features
    .filter(
      ({ geometry }) => geometry.type === 'Polygon' && booleanPointInPolygon([lonDeg, latDeg], geometry),
    )
    .map(({ properties }) => (properties.fromSurface ? 0 : properties.lowerAmslM - station.groundAmslM));
  return Math.min(airspace.ceilingAglM, ...floorsM);
}

/** East and north of the dish, in metres. The beam points south. */
// biome-ignore format: a list of places
const PLACES = [
  [0, -600], [150, 0], [-120, 110], [0, -220], [90, -300], [-60, -420], [30, -800], [-90, -1000], [110, -1250], [0, -1500],
  [-140, -1800], [60, -2100], [-30, -2400], [120, -2700], [0, -3000], [450, -500], [-500, -1400], [480, -2300], [-420, 150], [-450, -2900],
].map(([eastM, northM]) => beside(DISH, eastM, northM));

browserTest('a tap gives the column of the ground under it, at 20 places and in every view', async () => {
  const [page, file] = [await go('station=wallops&tab=fly'), await published()];
  await textOf(page.getByRole('main')).toContain('not official airspace');
  expect((await page.locator('canvas').boundingBox()).height).toBeGreaterThan(500);
  await expectAccessible(page);
  const limitsM = PLACES.map((place) => limitM(file, place));
  expect([0, 3000].map((kind) => limitsM.filter((heightM) => heightM === kind).length >= 3)).toEqual([
    true,
    true,
  ]);
  expect(new Set(limitsM).size).toBeGreaterThan(6);

  for (const view of ['From above', '3D', 'From the side']) {
    await button(page, view).tap();
    await drawn(page);
    expect(await page.evaluate(() => 'fov' in beamfence.widget.camera.frustum)).toBe(view !== 'From above');
    for (const place of PLACES) {
      await Promise.all([page.waitForResponse(/api\/column/), tap(page, place)]);
      const title = await answer(page).getByRole('heading').textContent();
      const [north, west] = (await page.getByText(/° N, .*° W/).textContent()).match(/[\d.]+/g).map(Number);
      const tapped = { latDeg: north, lonDeg: -west };
      const offM = Math.hypot(
        (tapped.lonDeg - place.lonDeg) * 87_880,
        (tapped.latDeg - place.latDeg) * 110_995,
      );
      expect(offM, view).toBeLessThan(10);
      // The position is shown to a metre, and the height is rounded down to one.
      const aroundM = [-1, 0, 1].flatMap((east) =>
        [-1, 0, 1].map((up) => limitM(file, beside(tapped, east, up))),
      );
      const shownM =
        title === 'Closed'
          ? 0
          : Number(/^Clear up to ([\d,]+) m above the ground$/.exec(title)[1].replace(',', ''));
      expect(
        aroundM.some((heightM) => shownM <= heightM + 0.05 && shownM > heightM - 1.5),
        `${view}: ${title}, not ${aroundM}`,
      ).toBe(true);
    }
  }
  await textOf(page.getByRole('region', { name: /^Authority/ })).toContain('zones@example.org');
  await expectAccessible(page);
});

browserTest(
  "typed coordinates and the device's position are answered, and the height limits are a layer",
  async () => {
    const page = await go('');
    await field(page, 'Coordinates or station').fill('37°56′42″N 75°27′44″W');
    await page.keyboard.press('Enter');
    await textOf(answer(page)).toMatch(/^Closed\s+The fence of Wallops, GOES East reaches the ground here/);

    for (let step = 0; step < 3; step++) await button(page, 'Zoom in').tap();
    await drawn(page);
    expect((await colourShares(page)).red).toBeLessThan(0.002);
    await button(page, 'Layers').tap();
    await page.getByLabel('Height limits').check();
    await textOf(page.getByRole('region', { name: 'Legend' })).toMatch(/Fly up to\s+0\s+30/);
    await expectAccessible(page);
    await drawn(page);
    const { red, redX } = await colourShares(page);
    expect(red).toBeGreaterThan(0.005);
    expect(Math.abs(redX - (await pointOf(page, { ...DISH, heightM: 0 }))[0])).toBeLessThan(10);
    await page.getByLabel('Height limits').uncheck();
    await button(page, 'Layers').tap();

    await page.context().grantPermissions(['geolocation']);
    await page.context().setGeolocation({ latitude: 37.96, longitude: -75.4621, accuracy: 800 });
    await button(page, 'Use my position').tap();
    await textOf(answer(page)).toMatch(/^Clear up to 3,000 m.*you may be 800 m from it/s);
    await eventually(() => page.url()).not.toContain('at=');

    await page.context().setOffline(true);
    await tap(page, { lonDeg: -75.465, latDeg: 37.961 });
    await textOf(answer(page)).toMatch(/^No answer.*Do not take this place as clear/s);
    await page.context().setOffline(false);
    await textOf(page.getByRole('alert')).toBe('');
    session.forgiveOutage();
  },
);

browserTest(
  'the next change is in local time, and a time that was not computed is not assessed',
  async () => {
    const fence = boxFence('timed', 10);
    const window = { validFrom: '2040-01-01T10:00:00Z', validTo: '2040-01-01T11:00:00Z' };
    await session.server.store({
      ...fence,
      prisms: fence.prisms.map((prism) => ({ ...prism, ...window, fromSurface: true })),
      period: { validFrom: '2040-01-01T00:00:00Z', validTo: '2040-01-02T00:00:00Z' },
    });
    const [a, , c] = fence.prisms[0].rings[0];
    const page = await go(`at=${(a[1] + c[1]) / 2},${(a[0] + c[0]) / 2}`);
    await textOf(answer(page)).toMatch(/^Not assessed.*This changes on 1 Jan 2040, 05:30 GMT\+5:30/s);
    await textOf(page.getByRole('list', { name: 'What would get it assessed' })).toContain(
      'within the period',
    );
    await field(page, 'Ask about another time').fill('2040-01-01T15:00');
    await textOf(answer(page)).toMatch(/^Clear.*This changes on 1 Jan 2040, 15:30 GMT\+5:30/s);
    await field(page, 'Ask about another time').fill('2040-01-01T16:00');
    await textOf(answer(page)).toMatch(/^Closed.*This is for 1 Jan 2040, 16:00/s);
    await expectAccessible(page);
    await button(page, 'Back to now').tap();
    await textOf(answer(page)).toMatch(/^Not assessed/);
  },
);

browserTest(
  'a drawn route is checked as it changes, takes a suggestion, and gives a fence for 120 m',
  async () => {
    const [page, file] = [await go('station=wallops&tab=mission'), await published()];
    const verdict = page.getByRole('region', { name: 'Verdict' });
    const crossing = beside(DISH, 0, -1300);
    const floorM = limitM(file, crossing);
    await tap(page, beside(crossing, -700, 0));
    await tap(page, beside(crossing, 700, 0));
    await textOf(verdict).toMatch(/^Clear\s+The route enters no fence/);
    expect(await page.locator('.profile [role=img]').getAttribute('aria-label')).toMatch(
      /is 1\.(39|4\d?) km long/,
    );

    const height = field(page, 'Height above the ground (m)');
    await height.fill(String(Math.round(floorM + 200)));
    await textOf(verdict).toMatch(/^Enters a fence.*Wallops/s);
    expect(await page.locator('.profile .fence').getAttribute('d')).not.toBe('');
    expect(await page.locator('.profile #entries rect').count()).toBe(1);
    await expectAccessible(page);
    await button(page, /^Fly at/).tap();
    await textOf(verdict).toMatch(/^Clear/);
    expect(Number(await height.inputValue())).toBeLessThanOrEqual(floorM);
    expect(Number(await height.inputValue())).toBeGreaterThan(floorM - 60);

    await height.fill('60');
    const [x, y] = await pointOf(page, { ...DISH, heightM: 0, heightReference: 'AGL' });
    await page.locator('.point').last().hover();
    await page.mouse.down();
    await page.mouse.move(x + 15, y, { steps: 2 });
    await page.mouse.up();
    await textOf(verdict).toMatch(/^Enters a fence/);

    const { name, text } = await download(page, 'Download the fence');
    const served = await session.server.get('/api/zones/wallops?format=qgc-plan&flightCeilingAglM=120');
    expect([name, JSON.parse(text).geoFence]).toEqual(['wallops.plan', served.body.geoFence]);
    await expectAccessible(page);
  },
);

browserTest('a map at rest draws no frames, even in a pose that Cesium lets drift', async () => {
  const page = await go('at=37.9421,-75.4633');
  const frames = await page.evaluate(() => {
    const { widget } = beamfence;
    let count = 0;
    const stop = widget.scene.postRender.addEventListener(() => count++);
    for (let tick = 0; tick < 5; tick++) widget.render();
    stop();
    return count;
  });
  expect(frames).toBe(0);
});

browserTest('the editor opens with its fields in view, under a map', async () => {
  const page = await go('station=wallops');
  await button(page, 'Edit').tap();
  await drawn(page);
  const actions = await button(page, 'Publish').boundingBox();
  for (const label of ['Position', 'Name', 'Antenna height (m)']) {
    const { y, height } = await field(page, label).boundingBox();
    expect(y + height, label).toBeLessThan(actions.y);
  }
  expect(actions.y + actions.height).toBeLessThanOrEqual(PHONE.height);
  expect(await page.locator('.editor-body').evaluate((body) => body.scrollWidth)).toBeLessThanOrEqual(
    PHONE.width,
  );
  await expectAccessible(page);
});
