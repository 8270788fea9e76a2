import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';

const root = join(import.meta.dirname, '../..');

/** Paths here are given from the project's root. */
export const inRoot = (...path) => join(root, ...path);

export const remove = (path) => rmSync(inRoot(path), { recursive: true, force: true });

export const runScript = (script, ...args) =>
  execFileSync(process.execPath, [inRoot(script), ...args], { cwd: root, stdio: 'inherit' });

export const runTsc = (...args) => runScript('node_modules/typescript/bin/tsc', ...args);

export const filesUnder = (path) =>
  readdirSync(inRoot(path), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .sort();

export function digestOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
  return hash.digest('hex');
}
