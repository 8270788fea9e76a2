import { CAUSES } from '../../../src/fence/index/causes.js';
import type { Column, ColumnBand } from '../../../src/fence/index/types.js';
import { formatMetres, listOf } from '../ui/format.js';

type NameOf = (zoneId: string) => string;

/** Heights carry the rounding error of two datums, which must not turn 3,000 m into 2,999 m. */
const NOISE_M = 1e-6;

/** The whole metres at which a band ends. A clear band never gains by rounding, and a fence's surface is closed. */
export function topM(bands: ColumnBand[], at: number): number | undefined {
  const { status, toAglM } = bands[at];
  if (toAglM === null) return undefined;
  if (status === 'inside' || bands[at + 1].status === 'clear') return Math.ceil(toAglM - NOISE_M);
  return bands[at + 1].status === 'inside'
    ? Math.max(0, Math.ceil(toAglM) - 1)
    : Math.floor(toAglM + NOISE_M);
}

export function headlineOf({ bands }: Column): { title: string; qualifier?: string } {
  const { status } = bands[0];
  if (status !== 'clear') return { title: status === 'inside' ? 'Closed' : 'Not assessed' };
  const limitM = topM(bands, 0);
  return limitM === undefined
    ? { title: 'Clear at any height' }
    : { title: `Clear up to ${formatMetres(limitM)}`, qualifier: 'above the ground' };
}

export const causesOf = ({ unassessed }: ColumnBand): (typeof CAUSES)[keyof typeof CAUSES][] =>
  [...new Set(unassessed.map(({ cause }) => cause))].map((cause) => CAUSES[cause]);

export const zonesOf = ({ status, inside, unassessed }: ColumnBand): string[] =>
  status === 'inside' ? inside : unassessed.flatMap(({ zoneId }) => zoneId ?? []);

export function reasonFor({ bands }: Column, nameOf: NameOf): string {
  const [lowest, next] = bands;
  const names = (band: ColumnBand): string => listOf(zonesOf(band).map(nameOf));
  // The library's words for this are about a flight, and do not name the station.
  if (lowest.status === 'unassessed' && lowest.unassessed.every(({ cause }) => cause === 'outside-period'))
    return `Nothing was worked out for this time at ${names(lowest)}.`;
  if (lowest.status === 'unassessed')
    return causesOf(lowest)
      .map(({ reason }) => reason)
      .join(' ');
  if (lowest.status === 'inside') return `The fence of ${names(lowest)} reaches the ground here.`;
  if (next === undefined) return 'No ground station on this server limits flight here.';
  return next.status === 'inside'
    ? `The fence of ${names(next)} is overhead.`
    : `The air above that was not assessed for ${names(next)}.`;
}

/** One line of the column's table. */
export function describeBand(
  bands: ColumnBand[],
  at: number,
  nameOf: NameOf,
): { heights: string; title: string; detail: string } {
  const band = bands[at];
  const [fromM, toM] = [at === 0 ? undefined : topM(bands, at - 1), topM(bands, at)];
  const open = fromM === undefined ? 'Any height' : `Above ${formatMetres(fromM)}`;
  const names = listOf(zonesOf(band).map(nameOf));
  return {
    heights: toM === undefined ? open : `${fromM?.toLocaleString('en') ?? 'Ground'} to ${formatMetres(toM)}`,
    title: { clear: 'Clear', inside: 'Closed', unassessed: 'Not assessed' }[band.status],
    detail: band.status === 'unassessed' ? listOf(causesOf(band).map(({ title }) => title)) : names,
  };
}
