// Run by .ci/install-check in a folder that holds only the plugin's tarball. It follows the blocks of the
// plugin's page that are marked `app`, and looks for the fence in the plain app and in the React one.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { launchChromium, newPage, PATIENCE_MS } from './plugin/chromium.js';

const MAX_PLUGIN_KB = 2000;
const inClone = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const shell = (script, env = {}) =>
  execFileSync('bash', ['-ec', script], {
    encoding: 'utf8',
    env: { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false', ...env },
  });
function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function makeApp(serverUrl) {
  const { vite } = JSON.parse(readFileSync(inClone('package.json'), 'utf8')).devDependencies;
  const dependencies = { vite, react: '^19', 'react-dom': '^19' };
  write('package.json', JSON.stringify({ private: true, type: 'module', dependencies }));
  // What Vite's two templates bring, as two pages of one app.
  const pageFor = (script) =>
    `<link rel="icon" href="data:,"><div id="app"></div><script type="module" src="${script}"></script>`;
  write('index.html', pageFor('/src/main.js'));
  write('react.html', pageFor('/src/main.jsx'));
  write(
    'src/main.jsx',
    `import { StrictMode } from 'react'; import { createRoot } from 'react-dom/client'; import App from './App.jsx';
    createRoot(document.querySelector('#app')).render(<StrictMode><App /></StrictMode>);`,
  );
  write(
    'vite.config.js',
    "export default { build: { rolldownOptions: { input: ['index.html', 'react.html'] } } };",
  );
  const blocks = readFileSync(inClone('docs/plugin.md'), 'utf8').matchAll(
    /^```.* app(?:=(\S+))?\n([\s\S]*?)^```$/gm,
  );
  for (const [, path, code] of blocks) {
    if (path) write(path, code.replaceAll('http://127.0.0.1:8080', serverUrl));
    else shell(code);
  }
  // StrictMode mounts twice only in React's development build.
  shell('npx --no -- vite build --logLevel error', { NODE_ENV: 'development' });
}

/** The page keeps its viewer to itself, so the fence is looked for in a screenshot. */
async function orangeShare(page) {
  const png = (await page.screenshot()).toString('base64');
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const copy = new OffscreenCanvas(image.width, image.height).getContext('2d');
    copy.drawImage(image, 0, 0);
    const { data } = copy.getImageData(0, 0, image.width, image.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at] > data[at + 1] + 10 && data[at + 1] > data[at + 2] + 50) count++;
    }
    return (4 * count) / data.length;
  }, png);
}

const serve = ['serve', inClone('samples/stations/wallops.yaml'), '--port', '0', '--offline'];
const server = spawn(process.execPath, [inClone('dist/bin/main.js'), ...serve], {
  env: { ...process.env, BEAMFENCE_TOKEN: 'a-token-for-the-install-check' },
  stdio: ['ignore', 'pipe', 'ignore'],
});
const site = express().use(express.static('dist')).listen(0, '127.0.0.1');
let browser = { close() {} };
try {
  const [line] = await once(createInterface(server.stdout), 'line', {
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  makeApp(/http:\/\/[^\s/]+/.exec(line)[0]);

  const installed = JSON.parse(readFileSync('node_modules/beamfence-cesium/package.json', 'utf8'));
  assert.equal(installed.dependencies, undefined);
  const sizeKb = Number.parseInt(shell('du -sk node_modules/beamfence-cesium'), 10);
  assert.ok(sizeKb <= MAX_PLUGIN_KB, `the plugin takes ${sizeKb} kB`);

  browser = await launchChromium(process.env.BEAMFENCE_CHROMIUM ?? shell('command -v chromium').trim());
  for (const name of ['index', 'react']) {
    const { page, faults } = await newPage(browser, { rough: false, viewport: { width: 480, height: 360 } });
    // Only the scene counts, not the viewer's buttons and logo. Deserts are orange too, so the fence must have come.
    const fenceLoaded = page.waitForResponse(/\/api\/zones\/wallops/);
    await page.goto(`http://127.0.0.1:${site.address().port}/${name}.html`);
    await page.addStyleTag({
      content: '.cesium-viewer > :not(.cesium-viewer-cesiumWidgetContainer) { display: none }',
    });
    await fenceLoaded;
    const untilMs = Date.now() + PATIENCE_MS;
    while ((await orangeShare(page)) < 0.03) {
      assert.deepEqual(faults, []);
      assert.ok(Date.now() < untilMs, `no fence was drawn in ${name}.html`);
    }
    await page.screenshot({ path: `${name}.png` });
    assert.deepEqual(faults, []);
    await page.context().close();
  }
  console.log(`The plugin takes ${sizeKb} kB, and draws a fence in a Vite app and in React`);
} finally {
  await browser.close();
  site.close();
  server.kill();
}
