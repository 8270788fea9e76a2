import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inRoot } from './project.mjs';

const PACKAGE_FOLDER = /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//;
const COPYLEFT = /GPL/;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  // A bundle could not be relinked with the user's own copy, as those licences require.
  if (COPYLEFT.test(license)) throw new Error(`${name} is under ${license}, and must stay out of bundles.`);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`## ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Gathers the packages in some bundles. Vite's own list leaves out those in a page's workers. */
export class Notices {
  #folders = new Set();

  plugin() {
    return {
      name: 'notices',
      renderChunk: (_code, { moduleIds }) => {
        for (const id of moduleIds) {
          const [, folder] = PACKAGE_FOLDER.exec(id.replace('\0', '').replaceAll('\\', '/')) ?? [];
          if (folder) this.#folders.add(folder);
        }
      },
    };
  }

  write(path) {
    const notices = [...this.#folders].map(noticeOf).sort();
    mkdirSync(dirname(inRoot(path)), { recursive: true });
    writeFileSync(inRoot(path), `${['# Notices of the packages bundled here', ...notices].join('\n\n')}\n`);
  }
}
