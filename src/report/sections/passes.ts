import { formatNumber, formatVolume } from '../../base/quantities.js';
import type { Report } from '../report.js';
import { count, instant, percent } from '../wording.js';
import { type Block, present, type Section } from './section.js';

const MOST_ROWS = 40;

export function passesSection({ passes }: Report): Section | undefined {
  if (!passes) return undefined;
  const { from, to, slices, domeKm3HoursPerDay } = passes;
  const closed: [string, number][] = [
    ['Published fences', passes.fenceKm3HoursPerDay],
    ['Zones within them', passes.zoneKm3HoursPerDay],
    ['Permanent dome', domeKm3HoursPerDay],
    ['Permanent cylinder', passes.cylinderKm3HoursPerDay],
  ];
  const blocks = present<Block>([
    `From ${instant(from)} to ${instant(to)} UTC, a fence is in force for ${percent(passes.closedTimeFraction)} of the time. ` +
      'Outside that period, the airspace is unassessed.',
    {
      head: ['Closed airspace', 'km³·h a day', 'Share of the dome'],
      rows: closed.map(([name, km3Hours]) => [
        name,
        formatNumber(km3Hours),
        domeKm3HoursPerDay > 0 ? percent(km3Hours / domeKm3HoursPerDay) : '-',
      ]),
    },
    slices.length > 0 && {
      head: ['Satellites', 'From (UTC)', 'Minutes', 'Highest', 'Zone', 'Fence'],
      rows: slices
        .slice(0, MOST_ROWS)
        .map(({ satellites, validFrom, validTo, highestElevationDeg, volumeM3, fenceVolumeM3 }) => [
          satellites.join(', ') || 'Standing zone',
          instant(validFrom),
          ((Date.parse(validTo) - Date.parse(validFrom)) / 60_000).toFixed(1),
          highestElevationDeg === null ? '-' : `${highestElevationDeg.toFixed(1)}°`,
          formatVolume(volumeM3),
          formatVolume(fenceVolumeM3),
        ]),
    },
    slices.length > MOST_ROWS &&
      `The JSON report lists ${count(slices.length - MOST_ROWS, 'later slice')} as well.`,
  ]);
  return { id: 'passes', title: 'Passes', blocks };
}
