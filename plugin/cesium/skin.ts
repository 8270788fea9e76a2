import type { Polygon, Prism } from '../../src/fence/geofence.js';
import type { LonLat } from '../../src/geo/ellipsoid.js';
import { type Point, resolveRings, scaleRings } from '../../src/geo/polygons.js';

/** A fence's vertices are whole multiples of this. */
const UNITS_PER_DEG = 1e7;
/** Heights are rounded, so layers that are this near count as touching. */
const TOUCHING_M = 0.5;

const toUnits = (polygons: Polygon[]): Point[][] =>
  scaleRings(
    polygons.flat().map((ring) => ring.slice(1)),
    UNITS_PER_DEG,
  );

const resolve = (rings: Point[][]): Polygon[] =>
  resolveRings(rings).map((polygon) =>
    scaleRings(polygon, 1 / UNITS_PER_DEG).map((ring): LonLat[] => [...ring, ring[0]]),
  );

/** The ground under some prisms. */
export const footprintOf = (prisms: Prism[]): Polygon[] => resolve(toUnits(prisms.map(({ rings }) => rings)));

/** `polygons` must not overlap each other. */
export function subtract(polygons: Polygon[], taken: Polygon[]): Polygon[] {
  if (taken.length === 0) return polygons;
  return resolve([...toUnits(polygons), ...toUnits(taken).map((ring) => ring.toReversed())]);
}

/** The parts of a prism's top and bottom that no other prism covers. Only these are the fence's surface. */
export function bareFaces(prism: Prism, all: Prism[]): { top: Polygon[]; bottom: Polygon[] } {
  const { lowerEllipsoidM: lowerM, upperEllipsoidM: upperM } = prism;
  const without = (covers: (other: Prism) => boolean): Polygon[] =>
    subtract(
      [prism.rings],
      all.filter(covers).map(({ rings }) => rings),
    );
  return {
    top: without((other) => other.lowerEllipsoidM <= upperM + TOUCHING_M && other.upperEllipsoidM > upperM),
    bottom: without(
      (other) => other.upperEllipsoidM >= lowerM - TOUCHING_M && other.lowerEllipsoidM < lowerM,
    ),
  };
}

/** Up to `count` of the layers, evenly spread by height and ending with the highest. */
export function contourPrisms(prisms: Prism[], count: number): Prism[] {
  const topsM = [...new Set(prisms.map(({ upperEllipsoidM }) => upperEllipsoidM))].sort((a, b) => a - b);
  if (topsM.length <= count) return prisms;
  const lowestM = prisms.reduce((least, { lowerEllipsoidM }) => Math.min(least, lowerEllipsoidM), Infinity);
  const highestM = topsM[topsM.length - 1];
  const chosenM = Array.from({ length: count }, (_, step) =>
    topsM.find((topM) => topM >= highestM - (step * (highestM - lowestM)) / count),
  );
  return prisms.filter(({ upperEllipsoidM }) => chosenM.includes(upperEllipsoidM));
}
