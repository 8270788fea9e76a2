import type { Cartesian3, TerrainProvider } from 'cesium';
import { RAD_PER_DEG } from '../../src/base/units.js';
import type { FenceStation } from '../../src/fence/geofence.js';
import type { SectionPoint } from '../../src/formats/drawing/types.js';
import type { LonLat } from '../../src/geo/ellipsoid.js';
import { type Direction, StationFrame } from '../../src/geo/frame.js';
import type { Cesium } from './host.js';

/** How a fence's heights meet the globe that it is drawn on. */
export interface Footing {
  /** Added to every ellipsoidal height. */
  offsetM: number;
  /** The lowest ground drawn under the fence, which a prism from the surface must reach. */
  lowestGroundM?: number;
}

export const antennaFrame = ({
  lonDeg,
  latDeg,
  groundEllipsoidM,
  antennaHeightM,
}: FenceStation): StationFrame =>
  new StationFrame({ lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM });

export const lonLatAlong = (frame: StationFrame, azimuthDeg: number, outM: number): LonLat =>
  frame.fromPlane([outM * Math.sin(azimuthDeg * RAD_PER_DEG), outM * Math.cos(azimuthDeg * RAD_PER_DEG)]);

export const hasTerrain = (
  cesium: Cesium,
  provider: TerrainProvider | undefined,
): provider is TerrainProvider =>
  provider !== undefined && !(provider instanceof cesium.EllipsoidTerrainProvider);

const SAMPLED_SHARES = [0.25, 0.5, 0.75, 1];
const SAMPLED_AZIMUTHS = 8;
/** Tiles of about 10 km, for terrain that does not say how deep it goes. */
const SAMPLED_LEVEL = 11;

/**
 * A globe without terrain has its surface on the ellipsoid, so the fence is moved until the station's ground
 * lies there. On terrain, heights are true, unless the station's own is unknown: then it stands on the terrain.
 */
export async function findFooting(
  cesium: Cesium,
  provider: TerrainProvider | undefined,
  { station, reachM }: { station: FenceStation; reachM: number },
): Promise<Footing> {
  if (!hasTerrain(cesium, provider)) return { offsetM: -station.groundEllipsoidM };
  const frame = antennaFrame(station);
  const around = SAMPLED_SHARES.flatMap((share) =>
    Array.from({ length: SAMPLED_AZIMUTHS }, (_, turn) =>
      lonLatAlong(frame, (turn * 360) / SAMPLED_AZIMUTHS, share * reachM),
    ),
  );
  const [foot, ...rest] = [[station.lonDeg, station.latDeg], ...around].map(([lonDeg, latDeg]) =>
    cesium.Cartographic.fromDegrees(lonDeg, latDeg),
  );
  await Promise.all([
    provider.availability
      ? cesium.sampleTerrainMostDetailed(provider, [foot])
      : cesium.sampleTerrain(provider, SAMPLED_LEVEL, [foot]),
    cesium.sampleTerrain(provider, SAMPLED_LEVEL, rest),
  ]);
  const heightsM = [foot, ...rest].map(({ height }) => height).filter(Number.isFinite);
  return {
    offsetM: station.groundKnown ? 0 : (foot.height ?? 0),
    lowestGroundM: heightsM.length > 0 ? Math.min(...heightsM) : undefined,
  };
}

/** Turns positions round one station into positions on the host's globe. */
export class Site {
  readonly frame: StationFrame;

  constructor(
    readonly cesium: Cesium,
    readonly station: FenceStation,
    readonly footing: Footing,
  ) {
    this.frame = antennaFrame(station);
  }

  at([lonDeg, latDeg]: LonLat, heightEllipsoidM: number): Cartesian3 {
    return this.cesium.Cartesian3.fromDegrees(lonDeg, latDeg, heightEllipsoidM + this.footing.offsetM);
  }

  along(azimuthDeg: number, [outM, upM]: SectionPoint): Cartesian3 {
    return this.at(lonLatAlong(this.frame, azimuthDeg, outM), this.station.groundEllipsoidM + upM);
  }

  toward(direction: Direction, rangeM: number): Cartesian3 {
    const { lonDeg, latDeg, heightEllipsoidM } = this.frame.geodeticFromSpherical({ ...direction, rangeM });
    return this.at([lonDeg, latDeg], heightEllipsoidM);
  }

  circle(point: SectionPoint): Cartesian3[] {
    return Array.from({ length: 121 }, (_, step) => this.along(step * 3, point));
  }
}
