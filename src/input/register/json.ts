import { type JSONPath, visit } from 'jsonc-parser';
import { InputError } from '../../base/errors.js';
import { headingKey } from '../text/header.js';
import { isRecord, parseJson } from '../text/json.js';
import { LIMITS, tooMany } from '../text/limits.js';
import { findDecimalMark, parseNumber } from '../text/number.js';
import { cellsOf } from '../text/table.js';
import { quote } from '../text/typing.js';
import { numberCell, type Sheet, type SheetRow } from './sheet.js';

const GEOMETRY = ['geometry x', 'geometry y', 'geometry z'];
const MAX_PROPERTIES = 500;

/** The items of the one list in a JSON file, and the path to it. */
function findList(root: unknown): { items: unknown[]; path: string[] } {
  if (Array.isArray(root)) return { items: root, path: [] };
  if (isRecord(root) && root.type === 'Feature') return { items: [root], path: [] };
  if (isRecord(root) && Array.isArray(root.features)) return { items: root.features, path: ['features'] };
  const [list, other] = listsIn(root, []);
  if (list && !other) return list;
  throw new InputError({
    reason: list
      ? `holds several lists, such as ${quote(list.path.join('.'))} and ${quote(other.path.join('.'))}; keep only that of the stations`
      : 'is JSON, but neither a list of stations nor a GeoJSON FeatureCollection of points',
  });
}

function listsIn(value: unknown, path: string[]): { items: unknown[]; path: string[] }[] {
  if (Array.isArray(value)) return value.some(isRecord) ? [{ items: value, path }] : [];
  return isRecord(value)
    ? Object.entries(value).flatMap(([key, inner]) => listsIn(inner, [...path, key]))
    : [];
}

/** A list of objects, of rows, or of GeoJSON points, as a sheet. */
export function readJsonSheet(text: string): Sheet {
  const root = parseJson(text);
  const { items, path } = findList(root);
  if (items.length > LIMITS.registerRows) throw tooMany('stations', LIMITS.registerRows);
  const lines = itemLines(text, path);
  const hasPoints = path[0] === 'features' || items.some((item) => isRecord(item) && item.type === 'Feature');
  return hasPoints
    ? readPoints(items, lines, isRecord(root) ? namedCrs(root) : undefined)
    : readList(items, lines);
}

function namesIn(records: Iterable<string>[]): string[] {
  const names = new Set<string>();
  for (const keys of records) for (const key of keys) names.add(key);
  if (names.size > MAX_PROPERTIES) throw tooMany('different properties', MAX_PROPERTIES);
  return [...names];
}

/** The values of an object and of those within it, under names such as `location.lat`. */
const leavesOf = (value: unknown, path: string[] = []): [name: string, cell: string][] =>
  isRecord(value)
    ? Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]))
    : [[path.join('.'), toCell(value)]];

function readList(items: unknown[], lines: number[]): Sheet {
  const isTable = items.every(Array.isArray);
  const records = items.map((item) => new Map(isRecord(item) ? leavesOf(item) : []));
  const names = namesIn(records.map((record) => record.keys()));
  const rows = items.map((item, index): SheetRow => {
    const line = lines[index] ?? 1;
    return {
      line,
      place: `line ${line} (item ${index + 1})`,
      cells: isTable
        ? (item as unknown[]).slice(0, MAX_PROPERTIES).map(toCell)
        : names.map((name) => records[index].get(name) ?? ''),
      fault: isTable || isRecord(item) ? undefined : 'is not an object',
    };
  });
  const mark = findDecimalMark(cellsOf(rows));
  return { rows: isTable ? rows : [{ line: 1, cells: names }, ...rows], decimalMark: mark, notes: [] };
}

