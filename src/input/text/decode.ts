import { InputError } from '../../base/errors.js';
import { checkSize } from './limits.js';
import { lineAt } from './typing.js';

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const BINARY_KINDS: [description: string, signature: number[]][] = [
  ['a zip archive', [0x50, 0x4b, 3, 4]],
  ['compressed with gzip', [0x1f, 0x8b]],
  ['an old or password-protected Office file', [0xd0, 0xcf, 0x11, 0xe0]],
  ['a PDF', [0x25, 0x50, 0x44, 0x46, 0x2d]],
  ['a rich-text document', [0x7b, 0x5c, 0x72, 0x74, 0x66]],
];

/** Bytes 0x80 to 0x9F. Some releases of Node decode Windows-1252 as Latin-1, which has controls there. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export const startsWithBytes = (bytes: Uint8Array, start: number[]): boolean =>
  start.every((byte, index) => bytes[index] === byte);

/** A user's file as text, with `\n` line ends and no byte-order mark. */
export const decodeText = (bytes: Uint8Array): string => decodeFile(bytes).text;

/** As `decodeText`. `guessed` says that nothing marked the encoding, so that accented letters may be wrong. */
export function decodeFile(bytes: Uint8Array): { text: string; guessed: boolean } {
  checkSize(bytes.length);
  const binary = BINARY_KINDS.find(([, signature]) => startsWithBytes(bytes, signature));
  if (binary) throw new InputError({ reason: `is ${binary[0]}, and plain text was expected` });

  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(bytes, mark))?.[0];
  const unicode = marked ?? unmarkedUtf16(bytes);
  const known =
    decodeAs(unicode ?? 'utf-8', bytes) ?? (unicode ? undefined : decodeAs(declaredEncoding(bytes), bytes));
  if (unicode && known === undefined) {
    throw new InputError({ reason: `starts as ${unicode.toUpperCase()} text, but is damaged or cut short` });
  }
  const text = tidy(known ?? new TextDecoder('windows-1252').decode(bytes), known === undefined);
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    throw new InputError({
      place: `line ${lineAt(text, zero)}`,
      reason: 'holds a zero byte, so the file is binary or damaged, and plain text was expected',
    });
  }
  return { text, guessed: known === undefined };
}

function tidy(text: string, isWindows1252: boolean): string {
  const letters = isWindows1252
    ? text.replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80])
    : text;
  // DOS programs end a file with Ctrl-Z, and a file converted twice has two marks or two carriage returns.
  const lines = letters.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n');
  const end = lines.indexOf('\x1a', lines.length - 2);
  return end < 0 ? lines : lines.slice(0, end);
}

/** In UTF-16, mostly Latin text has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  head.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return undefined;
}

/** What an XML declaration names, unless that is the fallback anyway or cannot be true of these bytes. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(head)?.[1];
  return label && !/^(utf|.*1252$|.*8859-1$|latin-?1$|.*ascii$)/i.test(label) ? label : undefined;
}

function decodeAs(encoding: string | undefined, bytes: Uint8Array): string | undefined {
  if (encoding === undefined) return undefined;
  try {
    return encoding.startsWith('utf-32')
      ? decodeUtf32(bytes, encoding.endsWith('le'))
      : new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const letters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4)
    letters.push(String.fromCodePoint(view.getUint32(at, littleEndian)));
  return letters.join('');
}
