// The plugin in a host's own page: samples/embed, served from another port.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { booleanPointInPolygon } from '@turf/turf';
import { build } from 'vite';
import { afterAll, expect } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { packagePath } from '../../src/node/package.js';
import { scratchFolder } from '../support/cli.js';
import { boxFence } from '../support/made-up-fences.js';
import { buildSample } from '../support/samples.js';
import { browserTest, eventually, MARKUP, sampleText, textOf, useBrowser } from './app.js';
import { colourShares, drawn } from './chromium.js';

const session = useBrowser({ samples: ['wallops'], options: { viewport: { width: 400, height: 300 } } });
const sample = sampleText('embed/index.html');
const host = createServer((request, response) =>
  response
    .writeHead(200, { 'content-type': 'text/html' })
    .end(request.url === '/' ? sample.replaceAll('http://127.0.0.1:8080', session.server.url) : ''),
);
afterAll(() => void host.close());

async function embedded() {
  if (session.page) return session.page;
  await new Promise((resolve) => host.listen(0, '127.0.0.1', resolve));
  const page = await session.open('', { url: `http://127.0.0.1:${host.address().port}` });
  await page.waitForFunction(() => globalThis.viewer?.camera.positionCartographic.height < 1e5);
  await drawn(page);
  return page;
}

const served = async (query) => (await session.server.get(`/api/zones/wallops?format=${query}`)).body;
const middleOf = ([ring]) => [0, 1].map((axis) => ring.reduce((sum, at) => sum + at[axis], 0) / ring.length);

/**
 * What Cesium has drawn along lines of sight, through a lens so long that a pixel is a few centimetres. Each is
 * aimed at `[lonDeg, latDeg, heightM]`: straight down, or level and eastward.
 */
const seenAt = (page, how, targets) =>
  page.evaluate(
    ([down, aims]) => {
      const { camera, scene, canvas } = viewer;
      const [fov, destination] = [camera.frustum.fov, camera.positionWC.clone()];
      const orientation = { direction: camera.directionWC.clone(), up: camera.upWC.clone() };
      camera.frustum.fov = 0.002;
      const seen = aims.map((aim) => {
        const offset = new Cesium.HeadingPitchRange(Math.PI / 2, down ? -Math.PI / 2 : 0, 5000);
        camera.lookAt(Cesium.Cartesian3.fromDegrees(...aim), offset);
        camera.lookAtTransform(Cesium.Matrix4.IDENTITY);
        const centre = new Cesium.Cartesian2(canvas.clientWidth / 2, canvas.clientHeight / 2);
        const picked = viewer.beamfence.pick(centre)?.prism ?? scene.pick(centre)?.id?.properties?.getValue();
        return picked?.layer ?? null;
      });
      camera.frustum.fov = fov;
      camera.setView({ destination, orientation });
      return seen;
    },
    [how === 'down', targets],
  );

/** A level line 2 m under a layer's ceiling meets that layer, and one 2 m over it meets the next, or nothing. */
async function expectHeights(page, features, liftM) {
  const probed = [0, 3, features.length - 1].map((layer) => features[layer]);
  const targets = probed.flatMap(({ geometry, properties }, index) => {
    const next = features[properties.layer + 1]?.geometry ?? geometry;
    const heightM = probed[index].properties.upperEllipsoidM + liftM;
    return [
      [...middleOf(geometry.coordinates), heightM - 2],
      [...middleOf(next.coordinates), heightM + 2],
    ];
  });
  expect(await seenAt(page, 'level', targets)).toEqual([0, 1, 3, 4, features.length - 1, null]);
}

browserTest('the sample page, of under 20 lines, draws the fence at the right place and height', async () => {
  expect(sample.trim().split('\n').length).toBeLessThan(20);
  const page = await embedded();
  const { features } = await served('geojson');
  const random = seededRandom(7);
  const places = Array.from({ length: 16 }, () => [-75.4701 + 0.016 * random(), 37.912 + 0.04 * random()]);
  const topLayers = places.map(
    (place) =>
      features.findLast((feature) => booleanPointInPolygon(place, feature))?.properties.layer ?? null,
  );
  expect(new Set(topLayers).size).toBeGreaterThan(4);
  expect(
    await seenAt(
      page,
      'down',
      places.map((place) => [...place, 0]),
    ),
  ).toEqual(topLayers);
  // This globe's surface is the ellipsoid, which at Wallops is some 27 m above the real ground.
  await expectHeights(page, features, -(await buildSample('wallops')).geofence.station.groundEllipsoidM);
});

browserTest(
  'on terrain the heights are true, and a prism from the surface reaches lower ground',
  async () => {
    const page = await embedded();
    const { features } = await served('geojson');
    await page.evaluate(() => {
      const callback = () => new Float32Array(64 * 64).fill(-200);
      viewer.terrainProvider = new Cesium.CustomHeightmapTerrainProvider({ width: 64, height: 64, callback });
    });
    await drawn(page);
    await expectHeights(page, features, 0);
    expect(await seenAt(page, 'level', [[-75.4621, 37.9465, -150]])).toEqual([0]);
    await page.evaluate(() => {
      viewer.terrainProvider = new Cesium.EllipsoidTerrainProvider();
    });
  },
);

