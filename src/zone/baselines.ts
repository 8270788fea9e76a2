import { leastRoot } from '../base/root.js';
import { clamp, RAD_PER_DEG } from '../base/units.js';
import { Section } from '../geo/section.js';
import { reachesAtM } from './closing.js';
import { skyOf } from './demands.js';
import { Fields } from './field.js';
import { levelSet, singleClosing, singleLevelMwPerMhz } from './level-set.js';
import type { Model } from './model.js';
import { zoneColumn } from './rays.js';
import { closedVolumeM3, type Sky } from './sky.js';
import { Totals } from './totals.js';
import type { Solution } from './zone.js';

/** The smallest simple shapes that meet the same limits as a zone, each cut to the same airspace. */
export interface Baselines {
  /** Centred on the antenna. */
  dome: { radiusM: number; volumeM3: number };
  /** Its height is above the ground at the station, and never below the antenna. */
  cylinder: { radiusM: number; heightM: number; volumeM3: number };
}

/** A shape that fails at a new pointing grows by at least this share, so that the search ends soon. */
const MIN_GROWTH = 0.002;

type Measure = (rangeM: number, sin: number, cos: number) => number;

/** The greatest value that any measure takes over the part of the zone that one drone alone calls for. */
function singleDroneExtents(model: Model, sky: Sky): (measure: Measure) => number {
  if (model.protection.singleDbmPerMhz === undefined) return () => 0;
  const fields = new Fields(model);
  const reachesM = reachesAtM(fields.single, sky, singleLevelMwPerMhz(model));
  const zone = { airspace: model.airspace, shape: levelSet(fields, [singleClosing(fields)]) };
  return (measure) => {
    let best = { value: 0, azimuthDeg: 0, elevationDeg: 0 };
    const offer = (rangeM: number, azimuthDeg: number, elevationDeg: number): void => {
      const value = measure(
        rangeM,
        Math.sin(elevationDeg * RAD_PER_DEG),
        Math.cos(elevationDeg * RAD_PER_DEG),
      );
      if (value > best.value) best = { value, azimuthDeg, elevationDeg };
    };
    for (const { azimuthRad, first, end } of sky.sections) {
      for (let at = first; at < end; at++) {
        if (reachesM[at] > sky.fromM[at])
          offer(
            Math.min(reachesM[at], sky.toM[at]),
            azimuthRad / RAD_PER_DEG,
            sky.elevationRad[at] / RAD_PER_DEG,
          );
      }
    }
    // The greatest is often at a corner between quadrature nodes, so close in on it.
    for (let stepDeg = 1; stepDeg > 1e-5; stepDeg /= 3) {
      const centre = best;
      for (let across = -3; across <= 3; across++) {
        const azimuthDeg = centre.azimuthDeg + across * stepDeg;
        const segmentsAt = zoneColumn(zone, azimuthDeg);
        for (let up = -3; up <= 3; up++) {
          const elevationDeg = clamp(centre.elevationDeg + up * stepDeg, -90, 90);
          offer(segmentsAt(elevationDeg).at(-1)?.[1] ?? 0, azimuthDeg, elevationDeg);
        }
      }
    }
    return best.value;
  };
}

/** Where a cost is least between two bounds: a scan finds its valley, and halving steps the bottom. */
function leastAt(cost: (x: number) => number, low: number, high: number): number {
  let best = { x: high, cost: cost(high) };
  const offer = (x: number): void => {
    const value = x >= low && x < high ? cost(x) : Infinity;
    if (value < best.cost) best = { x, cost: value };
  };
  const scans = 6;
  for (let scan = 0; scan < scans; scan++) offer(low + ((high - low) * scan) / scans);
  for (let step = (high - low) / scans / 2; step > 0.002; step /= 2) {
    const { x } = best;
    offer(x - step);
    if (best.x === x) offer(x + step);
  }
  return best.x;
}

