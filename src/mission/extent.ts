import { boxAt, enclose, widen } from '../fence/index/boxes.js';
import type { Bounds } from '../geo/bounds.js';
import { edgeBowM, type LonLat, unwrapLonDeg } from '../geo/ellipsoid.js';
import type { Deviation, Mission } from './mission.js';

/** Holds a path through some points, as geodesics too, and whatever is within `sidewaysM` of it. */
export function extentOfPath(lonLats: LonLat[], sidewaysM = 0): Bounds {
  const bowM = lonLats.reduce((maxM, [lonDeg, latDeg], index) => {
    const before = lonLats[Math.max(0, index - 1)];
    return Math.max(maxM, edgeBowM(before, [unwrapLonDeg(lonDeg, before[0]), latDeg]));
  }, 0);
  return widen(enclose(lonLats.map(boxAt)), sidewaysM + bowM);
}

/** Holds every path that a mission may take. Undefined if none could be worked out. */
export function extentOf({ legs, gaps }: Mission): Bounds | undefined {
  const paths: Pick<Deviation, 'points' | 'sidewaysM'>[] = [
    ...legs.flatMap(({ points, strays }) => [{ points, sidewaysM: [0, 0] as [number, number] }, ...strays]),
    ...gaps.flatMap(({ within = [] }) => within),
  ];
  const boxes = paths.map(({ points, sidewaysM }) =>
    extentOfPath(
      points.map(({ place }) => place),
      Math.max(...sidewaysM),
    ),
  );
  return boxes.length > 0 ? enclose(boxes) : undefined;
}
