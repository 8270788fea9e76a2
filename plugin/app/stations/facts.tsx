import type { JSX } from 'preact';
import { formatCount, formatLength, formatVolume } from '../../../src/base/quantities.js';
import type { Geofence, Validity } from '../../../src/fence/geofence.js';
import type { DecidedBy } from '../../../src/zone/zone.js';
import { formatTime } from '../ui/format.js';
import { Facts } from '../ui/text.js';

const DECIDED_BY: Record<DecidedBy, string | undefined> = {
  mean: 'the limit on all drones',
  criteria: 'the limit on all drones for a share of the time',
  single: 'the limit on one drone',
  both: 'several limits',
  grid: 'a zone solved elsewhere',
  none: undefined,
};

export const formatValidity = ({ validFrom, validTo }: Validity = {}): string =>
  [validFrom && `from ${formatTime(validFrom)}`, validTo && `until ${formatTime(validTo)}`]
    .filter(Boolean)
    .join(' ');

function describeDish({ boresight, minElevationDeg, slices }: Geofence): string | undefined {
  if (boresight)
    return `azimuth ${boresight.azimuthDeg.toFixed(1)}°, elevation ${boresight.elevationDeg.toFixed(1)}°`;
  return minElevationDeg === undefined
    ? undefined
    : `${slices ? 'follows passes' : 'points anywhere'} above ${minElevationDeg}°`;
}

export function StationFacts({ geofence }: { geofence: Geofence }): JSX.Element {
  const { station, airspace, prisms, slices } = geofence;
  const needed = prisms.length > 0;
  const ceiling =
    airspace.ceilingAglM === null ? 'at any height' : `up to ${formatLength(airspace.ceilingAglM)}`;
  const layers = formatCount(new Set(prisms.map(({ layer }) => layer)).size, 'layer');
  const extent = slices ? `in the largest of ${formatCount(slices.length, 'time slice')}` : `in ${layers}`;
  // The map then shows the zone outside the fence, which would look like a fault.
  const mayProtrude = geofence.method === 'direct' && geofence.decidedBy !== 'single';
  const facts = {
    Reach: needed && `${formatLength(geofence.reachM)} out, ${formatLength(geofence.topAboveStationM)} up`,
    Fence: needed && `${formatVolume(geofence.fenceVolumeM3)} ${extent}`,
    'Smooth zone':
      needed &&
      `${formatVolume(geofence.volumeM3)}${mayProtrude ? '. It may reach beyond the fence, which meets the same limits' : ''}`,
    'Sized by': DECIDED_BY[geofence.decidedBy],
    Dish: describeDish(geofence),
    Ground: station.groundKnown
      ? `${Math.round(station.groundAmslM).toLocaleString('en')} m above sea level, ${airspace.terrain ? 'with terrain' : 'taken as level'}`
      : 'height unknown: all heights are relative to the ground',
    Assessed: `within ${formatLength(airspace.rangeM)}, ${ceiling}`,
    Period: formatValidity(geofence.period),
    Margin: geofence.marginM > 0 && formatLength(geofence.marginM),
  };
  return <Facts facts={facts} />;
}
