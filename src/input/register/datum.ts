import { InputError } from '../../base/errors.js';
import { headingKey } from '../text/header.js';
import { quote } from '../text/typing.js';
import type { Cells } from './cells.js';

/** Datums that lie within about 2 m of WGS 84, and the FCC's shorthand for NAD83. */
const NEAR_WGS84 =
  /^(wgs(19)?84|nad(19)?83|83$|etr[sf]|itr[sf]|gda|nzgd2000|jgd20|sirgas|rgf93|crs84|(epsg)?(4326|4269|4258)$)/;
/** Datums that lie tens to hundreds of metres from it. */
const OLD_DATUM = /\b(NAD[ _-]?(19)?27|ED[ _-]?(19)?50|OSGB[ _-]?(19)?36|AGD[ _-]?(66|84)|DHDN)\b/i;

export const findOldDatum = (texts: string[]): string | undefined =>
  OLD_DATUM.exec(texts.join(' ').replaceAll('_', ' '))?.[0];

/**
 * The coordinate system of one row, or `undefined` for WGS 84. A row on an old datum is refused: its shift needs
 * a national grid, and a fence in the wrong place protects nothing.
 * `fileDatum` is an old datum that the file's titles or headings mention.
 */
export function findRowCrs(
  row: Cells,
  crs: string | undefined,
  fileDatum: string | undefined,
): string | undefined {
  const stated = row.text('datum');
  if (stated !== undefined) {
    const key = headingKey(stated);
    if (NEAR_WGS84.test(key)) return crs;
    const code = /^(?:epsg)?(\d{4,6})$/.exec(key)?.[1];
    if (code) return `EPSG:${code}`;
    throw row.refuse('datum', wrongDatum(stated));
  }
  const own = findOldDatum(row.cells);
  if (own) throw new InputError({ reason: wrongDatum(own) });
  if (crs !== undefined) return crs;
  if (fileDatum && !row.cells.some((cell) => /\b(NAD ?-?83|WGS ?-?84)\b/i.test(cell))) {
    throw new InputError({
      reason: `the file mentions ${fileDatum}, and this row names no datum; convert it to WGS 84, or say that it is with --crs EPSG:4326`,
    });
  }
  return undefined;
}

const wrongDatum = (datum: string): string =>
  `a position on the datum ${quote(datum)} may lie hundreds of metres from WGS 84; convert it first`;
