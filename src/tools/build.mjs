// Brings dist up to date. A stage runs only when the files that it reads have changed, so tests can call this
// every time. With BEAMFENCE_BUILD=node the browser's stage is left out, and its output is removed if stale.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';

const root = join(import.meta.dirname, '../..');
const inRoot = (...path) => join(root, ...path);
const run = (script, ...args) =>
  execFileSync(process.execPath, [inRoot(script), ...args], { cwd: root, stdio: 'inherit' });
const remove = (path) => rmSync(inRoot(path), { recursive: true, force: true });

const filesUnder = (path) =>
  readdirSync(inRoot(path), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();

function digestOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
  return hash.digest('hex');
}

/** tsc leaves the output of a deleted source behind, where a test could still import it. */
function removeOrphans() {
  for (const file of filesUnder('dist')) {
    const [, stem] = /^dist[\\/](?!(?:bin|app|cesium)[\\/])(.*?)\.(?:js|d\.ts)(?:\.map)?$/.exec(file) ?? [];
    if (stem && !existsSync(inRoot('src', `${stem}.ts`))) remove(file);
  }
}

function buildForNode() {
  removeOrphans();
  run('node_modules/typescript/bin/tsc', '--incremental', '--tsBuildInfoFile', 'dist/.state/tsc.json');
  run('dist/node/write-schema.js');
  run('src/tools/bundle-command.mjs');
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
try {
  stage('node', sources, buildForNode);
  stage('browser', [...sources, ...filesUnder('plugin'), ...filesUnder('samples')], () => {
    if (process.env.BEAMFENCE_BUILD !== 'node') return run('plugin/build.mjs');
    for (const folder of ['dist/app', 'dist/cesium']) remove(folder);
    return 'left out';
  });
} catch (error) {
  // A program that failed has already said why.
  if (!error.status) throw error;
  process.exitCode = error.status;
}
