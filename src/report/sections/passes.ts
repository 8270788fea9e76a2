import { formatCount, formatNumber } from '../../base/quantities.js';
import type { Report } from '../report.js';
import { decibels, instant, percent, volumeColumn } from '../wording.js';
import { type Block, type Chapter, present } from './section.js';

const MAX_ROWS = 40;

export function passesSection({ passes }: Report): Chapter | undefined {
  if (!passes) return undefined;
  const { from, to, slices, domeKm3HoursPerDay } = passes;
  const closed: [string, number][] = [
    ['Published fences', passes.fenceKm3HoursPerDay],
    ['Zones within them', passes.zoneKm3HoursPerDay],
    ['Permanent dome', domeKm3HoursPerDay],
    ['Permanent cylinder', passes.cylinderKm3HoursPerDay],
  ];
  const volume = volumeColumn(slices.map(({ fenceVolumeM3 }) => fenceVolumeM3));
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
      head: ['Satellites', 'From (UTC)', 'Minutes', 'Highest', 'Zone', 'Fence', 'Mean left'],
      rows: slices
        .slice(0, MAX_ROWS)
        .map(
          ({
            satellites,
            validFrom,
            validTo,
            highestElevationDeg,
            volumeM3,
            fenceVolumeM3,
            residualDbmPerMhz,
          }) => [
            satellites.join(', ') || 'Standing zone',
            instant(validFrom),
            ((Date.parse(validTo) - Date.parse(validFrom)) / 60_000).toFixed(1),
            highestElevationDeg === null ? '-' : `${highestElevationDeg.toFixed(1)}°`,
            volume(volumeM3),
            volume(fenceVolumeM3),
            decibels(residualDbmPerMhz),
          ],
        ),
    },
    slices.length > 0 &&
      'The mean left is in dBm/MHz, from drones outside the zone, with the greatest gain over the whole track at once.',
    slices.length > MAX_ROWS &&
      `The JSON report lists ${formatCount(slices.length - MAX_ROWS, 'later slice')} as well.`,
  ]);
  return { id: 'passes', title: 'Passes', blocks };
}
