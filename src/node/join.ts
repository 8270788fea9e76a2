import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Validity } from '../fence/geofence.js';
import type { FormatOptions } from '../formats/options.js';
import type { Batch, Layout } from '../formats/stream.js';

/** The text of one file that holds every batch. The first list goes out at once, and later ones wait on disk. */
export async function* joinBatches(
  layout: Layout,
  options: FormatOptions,
  batches: AsyncIterable<Batch>,
  createdAt?: string,
): AsyncGenerator<string> {
  let opened = false;
  let period: Validity | undefined;
  const started: boolean[] = [];
  const spools: FileHandle[] = [];
  try {
    for await (const batch of batches) {
      while (spools.length < batch.lists.length - 1) spools.push(await openSpool());
      period = !opened || JSON.stringify(batch.period) === JSON.stringify(period) ? batch.period : undefined;
      if (!opened) yield layout.frame(options, period, createdAt)[0];
      opened = true;
      for (const [index, list] of batch.lists.entries()) {
        if (list === '') continue;
        const text = started[index] ? layout.separator + list : list;
        started[index] = true;
        if (index === 0) yield text;
        else await spools[index - 1].appendFile(text);
      }
    }
    for (const [index, text] of layout
      .frame(options, period, createdAt)
      .slice(opened ? 1 : 0)
      .entries()) {
      yield text;
      if (spools[index])
        yield* spools[index].createReadStream({ start: 0, encoding: 'utf8', autoClose: false });
    }
  } finally {
    await Promise.all(spools.map((spool) => spool.close()));
  }
}

/** A file without a name, which therefore goes with the process, however that ends. */
async function openSpool(): Promise<FileHandle> {
  const path = join(tmpdir(), `beamfence-${randomUUID()}`);
  const spool = await open(path, 'wx+', 0o600);
  await rm(path);
  return spool;
}
