import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(new URL('../../src/tools/build.mjs', import.meta.url));
// Vitest sets NODE_ENV to `test`, which would give the bundles their packages' development builds.
const build = () =>
  void execFileSync(process.execPath, [script], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });

/** Tests load the build, so it is brought up to date before every run, however the run was started. */
export default function buildFirst(project) {
  build();
  project.onTestsRerun(build);
}
