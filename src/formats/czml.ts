import { RAD_PER_DEG } from '../base/units.js';
import { refuseRepeatedIds } from '../fence/distinct.js';
import type { Geofence, Prism, Ring, Validity } from '../fence/geofence.js';
import { type Direction, StationFrame } from '../geo/frame.js';
import { describePeriod } from './caveats.js';
import { prismProperties } from './prism-properties.js';
import { jsonItems, type Layout, writerOf } from './stream.js';

/** One entry of a CZML document. */
export type CzmlPacket = { id: string } & Record<string, unknown>;

const FENCE_RGBA = [230, 159, 0, 90];
const BEAM_RGBA = [0, 114, 178, 255];
const WHITE_RGBA = [255, 255, 255, 255];
/** Cesium's default of 1° lets a wide top sag by hundreds of metres between its vertices. */
const GRANULARITY_RAD = 0.02 * RAD_PER_DEG;
const SHORTEST_BORESIGHT_M = 100;

/** Never the bare id, which could be CZML's own `document`. */
const stationPacketId = (id: string): string => `${id}/station`;
const solid = (rgba: number[]): object => ({ solidColor: { color: { rgba } } });
const interval = ({
  validFrom = '0000-01-01T00:00:00Z',
  validTo = '9999-12-31T23:59:59Z',
}: Validity): string => `${validFrom}/${validTo}`;
const positions = (ring: Ring): number[] =>
  ring.slice(0, -1).flatMap(([lonDeg, latDeg]) => [lonDeg, latDeg, 0]);

function prismPacket(geofence: Geofence, prism: Prism, index: number): CzmlPacket {
  const [outer, ...holes] = prism.rings;
  const heightReference = { heightReference: 'RELATIVE_TO_GROUND' };
  return {
    id: `${geofence.id}/prism/${index}`,
    parent: stationPacketId(geofence.id),
    name: `${geofence.name}, layer ${prism.layer + 1}`,
    ...((prism.validFrom ?? prism.validTo) && { availability: interval(prism) }),
    properties: Object.fromEntries(
      Object.entries(prismProperties(geofence, prism)).filter(([, value]) => value !== null),
    ),
    polygon: {
      positions: { cartographicDegrees: positions(outer) },
      ...(holes.length > 0 && { holes: { cartographicDegrees: holes.map(positions) } }),
      height: prism.lowerEllipsoidM,
      extrudedHeight: prism.upperEllipsoidM,
      ...(!geofence.station.groundKnown && { heightReference, extrudedHeightReference: heightReference }),
      granularity: GRANULARITY_RAD,
      material: solid(FENCE_RGBA),
    },
  };
}

function stationPacket({ id, name, station }: Geofence): CzmlPacket {
  const onGround = !station.groundKnown && { heightReference: { heightReference: 'RELATIVE_TO_GROUND' } };
  return {
    id: stationPacketId(id),
    name,
    position: {
      cartographicDegrees: [
        station.lonDeg,
        station.latDeg,
        station.groundEllipsoidM + station.antennaHeightM,
      ],
    },
    point: {
      pixelSize: 9,
      color: { rgba: BEAM_RGBA },
      outlineColor: { rgba: WHITE_RGBA },
      outlineWidth: 2,
      ...onGround,
    },
    label: {
      text: name,
      font: '14px sans-serif',
      showBackground: true,
      verticalOrigin: 'TOP',
      pixelOffset: { cartesian2: [0, 10] },
      ...onGround,
    },
  };
}

