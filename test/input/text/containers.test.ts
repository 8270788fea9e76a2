import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { decodeText } from '../../../src/input/text/decode.js';
import { childNamed, descendantsNamed, parseXml } from '../../../src/input/text/xml.js';
import { openZip } from '../../../src/input/text/zip.js';
import { assertValueOrInputError, damagedBytes } from '../../support/any-input.js';

const XML = '\n<?xml version="1.0"?>\n<k:a k:x="1">\n<b><c>R &amp; <![CDATA[<D>]]></c></b></k:a>';
const ZIP = zipSync(
  { 'a.txt': strToU8('first '.repeat(50)), 'b/c.txt': [strToU8('second'), { level: 0 }] },
  { mtime: '2026-01-01' },
);

test('XML gives names without prefixes, text and lines', () => {
  const root = parseXml(XML);
  expect([root.name, root.attributes, childNamed(root, 'b').line]).toEqual(['a', { x: '1' }, 4]);
  expect(descendantsNamed(root, 'c').map(({ text }) => text)).toEqual(['R & <D>']);
});

test.each([
  ['<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>', 'line 1: declares XML entities'],
  ['<a>\n<b></a>', 'line 2: is not valid XML'],
  ['<a>\n<b>', 'line 2: is not valid XML'],
  ['', 'is not valid XML'],
  ['<a>'.repeat(1e5), 'more than 64 levels'],
])('faulty XML is refused (%#)', (text, message) => {
  expect(() => parseXml(text)).toThrow(message);
});

test('an archive gives its packed and stored files', () => {
  const { names, read } = openZip(ZIP);
  expect(names.map((name) => decodeText(read(name)))).toEqual(['first '.repeat(50), 'second']);
});

function withStatedSize(sizeBytes) {
  const zip = Buffer.from(zipSync({ a: new Uint8Array(2 ** 20) }));
  zip.writeUInt32LE(sizeBytes, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test('an archive that states too large a size, or understates it, is refused', () => {
  expect(() => openZip(withStatedSize(2 ** 31)).read('a')).toThrow('more than 256 MiB');
  expect(() => openZip(withStatedSize(100)).read('a')).toThrow('damaged');
});

test('a changed byte in an archive is noticed', () => {
  const zip = Buffer.from(ZIP);
  zip[zip.indexOf('second')] ^= 1;
  expect(() => openZip(zip).read('b/c.txt')).toThrow('damaged');
});

test('any bytes give XML or an input error', () =>
  assertValueOrInputError(damagedBytes([XML], [...'<>/&;=', '<a>', '<!--', '<!DOCTYPE ']), (bytes) =>
    parseXml(decodeText(bytes)),
  ));

test('any bytes give files or an input error', () =>
  assertValueOrInputError(damagedBytes([ZIP], ['PK\x03\x04', 'PK\x05\x06']), (bytes) => {
    const { names, read } = openZip(bytes);
    return names.map(read);
  }));
