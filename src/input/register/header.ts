import { findHeader, headingKey } from '../text/header.js';
import { isBlank } from './blank.js';
import { FIELDS } from './fields.js';
import { possibleSides, wordsOf } from './hemispheres.js';
import { readQualifiers } from './qualifiers.js';
import { findField, recognise } from './recognise.js';
import type { SheetRow } from './sheet.js';

export interface Header {
  titles: SheetRow[];
  headings: string[];
  body: SheetRow[];
  /** The start of the position's headings, as a key, where they are usual ones only without it. */
  prefix?: string;
}

const OF_ANOTHER_PLACE = /sat|orbit|tx|transmit|remote|target|far|office|city|min|max/;
const MAX_HEADINGS = 500;
const PART_OF_ANGLE = /^(d|deg|degrees?|m|mins?|minutes?|s|secs?|seconds?)$/;
const SIDE = /^(dir|direction|hem|hemisphere|ns|ew|we)$/;
const UNIT =
  /^(|[ck]?m|metres|meters|ft|feet|mi|[gmk]?hz|db[idmw]?|[kw]|dd|dms|decimaldegrees)(amsl|asl|msl|agl)?$/;

/** The first row that names the columns of a position, by usual headings or by those in `columns`. */
export function findRegisterHeader(rows: SheetRow[], columns: Record<string, string>): Header | undefined {
  const namesPosition = (keys: string[]): boolean => {
    // Beside numbers, North and East are a station's hemispheres.
    const isData = keys.filter((key) => /^\d+$/.test(key)).length >= 2;
    const head = keys.slice(0, MAX_HEADINGS).filter((key) => !(isData && /^(north|east)$/.test(key)));
    const found = new Set<string | undefined>(head.flatMap(recognise).map(({ field }) => field));
    for (const [field, heading] of Object.entries(columns)) {
      if (heading !== '' && head.includes(headingKey(heading))) found.add(findField(field));
    }
    const hasPair = (found.has('lat') && found.has('lon')) || (found.has('x') && found.has('y'));
    return hasPair || (found.has('position') && keys.length > 1);
  };
  const found = findHeader(rows, namesPosition);
  if (found) return joinSubheadings(found.titles, found.header.cells, found.body);
  const prefixed = findHeader(rows, (keys) => findPrefix(keys) !== undefined);
  return (
    prefixed && {
      ...joinSubheadings(prefixed.titles, prefixed.header.cells, prefixed.body),
      prefix: findPrefix(prefixed.keys),
    }
  );
}

/** What comes before the only latitude and longitude in a row, as `SID` does in `SID_LAT_DEG` and `SID_LONG_DEG`. */
function findPrefix(keys: string[]): string | undefined {
  const [ofLat, ofLon] = (['lat', 'lon'] as const).map((field) =>
    keys.slice(0, MAX_HEADINGS).flatMap((key) => {
      const at =
        key.lastIndexOf(field) > 0 || field === 'lat' ? key.lastIndexOf(field) : key.lastIndexOf('lng');
      return at > 0 && recognise(key.slice(at)).some((found) => found.field === field)
        ? key.slice(0, at)
        : [];
    }),
  );
  const [prefix, ...others] = new Set(ofLat.filter((start) => ofLon.includes(start)));
  return others.length === 0 && prefix && !OF_ANOTHER_PLACE.test(prefix) ? prefix : undefined;
}

/** Where no row names a position: the first of the widest rows, to show the user what can be mapped. */
export function guessHeader(rows: SheetRow[]): Header {
  const widest = Math.max(0, ...rows.slice(0, 20).map(({ cells }) => cells.length));
  const index = rows.findIndex(({ cells }) => cells.length === widest);
  return { titles: rows.slice(0, index), headings: rows[index]?.cells ?? [], body: rows.slice(index + 1) };
}

/** Completes headings from a second row of units, or of `Deg`, `Min` and `Sec` under a merged `Latitude`. */
function joinSubheadings(titles: SheetRow[], cells: string[], body: SheetRow[]): Header {
  const below = body[0]?.cells ?? [];
  const quantities = cells.slice(0, MAX_HEADINGS).map((heading) => {
    const [found] = recognise(headingKey(heading));
    return found && FIELDS[found.field].quantity;
  });
  const isUsual = (cell: string): boolean =>
    [PART_OF_ANGLE, SIDE, UNIT].some((pattern) => pattern.test(headingKey(cell)));
  // Where a number belongs, `°W` or `feet` shows a row of units, whatever else it holds.
  const qualifies = (cell: string, column: number): boolean => {
    const [quantity, key] = [quantities[column], headingKey(cell)];
    if (!quantity || quantity === 'text' || quantity === 'side') return false;
    const namesSide =
      quantity === 'coordinate' && wordsOf(cell).some((word) => possibleSides(word).length > 0);
    return (
      !isBlank(cell) &&
      (/[°º]/.test(cell) ||
        (quantity === 'coordinate' && /^(?![XY])\p{Lu}$/u.test(cell)) ||
        namesSide ||
        Boolean(key && readQualifiers(key, quantity)))
    );
  };
  const hasNumbers = below.some((cell) => /^\P{L}*\d|^[NSEW]\W*\d/iu.test(cell));
  const hasSecondRow =
    !body[0]?.fault &&
    below.some(Boolean) &&
    (below.every(isUsual) || (!hasNumbers && below.some(qualifies)));
  const second = hasSecondRow ? below : [];
  const headings = Array.from({ length: Math.max(cells.length, second.length) }, (_, column) =>
    joinHeading(cells[column], quantities[column] === 'text' ? '' : second[column]),
  );
  return { titles, headings: nameBareParts(headings), body: hasSecondRow ? body.slice(1) : body };
}

/**
 * A bare `Min` or `Sec` belongs to the coordinate on its left, but only where both coordinates run alike through
 * degrees, minutes and seconds. In any other order its place says nothing.
 */
function nameBareParts(headings: string[]): string[] {
  const order = { Latitude: '', Longitude: '', none: '' };
  let axis: keyof typeof order = 'none';
  const named = headings.map((heading, column) => {
    const key = headingKey(heading);
    if (PART_OF_ANGLE.test(key)) {
      order[axis] += key[0];
      return `${axis} ${heading}`;
    }
    const field =
      column < MAX_HEADINGS && recognise(key).find((found) => /^(lat|lon)/.test(found.field))?.field;
    axis = !field ? 'none' : field.startsWith('lat') ? 'Latitude' : 'Longitude';
    if (field) order[axis] += field[3]?.toLowerCase() ?? 'd';
    return heading;
  });
  const [ofLat, ofLon] = [order.Latitude, order.Longitude].map((own) => /^h?(d+(?:ms?)?)h?$/.exec(own)?.[1]);
  return ofLat && ofLat === ofLon && order.none === '' ? named : headings;
}

/** Words that the heading already has are not added: `Diameter (m) m` would name no known column. */
function joinHeading(heading = '', below = ''): string {
  const lowerWords = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const known = lowerWords(heading);
  const added = lowerWords(below).filter((word) => !known.includes(word));
  const addition = added.length > 0 && added.length === lowerWords(below).length ? below : added.join(' ');
  return `${heading} ${addition}`.replace(/\s+/g, ' ').trim();
}
