import type { Cartesian3, Geometry } from 'cesium';
import { RAD_PER_DEG } from '../../src/base/units.js';
import type { Geofence, Polygon, Prism, Ring } from '../../src/fence/geofence.js';
import type { ZoneDrawing } from '../../src/formats/drawing/types.js';
import type { Direction } from '../../src/geo/frame.js';
import { COLOURS } from './colours.js';
import { loft } from './loft.js';
import { domeProfile } from './measures.js';
import { facets, type Line, type Solid } from './primitives.js';
import type { Site } from './site.js';
import { boresightLengthM } from './time.js';

/** What one part of a station looks like. */
export interface Shapes {
  solids?: Solid[];
  lines?: Line[];
}

/** About 4 km, over which a flat face sags 0.3 m. Cesium's default of 1° would sink a wide fence by 70 m. */
const GRANULARITY_DEG = 0.036;

function polygonGeometry(site: Site, rings: Polygon, upperM: number, lowerM?: number): Geometry | undefined {
  const { cesium, footing } = site;
  const [shell, ...holes] = rings.map((ring) => cesium.Cartesian3.fromDegreesArray(ring.slice(1).flat()));
  return cesium.PolygonGeometry.createGeometry(
    new cesium.PolygonGeometry({
      polygonHierarchy: new cesium.PolygonHierarchy(
        shell,
        holes.map((hole) => new cesium.PolygonHierarchy(hole)),
      ),
      height: upperM + footing.liftM,
      extrudedHeight: lowerM === undefined ? undefined : lowerM + footing.liftM,
      granularity: GRANULARITY_DEG * RAD_PER_DEG,
      vertexFormat: cesium.PerInstanceColorAppearance.VERTEX_FORMAT,
    }),
  );
}

function outline(site: Site, ring: Ring, heightEllipsoidM: number): Cartesian3[] {
  return ring.flatMap(([lonDeg, latDeg], index) => {
    const [nextLonDeg, nextLatDeg] = ring[index + 1] ?? ring[index];
    const steps = Math.ceil(Math.hypot(nextLonDeg - lonDeg, nextLatDeg - latDeg) / GRANULARITY_DEG) || 1;
    return Array.from({ length: steps }, (_, step) => {
      const share = step / steps;
      return site.at(
        [lonDeg + share * (nextLonDeg - lonDeg), latDeg + share * (nextLatDeg - latDeg)],
        heightEllipsoidM,
      );
    });
  });
}

/** Each prism can be picked, as `{geofence, prism}`. */
export function prismShapes(site: Site, geofence: Geofence, prisms: Prism[]): Shapes {
  const { liftM, lowestGroundM = Infinity } = site.footing;
  const floorM = ({ fromSurface, lowerEllipsoidM }: Prism): number =>
    fromSurface ? Math.min(lowerEllipsoidM, lowestGroundM - liftM) : lowerEllipsoidM;
  return {
    solids: prisms.flatMap((prism) => {
      const geometry = polygonGeometry(site, prism.rings, prism.upperEllipsoidM, floorM(prism));
      return geometry ? [{ geometry, colour: COLOURS.fence, alpha: 0.2, id: { geofence, prism } }] : [];
    }),
    lines: prisms.flatMap((prism) =>
      prism.rings.flatMap((ring) => [
        {
          positions: outline(site, ring, prism.upperEllipsoidM),
          colour: COLOURS.fenceEdge,
          alpha: 0.9,
          widthPx: 1.5,
        },
        { positions: outline(site, ring, floorM(prism)), colour: COLOURS.fenceEdge, alpha: 0.4, widthPx: 1 },
      ]),
    ),
  };
}

/** The prisms' outlines at one height. */
export function closedShapes(site: Site, prisms: Prism[], heightEllipsoidM: number): Shapes {
  return {
    solids: prisms.flatMap(({ rings }) => {
      const geometry = polygonGeometry(site, rings, heightEllipsoidM);
      return geometry ? [{ geometry, colour: COLOURS.closed, alpha: 0.75, inFront: true }] : [];
    }),
    lines: prisms
      .flatMap(({ rings }) => rings)
      .map((ring) => ({
        positions: outline(site, ring, heightEllipsoidM),
        colour: COLOURS.closedEdge,
        widthPx: 3,
        inFront: true,
      })),
  };
}

export function zoneShapes(site: Site, zones: ZoneDrawing[]): Shapes {
  return {
    solids: zones.flatMap(({ cuts }) => {
      const corners = loft(cuts, (azimuthDeg, point) => site.along(azimuthDeg, point));
      return corners.length > 0
        ? [{ geometry: facets(site.cesium, corners), colour: COLOURS.zoneSkin, alpha: 0.64 }]
        : [];
    }),
  };
}

/** A cage rather than a skin, so that it hides nothing. */
export function domeShapes(site: Site, { station, airspace }: Geofence, radiusM: number): Shapes {
  const profile = domeProfile(radiusM, station.antennaHeightM, airspace);
  const ribs = Array.from({ length: 12 }, (_, rib) => profile.map((point) => site.along(rib * 30, point)));
  const hoops = [0, 6, 12, 24].map((step) => site.circle(profile[step]));
  return {
    lines: [...hoops, ...ribs].map((positions, index) => ({
      positions,
      colour: COLOURS.dome,
      alpha: index === 0 ? 0.8 : 0.3,
      widthPx: index === 0 ? 1.5 : 1,
    })),
  };
}

export function boresightShapes(site: Site, geofence: Geofence, directions: Direction[]): Shapes {
  return {
    lines: directions.map((direction) => ({
      positions: [site.toward(direction, 0), site.toward(direction, boresightLengthM(geofence, direction))],
      colour: COLOURS.ink,
      widthPx: 2,
      inFront: true,
    })),
  };
}

export function ringShapes(site: Site, radiiM: number[]): Shapes {
  const spokes = [0, 90, 180, 270].map((azimuthDeg) =>
    [0, ...radiiM].map((outM) => site.along(azimuthDeg, [outM, 0])),
  );
  return {
    lines: [...radiiM.map((outM) => site.circle([outM, 0])), ...spokes].map((positions) => ({
      positions,
      colour: COLOURS.ring,
      alpha: 0.6,
      widthPx: 1,
    })),
  };
}
