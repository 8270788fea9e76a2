import { pairs } from '../../base/sorted.js';
import { FULL_TURN_RAD, linearFromDb, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Vector } from '../../geo/ellipsoid.js';
import { type Direction, dot, sphericalFromEnu, unitVector } from '../../geo/frame.js';
import type { Pointing } from '../../radio/pointing.js';
import { rangeAtPathGainM } from '../../radio/propagation.js';
import type { Criterion, Model } from '../model.js';
import type { Sky } from '../sky.js';

/** Under this share of time, a criterion is passed by one loud drone and not by many weak ones. */
const RARE_PERCENT = 1;

/** The sky is searched in this many sectors of azimuth, each in a few bands of elevation. */
const SECTORS = 12;
const BAND_TOPS_RAD = [10, 25, 50, 91].map((deg) => deg * RAD_PER_DEG);
const MAX_SEEDS = 8;
/** Rays whose scores and elevations are this close see the same air, turned round. */
const SAME_SHARE = 0.03;
const TRACK_STEP_DEG = 0.1;
/** Excesses are logarithms of a chance over its limit. A pointing this far within it is not worth refining. */
export const WELL_WITHIN = -1;
/** A step must gain this much to be taken, and a second start be within this much of the first. */
const WORTH_A_STEP = 0.002;
const WORTH_A_START = 0.25;
const MAX_STEPS = 60;

export const keyOf = ({ azimuthDeg, elevationDeg }: Direction): string =>
  `${azimuthDeg.toFixed(6)} ${elevationDeg.toFixed(6)}`;

/** The pointing that is nearest to any direction. */
export function nearestPointing(pointing: Pointing): (direction: Direction) => Direction {
  if (pointing.type === 'fixed') return () => pointing.direction;
  if (pointing.type === 'tracking') {
    return ({ azimuthDeg, elevationDeg }) => ({
      azimuthDeg: wrap(azimuthDeg, 360),
      elevationDeg: Math.min(90, Math.max(elevationDeg, pointing.minElevationDeg)),
    });
  }
  const points = pointing.tracks.flatMap((track) => {
    const vectors = track.map(unitVector);
    const between = pairs(vectors).flatMap(([from, to]) => {
      const parts = Math.ceil(Math.acos(Math.min(1, dot(from, to))) / RAD_PER_DEG / TRACK_STEP_DEG);
      return Array.from({ length: parts }, (_, part) => {
        const chord = from.map((value, axis) => value + ((to[axis] - value) * part) / parts) as Vector;
        return unitVector(sphericalFromEnu(chord));
      });
    });
    return [...between, vectors[vectors.length - 1]];
  });
  return (direction) => {
    const toward = unitVector(direction);
    const { azimuthDeg, elevationDeg } = sphericalFromEnu(
      points.reduce((best, point) => (dot(point, toward) > dot(best, toward) ? point : best)),
    );
    return { azimuthDeg, elevationDeg };
  };
}

/**
 * Directions in which a beam would meet the most harm in the open air, worst first. Every ray of the sky is scored,
 * so a corridor or a hilltop is found however narrow the beam is. A drone scores its share of the level, up to 1;
 * for a rare event only the loud ones matter, and the share is squared.
 */
