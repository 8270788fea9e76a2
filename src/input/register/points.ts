import { visit } from 'jsonc-parser';
import { InputError } from '../../base/errors.js';
import { headingKey } from '../text/header.js';
import { isRecord, parseJson } from '../text/json.js';
import { LIMITS, tooMany } from '../text/limits.js';
import { findDecimalMark, parseNumber } from '../text/number.js';
import { cellsOf } from '../text/table.js';
import { numberCell, type Sheet, type SheetRow } from './sheet.js';

const GEOMETRY = ['geometry x', 'geometry y', 'geometry z'];
const MAX_PROPERTIES = 500;

/** GeoJSON points as a sheet: the coordinates, then a column for each property. */
export function readPoints(text: string): Sheet {
  const root = parseJson(text);
  const features = isRecord(root) && root.type === 'Feature' ? [root] : isRecord(root) && root.features;
  if (!isRecord(root) || !Array.isArray(features)) {
    throw new InputError({ reason: 'is JSON, but not a GeoJSON FeatureCollection of points' });
  }
  if (features.length > LIMITS.registerRows) throw tooMany('stations', LIMITS.registerRows);
  const names = [...new Set(features.flatMap((feature) => Object.keys(member(feature, 'properties'))))];
  if (names.length > MAX_PROPERTIES) throw tooMany('different properties', MAX_PROPERTIES);

  const lines = featureLines(text);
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
    position: { x: GEOMETRY[0], y: GEOMETRY[1], crs: namedCrs(root) },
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

function featureLines(text: string): number[] {
  const lines: number[] = [];
  visit(text, {
    onObjectBegin(_offset, _length, line, _column, pathOf) {
      const path = pathOf();
      if (path[0] === 'features' && typeof path[1] === 'number') lines[path[1]] = line + 1;
      // False skips what the object holds.
      return path.length === 0;
    },
    // Without this, the parser never sees that a skipped object has ended.
    onObjectEnd() {},
  });
  return lines;
}