/** A line from the antenna to a point on its axis, which moves where the dish follows passes. */
function boresightPackets({
  id,
  name,
  station,
  boresight,
  slices = [],
  reachM,
  topAboveStationM,
}: Geofence): CzmlPacket[] {
  // A polyline cannot be placed relative to the ground.
  if (!station.groundKnown) return [];
  const frame = new StationFrame({
    ...station,
    heightEllipsoidM: station.groundEllipsoidM + station.antennaHeightM,
  });
  const aim = (direction: Direction): number[] => {
    const elevationRad = direction.elevationDeg * RAD_PER_DEG;
    const insideM = Math.min(
      reachM / Math.cos(elevationRad),
      topAboveStationM / Math.max(1e-9, Math.sin(elevationRad)),
    );
    const tip = frame.geodeticFromSpherical({
      ...direction,
      rangeM: Math.max(SHORTEST_BORESIGHT_M, 1.15 * insideM),
    });
    return [tip.lonDeg, tip.latDeg, tip.heightEllipsoidM];
  };
  const line = (lineId: string, lineName: string, ends: object): CzmlPacket => ({
    id: lineId,
    parent: stationPacketId(id),
    name: lineName,
    polyline: { positions: ends, arcType: 'NONE', width: 2, material: solid(BEAM_RGBA) },
  });
  const { lonDeg, latDeg, heightEllipsoidM } = frame.origin;
  const still = (boresight ? [boresight] : []).map((direction) =>
    line(`${id}/boresight`, `${name}, boresight`, {
      cartographicDegrees: [lonDeg, latDeg, heightEllipsoidM, ...aim(direction)],
    }),
  );
  const moving = slices
    .flatMap(({ tracks }) => tracks)
    .filter(({ points }) => points.length > 1)
    .map(({ satellite, points }, index) => {
      const lineId = `${id}/boresight/${index}`;
      return {
        ...line(lineId, `${name}, following ${satellite}`, {
          references: [`${stationPacketId(id)}#position`, `${lineId}#position`],
        }),
        availability: interval({ validFrom: points[0].time, validTo: points[points.length - 1].time }),
        position: {
          cartographicDegrees: points.flatMap(({ time, ...direction }) => [time, ...aim(direction)]),
        },
      };
    });
  return [...still, ...moving];
}

/** From the first time slice to the last, if there are any. */
function clockPeriod(geofences: Geofence[]): Validity | undefined {
  const times = geofences
    .flatMap(({ slices = [] }) => slices.flatMap(({ validFrom, validTo }) => [validFrom, validTo]))
    .sort((a, b) => Date.parse(a) - Date.parse(b));
  return times.length > 0 ? { validFrom: times[0], validTo: times.at(-1) } : undefined;
}

function documentPacket(period?: Validity): CzmlPacket {
  const clock = period && {
    clock: { interval: interval(period), currentTime: period.validFrom, multiplier: 30, range: 'LOOP_STOP' },
  };
  return { id: 'document', name: 'Beamfence geofences', version: '1.0', ...clock };
}

function entityPackets(geofences: Geofence[]): CzmlPacket[] {
  refuseRepeatedIds(geofences);
  return geofences.flatMap((geofence) => [
    stationPacket(geofence),
    ...boresightPackets(geofence),
    ...geofence.prisms.map((prism, index) => prismPacket(geofence, prism, index)),
  ]);
}

/**
 * CZML packets: each station, its boresight and its prisms, extruded between their ellipsoidal heights.
 *
 * @example
 * viewer.dataSources.add(CzmlDataSource.load(toCzml([geofence])));
 */
export function toCzml(geofences: Geofence[]): CzmlPacket[] {
  return [documentPacket(clockPeriod(geofences)), ...entityPackets(geofences)];
}

export const layout: Layout = {
  frame: (_, period) => [`[${JSON.stringify(documentPacket(period))}`, ']\n'],
  // Every batch follows a packet, if only the document's, so it brings its own comma.
  separator: '\n',
  isQuick: () => true,
  batch: (geofences) => ({
    lists: [geofences.length > 0 ? `,${jsonItems(entityPackets(geofences))}` : ''],
    warnings: geofences.flatMap(describePeriod),
    period: clockPeriod(geofences),
  }),
};

export const write = writerOf(layout);
