import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { InputError } from '../../base/errors.js';
import { startsWithBytes } from './decode.js';
import { checkSize, LIMITS, tooMany } from './limits.js';
import { quote } from './typing.js';

/** Deflate expands about a thousandfold at most, so a step this small cannot run far past the stated size. */
const STEP_BYTES = 2 ** 14;

export interface Archive {
  names: string[];
  read(name: string): Uint8Array;
}

export const isZip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x50, 0x4b, 3, 4]);

/** Lists an archive. Only the files that are read get unpacked, and only in memory. */
export function openZip(bytes: Uint8Array): Archive {
  checkSize(bytes.length);
  const sizes = new Map<string, number>();
  let entries = 0;
  asInput(() =>
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (++entries > LIMITS.zipEntries) throw tooMany('files', LIMITS.zipEntries);
        sizes.set(name, originalSize);
        return false;
      },
    }),
  );
  return {
    names: [...sizes.keys()],
    read(name) {
      const sizeBytes = sizes.get(name);
      if (sizeBytes === undefined) throw new InputError({ reason: `the archive lacks ${quote(name)}` });
      if (sizeBytes > LIMITS.unzippedBytes)
        throw tooMany('MiB in one unpacked file', LIMITS.unzippedBytes / 2 ** 20);
      return asInput(() => unpack(bytes, name, sizeBytes));
    },
  };
}

/** Unpacks in steps, because the size that an archive states may be false. */
function unpack(bytes: Uint8Array, name: string, sizeBytes: number): Uint8Array {
  const content = new Uint8Array(sizeBytes);
  let filled = 0;
  let done = false;
  const unzip = new Unzip((file) => {
    if (file.name !== name || done) return;
    file.ondata = (error, chunk, final) => {
      if (error) throw error;
      content.set(chunk, filled);
      filled += chunk.length;
      done = final;
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length && !done; at += STEP_BYTES) {
    unzip.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  if (!done || filled !== sizeBytes) throw new RangeError('The size differs from the one stated');
  return content;
}

function asInput<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ reason: 'is a zip archive that is damaged, cut short or encrypted' });
  }
}
