import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { beamfence, scratchFolder } from '../support/cli.js';
import { chromiumPath, testWith } from '../support/needs.js';
import { samplePath } from '../support/samples.js';

const GRID = 'samples/radio/from-grid.yaml';

test('prints text, or writes it to a file and its warnings to standard error', async () => {
  const out = join(scratchFolder(), 'report.txt');
  const printed = await beamfence(['report', GRID, '--layers', '1']);
  expect(printed).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^A zone solved elsewhere \(from-grid\)\n/),
  });
  expect(await beamfence(['report', GRID, '--layers', '1', '--out', out])).toEqual({
    code: 0,
    stdout: '',
    stderr: `Wrote ${out}\n`,
  });
  expect(readFileSync(out, 'utf8')).toBe(printed.stdout);
});

test('prints JSON, with the seed and the volume to fit in km³', async () => {
  const flags = ['--json', '--layers', '1', '--max-vertices', '20', '--seed', '7', '--fit-volume', '2'];
  const { code, stdout, stderr } = await beamfence(['report', samplePath('wallops'), ...flags]);
  expect(code).toBe(0);
  const { monteCarlo, guardBand } = JSON.parse(stdout);
  expect(monteCarlo.seed).toBe(7);
  expect(guardBand.fit.fenceVolumeM3).toBeLessThanOrEqual(2e9);
  expect(guardBand.fit.fenceVolumeM3).toBeGreaterThan(1.8e9);
  expect(stderr).toMatch(/^warning: The ground is assumed level/m);
});

test.each([
  [['--out', 'report.pdf'], /--out: .*print the page from a browser/],
  [['--out', GRID], /would overwrite the scenario/],
  [['--fit-radius', '3km'], /without a unit/],
])('refuses %j', async (flags, message) => {
  expect(await beamfence(['report', GRID, ...flags])).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

testWith('chromium')(
  'writes a page that fetches nothing, is accessible, fits a phone and prints',
  async () => {
    const out = join(scratchFolder(), 'report.html');
    expect((await beamfence(['report', samplePath('paper'), '--out', out])).code).toBe(0);
    const browser = await chromium.launch({ executablePath: chromiumPath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true, viewport: { width: 375, height: 700 } });
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(out).href);
    expect(requests).toEqual([pathToFileURL(out).href]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    await page.setViewportSize({ width: 1000, height: 700 });
    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual(
      [],
    );
    const pages = (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g);
    expect(pages.length).toBeGreaterThan(3);
    expect(pages.length).toBeLessThan(10);
  },
);
