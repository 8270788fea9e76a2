import { linearFromDb, RAD_PER_DEG } from '../../base/units.js';
import type { Spherical } from '../../geo/frame.js';
import { cellAt, middleGroundM } from '../../geo/terrain.js';
import type { DensityPatch } from '../../radio/density.js';
import { gainTowardDbi } from '../../radio/gain.js';
import { pathGain } from '../../radio/propagation.js';
import type { Airspace, Model } from '../model.js';
import { divideSky, rayLengths, type SkyCell, solidAngleSr } from './cells.js';
import { type DronePosition, linker } from './link.js';

export type IsClosed = (position: DronePosition) => boolean;

/** What one drone delivers from somewhere, and the mean number of such drones. */
export interface Drones {
  mwPerMhz: number;
  count: number;
}

/** A sampled position that is open, and the drones that it stands for. */
export interface SampledDrones extends Drones {
  position: DronePosition;
  /** Which of the tries found it. */
  stratum: number;
}

export interface Sampling {
  isClosed: IsClosed;
  /** The share of time at which each path's loss is taken, where it depends on one. */
  percentOfTime: number;
  tries: number;
  random: () => number;
}

/** A cell of the sky, between two shares of each ray's length. */
interface Box {
  cell: SkyCell;
  fromShare: number;
  toShare: number;
}

type BoxSampler = (box: Box) => SampledDrones | undefined;

const SHARES = [0, 1e-4, 1e-3, 0.005, 0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 1];
const TRIES_PER_CELL = 80;
/** Where densities in a box differ by more than this, the trial run takes this many points in it. */
const [MIXED_RATIO, MIXED_TRIALS] = [100, 24];
/**
 * The parts of the sample that follow the mean in a trial run, the variance in it, the gain and the count of drones. The
 * second finds the few strong drones on which a rare total depends. The last two leave no box out.
 */
const MIXTURE = [0.4, 0.3, 0.15, 0.15];

/** The position at a point, if that is in the airspace. */
export function positionIn(airspace: Airspace, point: Spherical): DronePosition | undefined {
  const { frame, terrain, reliefM } = airspace;
  if (point.rangeM > airspace.rangeM) return undefined;
  const { lonDeg, latDeg, heightEllipsoidM } = frame.geodeticFromSpherical(point);
  const cell = terrain ? cellAt(terrain, lonDeg, latDeg) : -1;
  const heightAglM =
    heightEllipsoidM - (terrain && cell >= 0 ? middleGroundM(terrain, cell) : airspace.groundEllipsoidM);
  if (heightAglM < -reliefM || heightAglM > airspace.ceilingAglM + reliefM) return undefined;
  const { azimuthDeg, elevationDeg, rangeM } = point;
  return { azimuthDeg, elevationDeg, rangeM, lonDeg, latDeg, heightEllipsoidM, heightAglM };
}

/** Picks a point in a box, and gives the drones that the whole box would hold if it were all like that point. */
function boxSampler(model: Model, { isClosed, percentOfTime, random }: Sampling): BoxSampler {
  const { airspace, density, emissionDbmPerMhz } = model;
  const [gainDbi, linkTo, lengthM] = [gainTowardDbi(model), linker(model), rayLengths(airspace)];
  return ({ cell, fromShare, toShare }) => {
    const sinLow = Math.sin(cell.fromElevationRad);
    const sin = sinLow + random() * (Math.sin(cell.toElevationRad) - sinLow);
    const rayM = lengthM(sin);
    if (rayM === 0) return undefined;
    const azimuthRad = cell.fromAzimuthRad + random() * (cell.toAzimuthRad - cell.fromAzimuthRad);
    const rangeM = rayM * (fromShare + random() * (toShare - fromShare));
    const position = positionIn(airspace, {
      azimuthDeg: azimuthRad / RAD_PER_DEG,
      elevationDeg: Math.asin(sin) / RAD_PER_DEG,
      rangeM,
    });
    if (!position || isClosed(position)) return undefined;
    const link = linkTo(position);
    return {
      position,
      stratum: 0,
      mwPerMhz: linearFromDb(emissionDbmPerMhz + gainDbi(link.arrival)) * link.pathGainAt(percentOfTime),
      count: density.perM3At(position) * solidAngleSr(cell) * rangeM * rangeM * rayM * (toShare - fromShare),
    };
  };
}

