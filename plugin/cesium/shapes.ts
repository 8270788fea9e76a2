import type { Cartesian3, Geometry } from 'cesium';
import { RAD_PER_DEG } from '../../src/base/units.js';
import type { Geofence, Polygon, Prism, Ring } from '../../src/fence/geofence.js';
import type { ZoneDrawing } from '../../src/formats/drawing/types.js';
import type { Direction } from '../../src/geo/frame.js';
import { COLOURS } from './colours.js';
import { loft } from './loft.js';
import { domeProfile } from './measures.js';
import { facets, type Line, lightAsRound, type Solid, turnOver } from './primitives.js';
import type { Site } from './site.js';
import { bareFaces, contourPrisms, footprintOf, subtract } from './skin.js';
import { boresightLengthM } from './time.js';

/** What one part of a station looks like. */
export interface Shapes {
  solids?: Solid[];
  lines?: Line[];
}

/** About 4 km, over which a flat face sags 0.3 m. Cesium's default of 1° would sink a wide fence by 70 m. */
const GRANULARITY_DEG = 0.036;

/** With more layers than this, a fence is drawn as one smooth shape with a few contours. */
const MAX_STEPPED_LAYERS = 12;
/** A fence that is this many times as wide as high, as one that follows hills, has treads broad enough to read. */
const BROAD_TREADS_RATIO = 8;
const SMOOTH_CONTOURS = 6;
const ZONE_RIBS = 6;
const FENCE_ALPHA = 0.62;

/** A level sheet that faces up or, given a lower height, the walls beneath its edges. */
function polygonGeometry(site: Site, rings: Polygon, upperM: number, lowerM?: number): Geometry | undefined {
  const { cesium, footing } = site;
  const [shell, ...holes] = rings.map((ring) => cesium.Cartesian3.fromDegreesArray(ring.slice(1).flat()));
  return cesium.PolygonGeometry.createGeometry(
    new cesium.PolygonGeometry({
      polygonHierarchy: new cesium.PolygonHierarchy(
        shell,
        holes.map((hole) => new cesium.PolygonHierarchy(hole)),
      ),
      height: upperM + footing.offsetM,
      extrudedHeight: lowerM === undefined ? undefined : lowerM + footing.offsetM,
      closeTop: false,
      closeBottom: false,
      granularity: GRANULARITY_DEG * RAD_PER_DEG,
      vertexFormat: cesium.PerInstanceColorAppearance.VERTEX_FORMAT,
    }),
  );
}

const sheets = (site: Site, polygons: Polygon[], heightEllipsoidM: number): Geometry[] =>
  polygons.flatMap((rings) => polygonGeometry(site, rings, heightEllipsoidM) ?? []);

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

/** The outer surface of the prisms taken together. Each part of it can be picked, as `{geofence, prism}`. */
export function prismShapes(site: Site, geofence: Geofence, prisms: Prism[]): Shapes {
  const { offsetM, lowestGroundM = Infinity } = site.footing;
  const floorM = ({ fromSurface, lowerEllipsoidM }: Prism): number =>
    fromSurface ? Math.min(lowerEllipsoidM, lowestGroundM - offsetM) : lowerEllipsoidM;
  const smooth = new Set(prisms.map(({ layer }) => layer)).size > MAX_STEPPED_LAYERS;
  const rounded = smooth && geofence.reachM < BROAD_TREADS_RATIO * geofence.topAboveStationM;
  const highestM = prisms.reduce((topM, prism) => Math.max(topM, prism.upperEllipsoidM), -Infinity);
  const solids = prisms.flatMap((prism) => {
    const { rings, upperEllipsoidM } = prism;
    const bare = bareFaces(prism, prisms);
    const top = sheets(site, bare.top, upperEllipsoidM);
    const sides = [
      polygonGeometry(site, rings, upperEllipsoidM, floorM(prism)) ?? [],
      sheets(site, bare.bottom, floorM(prism)).map(turnOver),
    ].flat();
    // Lit as they are, the treads and risers of a hundred steps would be as many stripes.
    if (rounded) {
      const { center } = site.cesium.BoundingSphere.fromPoints(outline(site, rings[0], upperEllipsoidM));
      for (const part of upperEllipsoidM === highestM ? sides : [...sides, ...top])
        lightAsRound(part, center);
    }
    const look = { colour: COLOURS.fenceSkin, alpha: FENCE_ALPHA, id: { geofence, prism } };
    return [...top, ...sides].map((geometry) => ({ geometry, ...look }));
  });
  const edges = (some: Prism[], heightOf: (prism: Prism) => number, alpha: number): Line[] =>
    some.flatMap((prism) =>
      prism.rings.map((ring) => ({
        positions: outline(site, ring, heightOf(prism)),
        colour: COLOURS.fenceEdge,
        alpha,
        widthPx: 1.25,
      })),
    );
  const contours = smooth ? contourPrisms(prisms, SMOOTH_CONTOURS) : prisms;
  const grounded = prisms.filter(({ fromSurface, layer }) => fromSurface && layer === 0);
  return {
    solids,
    lines: [...edges(contours, (prism) => prism.upperEllipsoidM, 0.75), ...edges(grounded, floorM, 0.9)],
  };
}

