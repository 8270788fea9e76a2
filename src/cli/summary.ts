import { formatCount, formatLength, formatVolume } from '../base/quantities.js';
import { countVertices, type Geofence } from '../fence/geofence.js';
import { oneLine } from '../formats/text.js';
import type { DecidedBy } from '../zone/zone.js';

const DECIDED_BY: Record<DecidedBy, string> = {
  mean: 'the limit on the mean',
  criteria: 'a limit for a share of the time',
  single: 'the limit on one drone',
  both: 'the limits on the total and on one drone together',
  grid: 'a grid solved elsewhere',
  none: 'no limit',
};

function sizeRows(geofence: Geofence): [string, string][] {
  const { prisms, slices, volumeM3, fenceVolumeM3 } = geofence;
  const layers = new Set(prisms.map(({ layer }) => layer)).size;
  const vertices = countVertices(prisms.map(({ rings }) => rings));
  const ratio = volumeM3 > 0 ? `, ${(fenceVolumeM3 / volumeM3).toFixed(2)} × the zone` : '';
  return [
    ['zone', `${formatVolume(volumeM3)}${slices ? ' in the largest slice' : ''}`],
    ['fence', `${formatVolume(fenceVolumeM3)}${ratio}`],
    [
      'shape',
      `${formatCount(prisms.length, 'prism')} in ${formatCount(layers, 'layer')}, ${formatCount(vertices, 'vertex', 'vertices')}`,
    ],
    ['reach', `${formatLength(geofence.reachM)} from the station`],
    ['height', `${formatLength(geofence.topAboveStationM)} above the ground at the station`],
    ['set by', DECIDED_BY[geofence.decidedBy]],
  ];
}

/** What a person wants to know of a geofence that has just been built. */
export function summarise(geofence: Geofence): string {
  const { id, name, prisms, period, slices, warnings } = geofence;
  const none = slices?.length === 0 ? 'no satellite passes in this period' : 'the limits are met without one';
  const rows = prisms.length > 0 ? sizeRows(geofence) : [['zone', `No zone is needed: ${none}.`]];
  if (period) {
    const when = [period.validFrom && `from ${period.validFrom}`, period.validTo && `to ${period.validTo}`]
      .filter(Boolean)
      .join(' ');
    rows.push(['time', slices ? `${formatCount(slices.length, 'slice')} ${when}` : when]);
  }
  return [
    oneLine(`${id}: ${name}`),
    ...rows.map(([label, text]) => `  ${label.padEnd(8)} ${text}`),
    ...warnings.map((warning) => `  warning: ${oneLine(warning)}`),
  ].join('\n');
}