browserTest('each switch adds its own part to the picture', async () => {
  const page = await embedded();
  const showOnly = async (name) => {
    await page.evaluate((only) => {
      viewer.scene.globe.show = viewer.scene.skyBox.show = viewer.scene.skyAtmosphere.show = false;
      viewer.scene.backgroundColor = Cesium.Color.WHITE;
      for (const key of Object.keys(viewer.beamfence.show)) viewer.beamfence.show[key] = key === only;
    }, name);
    await drawn(page);
    const shares = await colourShares(page);
    const markers = await page.locator('.beamfence-pins button').count();
    return Object.entries({ ...shares, markers })
      .filter(([key, share]) => !/[XY]$/.test(key) && share > 0.0005)
      .map(([key]) => key);
  };
  expect(await showOnly('nothing')).toEqual([]);
  expect(await showOnly('zone')).toEqual(['blue']);
  expect(await showOnly('boresight')).toContain('ink');
  expect(await showOnly('dome')).toEqual(['grey']);
  expect(await showOnly('station')).toEqual(['markers']);
  expect(await showOnly('prisms')).toContain('orange');
});

browserTest("it follows the server's changes, and clusters stations that are far away", async () => {
  const page = await embedded();
  const markers = page.locator('.beamfence-pins button');
  const titles = () => markers.evaluateAll((buttons) => buttons.map(({ title }) => title).sort());
  await page.evaluate(() => {
    // These fences have no scenario behind them, so the server cannot draw their zones.
    Object.assign(viewer.beamfence.show, { station: true, zone: false, dome: false });
    viewer.camera.setView({ destination: Cesium.Cartesian3.fromDegrees(10, 0, 5e6) });
  });
  await session.server.store({ ...boxFence('a', 10), name: MARKUP });
  await textOf(markers).toBe(MARKUP);
  await session.server.store(boxFence('b', 10.3));
  await eventually(titles).toEqual(['2 stations']);
  await markers.press('Enter');
  await eventually(titles).toEqual([MARKUP, 'b']);
  await session.server.delete('a');
  await eventually(titles).toEqual(['b']);
  await session.server.delete('b');
});

browserTest("Cesium's own loader reads the CZML, and draws it at its true heights", async () => {
  const page = await embedded();
  const { features } = await served('geojson');
  const loaded = await page.evaluate(async (url) => {
    for (const key of Object.keys(viewer.beamfence.show)) viewer.beamfence.show[key] = false;
    const source = await viewer.dataSources.add(Cesium.CzmlDataSource.load(url));
    return ['polygon', 'point', 'polyline'].map(
      (kind) => source.entities.values.filter((each) => each[kind]).length,
    );
  }, `${session.server.url}/api/zones/wallops?format=czml`);
  expect(loaded).toEqual([features.length, 1, 1]);
  await page.evaluate(() => viewer.zoomTo(viewer.dataSources.get(0)));
  await drawn(page);
  await page.waitForFunction(() => viewer.dataSourceDisplay.ready);
  await expectHeights(page, features, 0);
  await page.evaluate(() => viewer.dataSources.removeAll(true));
});

browserTest('a layer that is destroyed as it starts, as under StrictMode, throws nothing', async () => {
  const page = await embedded();
  const outcomes = await page.evaluate(async (server) => {
    const before = viewer.scene.primitives.length;
    const outcomes = [];
    // It is destroyed during each of the three steps in turn.
    for (const last of [0, 1, 2]) {
      const layer = new Beamfence.BeamfenceLayer(Cesium, viewer);
      const steps = [() => layer.load({ server }), () => layer.flyTo('wallops'), () => layer.settled()];
      for (const [index, step] of steps.entries()) {
        const pending = step();
        if (index === last) layer.destroy();
        outcomes.push(await pending.catch(String));
      }
    }
    return [outcomes.filter(Boolean), viewer.scene.primitives.length - before];
  }, session.server.url);
  expect(outcomes).toEqual([[], 0]);
});

browserTest('a bundled layer loads URLs and objects, and destroy() leaves nothing behind', async () => {
  const entry = join(scratchFolder(), 'entry.js');
  const exported = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).exports['./cesium'].default;
  writeFileSync(entry, `export { BeamfenceLayer } from ${JSON.stringify(packagePath(exported))};`);
  const lib = { entry, name: 'Bundled', formats: ['iife'] };
  const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { lib, write: false } });
  expect(output[0].code.length, 'Cesium alone is 4 MB').toBeLessThan(350_000);

  const page = await embedded();
  await page.addScriptTag({ content: output[0].code });
  const outcome = await page.evaluate(
    async ([server, geoJson, geofence]) => {
      const { scene } = viewer;
      viewer.beamfence.destroy();
      const held = () => [
        scene.primitives.length,
        scene.preUpdate.numberOfListeners,
        scene.postRender.numberOfListeners,
        document.querySelectorAll('.beamfence-pins').length,
      ];
      const before = held();
      const layer = new Bundled.BeamfenceLayer(Cesium, viewer.cesiumWidget);
      const ids = [];
      const sources = [{ geofences: [geofence] }, { geoJson }, { geoJson: `${server}/api/zones/wallops` }];
      for (const source of [...sources, { server, pollSeconds: 0.01 }]) {
        layer.catalog.remove('wallops');
        await layer.load(source);
        ids.push(layer.catalog.stations.map(({ id }) => id).join());
      }
      const refusal = await layer.load({ geoJson: { type: 'Point' } }).catch(String);
      await layer.flyTo('wallops');
      await layer.settled();
      const during = held();
      layer.destroy();
      let requests = 0;
      globalThis.fetch = () => new Promise(() => requests++);
      await new Promise((resolve) => setTimeout(resolve, 200));
      const after = held();
      viewer.destroy();
      return { ids, refusal, before, during, after, requests };
    },
    [session.server.url, await served('geojson'), boxFence()],
  );
  expect(outcome).toMatchObject({
    after: outcome.before,
    requests: 0,
    refusal: expect.stringMatching(/beamfence/),
  });
  expect(outcome.ids).toEqual(['box', 'box,wallops', 'box,wallops', 'box,wallops']);
  expect(outcome.during.every((count, index) => count > outcome.before[index])).toBe(true);
});