/** Polygons on one level, with their edges. */
export function flatShapes(
  site: Site,
  polygons: Polygon[],
  heightEllipsoidM: number,
  { edge, widthPx, ...fill }: Omit<Solid, 'geometry'> & { edge: string; widthPx: number },
): Required<Shapes> {
  return {
    solids: sheets(site, polygons, heightEllipsoidM).map((geometry) => ({ geometry, ...fill })),
    lines: polygons.flat().map((ring) => ({
      positions: outline(site, ring, heightEllipsoidM),
      colour: edge,
      widthPx,
      inFront: true,
    })),
  };
}

/** The fence as a map shows it: the ground beneath it, darker where it is closed from the surface. */
export function planShapes(site: Site, prisms: Prism[]): Shapes {
  const look = { colour: COLOURS.fenceSkin, edge: COLOURS.fenceEdge, widthPx: 1.5 };
  const grounded = footprintOf(prisms.filter(({ fromSurface }) => fromSurface));
  const parts = [
    flatShapes(site, subtract(footprintOf(prisms), grounded), site.station.groundEllipsoidM, {
      ...look,
      alpha: 0.3,
    }),
    flatShapes(site, grounded, site.station.groundEllipsoidM, { ...look, alpha: 0.7 }),
  ];
  return { solids: parts.flatMap(({ solids }) => solids), lines: parts.flatMap(({ lines }) => lines) };
}

/** The prisms' outlines at one height. */
export function closedShapes(site: Site, prisms: Prism[], heightEllipsoidM: number): Shapes {
  const look = { colour: COLOURS.closed, alpha: 0.75, edge: COLOURS.closedEdge, widthPx: 3, inFront: true };
  return flatShapes(site, footprintOf(prisms), heightEllipsoidM, look);
}

/** A few ribs, which show through the fence without hiding it. A skin would tint the fence, so it is optional. */
export function zoneShapes(site: Site, zones: ZoneDrawing[], skinned: boolean): Shapes {
  const ribs = zones.flatMap(({ cuts }) =>
    cuts.filter((_, at) => at % Math.ceil(cuts.length / ZONE_RIBS) === 0),
  );
  return {
    lines: ribs.flatMap(({ azimuthDeg, outlines }) =>
      outlines.map((points) => ({
        positions: points.map((point) => site.along(azimuthDeg, point)),
        colour: COLOURS.zone,
        alpha: 0.6,
        widthPx: 1,
        inFront: true,
      })),
    ),
    solids: (skinned ? zones : []).flatMap(({ cuts }) => {
      const corners = loft(cuts, (azimuthDeg, point) => site.along(azimuthDeg, point));
      return corners.length > 0
        ? [{ geometry: facets(site.cesium, corners), colour: COLOURS.zoneSkin, alpha: 0.5 }]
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
