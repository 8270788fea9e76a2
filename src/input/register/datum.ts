import { InputError } from '../../base/errors.js';
import type { Crs } from '../../geo/crs/crs.js';
import { headingKey } from '../text/header.js';
import { quote } from '../text/typing.js';
import type { Cells } from './cells.js';
import type { OpenSystem } from './systems.js';

const WGS84 = /^(wgs(19)?84|crs84|(epsg)?4326$)/;
/** Frames that were surveyed by satellite, and the FCC's shorthand for NAD83. */
const MODERN = /^(nad(19)?83|83$|etr[sf]|itr[sf]|gda|nzgd2000|jgd20|sirgas|rgf93|(epsg)?(4269|4258)$)/;
/** The least exact of those, NAD83, lies within this of WGS 84 by EPSG's transformation 1188. */
const MODERN_ACCURACY_M = 4;
const NOT_STATED = /^(ns|nk|unk|not(stated|specified|known|given)|un(stated|specified))$/;
/** Datums that lie tens to hundreds of metres from WGS 84, with the EPSG code of latitude and longitude on each. */
// biome-ignore format: one list
const OLD_DATUMS: [name: string, code: number][] = [
  ['NAD ?(?:19)?27', 4267], ['ED ?(?:19)?50', 4230], ['OSGB ?(?:19)?36', 4277], ['AGD ?66', 4202], ['AGD ?84', 4203],
  ['DHDN', 4314], ['CH ?1903', 4149], ['RT ?90', 4124], ['SAD ?(?:19)?69', 4618], ['PSAD ?(?:19)?56', 4248],
  ['NZGD ?(?:19)?49', 4272], ['Pulkovo ?(?:19)?42', 4284],
];
const OLD_DATUM = new RegExp(`\\b(${OLD_DATUMS.map(([name]) => name).join('|')})\\b`, 'i');

export const findOldDatum = (texts: string[]): string | undefined =>
  OLD_DATUM.exec(texts.join(' ').replace(/[_-]/g, ' '))?.[0];

const codeOfOld = (name: string): number | undefined =>
  OLD_DATUMS.find(([pattern]) => new RegExp(`^${pattern}$`, 'i').test(name === '27' ? 'nad27' : name))?.[1];

/** A datum or a system that a row names in a column of any heading, such as its remarks. */
const findInCells = ({ cells, mapping }: Cells): string | undefined =>
  findOldDatum(cells) ??
  (mapping.chosen.has('datum') ? undefined : cells.find((cell) => /^EPSG ?:? ?\d{4,6}$/i.test(cell))) ??
  /\b(NAD ?-?83|WGS ?-?84)\b/i.exec(cells.join(' '))?.[0];

export interface SystemSetting {
  /** The system that the user or the file names for all rows. */
  crs: string | undefined;
  /** An old datum that the file's titles or headings mention. */
  fileDatum: string | undefined;
  openSystem: OpenSystem;
}

/** Without a `system`, a position is in degrees and is taken as on WGS 84, to `accuracyM`. */
export interface RowSystem {
  system?: Crs;
  accuracyM?: number;
}

/** The shift from an old datum is approximate without a national grid, so it is made only where `crs` asks. */
export async function findRowSystem(
  row: Cells,
  { crs, fileDatum, openSystem }: SystemSetting,
): Promise<RowSystem> {
  const system = crs === undefined ? undefined : await openSystem(crs);
  const stated = row.text('datum') ?? findInCells(row);
  const key = headingKey(stated ?? '');
  if (stated === undefined || NOT_STATED.test(key)) {
    if (system) return { system };
    if (fileDatum !== undefined) {
      throw new InputError({
        reason: `the file mentions ${fileDatum}, and this row names no datum. If it is on that one, add --crs EPSG:${codeOfOld(headingKey(fileDatum))}; if on WGS 84, --crs EPSG:4326`,
      });
    }
    if (stated !== undefined) {
      throw new InputError({
        reason: `its datum is not stated (${quote(stated)}). Find out which it is, and name it with --crs: WGS 84 is EPSG:4326, and NAD27 is EPSG:4267`,
      });
    }
    const { lat, y, position } = row.mapping.fields;
    return {
      accuracyM: MODERN.test(headingKey((lat ?? y ?? position)?.datum ?? '')) ? MODERN_ACCURACY_M : 0,
    };
  }
  // A list that mixes datums is read with the old one's code, which must not move its modern rows.
  if (WGS84.test(key) || MODERN.test(key))
    return system?.isGeographic === false
      ? { system }
      : { accuracyM: MODERN.test(key) ? MODERN_ACCURACY_M : 0 };
  const code = /^(?:epsg)?(\d{4,6})$/.exec(key)?.[1];
  if (code !== undefined) return { system: await openSystem(`EPSG:${code}`) };

  const oldCode = codeOfOld(key);
  const datum = oldCode === undefined ? stated : (await openSystem(`EPSG:${oldCode}`)).datumName;
  if (system?.isOnDatum(datum)) return { system };
  const shift =
    oldCode === undefined
      ? 'name its system with --crs'
      : `accept an approximate shift with --crs EPSG:${oldCode}`;
  throw new InputError({
    reason: `a position on the datum ${quote(stated)} may lie hundreds of metres from WGS 84; convert it first, or ${shift}`,
  });
}
