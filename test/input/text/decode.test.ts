import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeFile, decodeText } from '../../../src/input/text/decode.js';
import { LIMITS } from '../../../src/input/text/limits.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

const TEXT = 'name;lat\nTromsø;69°39′\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter: string) => letter.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-8 with two marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 LE without a mark', utf16(TEXT)],
  ['UTF-16 BE without a mark', utf16(TEXT).swap16()],
  ['UTF-32 LE', utf32(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['CR CR LF', Buffer.from(TEXT.replaceAll('\n', '\r\r\n'))],
  ['a final Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
])('%s gives the same text', (_, bytes) => {
  expect(decodeFile(bytes)).toEqual({ text: TEXT, guessed: false });
});

test('bytes that are not UTF-8 are read as Windows-1252, and said to be a guess', () => {
  expect(decodeFile(Uint8Array.of(0x96, 0x35, 0xb0, 0x92, 0x80, 0x9f))).toEqual({
    text: '–5°’€Ÿ',
    guessed: true,
  });
});

test('the encoding that XML declares is used', () => {
  const bytes = Buffer.concat([
    Buffer.from('<?xml version="1.0" encoding="windows-1251"?>'),
    Buffer.of(0xc6),
  ]);
  expect(decodeText(bytes).at(-1)).toBe('Ж');
});

test.each([
  [gzipSync('a,b'), /compressed with gzip/],
  [Buffer.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), /old or password-protected Office file/],
  [Buffer.from('a,b\n1,2\n\0\0\0 and the rest of a damaged file'), /line 3: holds a zero byte/],
  [utf16('\ufeffabc').subarray(0, 7), /UTF-16LE text, but is damaged or cut short/],
])('what is not text is refused by name (%#)', (bytes, message) => {
  expect(() => decodeText(bytes)).toThrow(message);
});

test('a file past the size limit is refused', () => {
  expect(() => decodeText(new Uint8Array(LIMITS.fileBytes + 1))).toThrow(
    'holds 257 MiB, and the limit is 256 MiB',
  );
});

test('any bytes give text or an input error', () =>
  assertValueOrInputError(
    damagedBytes([TEXT, utf16(`\ufeff${TEXT}`), utf32(`\ufeff${TEXT}`), '<?xml encoding="koi8-r"?>']),
    decodeText,
  ));
