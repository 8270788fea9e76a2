import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const dist = fileURLToPath(new URL('dist/', import.meta.url));

export default defineConfig({
  // Tests get src as it was built, loaded by Node itself. Vitest's loader turns every imported name into a
  // getter, which makes the solver several times slower.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: dist }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: './test/support/build-first.ts',
    server: { deps: { external: [/\/dist\//] } },
    // These only stop a hang. Speed is measured by `npm run bench`.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // On two cores, a third keeps them busy while a test waits for a server, a deadline or a browser.
    maxWorkers: 3,
    // Files in one worker share loaded modules, built samples and compiled code.
    isolate: false,
    // No test calls beyond loopback, and each spawned command starts sooner without certificates.
    env: { NODE_EXTRA_CA_CERTS: '' },
    reporters: ['default', './test/support/skip-reporter.ts'],
  },
});
