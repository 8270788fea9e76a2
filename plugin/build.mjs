// Builds the Cesium plugin into dist/cesium and the app into dist/app. Only the app holds any of Cesium.
import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, createLogger } from 'vite';

const here = (path) => join(import.meta.dirname, path);

/**
 * satellite.js has branches for Node that are never taken here, src loads lazily for the command's sake,
 * and timings only say that the machine is busy.
 */
const EXPECTED_WARNING = /satellite\.js\/wasm-build|INEFFECTIVE_DYNAMIC_IMPORT|PLUGIN_TIMINGS/;
const logger = createLogger('warn');
const warn = (message, options) => EXPECTED_WARNING.test(message) || logger.warn(message, options);
const quiet = { configFile: false, logLevel: 'warn', customLogger: { ...logger, warn } };
const license = { fileName: 'licenses.md' };

async function buildPlugin() {
  await build({
    ...quiet,
    build: {
      outDir: here('../dist/cesium'),
      emptyOutDir: true,
      license,
      lib: {
        entry: here('cesium/index.ts'),
        name: 'Beamfence',
        formats: ['es', 'iife'],
        fileName: (format) => (format === 'es' ? 'index.js' : 'beamfence.js'),
      },
    },
  });
  await writeDeclarations();
}

/** The plugin's declarations sit beside those of src in dist, so their imports lose a level. */
async function writeDeclarations() {
  const scratch = await mkdtemp(join(tmpdir(), 'beamfence-types-'));
  try {
    const tsc = here('../node_modules/typescript/bin/tsc');
    await promisify(execFile)(process.execPath, [
      tsc,
      '-p',
      here('tsconfig.types.json'),
      '--outDir',
      scratch,
    ]);
    const folder = join(scratch, 'plugin/cesium');
    for (const name of await readdir(folder)) {
      const text = await readFile(join(folder, name), 'utf8');
      await writeFile(here(`../dist/cesium/${name}`), text.replaceAll('../../src/', '../'));
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

const buildApp = () =>
  build({
    ...quiet,
    root: here('app'),
    base: './',
    worker: { format: 'es' },
    build: {
      outDir: here('../dist/app'),
      emptyOutDir: true,
      license,
      modulePreload: false,
      reportCompressedSize: false,
      // In kB. Cesium is one chunk, and the worker with its geoid another.
      chunkSizeWarningLimit: 5000,
    },
  });

await Promise.all([buildPlugin(), buildApp()]);
