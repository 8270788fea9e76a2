import { InputError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../base/units.js';
import type { Orbit } from '../../geo/orbit.js';
import { isRecord, parseJson } from '../text/json.js';
import { type DecimalMark, readNumber } from '../text/number.js';
import { parseTable } from '../text/table.js';
import { plainTyping, quote, splitLines } from '../text/typing.js';
import { descendantsNamed, parseXml, type XmlElement } from '../text/xml.js';
import {
  ELEMENT_RANGES,
  type ElementSet,
  type Elements,
  orbitOf,
  orDamaged,
  parseCatalogueNumber,
} from './elements.js';

/** One message, whatever its encoding. */
interface Message {
  place: string;
  entries: [keyword: string, text: string][];
  decimalMark?: DecimalMark;
}

/** What SGP4 takes for granted. A message that says otherwise would be propagated wrongly. */
const ASSUMED = {
  CENTER_NAME: /^EARTH$/i,
  REF_FRAME: /^TEME$/i,
  TIME_SYSTEM: /^UTC$/i,
  MEAN_ELEMENT_THEORY: /^(SGP\/)?SGP4$|^TLE$/i,
  // 4 is SGP4-XP, whose elements have the same names and other meanings.
  EPHEMERIS_TYPE: /^([02]|SGP4?|SGP\/SGP4)$/i,
};

const keywordOf = (text: string): string => text.trim().toUpperCase().replace(/\s+/g, '_');

function jsonMessages(text: string): Message[] {
  return [parseJson(text)].flat().map((item, index) => ({
    place: `[${index}]`,
    entries: Object.entries(isRecord(item) ? item : {}).map(([key, value]) => [
      key,
      typeof value === 'object' ? '' : String(value),
    ]),
  }));
}

function xmlMessages(text: string): Message[] {
  const leaves = ({ name, text, children }: XmlElement): Message['entries'] =>
    children.length > 0 ? children.flatMap(leaves) : [[name, text]];
  return descendantsNamed(parseXml(text), 'segment').map((segment) => ({
    place: `line ${segment.line}`,
    entries: leaves(segment),
  }));
}

function keywordMessages(text: string): Message[] {
  const messages: Message[] = [];
  for (const { line, text: content } of splitLines(text)) {
    const at = content.indexOf('=');
    if (at < 0) continue;
    const keyword = keywordOf(content.slice(0, at));
    if (keyword === 'CCSDS_OMM_VERS') messages.push({ place: `line ${line}`, entries: [] });
    // A value may be followed by its unit, in brackets.
    const value = content.slice(at + 1);
    messages.at(-1)?.entries.push([keyword, keyword === 'OBJECT_NAME' ? value : value.split('[')[0]]);
  }
  return messages;
}

function tableMessages(text: string): Message[] {
  const { rows, decimalMark } = parseTable(text);
  const header = rows.findIndex(({ cells }) => cells.some((cell) => keywordOf(cell) === 'MEAN_MOTION'));
  return rows.slice(header < 0 ? rows.length : header + 1).map(({ line, cells }) => ({
    place: `line ${line}`,
    entries: rows[header].cells.map((keyword, column) => [keyword, cells[column] ?? '']),
    decimalMark,
  }));
}

/** CCSDS times are UTC without a zone, by month and day or by day of the year. */
function epochOf(text: string, place: string): number {
  const [, year, monthDay, dayOfYear, time] =
    /^(\d{4})-(?:(\d\d-\d\d)|(\d{3}))[T ](\d\d:\d\d:\d\d(?:\.\d+)?)Z?$/.exec(text) ?? [];
  const epochMs =
    Date.parse(`${year}-${monthDay ?? '01-01'}T${time}Z`) + (Number(dayOfYear ?? 1) - 1) * MS_PER_DAY;
  if (Number.isFinite(epochMs)) return epochMs;
  throw new InputError({
    place,
    reason: `expected a time such as 2026-02-24T12:00:00.000, got ${quote(text)}`,
  });
}

function readMessage(message: Message): ElementSet {
  const values = new Map(
    message.entries.map(([keyword, text]) => [keywordOf(keyword), plainTyping(text).trim()]),
  );
  const [name, number] = [values.get('OBJECT_NAME')?.slice(0, 100) ?? '', values.get('NORAD_CAT_ID') ?? ''];
  if (parseCatalogueNumber(number) >= 0) values.set('NORAD_CAT_ID', String(parseCatalogueNumber(number)));
  return orDamaged(name, number, () => readValues(name, values, message));
}

function readValues(
  name: string,
  values: Map<string, string>,
  { place, decimalMark = 'point' }: Message,
): Orbit {
  for (const [keyword, pattern] of Object.entries(ASSUMED)) {
    const value = values.get(keyword);
    if (value && !pattern.test(value))
      throw new InputError({
        place,
        reason: `${keyword} is ${quote(value)}; expected elements for SGP4, in TEME and UTC`,
      });
  }
  if (['AGOM', 'BTERM'].some((keyword) => Number.parseFloat(values.get(keyword) ?? '')))
    throw new InputError({
      place,
      reason: 'has AGOM or BTERM, so it is for SGP4-XP; expected elements for SGP4',
    });
  const numbers = Object.keys(ELEMENT_RANGES).map((keyword) => [
    keyword,
    readNumber(values.get(keyword) ?? '', `${place}: ${keyword}`, decimalMark),
  ]);
  const epochMs = epochOf(values.get('EPOCH') ?? '', `${place}: EPOCH`);
  return orbitOf(
    {
      ...Object.fromEntries(numbers),
      name,
      epochMs,
    } as Elements,
    place,
  );
}

/** CCSDS Orbit Mean-Elements Messages as JSON, XML, keywords and values, or CSV. */
export function readOmm(text: string): ElementSet[] {
  const first = text.trimStart()[0];
  const read =
    first === '<'
      ? xmlMessages
      : first === '[' || first === '{'
        ? jsonMessages
        : /CCSDS_OMM_VERS[ \t]*=/i.test(text)
          ? keywordMessages
          : tableMessages;
  return read(text).map(readMessage);
}
