import { InputError } from '../../base/errors.js';
import { headingKey } from '../text/header.js';
import { quote } from '../text/typing.js';
import type { Cells } from './cells.js';

/** Datums that lie within about 2 m of WGS 84, and the FCC's shorthand for NAD83. */
const NEAR_WGS84 =
  /^(wgs(19)?84|nad(19)?83|83$|etr[sf]|itr[sf]|gda|nzgd2000|jgd20|sirgas|rgf93|crs84|(epsg)?(4326|4269|4258)$)/;
/** Datums that lie tens to hundreds of metres from it. */
const OLD_DATUM = /\b(NAD[ _-]?(19)?27|ED[ _-]?(19)?50|OSGB[ _-]?(19)?36|AGD[ _-]?(66|84)|DHDN)\b/i;
/** The EPSG code of latitude and longitude on each of those. */
const OLD_CODES: [key: RegExp, code: number][] = [
  [/^(nad(19)?)?27$/, 4267],
  [/^ed(19)?50$/, 4230],
  [/^osgb(19)?36$/, 4277],
  [/^agd66$/, 4202],
  [/^agd84$/, 4203],
  [/^dhdn$/, 4314],
];

export const findOldDatum = (texts: string[]): string | undefined =>
  OLD_DATUM.exec(texts.join(' ').replaceAll('_', ' '))?.[0];

/**
 * The coordinate system of one row, or `undefined` for WGS 84. The shift from an old datum is approximate without
 * a national grid, so a row on one is refused unless `crs` asks for that shift.
 * `fileDatum` is an old datum that the file's titles or headings mention.
 */
export function findRowCrs(
  row: Cells,
  crs: string | undefined,
  fileDatum: string | undefined,
): string | undefined {
  const stated = row.text('datum') ?? findOldDatum(row.cells) ?? findModernDatum(row.cells);
  if (stated === undefined) {
    if (crs !== undefined || fileDatum === undefined) return crs;
    throw new InputError({
      reason: `the file mentions ${fileDatum}, and this row names no datum; name it with --crs, such as EPSG:4326 for WGS 84`,
    });
  }
  const key = headingKey(stated);
  const given = codeOf(crs ?? '');
  // A list that mixes datums is read with the old one's code, which must not move its modern rows.
  if (NEAR_WGS84.test(key)) return OLD_CODES.some(([, code]) => code === given) ? undefined : crs;
  if (codeOf(key) !== undefined) return `EPSG:${codeOf(key)}`;

  const code = OLD_CODES.find(([pattern]) => pattern.test(key))?.[1];
  if (code !== undefined && code === given) return crs;
  const shift = code === undefined ? '' : `, or accept an approximate shift with --crs EPSG:${code}`;
  throw new InputError({
    reason: `a position on the datum ${quote(stated)} may lie hundreds of metres from WGS 84; convert it first${shift}`,
  });
}

const findModernDatum = (cells: string[]): string | undefined =>
  /\b(NAD ?-?83|WGS ?-?84)\b/i.exec(cells.join(' '))?.[0];

function codeOf(name: string): number | undefined {
  const digits = /^(?:epsg)?(\d{4,6})$/.exec(headingKey(name))?.[1];
  return digits === undefined ? undefined : Number(digits);
}
