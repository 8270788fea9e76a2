import { linearFromDb, wavelengthM } from '../base/units.js';

/** What ITU-R P.452 needs to know besides the ground. */
export interface P452Settings {
  frequencyGhz: number;
  deltaN: number;
  n0: number;
  seaFraction: number;
  /** No path loses more than this beyond free space. Infinity when there is no cap. */
  maxShieldingDb: number;
}

/** Path gain l(r) = nearGain · min(1, (r / nearM)^−exponent). */
export interface Propagation {
  exponent: number;
  nearM: number;
  nearGain: number;
  /** With these, l(r) is free space, and each path gains or loses against it as ITU-R P.452 says. */
  p452?: P452Settings;
}

/** Friis: (λ / 4πr)². */
export function freeSpace(frequencyMhz: number): Propagation {
  return { exponent: 2, nearM: wavelengthM(frequencyMhz) / (4 * Math.PI), nearGain: 1 };
}

/** min(1, r^−α) with r in metres, less a loss at 1 m. */
export function powerLaw(exponent: number, referenceLossDb: number): Propagation {
  return { exponent, nearM: 1, nearGain: linearFromDb(-referenceLossDb) };
}

export function pathGain({ exponent, nearM, nearGain }: Propagation, rangeM: number): number {
  return nearGain * Math.min(1, (rangeM / nearM) ** -exponent);
}

/** The range within which the path gain is at least `gain`; 0 if it never is. */
export function rangeAtPathGainM({ exponent, nearM, nearGain }: Propagation, gain: number): number {
  if (!(gain <= nearGain)) return 0;
  return nearM * (exponent === 2 ? Math.sqrt(nearGain / gain) : (nearGain / gain) ** (1 / exponent));
}

/** ∫ l(r) r² dr from the antenna out to `rangeM`. */
export function pathIntegralM3({ exponent, nearM, nearGain }: Propagation, rangeM: number): number {
  const ratio = rangeM / nearM;
  const scaleM3 = nearGain * nearM * nearM * nearM;
  if (ratio <= 1) return (scaleM3 * ratio * ratio * ratio) / 3;
  if (exponent === 2) return scaleM3 * (ratio - 2 / 3);
  if (exponent === 3) return scaleM3 * (1 / 3 + Math.log(ratio));
  return scaleM3 * (1 / 3 + Math.expm1((3 - exponent) * Math.log(ratio)) / (3 - exponent));
}
