import { Inflate } from 'fflate';
import { InputError } from '../../base/errors.js';
import { startsWithBytes } from './decode.js';
import { checkSize, LIMITS, tooMany } from './limits.js';
import { quote } from './typing.js';

/** Deflate expands about a thousandfold at most, so a step this small cannot run far past the stated size. */
const STEP_BYTES = 2 ** 14;
// Records and their offsets are those of PKWARE's APPNOTE, sections 4.3 and 4.5.3.
const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;

export interface Archive {
  names: string[];
  read(name: string): Uint8Array;
}

interface Entry {
  stored: boolean;
  crc: number;
  sizeBytes: number;
  packedBytes: number;
  offset: number;
}

export const isZip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x50, 0x4b, 3, 4]);

export const isGzip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x1f, 0x8b, 8]);

/** Stops as soon as the content passes the limit, since a gzip file does not state its size reliably. */
export async function gunzip(
  bytes: Uint8Array,
  limitBytes: number = LIMITS.unzippedBytes,
): Promise<Uint8Array> {
  let fed = 0;
  // Fed in steps, so that a small file cannot unpack to gigabytes before any of it is counted.
  const steps = new ReadableStream({
    pull(stream) {
      if (fed < bytes.length) stream.enqueue(bytes.subarray(fed, fed + 4 * STEP_BYTES));
      else stream.close();
      fed += 4 * STEP_BYTES;
    },
  });
  const reader = steps.pipeThrough(new DecompressionStream('gzip')).getReader();
  const next = (): Promise<{ value?: Uint8Array }> =>
    reader.read().catch(() => {
      throw new InputError({ reason: 'is a gzip file that is damaged or cut short' });
    });
  const chunks: Uint8Array[] = [];
  let sizeBytes = 0;
  for (let { value } = await next(); value; { value } = await next()) {
    chunks.push(value);
    sizeBytes += value.length;
    if (sizeBytes > limitBytes) {
      await reader.cancel();
      throw tooMany('MiB when unpacked', limitBytes / 2 ** 20);
    }
  }
  const content = new Uint8Array(sizeBytes);
  chunks.reduce((at, chunk) => {
    content.set(chunk, at);
    return at + chunk.length;
  }, 0);
  return content;
}

/**
 * Lists an archive. Only the files that are read get unpacked, and only in memory.
 * The directory is read here because fflate's own reader trusts stated sizes and ignores checksums.
 */
export function openZip(bytes: Uint8Array): Archive {
  checkSize(bytes.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = asInput(() => readDirectory(bytes, view));
  let unpackedBytes = 0;
  return {
    names: [...entries.keys()],
    read(name) {
      const entry = entries.get(name);
      if (!entry) throw new InputError({ reason: `the archive lacks ${quote(name)}` });
      unpackedBytes += entry.sizeBytes;
      if (unpackedBytes > LIMITS.unzippedBytes)
        throw tooMany('MiB when unpacked', LIMITS.unzippedBytes / 2 ** 20);
      return asInput(() => {
        const { offset, packedBytes } = entry;
        const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
        return unpack(bytes.subarray(start, start + packedBytes), entry);
      });
    },
  };
}

function readDirectory(bytes: Uint8Array, view: DataView): Map<string, Entry> {
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== END_OF_DIRECTORY) end--;
  let at = end >= 20 && u32(end - 20) === ZIP64_LOCATOR ? u64(u64(end - 12) + 48) : u32(end + 16);

  const entries = new Map<string, Entry>();
  for (let count = 1; u32(at) === DIRECTORY_ENTRY; count++) {
    if (count > LIMITS.zipEntries) throw tooMany('files', LIMITS.zipEntries);
    let extra = at + 46 + u16(at + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extra)).replaceAll('\\', '/');
    const extraEnd = extra + u16(at + 30);
    while (extra < extraEnd && u16(extra) !== 1) extra += 4 + u16(extra + 2);
    let wide = 0;
    const [sizeBytes, packedBytes, offset] = [24, 20, 42].map((field) =>
      u32(at + field) === IN_ZIP64 ? u64(extra + 4 + 8 * wide++) : u32(at + field),
    );
    entries.set(name, { stored: u16(at + 10) === 0, crc: u32(at + 16), sizeBytes, packedBytes, offset });
    at = extraEnd + u16(at + 32);
  }
  return entries;
}

/** Unpacks in steps, because the size that an archive states may be false. */
function unpack(packed: Uint8Array, { stored, crc, sizeBytes }: Entry): Uint8Array {
  const content = new Uint8Array(sizeBytes);
  let filled = 0;
  const add = (chunk: Uint8Array): void => {
    content.set(chunk, filled);
    filled += chunk.length;
  };
  if (stored) add(packed);
  else {
    const inflate = new Inflate(add);
    for (let at = 0; at < packed.length; at += STEP_BYTES) {
      inflate.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
    }
  }
  if (filled !== sizeBytes || crc32(content) !== crc) throw new RangeError('Wrong size or checksum');
  return content;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let bits = byte;
  for (let bit = 0; bit < 8; bit++) bits = bits & 1 ? 0xedb88320 ^ (bits >>> 1) : bits >>> 1;
  return bits;
});

function crc32(bytes: Uint8Array): number {
  let bits = -1;
  for (let at = 0; at < bytes.length; at++) bits = CRC_TABLE[(bits ^ bytes[at]) & 0xff] ^ (bits >>> 8);
  return ~bits >>> 0;
}

/** Reading past the end of a damaged archive throws, and so does inflating it. */
function asInput<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ reason: 'is a zip archive that is damaged, cut short or encrypted' });
  }
}
