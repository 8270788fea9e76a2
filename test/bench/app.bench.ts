// The app in Chromium. Times are the CPU time of the page's thread and its worker's, read from a trace, since
// with software WebGL a page spends most of its wall time waiting for the stand-in for a graphics card.
import { pino } from 'pino';
import { seededRandom } from '../../src/base/random.js';
import { listen } from '../../src/server/listen.js';
import { openService } from '../../src/server/service.js';
import { toSolved } from '../../src/server/zones/solved.js';
import { drawn, launchChromium, newPage, pointOf } from '../plugin/chromium.js';
import { buildSample } from '../support/samples.js';
import { median, show } from './measure.js';
import { scatter } from './scattered-fences.js';

const STATIONS = 1000;
const browser = await launchChromium(process.env.BEAMFENCE_CHROMIUM ?? '/usr/bin/chromium');
const service = await openService({
  db: ':memory:',
  settings: { offline: 'true' },
  log: pino({ level: 'warn' }),
});
const server = await listen(service, { host: '127.0.0.1', port: 0 });
const { page, faults } = await newPage(browser, { rough: false, deviceScaleFactor: 0.4 });

/** The CPU time of each task that ran during `work`, on the page's thread and on its workers'. */
async function traced(work) {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await work();
  await drawn(page);
  const { traceEvents } = JSON.parse(String(await browser.stopTracing()));
  const threads = (thread) =>
    traceEvents
      .filter(({ name, args }) => name === 'thread_name' && args.name === thread)
      .map((id) =>
        traceEvents.filter(({ name, pid, tid }) => name === 'RunTask' && id.pid === pid && id.tid === tid),
      );
  const timesMs = (thread) =>
    threads(thread)
      .flat()
      .map(({ tdur = 0 }) => tdur / 1000);
  return { pageMs: timesMs('CrRendererMain'), workerMs: timesMs('DedicatedWorker thread') };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The server's part is timed by asking it the same again, since it shares this process with the browser's driver. */
async function measureTaps({ station }) {
  const taps = [];
  for (const southM of [100, 400, 700, 1000, 1500, 2000, 2500]) {
    const place = { lonDeg: station.lonDeg, latDeg: station.latDeg - southM / 111_000 };
    const point = await pointOf(page, { ...place, heightM: 0, heightReference: 'AGL' });
    const { pageMs } = await traced(async () => {
      await Promise.all([page.waitForResponse(/api\/column/), page.mouse.click(...point)]);
      await page.locator('.verdict h3').waitFor();
    });
    const before = process.cpuUsage();
    await (await fetch(`${server.url}/api/column?${new URLSearchParams({ ...place, time: 'now' })}`)).json();
    const { user, system } = process.cpuUsage(before);
    taps.push(sum(pageMs) + (user + system) / 1000);
  }
  show('a tap, until its column is shown, page and server, median', median(taps), 'ms', { atMost: 100 });
  show(`the slowest of ${taps.length} taps`, Math.max(...taps), 'ms');
}

async function measureEdits() {
  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByRole('button', { name: 'Dish', exact: true }).click();
  await drawn(page);
  const edits = [];
  for (const diameterM of [16, 15.5, 15, 14.5, 14, 13.5, 13]) {
    edits.push(await traced(() => page.getByLabel('Diameter (m)', { exact: true }).fill(String(diameterM))));
  }
  const redrawsMs = edits.map(({ pageMs, workerMs }) => sum(pageMs) + sum(workerMs));
  show('an edit, until its fence, zone and saving are redrawn, median', median(redrawsMs), 'ms', {
    atMost: 500,
  });
  show("the part of it on the page's thread", median(edits.map(({ pageMs }) => sum(pageMs))), 'ms');
  show(`the slowest of ${edits.length} edits`, Math.max(...redrawsMs), 'ms');
}

async function measureMany({ scenario, geofence }) {
  const box = { westDeg: -100, southDeg: 30, eastDeg: -75, northDeg: 45 };
  const fences = scatter([geofence], STATIONS, seededRandom(1), box);
  // Each has a scenario of its own, so that the server can draw the one that is chosen.
  const solved = fences.map((fence) => toSolved({ ...scenario, id: fence.id }, fence));
  const steps = {
    'arriving from the server': async () => {
      await service.context.zones.putMany(solved, 'import');
      await page.getByText('1,001 stations').waitFor();
    },
    'searching the list': () => page.getByLabel('Find a station').pressSequentially('zone-77'),
    'zooming in on the clusters': async () => {
      for (let step = 0; step < 6; step++) await page.getByRole('button', { name: 'Zoom in' }).click();
    },
    'showing the fences of a region': () =>
      page.goto(`${server.url}/#tab=stations&camera=-88,37,120000,0,-60`),
    'choosing one': () => page.goto(`${server.url}/#station=zone-7&show=others`),
  };
  await page.goto(`${server.url}/#tab=stations&camera=-88,37,5000000,0,-90`);
  await drawn(page);
  for (const [name, step] of Object.entries(steps)) {
    const { pageMs } = await traced(step);
    show(`${STATIONS} stations, longest task: ${name}`, Math.max(...pageMs), 'ms', { atMost: 200 });
  }
}

try {
  const wallops = await buildSample('wallops');
  await service.context.zones.put(toSolved(wallops.scenario, wallops.geofence), 'request');
  await page.goto(`${server.url}/#station=wallops&tab=fly`);
  await drawn(page);
  await measureTaps(wallops.geofence);
  await page.goto(`${server.url}/#station=wallops`);
  await drawn(page);
  await measureEdits();
  await measureMany(wallops);
  if (faults.length > 0) throw new Error(faults.join('\n'));
} finally {
  await browser.close();
  await server.close();
}
