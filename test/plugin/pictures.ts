// Takes the manual's pictures of the app and the report, from the samples: `npm run pictures`, or `npm run pictures -- route`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { listen } from '../../src/server/listen.js';
import { openService } from '../../src/server/service.js';
import { loadFiles } from '../../src/server/zones/load-files.js';
import { drawn, launchChromium, newPage, PHONE, picture } from './chromium.js';

const inRoot = (path) => join(import.meta.dirname, '../..', path);
const DESK = { viewport: { width: 1280, height: 780 } };
const ON_A_PHONE = { viewport: PHONE, hasTouch: true, isMobile: true, deviceScaleFactor: 1.25 };
const QUALITY = 0.8;
const GAP_PX = 24;

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const type = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);

/** Each picture is one or more scenes side by side. A scene is a link, and what is done there. */
const PICTURES = {
  app: [DESK, ['station=wallops&height=1200']],
  'app-pilot': [
    ON_A_PHONE,
    ['station=wallops&tab=fly&at=37.9455,-75.4611'],
    ['at=37.9426,-75.4621&show=ceilings&camera=-75.4621,37.945,900,0,-90'],
    ['at=37.9426,-75.4621', (page) => press(page, 'Enlarge the panel')],
  ],
  'app-route': [
    DESK,
    ['tab=mission&route=37.9452,-75.4745,37.9424,-75.4668,37.9418,-75.4575,37.9448,-75.4505&agl=280'],
  ],
  'app-editor': [
    DESK,
    [
      'station=wallops',
      async (page) => {
        await press(page, 'Edit');
        await press(page, 'Dish');
        await type(page, 'Diameter (m)', '7.3');
        await page.locator('.outcome summary').click();
      },
    ],
  ],
  'app-relief': [
    DESK,
    ['station=valley&show=hiddenGround&hide=rings,zone', (page) => press(page, 'Zoom out')],
  ],
  'app-history': [
    DESK,
    [
      'station=wallops',
      async (page) => {
        await press(page, 'Edit');
        await press(page, 'Dish');
        await type(page, 'Satellite longitude (° east)', '-81');
        await press(page, 'Save as a draft');
        await page.getByRole('list', { name: 'Changes to the scenario' }).waitFor();
      },
    ],
  ],
};

/** The browser joins the screenshots and writes WebP, which is a quarter the size of PNG. */
async function toWebp([screenshots, quality, gapPx]) {
  const images = await Promise.all(
    screenshots.map((text) => createImageBitmap(new Blob([Uint8Array.fromBase64(text)]))),
  );
  const [{ width, height }] = images;
  const canvas = Object.assign(document.createElement('canvas'), {
    width: images.length * (width + gapPx) - gapPx,
    height,
  });
  const context = canvas.getContext('2d');
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, height);
  context.strokeStyle = '#aab3bd';
  for (const [at, image] of images.entries()) {
    context.drawImage(image, at * (width + gapPx), 0);
    context.strokeRect(at * (width + gapPx) + 0.5, 0.5, width - 1, height - 1);
  }
  return canvas.toDataURL('image/webp', quality).split(',')[1];
}

const service = await openService({
  db: ':memory:',
  token: crypto.randomUUID(),
  settings: { offline: 'true' },
  log: pino({ level: 'warn' }),
});
const server = await listen(service, { host: '127.0.0.1', port: 0 });
const browser = await launchChromium(process.env.BEAMFENCE_CHROMIUM ?? '/usr/bin/chromium');
try {
  await loadFiles(
    service.context,
    ['samples/stations/wallops.yaml', 'samples/terrain/valley.yaml'].map(inRoot),
  );
  const wanted = process.argv.slice(2);
  for (const [name, [device, ...scenes]] of Object.entries(PICTURES)) {
    if (wanted.length > 0 && !wanted.some((word) => name === word || name === `app-${word}`)) continue;
    const { page, faults } = await newPage(browser, { ...device, rough: false, timezoneId: 'UTC' });
    const screenshots = [];
    for (const [hash, act] of scenes) {
      await page.goto(`${server.url}/#${hash}&signin=${service.context.signIn.issue()}`);
      await drawn(page);
      await act?.(page);
      await page.evaluate(() => document.activeElement.blur());
      await page.mouse.move(0, 0);
      screenshots.push((await picture(page)).toString('base64'));
    }
    const webp = Buffer.from(await page.evaluate(toWebp, [screenshots, QUALITY, GAP_PX]), 'base64');
    if (faults.length > 0) throw new Error(faults.join('\n'));
    writeFileSync(inRoot(`docs/images/${name}.webp`), webp);
    console.log(`docs/images/${name}.webp, ${Math.round(webp.length / 1000)} kB`);
    await page.context().close();
  }
  if (wanted.length === 0 || wanted.includes('report')) {
    const { page } = await newPage(browser, { viewport: { width: 800, height: 800 } });
    await page.goto(`${server.url}/api/zones/wallops/report`);
    const { y, height } = await page.locator('#warnings').boundingBox();
    const clip = { x: 0, y: 20, width: 800, height: y + height };
    await page.screenshot({ path: inRoot('docs/images/report.png'), fullPage: true, clip });
    console.log('docs/images/report.png');
  }
} finally {
  await browser.close();
  await server.close();
}
