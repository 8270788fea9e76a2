import { countVertices } from '../fence/geofence.js';
import { measurePrisms } from '../fence/measure.js';
import type { Scene } from './scene.js';

/** The prisms of one layer together. */
export interface Layer {
  layer: number;
  prisms: number;
  vertices: number;
  /** Above the ground at the station. */
  lowerM: number;
  upperM: number;
  /** `null` when the height of the ground is unknown. */
  amslM: [lower: number, upper: number] | null;
  fromSurface: boolean;
  toCeiling: boolean;
  reachM: number;
  volumeM3: number;
}

export function listLayers({ geofence: { station }, zone, prisms }: Scene): Layer[] {
  return [...new Set(prisms.map(({ layer }) => layer))].map((layer) => {
    const own = prisms.filter((prism) => prism.layer === layer);
    const least = (key: 'lowerEllipsoidM' | 'lowerAmslM'): number =>
      Math.min(...own.map((prism) => prism[key]));
    const greatest = (key: 'upperEllipsoidM' | 'upperAmslM'): number =>
      Math.max(...own.map((prism) => prism[key]));
    return {
      layer,
      prisms: own.length,
      vertices: countVertices(own.map(({ rings }) => rings)),
      lowerM: least('lowerEllipsoidM') - station.groundEllipsoidM,
      upperM: greatest('upperEllipsoidM') - station.groundEllipsoidM,
      amslM: station.groundKnown ? [least('lowerAmslM'), greatest('upperAmslM')] : null,
      fromSurface: own.some(({ fromSurface }) => fromSurface),
      toCeiling: own.some(({ toCeiling }) => toCeiling),
      ...measurePrisms(zone.airspace.frame, own),
    };
  });
}
