import { areaPaths, FillRule, union } from 'clipper2-ts';
import { RAD_PER_DEG } from '../../../src/base/units.js';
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

/** Where the line through the station along an azimuth runs inside a prism. Behind the station is negative. */
export function spansAlongM(
  geofence: Geofence,
  prism: Prism,
  azimuthDeg: number,
): [fromM: number, toM: number][] {
  const [east, north] = [Math.sin(azimuthDeg * RAD_PER_DEG), Math.cos(azimuthDeg * RAD_PER_DEG)];
  const crossingsM = ringsOf(geofence, prism).flatMap((ring) => {
    const turned = ring.map(([eastM, northM]) => ({
      alongM: eastM * east + northM * north,
      asideM: eastM * north - northM * east,
    }));
    return turned.slice(1).flatMap((to, index) => {
      const from = turned[index];
      if (from.asideM < 0 === to.asideM < 0) return [];
      return [from.alongM + ((to.alongM - from.alongM) * from.asideM) / (from.asideM - to.asideM)];
    });
  });
  crossingsM.sort((a, b) => a - b);
  return Array.from({ length: crossingsM.length / 2 }, (_, span) => [
    crossingsM[2 * span],
    crossingsM[2 * span + 1],
  ]);
}
