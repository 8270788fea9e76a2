import { cutsBetween, pairs } from '../base/sorted.js';
import { clamp, FULL_TURN_RAD, RAD_PER_DEG, wrap } from '../base/units.js';
import type { Direction } from '../geo/frame.js';
import { gainStepsRad } from '../radio/gain.js';
import type { Pattern } from '../radio/pattern.js';
import type { Airspace, Model } from './model.js';

/** A step is this share of its angle from the feature that it must resolve, so it can never jump over it. */
const GRADING = 0.15;
const STEPS_PER_BEAMWIDTH = 16;

/** The widest step in angle that resolves a pattern, at an angle from the rim of its peak. */
export function patternStepRad(
  { beamwidthDeg, sideLobeWidthDeg = Infinity }: Pattern,
  fromRimRad: number,
): number {
  const widestDeg = clamp(sideLobeWidthDeg / 4, 0.3, 3);
  const finestDeg = Math.max(1e-4, beamwidthDeg / STEPS_PER_BEAMWIDTH);
  return Math.min(widestDeg * RAD_PER_DEG, Math.max(finestDeg * RAD_PER_DEG, GRADING * fromRimRad));
}

/** The widest step in elevation that resolves a thin airspace, at an angle from the horizon. */
export function horizonStepRad(airspace: Airspace, fromHorizonRad: number): number {
  const { ceilingAglM, reliefM, rangeM, terrain } = airspace;
  const thicknessRad = (ceilingAglM + 2 * reliefM) / rangeM;
  // Hills put the far ground, and the thin slab above it, at any low elevation.
  const grading = terrain ? GRADING / 3 : GRADING;
  return Math.max(clamp(thicknessRad / 16, 1e-5, 1e-3), grading * Math.abs(fromHorizonRad));
}

/** Cuts from one angle to another, each no farther from the last than `stepAt` that one. */
export function stepThrough(fromRad: number, toRad: number, stepAt: (angleRad: number) => number): number[] {
  const cutsRad = [fromRad];
  for (let angleRad = fromRad; angleRad < toRad; ) {
    const stepRad = stepAt(angleRad);
    const leftRad = toRad - angleRad;
    angleRad = leftRad <= stepRad ? toRad : angleRad + Math.min(stepRad, leftRad / 2);
    cutsRad.push(angleRad);
  }
  return cutsRad;
}

/** Azimuths at and just within the two sides of a cone, where the part of a section inside it changes fastest. */
function sidesOfCone({ azimuthDeg, elevationDeg }: Direction, halfAngleRad: number): number[] {
  const sideRad = Math.asin(Math.sin(halfAngleRad) / Math.cos(elevationDeg * RAD_PER_DEG));
  if (halfAngleRad > Math.PI / 4 || Number.isNaN(sideRad)) return [];
  return [-1, -0.95, 0.95, 1].map((share) => wrap(azimuthDeg * RAD_PER_DEG + share * sideRad, FULL_TURN_RAD));
}

/** Azimuths from 0 to 2π that include every step in density, and close up round the beam. */
export function azimuthCutsRad(model: Model, stepFactor = 1): number[] {
  const { pattern, pointing, pointingErrorDeg, density, airspace } = model;
  const tracks = pointing.type === 'tracks' ? pointing.tracks : [];
  const foci: Direction[] =
    pointing.type === 'fixed'
      ? [pointing.direction]
      : tracks.flatMap((track) => [track[0], track[track.length - 1]]);
  const breaksRad = [
    ...density.azimuthBreaksRad,
    ...(pointing.type === 'fixed'
      ? gainStepsRad(model).flatMap((angleRad) => sidesOfCone(pointing.direction, angleRad))
      : []),
    ...[...foci, ...tracks.flat()].map(({ azimuthDeg }) => wrap(azimuthDeg, 360) * RAD_PER_DEG),
  ];
  const widestRad = Math.min(patternStepRad(pattern, Math.PI), airspace.terrain ? RAD_PER_DEG : Infinity);
  const stepAt = (azimuthRad: number): number => {
    let stepRad = widestRad;
    for (const { azimuthDeg, elevationDeg } of foci) {
      // Azimuths crowd together towards the zenith.
      const level = Math.max(1e-9, Math.cos(elevationDeg * RAD_PER_DEG));
      const apartRad = Math.abs(
        wrap(azimuthRad - azimuthDeg * RAD_PER_DEG + Math.PI, FULL_TURN_RAD) - Math.PI,
      );
      const fromRimRad = Math.abs(apartRad * level - pointingErrorDeg * RAD_PER_DEG);
      stepRad = Math.min(stepRad, patternStepRad(pattern, fromRimRad) / level);
    }
    return stepFactor * stepRad;
  };
  const cutsRad = pairs(cutsBetween(0, FULL_TURN_RAD, breaksRad)).flatMap(([from, to]) =>
    stepThrough(from, to, stepAt).slice(1),
  );
  return [0, ...cutsRad];
}

/** Two-point Gauss–Legendre: visits nodes between each pair of cuts, with the width and start of their halves. */
export function forEachNode(
  cutsRad: number[],
  visit: (angleRad: number, weightRad: number, fromRad: number) => void,
): void {
  for (let index = 1; index < cutsRad.length; index++) {
    const halfRad = (cutsRad[index] - cutsRad[index - 1]) / 2;
    const middleRad = cutsRad[index] - halfRad;
    const offsetRad = halfRad / Math.sqrt(3);
    visit(middleRad - offsetRad, halfRad, cutsRad[index - 1]);
    visit(middleRad + offsetRad, halfRad, middleRad);
  }
}
