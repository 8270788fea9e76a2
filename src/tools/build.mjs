// Brings dist up to date. A stage runs only when the files that it reads have changed, so tests can call this
// every time. With BEAMFENCE_BUILD=node the browser's stage is left out, and its output is removed if stale.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { digestOf, filesUnder, inRoot, remove, runScript, runTsc } from './project.mjs';

const PLUGIN_OUTPUT = 'plugin/cesium/dist';

/** tsc leaves the output of a deleted source behind, where a test could still import it. */
function removeOrphans() {
  for (const file of filesUnder('dist')) {
    const [, stem] =
      /^dist\/(?!(?:bin|app|cesium|cesium-assets)\/)(.*?)\.(?:js|d\.ts)(?:\.map)?$/.exec(file) ?? [];
    if (stem && !existsSync(inRoot('src', `${stem}.ts`))) remove(file);
  }
}

function buildForNode() {
  removeOrphans();
  runTsc('--incremental', '--tsBuildInfoFile', 'dist/.state/tsc.json');
  runScript('src/tools/bundle-vendor.mjs');
  runScript('dist/node/write-schema.js');
  runScript('src/tools/bundle-command.mjs');
}

/** The server offers these at /cesium. They are a small part of what installing Cesium would bring. */
function copyCesiumAssets() {
  remove('dist/cesium-assets');
  cpSync(inRoot('node_modules/cesium/Build/Cesium'), inRoot('dist/cesium-assets'), {
    recursive: true,
    filter: (path) => !/\bindex\.c?js$/.test(path),
  });
  // The same program again, as a module. Few pages ask for it, so it is kept compressed.
  const asModule = readFileSync(inRoot('node_modules/cesium/Build/Cesium/index.js'));
  writeFileSync(inRoot('dist/cesium-assets/index.js.gz'), gzipSync(asModule));
  for (const notice of ['LICENSE.md', 'ThirdParty.json']) {
    cpSync(inRoot('node_modules/cesium', notice), inRoot('dist/cesium-assets', notice));
  }
}

function buildForBrowser() {
  if (process.env.BEAMFENCE_BUILD !== 'node') return runScript('src/tools/bundle-browser.mjs');
  for (const folder of ['dist/app', 'dist/cesium', PLUGIN_OUTPUT]) remove(folder);
  return 'left out';
}

function stage(name, inputs, build) {
  const stamp = inRoot('dist/.state', name);
  const digest = digestOf(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  if (build() !== 'left out') writeFileSync(stamp, digest);
}

mkdirSync(inRoot('dist/.state'), { recursive: true });
const sources = ['package.json', 'tsconfig.json', ...filesUnder('src')];
const pluginSources = filesUnder('plugin').filter((file) => !file.startsWith(PLUGIN_OUTPUT));
try {
  stage('cesium', ['node_modules/cesium/package.json', 'src/tools/build.mjs'], copyCesiumAssets);
  stage('node', sources, buildForNode);
  stage('browser', [...sources, ...pluginSources, ...filesUnder('samples')], buildForBrowser);
} catch (error) {
  // A program that failed has already said why.
  if (!error.status) throw error;
  process.exitCode = error.status;
}
