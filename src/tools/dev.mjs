// `npm run dev`: serves the samples, rebuilds and restarts the server when src changes, and serves the app
// through Vite, which reloads the page. Arguments go to `beamfence serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { createServer } from 'vite';
import { inRoot } from './project.mjs';

const SERVER_PORT = process.env.BEAMFENCE_DEV_PORT ?? '8081';
/** Saving several files at once should give one rebuild. */
const QUIET_MS = 150;

const node = (args, env) =>
  spawn(process.execPath, ['--enable-source-maps', ...args], {
    cwd: inRoot(),
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });

let server;
async function stopServer() {
  if (server?.kill()) await once(server, 'exit');
}

/** A build that fails leaves the last good server running. */
async function restart() {
  const [code] = await once(node(['src/tools/build.mjs'], { BEAMFENCE_BUILD: 'node' }), 'exit');
  if (code !== 0) return;
  await stopServer();
  const flags = ['--port', SERVER_PORT, '--db', 'dev.db', '--seed', 'samples/stations'];
  server = node(['dist/bin/main.js', 'serve', ...flags, ...process.argv.slice(2)]);
}

let restarting = restart();
let timer;
watch(inRoot('src'), { recursive: true }, () => {
  clearTimeout(timer);
  timer = setTimeout(() => {
    restarting = restarting.then(restart);
  }, QUIET_MS);
});
await restarting;

const app = await createServer({
  configFile: false,
  root: inRoot('plugin/app'),
  worker: { format: 'es' },
  server: {
    host: '127.0.0.1',
    proxy: {
      '^/(api|ogc|cesium|healthz|settings\\.json)([/?]|$)': { target: `http://127.0.0.1:${SERVER_PORT}` },
    },
  },
});
await app.listen();
console.log(`The app, with reload, is at ${app.resolvedUrls.local[0]}`);
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => stopServer().then(() => process.exit()));
