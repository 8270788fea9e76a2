import { spawnSync } from 'node:child_process';
import { packagePath } from '../../src/node/package.js';

const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/** Wall time and peak resident memory of one run of the command, with its output thrown away. */
export function measureCommand(args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, packagePath('dist/bin/main.js'), ...args],
    {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
      // Where this is set, Node reads every root certificate before it runs any program.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    },
  );
  if (status !== 0) throw new Error(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    peakMb: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6,
  };
}
