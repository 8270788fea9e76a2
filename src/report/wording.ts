import { formatNumber } from '../base/quantities.js';
import type { Level } from './monte-carlo.js';

export const decibels = (level: Level): string => (level === null ? 'none' : level.toFixed(2));

export const powerLevel = (level: Level): string => (level === null ? 'none' : `${decibels(level)} dBm/MHz`);

/** Never rounds a share that falls short of the whole up to it. */
export function percent(fraction: number): string {
  const nearlyAll = fraction > 0.995 && fraction < 1;
  return `${nearlyAll ? Number((100 - Number((100 - 100 * fraction).toPrecision(2))).toFixed(12)) : formatNumber(100 * fraction)} %`;
}

/** To the second, without the zone, which is always UTC. */
export const instant = (time: string): string => new Date(time).toISOString().slice(0, 19).replace('T', ' ');

export const count = (number: number, one: string, many = `${one}s`): string =>
  `${number.toLocaleString('en')} ${number === 1 ? one : many}`;
