// The ways, besides diffraction, by which P.452 lets a signal arrive. None includes the gases' attenuation.
import type { Climate } from './climate.js';
import type { Ends, Horizons, SmoothSurface } from './profile.js';

/** Eq. 8. Its constant is 0.048 dB under that of Friis. */
export const freeSpaceLossDb = (frequencyGhz: number, rangeKm: number): number =>
  92.4 + 20 * Math.log10(frequencyGhz * rangeKm);

/** E_s (eq. 10): negative, since multipath and focusing strengthen a signal. `horizonsKm` is d_lt + d_lr. */
export const enhancementDb = (percentOfTime: number, horizonsKm: number): number =>
  2.6 * (1 - Math.exp(-0.1 * horizonsKm)) * Math.log10(percentOfTime / 50);

export interface ScatterInputs {
  frequencyGhz: number;
  pathKm: number;
  /** θ: the angle between the two horizon rays. */
  angleMrad: number;
  n0: number;
  percentOfTime: number;
}

/** L_bs (§4.3, eq. 45), less the antennas' coupling loss. */
export function troposcatterLossDb({
  frequencyGhz,
  pathKm,
  angleMrad,
  n0,
  percentOfTime,
}: ScatterInputs): number {
  const frequencyDb = 25 * Math.log10(frequencyGhz) - 2.5 * Math.log10(frequencyGhz / 2) ** 2;
  const timeDb = 10.1 * Math.log10(50 / percentOfTime) ** 0.7;
  return 190 + frequencyDb + 20 * Math.log10(pathKm) + 0.573 * angleMrad - 0.15 * n0 - timeDb;
}

/** L_c (eq. 45b): narrow beams take in less of the scattering volume. */
export const couplingLossDb = (bothGainsDbi: number): number => 0.051 * Math.exp(0.055 * bothGainsDbi);

export interface DuctingInputs {
  frequencyGhz: number;
  pathKm: number;
  climate: Climate;
  horizons: Horizons;
  surface: SmoothSurface;
  antennasAmslM: Ends;
  /** d_ct and d_cr: over land, from each antenna to the coast along the path. */
  coastsKm: Ends;
}

/** A_s (eq. 48), for a horizon that stands θ″ above the level at which a duct could take the signal. */
export const siteShieldingDb = (frequencyGhz: number, steepMrad: number, horizonKm: number): number =>
  20 * Math.log10(1 + 0.361 * steepMrad * Math.sqrt(frequencyGhz * horizonKm)) +
  0.264 * steepMrad * Math.cbrt(frequencyGhz);

/** What it costs one end to reach a duct: site shielding (eq. 48), less the help of a coast (eq. 49). */
function ductEntryDb(
  { frequencyGhz, climate, horizons, antennasAmslM, coastsKm }: DuctingInputs,
  end: 0 | 1,
): number {
  const horizonKm = horizons.distancesKm[end];
  const steepMrad = Math.max(0, horizons.elevationsMrad[end] - 0.1 * horizonKm);
  const shieldingDb = siteShieldingDb(frequencyGhz, steepMrad, horizonKm);
  const coastKm = coastsKm[end];
  if (climate.seaFraction < 0.75 || coastKm > Math.min(horizonKm, 5)) return shieldingDb;
  return shieldingDb - 3 * Math.exp(-0.25 * coastKm ** 2) * (1 + Math.tanh(0.07 * (50 - antennasAmslM[end])));
}

/** β (eq. 54 to 57): the share of time for which this path's geometry and roughness let it duct. */
function ductingPercent({ pathKm, climate, horizons, surface }: DuctingInputs): number {
  const rootsSqrtM = Math.sqrt(surface.ductingHeightsM[0]) + Math.sqrt(surface.ductingHeightsM[1]);
  const alpha = Math.max(-3.4, -0.6 - 3.5e-9 * pathKm ** 3.1 * climate.inlandWeight);
  const mu2 = Math.min(1, ((500 * pathKm ** 2) / (climate.medianRadiusKm * rootsSqrtM ** 2)) ** alpha);
  const betweenKm = Math.min(40, pathKm - horizons.distancesKm[0] - horizons.distancesKm[1]);
  const mu3 = Math.exp(-4.6e-5 * Math.max(0, surface.roughnessM - 10) * (43 + 6 * betweenKm));
  return climate.anomalousPercent * mu2 * mu3;
}

/** L_ba (§4.4, eq. 46 to 57): ducting, and reflection from layers. */
export function ductingLossDb(inputs: DuctingInputs, percentOfTime: number): number {
  const { frequencyGhz, pathKm, climate, horizons } = inputs;
  const { distancesKm, elevationsMrad } = horizons;
  const longWaveDb = frequencyGhz < 0.5 ? 45.375 - 137 * frequencyGhz + 92.5 * frequencyGhz ** 2 : 0;
  const fixedDb =
    102.45 +
    20 * Math.log10(frequencyGhz * (distancesKm[0] + distancesKm[1])) +
    longWaveDb +
    ductEntryDb(inputs, 0) +
    ductEntryDb(inputs, 1);
  const angleMrad =
    (1000 * pathKm) / climate.medianRadiusKm +
    Math.min(elevationsMrad[0], 0.1 * distancesKm[0]) +
    Math.min(elevationsMrad[1], 0.1 * distancesKm[1]);
  const alongDuctDb = 5e-5 * climate.medianRadiusKm * Math.cbrt(frequencyGhz) * angleMrad;

  const beta = ductingPercent(inputs);
  const logBeta = Math.log10(beta);
  const gamma =
    (1.076 / (2.0058 - logBeta) ** 1.012) *
    Math.exp(-(9.51 - 4.8 * logBeta + 0.198 * logBeta ** 2) * 1e-6 * pathKm ** 1.13);
  const ratio = percentOfTime / beta;
  return fixedDb + alongDuctDb - 12 + (1.2 + 0.0037 * pathKm) * Math.log10(ratio) + 12 * ratio ** gamma;
}

/** F_k (eq. 59): from 1 on a short path, where diffraction rules, to 0 on a long one, where ducting may. */
export const shortPathWeight = (pathKm: number): number => 0.5 * (1 - Math.tanh(0.075 * (pathKm - 20)));

/** Eq. 64: the loss when troposcatter and everything else arrive together. */
export function combinedLossDb(firstDb: number, secondDb: number): number {
  const weaker = Math.exp(-0.2 * Math.LN10 * Math.abs(firstDb - secondDb));
  return Math.min(firstDb, secondDb) - (5 / Math.LN10) * (weaker < 1e-9 ? weaker : Math.log(1 + weaker));
}
