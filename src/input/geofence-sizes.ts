// GeoJSON from version 0.1.0 has no digest. It does record sizes, which the prisms must still have.
import { formatLength, formatVolume } from '../base/quantities.js';
import type { Geofence, Prism } from '../fence/geofence.js';
import { measurePrisms } from '../fence/measure.js';
import { StationFrame } from '../geo/frame.js';

/** Far more than a GIS loses of a number, and less than moving a vertex by a metre does to most fences. */
const RELATIVE_ERROR = 1e-7;

const differs = (found: number, recorded: number): boolean =>
  !(Math.abs(found - recorded) <= RELATIVE_ERROR * Math.abs(recorded) + 1e-6);

/** How a geofence's prisms differ from what it records of them, if they do. */
export function findChangedSize(geofence: Geofence): string | undefined {
  const { station, prisms, slices } = geofence;
  const frame = new StationFrame({
    lonDeg: station.lonDeg,
    latDeg: station.latDeg,
    heightEllipsoidM: station.groundEllipsoidM + station.antennaHeightM,
  });
  const keyOf = ({ validFrom = '', validTo = '' }: Pick<Prism, 'validFrom' | 'validTo'> = {}): string =>
    `${Date.parse(validFrom)} ${Date.parse(validTo)}`;
  // Slices with the same times, such as a standing zone and a pass that fills the period, are measured as one.
  const parts = new Map<string, { recordedM3: number; prisms: Prism[] }>();
  for (const part of slices ?? [{ ...geofence.period, fenceVolumeM3: geofence.fenceVolumeM3 }]) {
    const recordedM3 = (parts.get(keyOf(part))?.recordedM3 ?? 0) + part.fenceVolumeM3;
    parts.set(keyOf(part), { recordedM3, prisms: [] });
  }
  if (!prisms.every((prism) => parts.get(keyOf(prism))?.prisms.push(prism))) return 'a prism has other times';

  const sizes = [...parts.values()].map((part) => ({ ...part, ...measurePrisms(frame, part.prisms) }));
  const reachM = Math.max(0, ...sizes.map((size) => size.reachM));
  if (differs(reachM, geofence.reachM))
    return `its prisms reach ${formatLength(reachM)} from the station, and it records ${formatLength(geofence.reachM)}`;
  const changed = sizes.find(({ volumeM3, recordedM3 }) => differs(volumeM3, recordedM3));
  if (changed)
    return `its prisms hold ${formatVolume(changed.volumeM3)}, and it records ${formatVolume(changed.recordedM3)}`;
  const topM = prisms.reduce(
    (top, prism) => Math.max(top, prism.upperEllipsoidM - station.groundEllipsoidM),
    0,
  );
  if (differs(topM, geofence.topAboveStationM))
    return `its top is ${formatLength(topM)} above the station, and it records ${formatLength(geofence.topAboveStationM)}`;
  return undefined;
}
