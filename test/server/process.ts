import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { cliPath, scratchFolder } from '../support/cli.js';
import { clientOf, TOKEN } from '../support/server.js';

/** Starts `beamfence serve` on a free port, and waits for its URL. It is killed when the test ends. */
export async function serveProcess(args, { cwd = scratchFolder(), env = {} } = {}) {
  const child = spawn(
    process.execPath,
    [cliPath, 'serve', '--port', '0', '--limit', 'taskSeconds=3600', ...args],
    {
      cwd,
      env: { PATH: process.env.PATH, BEAMFENCE_TOKEN: TOKEN, ...env },
    },
  );
  const exited = once(child, 'close');
  const stop = async (signal) => {
    child.kill(signal);
    return (await exited)[0];
  };
  onTestFinished(() => stop('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(() => Promise.reject(new Error(`the server did not start: ${output.stderr}`))),
  ]);
  return { url, output, stop, request: clientOf(url) };
}
