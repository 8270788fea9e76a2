import { formatNumber } from '../base/quantities.js';
import { M3_PER_KM3 } from '../base/units.js';
import type { Level } from './monte-carlo.js';

export const decibels = (level: Level): string => (level === null ? 'none' : level.toFixed(2));

export const powerLevel = (level: Level): string => (level === null ? 'none' : `${decibels(level)} dBm/MHz`);

/** Writes volumes in the one unit that suits the greatest, so that a column of them can be compared. */
export function volumeColumn(volumesM3: number[]): (volumeM3: number) => string {
  const [unit, m3] = Math.max(...volumesM3) < 1e6 ? ['m³', 1] : ['km³', M3_PER_KM3];
  return (volumeM3) => `${formatNumber(volumeM3 / m3)} ${unit}`;
}

/** Never rounds a share that falls short of the whole up to it. */
export function percent(fraction: number): string {
  const nearlyAll = fraction > 0.995 && fraction < 1;
  return `${nearlyAll ? Number((100 - Number((100 - 100 * fraction).toPrecision(2))).toFixed(12)) : formatNumber(100 * fraction)} %`;
}

/** A simulated share of time. Far out in the tail, its digits would only look precise. */
export const timeShare = (fraction: number): string => (fraction < 1e-8 ? '0 %' : percent(fraction));

/** To the second, without the zone, which is always UTC. */
export const instant = (time: string): string => new Date(time).toISOString().slice(0, 19).replace('T', ' ');

/** When the report was made, and of which fence. The hash stands in for a revision where no server gave one. */
export const edition = ({
  date,
  revision,
  fenceSha256,
}: {
  date: string;
  revision: number | null;
  fenceSha256: string;
}): string =>
  `${date} · ${revision === null ? '' : `revision ${revision} · `}fence ${fenceSha256.slice(0, 8)}`;
