import { areaPaths, FillRule, union } from 'clipper2-ts';
import type { Geofence, Prism } from '../../../src/fence/geofence.js';
import type { PlanePoint } from '../../../src/geo/frame.js';
import { antennaFrame } from '../../cesium/site.js';

const planeRings = new WeakMap<Prism, PlanePoint[][]>();

function ringsOf(geofence: Geofence, prism: Prism): PlanePoint[][] {
  const frame = antennaFrame(geofence.station);
  const rings = planeRings.get(prism) ?? prism.rings.map((ring) => ring.map((place) => frame.toPlane(place)));
  planeRings.set(prism, rings);
  return rings;
}

/** The ground under some prisms, counted once where they overlap. */
export function areaUnderM2(geofence: Geofence, prisms: Prism[]): number {
  const perMetre = 100;
  const paths = prisms
    .flatMap((prism) => ringsOf(geofence, prism))
    .map((ring) =>
      ring.map(([eastM, northM]) => ({ x: Math.round(eastM * perMetre), y: Math.round(northM * perMetre) })),
    );
  return areaPaths(union(paths, FillRule.NonZero)) / perMetre ** 2;
}
