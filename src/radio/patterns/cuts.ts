import { wrap } from '../../base/units.js';
import type { Pattern } from '../pattern.js';
import { halfPowerWidthDeg } from './beamwidth.js';

export interface CutSample {
  /** From the boresight, either way round. */
  angleDeg: number;
  gainDbi: number;
}

/** Gain in one plane through the boresight: all the way round, or from 0° to 180°. */
export type Cut = CutSample[];

/** Straight lines between samples that ascend. */
function interpolate(samples: CutSample[]): (angleDeg: number) => number {
  return (angleDeg) => {
    let [low, high] = [0, samples.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (samples[middle].angleDeg <= angleDeg) low = middle;
      else high = middle;
    }
    const share = (angleDeg - samples[low].angleDeg) / (samples[high].angleDeg - samples[low].angleDeg);
    return samples[low].gainDbi + share * (samples[high].gainDbi - samples[low].gainDbi);
  };
}

/** Ascending from below −180° to above 180°, with the greater gain where an angle is repeated. */
function unroll(cut: Cut): CutSample[] {
  const gains = new Map<number, number>();
  for (const sample of cut) {
    // Rounded, so that 10.1° and 349.9° fall on one angle off the boresight.
    const angleDeg = wrap(Math.round(sample.angleDeg * 1e6) + 180e6, 360e6) / 1e6 - 180;
    gains.set(angleDeg, Math.max(sample.gainDbi, gains.get(angleDeg) ?? -Infinity));
  }
  const turn = [...gains]
    .map(([angleDeg, gainDbi]) => ({ angleDeg, gainDbi }))
    .sort((a, b) => a.angleDeg - b.angleDeg);
  const turned = (sample: CutSample, byDeg: number): CutSample => ({
    ...sample,
    angleDeg: sample.angleDeg + byDeg,
  });
  return [turned(turn[turn.length - 1], -360), ...turn, turned(turn[0], 360)];
}

/**
 * Cuts do not say what lies between their planes. The cautious reading gives every direction the greatest gain
 * that any half of any cut has at its angle off the boresight.
 */
export function patternFromCuts(cuts: Cut[]): Omit<Pattern, 'description' | 'warnings'> {
  const isHalf = (cut: Cut): boolean => cut.every(({ angleDeg }) => angleDeg >= 0 && angleDeg <= 180);
  const mirror = (cut: Cut): Cut => cut.map((sample) => ({ ...sample, angleDeg: -sample.angleDeg }));
  const turns = cuts.map((cut) => unroll(isHalf(cut) ? cut.concat(mirror(cut)) : cut));
  const curves = turns.map(interpolate);
  const offAxisDeg = turns
    .flat()
    .map(({ angleDeg }) => Math.min(180, Math.round(Math.abs(angleDeg) * 1e6) / 1e6));
  const anglesDeg = [...new Set([0, 180, ...offAxisDeg])].sort((a, b) => a - b);
  // The greatest of several straight lines is convex, so a chord between these angles lies on or above it.
  const samples = anglesDeg.map((angleDeg) => ({
    angleDeg,
    gainDbi: Math.max(...curves.flatMap((curve) => [curve(angleDeg), curve(-angleDeg)])),
  }));
  const gainDbi = interpolate(samples);
  const peakGainDbi = samples.reduce((peak, sample) => Math.max(peak, sample.gainDbi), -Infinity);
  const beamwidthDeg = halfPowerWidthDeg(gainDbi, peakGainDbi, anglesDeg);
  const peaks = samples
    .slice(1, -1)
    .filter(
      (sample, before) =>
        sample.gainDbi > samples[before].gainDbi && sample.gainDbi >= samples[before + 2].gainDbi,
    );
  return {
    peakGainDbi,
    gainDbi,
    breaksDeg: peaks.map(({ angleDeg }) => angleDeg),
    beamwidthDeg,
    sideLobeWidthDeg: beamwidthDeg,
  };
}
