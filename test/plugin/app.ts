// What the tests of the app share: one browser and one server a file, and the checks that end every journey.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from 'vitest';
import { quickScenario } from '../server/made-up.js';
import { chromiumPath, testWith } from '../support/needs.js';
import { buildSample } from '../support/samples.js';
import { startServer, TOKEN } from '../support/server.js';
import { drawn, launchChromium, newPage, PATIENCE_MS } from './chromium.js';

export const MARKUP = '<img src=x onerror=console.error(1)>';
export const browserTest = (title, body) => testWith('chromium')(title, body, 6 * PATIENCE_MS);

/** A small dish with one limit. The paper's array has many lobes, and takes twenty times as long to draw. */
export const smallDish = (changes = {}) =>
  quickScenario({
    antenna: {
      pattern: { type: 'itu-ap8', diameterM: 4.5 },
      pointing: { type: 'fixed', azimuthDeg: 180, elevationDeg: 30 },
    },
    receiver: { frequencyMhz: 1690, bandwidthMhz: 10 },
    drones: { emission: { type: 'flat', dbmPerMhz: -30 }, density: { type: 'uniform', perKm3: 0.05 } },
    propagation: { type: 'free-space' },
    airspace: { rangeM: 4000, ceilingAglM: 300 },
    protection: { singleDbmPerMhz: -125 },
    ...changes,
  });

/** The page asks its server for news every second or few, and a test would mostly be waiting for that. */
function pollOften() {
  const wait = setTimeout;
  globalThis.setTimeout = (work, delayMs, ...rest) =>
    wait(work, delayMs >= 1000 && delayMs <= 5000 ? 400 : delayMs, ...rest);
}

export const WITHOUT_WEBGL = ['--disable-3d-apis'];
export const refusal = (status) => [expect.stringContaining(`status of ${status}`)];

/** A sample is built once for all the tests, and a server would solve it again. */
export async function storeSample(server, id) {
  const { geofence, scenario } = await buildSample(id);
  await server.store(geofence, scenario);
}

/**
 * Gives `{server, page, faults, open}`, filled in once the tests run. A test fails if it leaves a fault: a console
 * error or a request beyond loopback.
 */
export function useBrowser({ samples = [], flags = [], options = {} }) {
  const session = {
    server: undefined,
    page: undefined,
    faults: [],
    /** A new tab, in place of the last. */
    async open(hash = '', { url = session.server.url, ...own } = {}) {
      await session.page?.context().close();
      expect(session.faults).toEqual([]);
      Object.assign(session, await newPage(browser, { ...options, ...own }));
      await session.page.addInitScript(pollOften);
      await session.page.goto(`${url}/#${hash}`);
      return session.page;
    },
    /** A server for this test alone. */
    async ownServer({ settings = {}, ...own } = {}) {
      const server = await startServer({ ...own, settings: { offline: 'true', ...settings } });
      // The tab must stop polling before its server goes.
      onTestFinished(() => session.page?.close());
      return server;
    },
    /** Takes away the faults that going offline causes. */
    forgiveOutage() {
      expect(session.faults.splice(0).filter((fault) => !fault.includes('DISCONNECTED'))).toEqual([]);
    },
    /** Follows a link in the tab that is open, whose worker is warm, and waits for its globe if it has one. */
    async go(hash) {
      const page = session.page?.isClosed() === false ? session.page : await session.open(hash);
      // Until its next poll, an open tab would have nothing to draw for a zone that was just stored.
      await page.evaluate(() => globalThis.beamfence?.layer.catalog.refresh());
      await page.goto(`${session.server.url}/#${hash}`);
      if (flags !== WITHOUT_WEBGL) await drawn(page);
      return page;
    },
  };
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  beforeAll(async () => {
    if (!chromiumPath) return;
    session.server = await startServer({ keep: true, settings: { offline: 'true' } });
    for (const id of samples) await storeSample(session.server, id);
    browser = await launchChromium(chromiumPath, flags);
  }, 4 * PATIENCE_MS);
  afterEach(() => expect(session.faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await session.server?.close();
  });
  return session;
}

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });
export const textOf = (locator) => eventually(async () => (await locator.allInnerTexts()).join('\n'));
export const button = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' });
export const field = (page, label) => page.getByLabel(label, { exact: true });

/** What a screen reader says after a field's label. */
export const remarkOf = (control) =>
  eventually(() =>
    control.evaluate((input) => document.getElementById(input.getAttribute('aria-describedby'))?.textContent),
  );

export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(globalThis.axe)'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(`axe.run({ resultTypes: ['violations'] })`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  await expectPlainWords(page);
}

export async function enterToken(page, token = TOKEN) {
  await field(page, 'Token').fill(token);
  await button(page, 'Continue').click();
}

/** Fills in the editor: `{Page: {Label: value}}`. A select takes an option's value, and a picker takes files. */
export async function fillIn(page, pages) {
  for (const [name, values] of Object.entries(pages)) {
    await button(page.getByRole('group', { name: 'Part of the scenario' }), name).click();
    for (const [label, value] of Object.entries(values)) {
      const control = field(page, label);
      const kind = await control.evaluate(({ type }) => type);
      if (kind === 'file') await control.setInputFiles(value);
      else await (kind === 'select-one' ? control.selectOption(value) : control.fill(String(value)));
    }
  }
}

/** Waits until the editor shows the fence of what it holds. */
export const solved = (page) => page.locator('.editor[aria-busy=false] .figures:not(.stale)').waitFor();

export async function discardEdits(page) {
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Close the editor').click();
}

export const textFile = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

/** Scenario keys, flags, and the library's names for choices. */
const RAW = /\b[a-z]+\.[a-z]+[A-Z]\w*|\b[a-z]+[A-Z][a-z]+M\b|(^|\s)--[a-z]+|ardupilot-|\bundefined\b|\bNaN\b/;

/** Folded text and the options of selects count too. */
export async function expectPlainWords(page) {
  const texts = await page.evaluate(() =>
    Array.from(
      document.querySelectorAll('main :is(p, li, label, option, dd, h2, h3)'),
      (element) => element.textContent,
    ),
  );
  expect(texts.filter((text) => RAW.test(text))).toEqual([]);
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
}

export const sampleText = (path) => readFileSync(new URL(`../../samples/${path}`, import.meta.url), 'utf8');

export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('.map', 'drop', { dataTransfer });
}
