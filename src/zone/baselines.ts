import { leastRoot } from '../base/root.js';
import { clamp, linearFromDb, RAD_PER_DEG } from '../base/units.js';
import { Section } from '../geo/section.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import { closedVolumeM3, MeanInterference } from './interference.js';
import { levelSet } from './level-set.js';
import type { Model } from './model.js';
import { zoneColumn } from './rays.js';
import { AZIMUTH_RAD, ELEVATION_RAD, FROM_M, SOURCE_MW_PER_MHZ, STRIDE, sampleSky, TO_M } from './sky.js';
import type { Solution } from './zone.js';

/** The smallest simple shapes that meet the same limits as a zone, each cut to the same airspace. */
export interface Baselines {
  /** Centred on the antenna. */
  dome: { radiusM: number; volumeM3: number };
  /** Its height is above the ground at the station, and never below the antenna. */
  cylinder: { radiusM: number; heightM: number; volumeM3: number };
}

type Measure = (rangeM: number, sin: number, cos: number) => number;

/** The greatest value that a measure takes over the part of the zone that one drone alone calls for. */
function singleDroneExtent(model: Model, sky: Float64Array, measure: Measure): number {
  if (model.protection.singleDbmPerMhz === undefined) return 0;
  const single = linearFromDb(model.protection.singleDbmPerMhz);
  let best = { value: 0, azimuthDeg: 0, elevationDeg: 0 };
  const offer = (rangeM: number, azimuthDeg: number, elevationDeg: number): void => {
    const value = measure(rangeM, Math.sin(elevationDeg * RAD_PER_DEG), Math.cos(elevationDeg * RAD_PER_DEG));
    if (value > best.value) best = { value, azimuthDeg, elevationDeg };
  };
  for (let at = 0; at < sky.length; at += STRIDE) {
    const reachM = rangeAtPathGainM(model.propagation, single / sky[at + SOURCE_MW_PER_MHZ]);
    if (reachM <= sky[at + FROM_M]) continue;
    offer(
      Math.min(reachM, sky[at + TO_M]),
      sky[at + AZIMUTH_RAD] / RAD_PER_DEG,
      sky[at + ELEVATION_RAD] / RAD_PER_DEG,
    );
  }
  // The greatest is often at a corner between quadrature nodes, so close in on it.
  const zone = { airspace: model.airspace, shape: levelSet(model, Infinity) };
  for (let stepDeg = 1; stepDeg > 1e-5; stepDeg /= 3) {
    const centre = best;
    for (let across = -3; across <= 3; across++) {
      const azimuthDeg = centre.azimuthDeg + across * stepDeg;
      const stretchesAt = zoneColumn(zone, azimuthDeg);
      for (let up = -3; up <= 3; up++) {
        const elevationDeg = clamp(centre.elevationDeg + up * stepDeg, -90, 90);
        offer(stretchesAt(elevationDeg).at(-1)?.[1] ?? 0, azimuthDeg, elevationDeg);
      }
    }
  }
  return best.value;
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

export function findBaselines({ model }: Solution, sky: Float64Array = sampleSky(model)): Baselines {
  const { frame, rangeM, groundEllipsoidM } = model.airspace;
  const mean = new MeanInterference(sky, model.propagation);
  const limit = mean.limit(model.protection);
  const reachesM = new Float64Array(sky.length / STRIDE);
  const excess = (): number => (limit > 0 ? mean.residual(reachesM) / limit - 1 : 0);
  const farthestM = 1.01 * rangeM;
  /** The least size, from `leastM` up, at which the reaches that `fill` sets meet the mean limit. */
  const leastSizeM = (fill: (sizeM: number) => void, leastM: number, mostM = farthestM): number => {
    const excessAt = (sizeM: number): number => {
      fill(sizeM);
      return excess();
    };
    const sizeM = leastRoot(excessAt, leastM, mostM, 1e-6 * mostM);
    fill(sizeM);
    return sizeM;
  };

  const domeRadiusM = leastSizeM(
    (radiusM) => reachesM.fill(radiusM),
    singleDroneExtent(model, sky, (range) => range),
  );
  const dome = { radiusM: domeRadiusM, volumeM3: closedVolumeM3(sky, reachesM) };
  if (domeRadiusM === 0) return { dome, cylinder: { radiusM: 0, heightM: 0, volumeM3: 0 } };

  // One section, of the mean curvature, serves for every azimuth.
  const section = new Section(frame, Math.PI / 4);
  const sins = reachesM.map((_, stretch) => Math.sin(sky[stretch * STRIDE + ELEVATION_RAD]));
  const coss = sins.map((sin) => Math.sqrt(1 - sin * sin));
  const underTopM = new Float64Array(reachesM.length);
  const setTop = (riseM: number): void => {
    for (let at = 0; at < sins.length; at++)
      underTopM[at] = section.lowestAtM(sins[at]) + section.halfChordM(riseM, sins[at]);
  };
  const setRadius = (radiusM: number): void => {
    for (let at = 0; at < sins.length; at++) {
      reachesM[at] = Math.min(underTopM[at], section.rangeAtDistanceM(radiusM, sins[at], coss[at]));
    }
  };
  const singleRadiusM = singleDroneExtent(model, sky, (range, sin, cos) =>
    section.distanceM(range, sin, cos),
  );
  const singleRiseM = singleDroneExtent(model, sky, (range, sin) => section.riseM(range, sin));
  const lowestRiseM = leastSizeM((riseM) => {
    setTop(riseM);
    setRadius(farthestM);
  }, singleRiseM);
  const highestRiseM = sins.reduce(
    (most, sin, at) => Math.max(most, section.riseM(sky[at * STRIDE + TO_M], sin)),
    lowestRiseM,
  );
  const antennaHeightM = frame.origin.heightEllipsoidM - groundEllipsoidM;
  const radiiM = new Map<number, number>();
  const cylinderAt = (logRise: number): Baselines['cylinder'] => {
    // A taller cylinder is never wider, so those found so far bracket this one.
    let [leastM, mostM] = [singleRadiusM, farthestM];
    for (const [other, otherM] of radiiM) {
      if (other >= logRise) leastM = Math.max(leastM, otherM);
      if (other <= logRise) mostM = Math.min(mostM, otherM);
    }
    setTop(Math.exp(logRise));
    const radiusM = leastSizeM(setRadius, leastM, mostM);
    radiiM.set(logRise, radiusM);
    return { radiusM, heightM: antennaHeightM + Math.exp(logRise), volumeM3: closedVolumeM3(sky, reachesM) };
  };
  const [low, high] = [
    Math.log(Math.max(lowestRiseM, 1e-4 * domeRadiusM)),
    Math.log(Math.max(highestRiseM, 1e-4 * domeRadiusM)),
  ];
  return { dome, cylinder: cylinderAt(leastAt((logRise) => cylinderAt(logRise).volumeM3, low, high)) };
}
