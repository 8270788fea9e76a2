import { createRequire } from 'node:module';

/**
 * A module of the build, as Node loads it. Vitest turns every imported name into a getter, which makes the
 * solver's inner loops several times slower.
 */
export const compiled = (path) => createRequire(import.meta.url)(`../../dist/${path}.js`);