export function findBaselines({ model }: Solution, sky: Sky = skyOf(model)): Baselines {
  const { frame, rangeM, groundEllipsoidM } = model.airspace;
  const { mean, meanLimit, judges } = new Totals(model, sky);
  const singleDroneExtent = singleDroneExtents(model, sky);
  const reachesM = new Float64Array(sky.fromM.length);
  const farthestM = 1.01 * rangeM;
  /** Criteria cost far more to judge than a mean, so only those that have been seen to fail are followed. */
  const followed = new Set<(typeof judges)[number]>();
  const excess = (): number =>
    Math.max(
      meanLimit > 0 && meanLimit < Infinity ? mean.residual(reachesM) / meanLimit - 1 : -1,
      ...[...followed].map((judge) => judge.excess(reachesM)),
    );
  /** The least size, from `leastM` up, at which the reaches that `fill` sets meet every limit at every pointing. */
  const leastSizeM = (fill: (sizeM: number) => void, leastM: number, greatestM = farthestM): number => {
    const excessAt = (sizeM: number): number => {
      fill(sizeM);
      return excess();
    };
    const sizeM = leastRoot(excessAt, leastM, greatestM, (followed.size > 0 ? 1e-5 : 1e-6) * greatestM);
    fill(sizeM);
    const failing = sizeM < greatestM && judges.find((judge) => judge.worstExcess(reachesM) > 0);
    if (!failing) return sizeM;
    followed.add(failing);
    return leastSizeM(fill, Math.min(greatestM, sizeM * (1 + MIN_GROWTH)), greatestM);
  };

  const singleRangeM = singleDroneExtent((range) => range);
  const domeRadiusM = leastSizeM((radiusM) => reachesM.fill(radiusM), singleRangeM);
  const dome = { radiusM: domeRadiusM, volumeM3: closedVolumeM3(sky, reachesM) };
  if (domeRadiusM === 0) return { dome, cylinder: { radiusM: 0, heightM: 0, volumeM3: 0 } };

  // One section, of the mean curvature, serves for every azimuth.
  const section = new Section(frame, Math.PI / 4);
  const [sins, coss] = [0, 1].map(() => new Float64Array(reachesM.length));
  for (let at = 0; at < sins.length; at++) {
    sins[at] = Math.sin(sky.elevationRad[at]);
    coss[at] = Math.sqrt(1 - sins[at] * sins[at]);
  }
  const underTopM = new Float64Array(reachesM.length);
  const setTop = (heightM: number): void => {
    for (let at = 0; at < sins.length; at++)
      underTopM[at] = section.lowestAtM(sins[at]) + section.halfChordM(heightM, sins[at]);
  };
  const setRadius = (radiusM: number): void => {
    for (let at = 0; at < sins.length; at++) {
      reachesM[at] = Math.min(underTopM[at], section.rangeAtDistanceM(radiusM, sins[at], coss[at]));
    }
  };
  const singleRadiusM = singleDroneExtent((range, sin, cos) => section.distanceM(range, sin, cos));
  const singleTopM = singleDroneExtent((range, sin) => section.aboveAntennaM(range, sin));
  const antennaHeightM = frame.origin.heightEllipsoidM - groundEllipsoidM;
  const lowestTopM = leastSizeM((topM) => {
    setTop(topM);
    setRadius(farthestM);
  }, singleTopM);
  const radiiM = new Map<number, number>();
  const cylinderAt = (logTop: number): Baselines['cylinder'] => {
    // A taller cylinder is never wider, so those found so far bracket this one.
    let [leastM, greatestM] = [singleRadiusM, farthestM];
    for (const [other, otherM] of radiiM) {
      if (other >= logTop) leastM = Math.max(leastM, otherM);
      if (other <= logTop) greatestM = Math.min(greatestM, otherM);
    }
    // The logarithm may round a top down, to where no radius is enough.
    setTop(Math.exp(logTop) * (1 + 1e-12));
    const radiusM = leastSizeM(setRadius, leastM, greatestM);
    radiiM.set(logTop, radiusM);
    return { radiusM, heightM: antennaHeightM + Math.exp(logTop), volumeM3: closedVolumeM3(sky, reachesM) };
  };
  const logOf = (topM: number): number => Math.log(Math.max(topM, 1e-4 * domeRadiusM));
  const low = logOf(lowestTopM);
  const lowest = cylinderAt(low);
  // No taller one can be narrower than one drone calls for.
  if (lowest.radiusM <= singleRadiusM) return { dome, cylinder: lowest };
  const high = logOf(
    sins.reduce((topM, sin, at) => Math.max(topM, section.aboveAntennaM(sky.toM[at], sin)), lowestTopM),
  );
  return { dome, cylinder: cylinderAt(leastAt((logTop) => cylinderAt(logTop).volumeM3, low, high)) };
}