export function seedDirections(
  { propagation }: Model,
  sky: Sky,
  { criterion, sources, reachesM }: { criterion: Criterion; sources: Float64Array; reachesM: Float64Array },
): Direction[] {
  const level = linearFromDb(criterion.dbmPerMhz);
  const power = 3 - propagation.exponent * (criterion.percentOfTime < RARE_PERCENT ? 2 : 1) || 1e-6;
  const raise = (y: number): number => (power === 1 ? y : power === -1 ? 1 / y : y ** power);
  /** ∫ min(1, y^(power − 3))·y² dy from 0. */
  const scoreTo = (y: number): number => (y < 1 ? (y * y * y) / 3 : 1 / 3 + (raise(y) - 1) / power);
  const best: { score: number; azimuthRad: number; elevationRad: number }[] = [];
  for (const { azimuthRad, first, end } of sky.sections) {
    const sector = Math.floor((azimuthRad / FULL_TURN_RAD) * SECTORS);
    for (let at = first, score = 0; at < end; at++) {
      const elevationRad = sky.elevationRad[at];
      const openM = Math.max(sky.fromM[at], reachesM[at]);
      const levelM = openM < sky.toM[at] ? rangeAtPathGainM(propagation, level / sources[at]) : 0;
      if (levelM > 0)
        score +=
          sky.perM3[at] *
          levelM *
          levelM *
          levelM *
          (scoreTo(sky.toM[at] / levelM) - scoreTo(openM / levelM));
      if (at + 1 < end && sky.elevationRad[at + 1] === elevationRad) continue;
      let cell = 0;
      while (BAND_TOPS_RAD[cell] < elevationRad) cell++;
      cell += BAND_TOPS_RAD.length * sector;
      if (score > (best[cell]?.score ?? 0)) best[cell] = { score, azimuthRad, elevationRad };
      score = 0;
    }
  }
  const ranked = best.filter(Boolean).sort((a, b) => b.score - a.score);
  return ranked
    .filter(({ score, elevationRad }, index) => {
      const before = ranked[index - 1];
      return (
        !before ||
        before.score > (1 + SAME_SHARE) * score ||
        Math.abs(before.elevationRad - elevationRad) > SAME_SHARE
      );
    })
    .slice(0, MAX_SEEDS)
    .map(({ azimuthRad, elevationRad }) => ({
      azimuthDeg: azimuthRad / RAD_PER_DEG,
      elevationDeg: elevationRad / RAD_PER_DEG,
    }));
}

interface Rated {
  pointing: Direction;
  excess: number;
}

/**
 * The worst pointing that a climb finds, from the worst of some starts and from the worst one well apart from that.
 * A seed finds the worst air for a thin beam. A wide beam, or the side lobes, may take in more a little to one side.
 */
export function searchPointings(
  { pattern, pointingErrorDeg }: Model,
  starts: Direction[],
  {
    nearest,
    excessAt,
  }: { nearest: (direction: Direction) => Direction; excessAt: (pointing: Direction) => number },
): Direction {
  const tried = new Map<string, Rated>();
  const rate = (direction: Direction): Rated => {
    const pointing = nearest(direction);
    const rated = tried.get(keyOf(pointing)) ?? { pointing, excess: excessAt(pointing) };
    tried.set(keyOf(pointing), rated);
    return rated;
  };
  const worse = (one: Rated, other: Rated): Rated => (other.excess > one.excess + WORTH_A_STEP ? other : one);
  const widthDeg = Math.min(30, pattern.beamwidthDeg + 2 * pointingErrorDeg);
  const climb = (start: Rated): Rated => {
    let worst = start;
    // The sky's cells grow with the elevation, and a step must be able to leave one.
    let stepDeg = Math.max(1, widthDeg / 2, start.pointing.elevationDeg / 6);
    for (
      let step = 0;
      step < MAX_STEPS && worst.excess > WELL_WITHIN && stepDeg > Math.max(0.05, widthDeg / 6);
      step++
    ) {
      const { azimuthDeg, elevationDeg } = worst.pointing;
      const acrossDeg = Math.min(90, stepDeg / Math.cos(elevationDeg * RAD_PER_DEG));
      const next = [-1, 1]
        .flatMap((sign) => [
          { azimuthDeg: azimuthDeg + sign * acrossDeg, elevationDeg },
          { azimuthDeg, elevationDeg: elevationDeg + sign * stepDeg },
        ])
        .map(rate)
        .reduce(worse, worst);
      if (next === worst) stepDeg /= 2;
      worst = next;
    }
    return worst;
  };
  const rated = starts.map(rate);
  const first = rated.reduce(worse);
  const apart = Math.cos(Math.max(5, 2 * widthDeg) * RAD_PER_DEG);
  const [second] = rated
    .filter(
      ({ pointing, excess }) =>
        excess > first.excess - WORTH_A_START &&
        dot(unitVector(pointing), unitVector(first.pointing)) < apart,
    )
    // In air that is the same all round, another azimuth is the same pointing.
    .filter(
      ({ pointing, excess }) =>
        Math.abs(pointing.elevationDeg - first.pointing.elevationDeg) > 1 ||
        Math.abs(excess - first.excess) > 0.02,
    )
    .sort((a, b) => b.excess - a.excess);
  return (second ? worse(climb(first), climb(second)) : climb(first)).pointing;
}