/** The coordinates of GeoJSON points, then a column for each property. */
function readPoints(features: unknown[], lines: number[], crs: string | undefined): Sheet {
  const names = namesIn(features.map((feature) => Object.keys(member(feature, 'properties'))));
  const [lonColumn, latColumn] = [/^(lon|long|lng|longitude)$/, /^(lat|latitude)$/].map((pattern) =>
    names.findIndex((name) => pattern.test(headingKey(name))),
  );
  const rows = features.map((feature, index): SheetRow => {
    const properties = member(feature, 'properties');
    const values = names.map((name) => (Object.hasOwn(properties, name) ? toCell(properties[name]) : ''));
    const point = pointOf(member(feature, 'geometry'));
    const line = lines[index] ?? 1;
    const fault = point
      ? findSwap(point, values[lonColumn], values[latColumn])
      : 'its geometry is not one point';
    const cells = [
      ...GEOMETRY.map((_, axis) => toCell(point?.[axis])),
      ...values,
      toCell(isRecord(feature) && feature.id),
    ];
    return { line, place: `line ${line} (feature ${index + 1})`, cells, fault };
  });

  const hasHeights = rows.some(({ cells }) => Number(cells[2]) !== 0);
  return {
    rows: [{ line: 1, cells: [...GEOMETRY, ...names, 'feature id'] }, ...rows],
    decimalMark: findDecimalMark(cellsOf(rows)),
    notes: hasHeights ? [THIRD_COORDINATE] : [],
    position: { x: GEOMETRY[0], y: GEOMETRY[1], crs },
  };
}

const THIRD_COORDINATE =
  "The points' third coordinate may be the ground or the antenna, above sea level or the ellipsoid, " +
  'so it is used only if you map "geometry z".';

const member = (value: unknown, key: string): Record<string, unknown> =>
  isRecord(value) && isRecord(value[key]) ? value[key] : {};

function toCell(value: unknown): string {
  if (typeof value === 'number') return numberCell(value);
  if (typeof value === 'string') return value.trim();
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : '';
}

function pointOf({ type, coordinates }: Record<string, unknown>): unknown[] | undefined {
  if (!Array.isArray(coordinates)) return undefined;
  if (type === 'Point') return coordinates;
  // Desktop GIS often saves single points in this form.
  return type === 'MultiPoint' && coordinates.length === 1 && Array.isArray(coordinates[0])
    ? coordinates[0]
    : undefined;
}

function findSwap([x, y]: unknown[], lonText = '', latText = ''): string | undefined {
  const isAt = (coordinate: unknown, text: string): boolean =>
    typeof coordinate === 'number' && Math.abs(coordinate - (parseNumber(text, 'point') ?? NaN)) < 1e-3;
  return isAt(x, latText) && isAt(y, lonText) && !isAt(x, lonText)
    ? 'its geometry and its properties have latitude and longitude swapped; GeoJSON puts longitude first'
    : undefined;
}

/** The `crs` member of the 2008 specification, which GDAL and QGIS still write. */
function namedCrs(root: Record<string, unknown>): string | undefined {
  if (!isRecord(root.crs)) return undefined;
  const name = toCell(member(root.crs, 'properties').name);
  if (/CRS:?84$/i.test(name)) return undefined;
  const code = /EPSG\b.{0,12}?[:/](\d{4,6})$/i.exec(name)?.[1];
  if (code === undefined)
    throw new InputError({ place: 'crs', reason: 'expected a name such as EPSG:25832' });
  return `EPSG:${code}`;
}

function itemLines(text: string, listPath: string[]): number[] {
  const lines: number[] = [];
  const enter = (
    _offset: number,
    _length: number,
    line: number,
    _column: number,
    pathOf: () => JSONPath,
  ): boolean => {
    const path = pathOf();
    const [index, isInList] = [
      path[listPath.length],
      listPath.every((key, at) => at >= path.length || key === path[at]),
    ];
    if (isInList && typeof index === 'number') lines[index] = line + 1;
    // False skips what the value holds.
    return isInList && path.length <= listPath.length;
  };
  // Without the ends, the parser never sees that a skipped value has ended.
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd() {}, onArrayEnd() {} });
  return lines;
}
