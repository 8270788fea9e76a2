import type { Geofence, Prism, Ring, Validity } from '../fence/geofence.js';
import { describePeriod } from './caveats.js';
import { KML_FRAME, placemark, polygonElement, tuple } from './kml-parts.js';
import { type Layout, writerOf } from './stream.js';
import { xmlText } from './text.js';

export const layout: Layout = {
  frame: () => KML_FRAME,
  separator: '\n',
  isQuick: () => true,
  batch: (geofences) => ({
    lists: [geofences.map(folder).join('\n')],
    warnings: geofences.flatMap((geofence) => [
      ...describePeriod(geofence),
      ...(geofence.station.groundKnown
        ? []
        : [`${geofence.id}: the ground height is unknown, so heights are relative to the ground.`]),
    ]),
  }),
};

export const write = writerOf(layout);

function folder(geofence: Geofence): string {
  const solids = geofence.prisms.map((prism) => solid(geofence, prism));
  return [`<Folder><name>${xmlText(geofence.name)}</name>`, ...solids, '</Folder>'].join('\n');
}

/** KML's own extrusion always reaches the ground, so a floating prism is written face by face. */
function solid({ id, name, station }: Geofence, prism: Prism): string {
  const { layer, rings, fromSurface, toCeiling, lowerAmslM: lowerM, upperAmslM: upperM } = prism;
  // KML's absolute heights are above the EGM96 geoid. Unknown ground lies at 0 in that datum.
  const mode = `<altitudeMode>${station.groundKnown ? 'absolute' : 'relativeToGround'}</altitudeMode>`;
  const level = (heightM: number): string[][] =>
    rings.map((ring) => ring.map((vertex) => tuple(vertex, heightM)));
  const faces = [
    polygonElement(level(upperM), mode),
    polygonElement(
      level(lowerM).map((ring) => ring.reverse()),
      fromSurface ? `<extrude>1</extrude>${mode}` : mode,
    ),
    ...rings.flatMap((ring) => walls(ring, lowerM, upperM)).map((wall) => polygonElement([wall], mode)),
  ];
  const heights: Record<string, number> = station.groundKnown
    ? { lowerAmslM: lowerM, upperAmslM: upperM }
    : { lowerAglM: lowerM, upperAglM: upperM };
  const from = fromSurface ? 'the ground' : `${lowerM} m`;
  const datum = station.groundKnown ? 'above sea level (EGM96)' : 'above the ground';
  return placemark({
    name: `${name}, layer ${layer}`,
    description: `Keep out from ${from} to ${upperM} m ${datum}.${toCeiling ? ' Nothing above was assessed.' : ''}`,
    timeSpan: timeSpan(prism),
    data: { stationId: id, layer, ...heights, fromSurface, toCeiling },
    geometry: ['<MultiGeometry>', ...faces, '</MultiGeometry>'].join('\n'),
  });
}

/** Each is counter-clockwise seen from outside, which viewers need for lighting. */
function walls(ring: Ring, lowerM: number, upperM: number): string[][] {
  return ring.slice(1).map((to, index) => {
    const from = ring[index];
    return [
      tuple(from, lowerM),
      tuple(to, lowerM),
      tuple(to, upperM),
      tuple(from, upperM),
      tuple(from, lowerM),
    ];
  });
}

function timeSpan({ validFrom, validTo }: Validity): string {
  const begin = validFrom ? `<begin>${xmlText(validFrom)}</begin>` : '';
  const end = validTo ? `<end>${xmlText(validTo)}</end>` : '';
  return begin || end ? `<TimeSpan>${begin}${end}</TimeSpan>` : '';
}
