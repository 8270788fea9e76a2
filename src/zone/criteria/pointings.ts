import { pairs } from '../../base/sorted.js';
import { FULL_TURN_RAD, linearFromDb, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Vector } from '../../geo/ellipsoid.js';
import { type Direction, dot, sphericalFromEnu, unitVector } from '../../geo/frame.js';
import type { Pointing } from '../../radio/pointing.js';
import { rangeAtPathGainM } from '../../radio/propagation.js';
import type { Criterion, Model } from '../model.js';
import type { Sky } from '../sky.js';

/** The sky is searched in this many sectors of azimuth, each in a few bands of elevation. */
const SECTORS = 12;
const BAND_TOPS_RAD = [10, 25, 50, 91].map((deg) => deg * RAD_PER_DEG);
const MAX_SEEDS = 8;
/** Rays whose scores and elevations are this close see the same air, turned round. */
const SAME_SHARE = 0.01;
const TRACK_STEP_DEG = 0.1;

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
  const power = 3 - propagation.exponent * (criterion.percentOfTime < 1 ? 2 : 1) || 1e-6;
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
