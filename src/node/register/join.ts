import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Piece } from './pieces.js';

/** The text of one file that holds every piece. The first list goes out at once, and later ones wait on disk. */
export async function* joinPieces(pieces: AsyncIterable<Piece>): AsyncGenerator<string> {
  let frame: string[] | undefined;
  const started: boolean[] = [];
  const spools: FileHandle[] = [];
  try {
    for await (const piece of pieces) {
      if (!frame) {
        frame = piece.frame;
        while (spools.length < piece.lists.length - 1) spools.push(await openSpool());
        yield frame[0];
      }
      if (piece.frame.at(-1) !== frame.at(-1) && piece.neutralEnd) frame = frame.with(-1, piece.neutralEnd);
      for (const [index, list] of piece.lists.entries()) {
        if (list === '') continue;
        const text = started[index] ? piece.separator + list : list;
        started[index] = true;
        if (index === 0) yield text;
        else await spools[index - 1].appendFile(text);
      }
    }
    for (const [index, text] of (frame ?? []).slice(1).entries()) {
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
