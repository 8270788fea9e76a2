// Builds the app into dist/app, and the Cesium plugin into its own package and into dist/cesium. Only the app
// holds any of Cesium.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, createLogger } from 'vite';
import { Notices } from './notices.mjs';
import { inRoot, remove, runTsc } from './project.mjs';

const PLUGIN = 'plugin/cesium/dist';
const DECLARATIONS = 'dist/.state/declarations';

/**
 * satellite.js has branches for Node that are never taken here, src loads lazily for the command's sake,
 * and timings only say that the machine is busy.
 */
const EXPECTED_WARNING = /satellite\.js\/wasm-build|INEFFECTIVE_DYNAMIC_IMPORT|PLUGIN_TIMINGS/;
const logger = createLogger('warn');
const warn = (message, options) => EXPECTED_WARNING.test(message) || logger.warn(message, options);
const quiet = { configFile: false, logLevel: 'warn', customLogger: { ...logger, warn } };

async function buildPlugin() {
  const notices = new Notices();
  await build({
    ...quiet,
    plugins: [notices.plugin()],
    build: {
      outDir: inRoot(PLUGIN),
      emptyOutDir: true,
      sourcemap: true,
      // The maps would otherwise be mostly the text of other people's packages.
      rolldownOptions: { output: { sourcemapExcludeSources: true } },
      lib: {
        entry: inRoot('plugin/cesium/index.ts'),
        name: 'Beamfence',
        formats: ['es', 'iife'],
        fileName: (format) => (format === 'es' ? 'index.js' : 'beamfence.js'),
      },
    },
  });
  notices.write(`${PLUGIN}/licenses.md`);
  writeDeclarations();
  remove('dist/cesium');
  cpSync(inRoot(PLUGIN), inRoot('dist/cesium'), { recursive: true });
}

/** The plugin takes along every declaration that its own lead to, since it is installed without src. */
function writeDeclarations() {
  remove(DECLARATIONS);
  runTsc('-p', 'plugin/tsconfig.types.json', '--outDir', DECLARATIONS);
  const reached = new Set([join('plugin/cesium/index.d.ts')]);
  for (const file of reached) {
    const text = readFileSync(inRoot(DECLARATIONS, file), 'utf8');
    for (const [, target] of text.matchAll(/^(?!\s*\/?\*).*?(?:from |import\()['"]([^'"]+)['"]/gm)) {
      if (target.startsWith('.')) reached.add(join(dirname(file), target.replace(/\.js$/, '.d.ts')));
      else if (target !== 'cesium')
        throw new Error(`The plugin's types would need ${target}, through ${file}.`);
    }
    cpSync(inRoot(DECLARATIONS, file), inRoot(PLUGIN, 'types', file));
  }
  writeFileSync(inRoot(PLUGIN, 'index.d.ts'), "export * from './types/plugin/cesium/index.js';\n");
}

async function buildApp() {
  const notices = new Notices();
  await build({
    ...quiet,
    root: inRoot('plugin/app'),
    base: './',
    plugins: [notices.plugin()],
    worker: { format: 'es', plugins: () => [notices.plugin()] },
    build: {
      outDir: inRoot('dist/app'),
      emptyOutDir: true,
      modulePreload: false,
      reportCompressedSize: false,
      // In kB. Cesium is one chunk, and the worker with its geoid another.
      chunkSizeWarningLimit: 5000,
    },
  });
  notices.write('dist/app/licenses.md');
}

await Promise.all([buildPlugin(), buildApp()]);
