// Replaces what tsc made of each file in src/vendor with a bundle of the parts that it exports.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Notices } from './notices.mjs';
import { digestOf, filesUnder, inRoot, remove } from './project.mjs';

for (const source of filesUnder('src/vendor')) {
  const name = basename(source, '.ts');
  const banner = `/*! See ${name}.licenses.md. Bundled from ${digestOf([source, 'package.json'])} */`;
  if (readFileSync(inRoot(`dist/vendor/${name}.js`), 'utf8').startsWith(banner)) continue;
  const notices = new Notices();
  const { build } = await import('vite');
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [notices.plugin()],
    ssr: { noExternal: true },
    build: {
      ssr: inRoot(source),
      outDir: inRoot('dist/vendor'),
      emptyOutDir: false,
      target: 'node20',
      rolldownOptions: {
        output: { postBanner: banner, entryFileNames: `${name}.js`, codeSplitting: false },
        checks: { pluginTimings: false },
      },
    },
  });
  remove(`dist/vendor/${name}.js.map`);
  notices.write(`dist/vendor/${name}.licenses.md`);
}
