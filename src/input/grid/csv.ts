import { InputError } from '../../base/errors.js';
import { findHeader, headingKey } from '../text/header.js';
import { tooMany } from '../text/limits.js';
import { type DecimalMark, readNumber } from '../text/number.js';
import { parseTable, type Row } from '../text/table.js';
import { CONVENTION_KEYS, type Convention, type Declaration } from './convention.js';
import { type GridFile, MAX_NODES } from './nodes.js';

const ANGLE_UNIT = '(?:(deg|rad)(?:rees?|ians?)?)?';
/** Each gives a column's name and its unit. */
const HEADINGS = {
  theta: new RegExp(`^(elevation|elev|el|zenith|theta|θ)(?:angle)?${ANGLE_UNIT}$`),
  phi: new RegExp(`^(azimuth|az|phi|φ)(?:angle)?${ANGLE_UNIT}$`),
  r: /^(range|radius|distance|r)(m|km|ft)?$/,
};

/** Rows above the header such as `# theta: from-zenith`. */
function declaredInTitles(titles: Row[]): Declaration[] {
  return titles.flatMap(({ line, cells }) => {
    const [, name = '', value] = /^[#%\s]*([\w ]{1,20})[:=]\s*(\S+)$/.exec(cells.join(' ')) ?? [];
    const key = CONVENTION_KEYS.find((known) => headingKey(known) === headingKey(name));
    return key ? [{ key, value: value.toLowerCase(), place: `line ${line}` }] : [];
  });
}

/** Ranges run to thousands, so 1.234 is a decimal only in a file that shows its points to be decimal. */
function checkPoints(body: Row[], column: number, mark: DecimalMark): void {
  const row = mark === 'unknown' && body.find(({ cells }) => /^[1-9]\d{0,2}\.\d{3}$/.test(cells[column]));
  if (!row) return;
  const range = row.cells[column];
  throw new InputError({
    place: `line ${row.line}`,
    reason: `the range could be ${range} or ${range.replace('.', '')}; remove thousands separators or, if the point is decimal, set the columns apart by commas`,
  });
}

/** One node a row, under a header that names θ, φ and r in any order. */
export function readGridCsv(text: string, scenarioDeclaresPhi: boolean): GridFile {
  const { rows, decimalMark } = parseTable(text);
  const found = findHeader(rows, (keys) =>
    Object.values(HEADINGS).every((heading) => keys.some((key) => heading.test(key))),
  );
  if (!found) {
    throw new InputError({
      place: `line ${rows[0]?.line ?? 1}`,
      reason:
        'expected a header that names three columns, such as azimuth_deg,elevation_deg,range_m or theta,phi,r',
    });
  }
  const { header, keys, titles } = found;
  const place = `line ${header.line}`;
  const body = found.body.filter(({ cells }) => !cells[0].startsWith('#'));
  if (body.length === 0)
    throw new InputError({ place, reason: 'the file ends after its header, so it may be cut short' });
  if (body.length > MAX_NODES) throw tooMany('nodes', MAX_NODES);
  const [theta, phi, r] = Object.entries(HEADINGS).map(([role, heading]) => {
    const index = keys.findIndex((key) => heading.test(key));
    if (index !== keys.findLastIndex((key) => heading.test(key)))
      throw new InputError({ place, reason: `has two columns for ${role}` });
    const [, name, unit] = heading.exec(keys[index]) ?? [];
    return { index, name, unit: /[°º]/.test(header.cells[index]) ? 'deg' : unit };
  });

  const declarations = declaredInTitles(titles);
  const declare = (key: keyof Convention, value: string | undefined | false): void => {
    if (value) declarations.push({ key, value, place });
  };
  const isElevation = theta.name.startsWith('el');
  declare('theta', isElevation ? 'elevation' : theta.name === 'zenith' && 'from-zenith');
  // Azimuth beside elevation is a compass bearing, unless it is said not to be. Beside θ it could be anything.
  const phiIsDeclared = scenarioDeclaresPhi || declarations.some(({ key }) => key === 'phi');
  declare('phi', !phiIsDeclared && isElevation && phi.name.startsWith('az') && 'clockwise-from-north');
  declare('angleUnit', theta.unit);
  declare('angleUnit', phi.unit);
  declare('rangeUnit', r.unit);

  checkPoints(body, r.index, decimalMark);
  const nodes = body.map(({ line, cells }) => {
    const at = `line ${line}`;
    if (cells.length > keys.length) {
      throw new InputError({
        place: at,
        reason: `has ${cells.length} values, and the header names ${keys.length}`,
      });
    }
    const read = ({ index }: { index: number }): number => readNumber(cells[index] ?? '', at, decimalMark);
    return { theta: read(theta), phi: read(phi), r: read(r) };
  });
  return { declarations, headerPlace: place, nodes, placeOf: (node) => `line ${body[node].line}` };
}
