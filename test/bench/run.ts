// Runs every *.bench.ts here, or those whose names contain an argument, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const wanted = process.argv.slice(2);
const files = readdirSync(import.meta.dirname)
  .filter((name) => name.endsWith('.bench.ts'))
  .filter((name) => wanted.length === 0 || wanted.some((word) => name.includes(word)));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of files) {
  console.log(`\n${name.replace('.bench.ts', '')}`);
  const flags = ['--expose-gc', '--import', 'tsx', join(import.meta.dirname, name)];
  if (spawnSync(process.execPath, flags, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
