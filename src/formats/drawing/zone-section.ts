import { RAD_PER_DEG } from '../../base/units.js';
import { Section } from '../../geo/section.js';
import { zoneColumn } from '../../zone/rays.js';
import type { Zone } from '../../zone/zone.js';
import type { SectionPoint } from './types.js';

/** The size of the picture. Tolerances are shares of it, since a zone can be 250 times as wide as high. */
export interface Extent {
  widthM: number;
  heightM: number;
}

interface Crossing {
  fromM: number;
  toM: number;
  near: SectionPoint;
  far: SectionPoint;
}

interface Ray {
  elevationDeg: number;
  crossings: Crossing[];
  reachM: number;
}

const COARSE_ELEVATIONS_DEG = [-90, -30, -5, -1, 0, 1, 5, 15, 30, 45, 60, 75, 90];
const FINEST_DEG = 2e-4;
const LONGEST_EDGE = 0.08;
const GREATEST_SAG = 0.001;
const GREATEST_OVERSHOOT = 1.01;

/** Traces the zone along one azimuth, halving the angle between rays until the outline between them is straight. */
export function traceSection(
  zone: Pick<Zone, 'airspace' | 'shape'>,
  azimuthDeg: number,
  extent: Extent,
): SectionPoint[][] {
  const { frame, groundEllipsoidM, rangeM } = zone.airspace;
  const azimuthRad = azimuthDeg * RAD_PER_DEG;
  const section = new Section(frame, azimuthRad);
  const antennaHeightM = frame.origin.heightEllipsoidM - groundEllipsoidM;
  const segmentsAt = zoneColumn(zone, azimuthDeg);
  const regions = zone.shape.regions(azimuthRad, azimuthRad);
  const scaled = ([outM, upM]: SectionPoint, [fromOutM, fromUpM]: SectionPoint): [number, number] => [
    (outM - fromOutM) / extent.widthM,
    (upM - fromUpM) / extent.heightM,
  ];

  function castRay(elevationDeg: number): Ray {
    const [sin, cos] = [Math.sin(elevationDeg * RAD_PER_DEG), Math.cos(elevationDeg * RAD_PER_DEG)];
    const point = (atM: number): SectionPoint => [
      section.distanceM(atM, sin, cos),
      antennaHeightM + section.aboveAntennaM(atM, sin),
    ];
    const crossings = segmentsAt(elevationDeg).map(([fromM, toM]) => ({
      fromM,
      toM,
      near: point(fromM),
      far: point(toM),
    }));
    return { elevationDeg, crossings, reachM: reachM(elevationDeg, elevationDeg) };
  }

  /** A bound on the shape's reach between two elevations, before the ground and the ceiling cut it. */
  function reachM(fromDeg: number, toDeg: number): number {
    return regions.reduce((greatestM, region) => {
      const fromRad = Math.max(fromDeg * RAD_PER_DEG, region.fromElevationRad);
      const toRad = Math.min(toDeg * RAD_PER_DEG, region.toElevationRad);
      return fromRad > toRad
        ? greatestM
        : Math.max(greatestM, Math.min(rangeM, region.reachM(fromRad, toRad)));
    }, 0);
  }

  function isStraight(low: SectionPoint, middle: SectionPoint, high: SectionPoint): boolean {
    const [x, y] = scaled(high, low);
    const [middleX, middleY] = scaled(middle, low);
    const length = Math.hypot(x, y);
    return length <= LONGEST_EDGE && Math.abs(x * middleY - y * middleX) <= GREATEST_SAG * length;
  }

  function raysAbove(low: Ray, high: Ray): Ray[] {
    if (high.elevationDeg - low.elevationDeg < FINEST_DEG) return [high];
    const middle = castRay((low.elevationDeg + high.elevationDeg) / 2);
    const hidesLobe =
      reachM(low.elevationDeg, high.elevationDeg) > GREATEST_OVERSHOOT * Math.max(low.reachM, high.reachM);
    const smooth =
      !hidesLobe &&
      [low, high].every((ray) => ray.crossings.length === middle.crossings.length) &&
      middle.crossings.every(
        ({ near, far }, index) =>
          isStraight(low.crossings[index].far, far, high.crossings[index].far) &&
          isStraight(low.crossings[index].near, near, high.crossings[index].near),
      );
    return smooth ? [high] : [...raysAbove(low, middle), ...raysAbove(middle, high)];
  }

  function thin(points: SectionPoint[]): SectionPoint[] {
    const kept = [points[0]];
    for (const point of points) {
      if (Math.hypot(...scaled(point, kept[kept.length - 1])) > GREATEST_SAG) kept.push(point);
    }
    return kept;
  }

  const seeds = COARSE_ELEVATIONS_DEG.map(castRay);
  const rays = seeds.flatMap((ray, index) => (index === 0 ? [ray] : raysAbove(seeds[index - 1], ray)));
  const outlines = joinCrossings(rays).map((strip) =>
    thin([strip[0].near, ...strip.map(({ far }) => far), ...strip.map(({ near }) => near).reverse()]),
  );
  return outlines.filter((outline) => outline.length >= 3);
}

/** Chains the crossings that overlap from one ray to the next. Where one forks, a new chain starts. */
function joinCrossings(rays: Ray[]): Crossing[][] {
  const strips: Crossing[][] = [];
  let open: Crossing[][] = [];
  for (const { crossings } of rays) {
    const waiting = new Set(open);
    open = crossings.map((crossing) => {
      const strip = [...waiting].find((candidate) => {
        const last = candidate[candidate.length - 1];
        return last.fromM <= crossing.toM && crossing.fromM <= last.toM;
      });
      if (strip === undefined) return strips[strips.push([crossing]) - 1];
      waiting.delete(strip);
      strip.push(crossing);
      return strip;
    });
  }
  return strips;
}
