import { cutsBetween, pairs } from '../../base/sorted.js';
import { holdsSpan } from '../../base/spans.js';
import { FULL_TURN_RAD } from '../../base/units.js';
import { type LonLat, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { StationFrame } from '../../geo/frame.js';
import { ringsHold } from '../../geo/point-in-polygon.js';
import { type Density, type DensityPatch, patchWith } from '../density.js';
import { azimuthOfRad, distancesWithin, outlineOnMap } from './area-outline.js';
import { greatestOf, type Layer, layerDensity } from './layers.js';

export interface Area extends Layer {
  /** As in a GeoJSON MultiPolygon. */
  polygons: LonLat[][][];
}

/** An area over some ground, and whether it covers only part of that. */
type Over = [area: number, partial: boolean];

const MAX_BREAKS = 1000;

/** The first area that holds a point, within its heights, gives its density. */
export function areaDensity(
  areas: Area[],
  otherwisePerM3: number,
  { frame, rangeM, reliefM }: { frame: StationFrame; rangeM: number; reliefM: number },
): Density {
  const outlines = areas.map(({ polygons }) => outlineOnMap(polygons, frame, rangeM));
  const cornersRad = cutsBetween(
    0,
    FULL_TURN_RAD,
    outlines.flat().map(([corner]) => azimuthOfRad(corner)),
  );
  // Few sets of areas ever lie over one place, and each is met by many rays.
  const stacks = new Map<string, DensityPatch[]>();
  const stackOf = (over: Over[]): DensityPatch[] => {
    const key = over.join();
    if (!stacks.has(key)) {
      const layers = over.map(([index, partial]) => ({ ...areas[index], partial }));
      stacks.set(key, layerDensity(layers, otherwisePerM3, reliefM).patches(0, FULL_TURN_RAD));
    }
    return stacks.get(key) as DensityPatch[];
  };
  const every = Math.ceil(cornersRad.length / MAX_BREAKS);
  return {
    azimuthBreaksRad: cornersRad.slice(0, -1).filter((_, index) => index % every === 0),
    patches(fromAzimuthRad, toAzimuthRad) {
      const met = outlines
        .map((outline, index) => ({ index, ...distancesWithin(outline, fromAzimuthRad, toAzimuthRad) }))
        .filter(({ inside }) => inside.length > 0);
      const cutsM = cutsBetween(
        0,
        Infinity,
        met.flatMap(({ inside, onEdge }) => [...inside, ...onEdge]),
      );
      return pairs(cutsM).flatMap(([nearM, farM]): DensityPatch[] => {
        const over = met
          .filter(({ inside }) => holdsSpan(inside, nearM, farM))
          .map(({ index, onEdge }): Over => [index, holdsSpan(onEdge, nearM, farM)]);
        return stackOf(over).map((patch) => patchWith(patch, { nearM, farM, perM3: patch.perM3 }));
      });
    },
    perM3At({ lonDeg, latDeg, heightAglM }) {
      const point = [unwrapLonDeg(lonDeg, 0), latDeg];
      const layers = areas.filter(({ polygons }) => polygons.some((rings) => ringsHold(rings, point)));
      return greatestOf(layers, otherwisePerM3, heightAglM, reliefM);
    },
  };
}
