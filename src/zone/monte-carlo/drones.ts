import { linearFromDb, RAD_PER_DEG } from '../../base/units.js';
import type { Geodetic } from '../../geo/ellipsoid.js';
import { groundAt } from '../../geo/terrain.js';
import { gainTowardDbi } from '../../radio/gain.js';
import { pathGain } from '../../radio/propagation.js';
import type { Model } from '../model.js';
import { divideSky, rayLengths, type SkyCell, solidAngleSr } from './cells.js';

/** A place in the airspace where drones fly, and what one would deliver from there. */
export interface Place extends Geodetic {
  perM3: number;
  mwPerMhz: number;
}

export type IsClosed = (place: Place) => boolean;

/** A sampled place that is open, and the mean number of drones that it stands for. */
export interface Drones {
  mwPerMhz: number;
  count: number;
}

/** A cell of the sky, between two shares of each ray's length. */
interface Box {
  cell: SkyCell;
  fromShare: number;
  toShare: number;
}

const SHARES = [0, 1e-4, 1e-3, 0.005, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 1];
/** The parts of the sample that follow a trial run, the gain and the volume. The last two leave no box out. */
const MIXTURE = [0.6, 0.2, 0.2];

/** Picks a point in a box, and gives the drones that the whole box would hold if it were all like that point. */
function boxSampler(
  model: Model,
  isClosed: IsClosed,
  random: () => number,
): (box: Box) => Drones | undefined {
  const { airspace, density, propagation, emissionDbmPerMhz } = model;
  const gainDbi = gainTowardDbi(model);
  const lengthM = rayLengths(airspace);
  return ({ cell, fromShare, toShare }) => {
    const sinLow = Math.sin(cell.fromElevationRad);
    const sin = sinLow + random() * (Math.sin(cell.toElevationRad) - sinLow);
    const rayM = lengthM(sin);
    if (rayM === 0) return undefined;
    const azimuthDeg =
      (cell.fromAzimuthRad + random() * (cell.toAzimuthRad - cell.fromAzimuthRad)) / RAD_PER_DEG;
    const elevationDeg = Math.asin(sin) / RAD_PER_DEG;
    const rangeM = rayM * (fromShare + random() * (toShare - fromShare));
    const { lonDeg, latDeg, heightEllipsoidM } = airspace.frame.geodeticFromSpherical({
      azimuthDeg,
      elevationDeg,
      rangeM,
    });
    const ground = airspace.terrain && groundAt(airspace.terrain, lonDeg, latDeg);
    const heightAglM =
      heightEllipsoidM -
      (ground ? (ground.lowEllipsoidM + ground.highEllipsoidM) / 2 : airspace.groundEllipsoidM);
    if (heightAglM < -airspace.reliefM || heightAglM > airspace.ceilingAglM + airspace.reliefM)
      return undefined;
    const perM3 = density.perM3At({ azimuthDeg, elevationDeg, lonDeg, latDeg, heightAglM });
    if (perM3 === 0) return undefined;
    const mwPerMhz =
      linearFromDb(emissionDbmPerMhz + gainDbi({ azimuthDeg, elevationDeg })) * pathGain(propagation, rangeM);
    if (isClosed({ lonDeg, latDeg, heightEllipsoidM, perM3, mwPerMhz })) return undefined;
    return { mwPerMhz, count: perM3 * solidAngleSr(cell) * rangeM * rangeM * rayM * (toShare - fromShare) };
  };
}

/** How likely each box is to be picked. It changes the variance of an estimate, and never its mean. */
function chances(model: Model, boxes: Box[], sample: (box: Box) => Drones | undefined): number[] {
  const lengthM = rayLengths(model.airspace);
  const parts = boxes.map((box) => {
    const { cell, fromShare, toShare } = box;
    const rayM = lengthM(Math.sin((cell.fromElevationRad + cell.toElevationRad) / 2));
    const volumeM3 = (solidAngleSr(cell) * rayM ** 3 * (toShare ** 3 - fromShare ** 3)) / 3;
    const trials = [sample(box), sample(box)].map((drones) => (drones ? drones.count * drones.mwPerMhz : 0));
    return [
      Math.max(...trials),
      cell.gain * pathGain(model.propagation, rayM * toShare) * volumeM3,
      volumeM3,
    ];
  });
  const totals = MIXTURE.map((_, part) => parts.reduce((sum, values) => sum + values[part], 0));
  const floor = 0.02 / boxes.length;
  const weights = parts.map((values) =>
    values.reduce((sum, value, part) => sum + (value && (MIXTURE[part] * value) / totals[part]), floor),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/**
 * An importance sample of the drones in the open airspace, out of `tries` points. A sum over it, weighted by
 * the counts, is an unbiased estimate of the mean of that sum over a Poisson process of drones.
 */
export function sampleDrones(
  model: Model,
  isClosed: IsClosed,
  tries: number,
  random: () => number,
): Drones[] {
  const sample = boxSampler(model, isClosed, random);
  const boxes = divideSky(model).flatMap((cell) =>
    SHARES.slice(1).map((toShare, index) => ({ cell, fromShare: SHARES[index], toShare })),
  );
  const chance = chances(model, boxes, sample);
  const found: Drones[] = [];
  for (let pick = 0, box = 0, upTo = chance[0]; pick < tries; pick++) {
    // One pick in each equal step of chance. That can only lower the variance below that of independent picks.
    const at = (pick + random()) / tries;
    while (at >= upTo && box < boxes.length - 1) upTo += chance[++box];
    const drones = sample(boxes[box]);
    if (drones) found.push({ mwPerMhz: drones.mwPerMhz, count: drones.count / (chance[box] * tries) });
  }
  return found;
}
