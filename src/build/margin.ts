import { dbFromLinear, RAD_PER_DEG } from '../base/units.js';
import { meridianRadiusM } from '../geo/ellipsoid.js';
import type { Terrain } from '../geo/terrain.js';
import { MeanInterference } from '../zone/mean.js';
import type { Airspace, Model } from '../zone/model.js';
import { sampleSky } from '../zone/sky.js';

/** The greatest of each value and its neighbours, up to `count` steps of `stride` away in a line of `length`. */
function spreadMaximum(values: Float32Array, count: number, stride: number, length: number): Float32Array {
  return values.map((value, cell) => {
    const at = Math.floor(cell / stride) % length;
    let greatest = value;
    for (let step = Math.max(-count, -at); step <= Math.min(count, length - 1 - at); step++)
      greatest = Math.max(greatest, values[cell + step * stride]);
    return greatest;
  });
}

/** Raises each cell's upper bound to the highest within a distance. The middle, which totals use, stays put. */
function spreadTerrain(terrain: Terrain, distanceM: number): Terrain {
  const { westDeg, southDeg, eastDeg, northDeg, columns, rows, lowEllipsoidM, highEllipsoidM } = terrain;
  const latDeg = distanceM / (0.99 * meridianRadiusM(0) * RAD_PER_DEG);
  const lonDeg = latDeg / Math.cos(Math.max(-southDeg, northDeg) * RAD_PER_DEG);
  const alongRows = spreadMaximum(
    highEllipsoidM,
    Math.ceil((lonDeg * columns) / (eastDeg - westDeg)),
    1,
    columns,
  );
  const raisedM = spreadMaximum(alongRows, Math.ceil((latDeg * rows) / (northDeg - southDeg)), columns, rows);
  return {
    ...terrain,
    lowEllipsoidM: lowEllipsoidM.map((lowM, cell) => lowM - (raisedM[cell] - highEllipsoidM[cell])),
    highEllipsoidM: raisedM,
  };
}

/**
 * The air in which a vehicle may really be while it reports a position in the airspace. At the ceiling it may be
 * higher by its margin, and off to one side, where the ground is lower. The zone must be solved there too.
 */
export function airspaceWithMargin(airspace: Airspace, marginM: number): Airspace {
  if (marginM === 0 || airspace.ceilingAglM === Infinity) return airspace;
  const { ceilingAglM, terrain } = airspace;
  return {
    ...airspace,
    ceilingAglM: ceilingAglM + marginM,
    terrain: terrain && spreadTerrain(terrain, marginM),
  };
}

/** A model in that wider air. A fraction to remove stays one of the stated airspace, or the margin would ease it. */
export function modelWithin(model: Model, airspace: Airspace): Model {
  const { protection, propagation } = model;
  if (airspace === model.airspace || protection.eliminatedFraction === undefined)
    return { ...model, airspace };
  const meanDbmPerMhz = dbFromLinear(new MeanInterference(sampleSky(model), propagation).limit(protection));
  return { ...model, airspace, protection: { ...protection, eliminatedFraction: undefined, meanDbmPerMhz } };
}
