import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { atPath } from './input-file.js';

type Content = string | AsyncIterable<string>;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const chunksOf = (content: Content): Iterable<string> | AsyncIterable<string> =>
  typeof content === 'string' ? [content] : content;

async function writeInto(path: string, shownPath: string, content: Content, mode?: number): Promise<void> {
  const file = await atPath(shownPath, () => open(path, 'w', mode));
  try {
    for await (const chunk of chunksOf(content)) await file.appendFile(chunk);
    if ((await file.stat()).isFile()) await file.sync();
  } finally {
    await file.close();
  }
}

/** Runs `work`, and leaves no file at `path` afterwards, even when a signal ends the process. */
async function withTemporary(path: string, work: () => Promise<void>): Promise<void> {
  const remove = (): void => rmSync(path, { force: true });
  const stop = (signal: NodeJS.Signals): void => {
    remove();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  process.once('exit', remove);
  try {
    await work();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    process.off('exit', remove);
    if (await stat(path).catch(() => undefined)) remove();
  }
}

/** Writes to a file, which then holds either all of the content or what it held before; or to standard output. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (path === undefined || path === '-') {
    for await (const chunk of chunksOf(content))
      if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    return;
  }
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory())
    throw new InputError({ reason: 'is a folder; expected a file to write' }, path);
  // A device or a pipe cannot be replaced.
  if (existing && !existing.isFile()) return writeInto(path, path, content);
  const target = existing ? await realpath(path) : path;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.partial`);
  await withTemporary(temporary, async () => {
    await writeInto(temporary, path, content, existing?.mode);
    await atPath(path, () => rename(temporary, target));
  });
}
