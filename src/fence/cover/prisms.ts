import { boundsOf } from '../../geo/bounds.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import { geoidRangeM } from '../../geo/geoid.js';
import { signedArea } from '../../geo/polygons.js';
import type { Polygon, Prism } from '../geofence.js';
import { measurePrisms } from '../measure.js';
import type { Extent } from './bands.js';
import { fitOutlines } from './fit.js';

/** A layer on the station's map, with as many vertices as it was traced with. */
export interface TracedLayer extends Extent {
  rings: PlanePoint[][];
}

/** Prisms that are ready to publish. */
export interface FittedFence {
  prisms: Prism[];
  volumeM3: number;
  /** About how much of that volume more vertices could save. */
  polygonCostM3: number;
}

export interface Fitting {
  frame: StationFrame;
  maxVertices: number;
  /** Room to leave round every outline. */
  clearanceM: number;
  /** A vertex must save this share of the volume. */
  negligibleShare: number;
  /** When false there is no geoid to allow for: both pairs of heights are heights above the ground. */
  groundKnown: boolean;
}

/** To whole centimetres, outward. A height that is already whole may differ from that in its last bit. */
const floorCm = (heightM: number): number => Math.floor(heightM * 100 + 1e-7) / 100 + 0;
const ceilCm = (heightM: number): number => Math.ceil(heightM * 100 - 1e-7) / 100 + 0;

function heightsOf(
  { bottomM, topM }: Extent,
  antennaEllipsoidM: number,
  rings?: Polygon,
): Pick<Prism, 'lowerEllipsoidM' | 'upperEllipsoidM' | 'lowerAmslM' | 'upperAmslM'> {
  const lowerEllipsoidM = floorCm(antennaEllipsoidM + bottomM);
  const upperEllipsoidM = Math.max(ceilCm(antennaEllipsoidM + topM), ceilCm(lowerEllipsoidM + 0.01));
  const geoid = rings ? geoidRangeM(boundsOf(rings[0])) : { lowM: 0, highM: 0 };
  return {
    lowerEllipsoidM,
    upperEllipsoidM,
    lowerAmslM: floorCm(lowerEllipsoidM - geoid.highM),
    upperAmslM: ceilCm(upperEllipsoidM - geoid.lowM),
  };
}

export const tracedVolumeM3 = (layers: TracedLayer[]): number =>
  layers
    .flatMap(({ rings, bottomM, topM }) => rings.map((ring) => (topM - bottomM) * signedArea(ring)))
    .reduce((sum, partM3) => sum + partM3, 0);

/** Prisms that hold some layers, which are given from the lowest up; nothing if the vertices are too few. */
export function fitPrisms(
  layers: TracedLayer[],
  { frame, groundKnown, ...limits }: Fitting,
): FittedFence | undefined {
  const outlines = layers.map(({ rings, bottomM, topM }) => ({ rings, weight: topM - bottomM + 0.01 }));
  const polygons = fitOutlines(frame, outlines, limits);
  if (!polygons) return undefined;
  const prisms = layers.flatMap((extent, layer) =>
    polygons[layer].map((rings) => ({
      layer,
      rings,
      ...heightsOf(extent, frame.origin.heightEllipsoidM, groundKnown ? rings : undefined),
      fromSurface: layer === 0 && extent.onSurface,
      toCeiling: layer === layers.length - 1 && extent.atCeiling,
    })),
  );
  const { volumeM3 } = measurePrisms(frame, prisms);
  return { prisms, volumeM3, polygonCostM3: Math.max(0, volumeM3 - tracedVolumeM3(layers)) };
}