/** How likely each box is to be picked. It changes the variance of an estimate, and never its mean. */
function chances(model: Model, boxes: Box[], sample: BoxSampler): number[] {
  const lengthM = rayLengths(model.airspace);
  const patchesOf = new Map<SkyCell, DensityPatch[]>();
  const parts = boxes.map((box) => {
    const { cell, fromShare, toShare } = box;
    const elevationRad = (cell.fromElevationRad + cell.toElevationRad) / 2;
    const rayM = lengthM(Math.sin(elevationRad));
    const volumeM3 = (solidAngleSr(cell) * rayM ** 3 * (toShare ** 3 - fromShare ** 3)) / 3;
    const patches = patchesOf.get(cell) ?? model.density.patches(cell.fromAzimuthRad, cell.toAzimuthRad);
    patchesOf.set(cell, patches);
    const [nearM, farM] = [fromShare / 2, 2 * toShare].map((share) => share * rayM * Math.cos(elevationRad));
    const densities = patches
      .filter((patch) => patch.nearM <= farM && patch.farM >= nearM)
      .map(({ perM3 }) => perM3);
    // A busy corridor may fill only a corner of a box, and still bring most of the interference.
    const isMixed = Math.max(...densities) > MIXED_RATIO * Math.min(...densities);
    const trials = Array.from({ length: isMixed ? MIXED_TRIALS : 2 }, () => sample(box));
    let means = 0;
    let variances = 0;
    for (const drones of trials) {
      means += drones ? (drones.count * drones.mwPerMhz) ** 2 : 0;
      variances += drones ? (drones.count * drones.mwPerMhz ** 2) ** 2 : 0;
    }
    const moments = [Math.sqrt(means / trials.length), Math.sqrt(variances / trials.length)];
    const drones = volumeM3 * Math.max(0, ...densities);
    return [...moments, cell.gain * pathGain(model.propagation, rayM * toShare) * drones, drones];
  });
  const totals = MIXTURE.map((_, part) => parts.reduce((sum, values) => sum + values[part], 0));
  const found = parts.map((values) =>
    values.reduce((sum, value, part) => sum + (value && (MIXTURE[part] * value) / totals[part]), 0),
  );
  // The trial run can miss the open part of a box that the fence cuts, so each box shares in the next one out.
  const weights = found.map(
    (weight, box) => weight + (boxes[box].toShare < 1 ? found[box + 1] / 2 : 0) + 0.05 / boxes.length,
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/**
 * An importance sample of the drones in the open airspace. A sum over it, weighted by the counts, is an
 * unbiased estimate of the mean of that sum over a Poisson process of drones.
 */
export function sampleDrones(model: Model, sampling: Sampling): SampledDrones[] {
  const { tries, random } = sampling;
  const sample = boxSampler(model, sampling);
  const boxes = divideSky(model, tries / TRIES_PER_CELL).flatMap((cell) =>
    SHARES.slice(1).map((toShare, index) => ({ cell, fromShare: SHARES[index], toShare })),
  );
  const chance = chances(model, boxes, sample);
  const found: SampledDrones[] = [];
  for (let pick = 0, box = 0, upTo = chance[0]; pick < tries; pick++) {
    // One pick in each equal step of chance.
    const at = (pick + random()) / tries;
    while (at >= upTo && box < boxes.length - 1) upTo += chance[++box];
    const drones = sample(boxes[box]);
    if (!drones) continue;
    drones.count /= chance[box] * tries;
    drones.stratum = pick;
    found.push(drones);
  }
  return found;
}
