// Runs what the manual shows. After a block's language, `manual` skips it, `exit=N` expects that exit code,
// `file=NAME` saves it under that name, and `output` says that the block before printed it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../src/node/package.js';
import { cliPath, scratchFolder } from './support/cli.js';
import { samplePath } from './support/samples.js';

const pages = [
  'README.md',
  ...readdirSync(packagePath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(packagePath(page), 'utf8');
const FENCED = /^```(\w*)(.*)\n([\s\S]*?)^```$/gm;
const blocksOf = (page) =>
  [...textOf(page).matchAll(FENCED)]
    .map(([, language, marks, code]) => ({ language, marks, code }))
    .filter(
      ({ language, marks }) =>
        /file=|output/.test(marks) || (['sh', 'js'].includes(language) && !marks.includes('manual')),
    );

/** Shared by all pages. */
const cache = mkdtempSync(join(tmpdir(), 'beamfence-'));

const env = {
  ...process.env,
  BEAMFENCE_TOKEN: 'a-token-for-the-manual',
  BEAMFENCE_OFFLINE: 'true',
  no_proxy: '*',
  XDG_CACHE_HOME: cache,
  CLI: cliPath,
  NODE: process.execPath,
};

/**
 * The command as a user has it, with two exceptions. A server is stopped as soon as it is ready. And many pages
 * start by building a sample with no flag but `--out`, so only the first of them solves it.
 */
const PRELUDE = `set -eo pipefail
npx() { "$@"; }
beamfence() {
  if [[ $# = 4 && "$1 $2 $3" = "build samples/"*" --out" ]]; then
    local built="$XDG_CACHE_HOME/\${2//\\//-}.\${4#*.}"
    [ -f "$built" ] || "$NODE" "$CLI" build "$2" --out "$built"
    cp "$built" "$4"
    return
  fi
  if [ "$1" != serve ]; then "$NODE" "$CLI" "$@"; return; fi
  coproc exec "$NODE" "$CLI" "$@" --port 0
  local server=$COPROC_PID
  read -r _ <&"\${COPROC[0]}"
  kill "$server"
  wait "$server"
}
`;

let server = { kill() {} };
let url = '';
beforeAll(async () => {
  const child = spawn(process.execPath, [cliPath, 'serve', samplePath('wallops'), '--port', '0'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  server = child;
  url = /http:\/\/[^\s/]+/.exec((await once(createInterface(child.stdout), 'line'))[0])[0];
});
afterAll(() => {
  server.kill();
  rmSync(cache, { recursive: true, force: true });
});

/** Figures are left out, since their last digits may differ between versions of Node. */
const wordsOf = (text) =>
  text
    .replace(/\d+([.,]\d+)*/g, '#')
    .replace(/\s+/g, ' ')
    .trim();

const run = (command, args, cwd) =>
  new Promise((resolve) =>
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );

test.each(pages.filter((page) => blocksOf(page).length > 0))(
  'the commands and code in %s run',
  async (page) => {
    const cwd = scratchFolder();
    cpSync(packagePath('samples'), join(cwd, 'samples'), { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(packagePath(''), join(cwd, 'node_modules/beamfence'));
    for (const name of ['@turf', 'express', 'standardwebhooks', 'yaml'])
      symlinkSync(packagePath(`node_modules/${name}`), join(cwd, 'node_modules', name));
    let printed = '';
    for (const { language, marks, code: shown } of blocksOf(page)) {
      if (marks.includes('output')) {
        expect(wordsOf(printed)).toContain(wordsOf(shown));
        continue;
      }
      const code = shown.replaceAll('http://127.0.0.1:8080', url);
      const file = /file=(\S+)/.exec(marks)?.[1];
      writeFileSync(join(cwd, file ?? 'block.mjs'), code);
      if (file) continue;
      const result = await (language === 'sh'
        ? run('bash', ['-c', PRELUDE + code], cwd)
        : run(process.execPath, ['block.mjs'], cwd));
      expect(result.code, `${shown}\n${result.stderr}`).toBe(Number(/exit=(\d)/.exec(marks)?.[1] ?? 0));
      printed = result.stdout + result.stderr;
    }
  },
);

test('every link leads to a file and a heading, and the README lists every page', () => {
  const prose = (page) => textOf(page).replace(FENCED, '');
  const anchors = (page) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(packagePath(target)) || (anchor && !anchors(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});
