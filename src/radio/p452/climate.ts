// This folder follows Recommendation ITU-R P.452-18 and keeps its units: km, m, mrad, GHz, dB and per cent.

/** The weather and surface along one path. */
export interface ClimateInputs {
  /** At the middle of the path. */
  latDeg: number;
  /** ΔN: how fast refractivity falls over the lowest kilometre, in N-units. */
  deltaN: number;
  /** N0: refractivity at sea level, in N-units. */
  n0: number;
  /** ω: the share of the path that is over water. */
  seaFraction: number;
  /** d_tm: the longest unbroken part over land. */
  longestLandKm: number;
  /** d_lm: the longest unbroken part that is inland. */
  longestInlandKm: number;
}

export interface Climate extends ClimateInputs {
  /** a_e: the effective radius of the Earth in median weather. */
  medianRadiusKm: number;
  /** β0: the share of time with lapse rates over 100 N-units a kilometre. */
  anomalousPercent: number;
  /** τ: from 0 at sea to 1 far inland. */
  inlandWeight: number;
}

const EARTH_RADIUS_KM = 6371;
/** a_β: the effective radius that is exceeded for β0 % of the time (eq. 6b). */
export const ANOMALOUS_RADIUS_KM = 3 * EARTH_RADIUS_KM;

/** a_e (eq. 5 and 6a). */
export const medianRadiusKm = (deltaN: number): number => (EARTH_RADIUS_KM * 157) / (157 - deltaN);

/** §3.2.1, eq. 2 to 6. */
export function climateOf(inputs: ClimateInputs): Climate {
  const { deltaN, n0, seaFraction, longestLandKm, longestInlandKm } = inputs;
  const latDeg = Math.abs(inputs.latDeg);
  const tau = 1 - Math.exp(-4.12e-4 * longestInlandKm ** 2.41);
  const mu1 = Math.min(
    1,
    (10 ** (-longestLandKm / (16 - 6.6 * tau)) + 10 ** (-5 * (0.496 + 0.354 * tau))) ** 0.2,
  );
  return {
    latDeg: inputs.latDeg,
    deltaN,
    n0,
    seaFraction,
    longestLandKm,
    longestInlandKm,
    medianRadiusKm: medianRadiusKm(deltaN),
    anomalousPercent:
      latDeg <= 70 ? 10 ** (1.67 - 0.015 * latDeg) * mu1 ** (0.065 + 0.0176 * latDeg) : 4.17 * mu1 ** 1.3,
    inlandWeight: tau,
  };
}

/** The inverse of the normal distribution, as eq. 172 approximates it for shares up to a half. */
function inverseNormal(share: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.max(share, 1e-6)));
  const above = 2.515516698 + t * (0.802853 + t * 0.010328);
  return above / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
}

/** F_i (eq. 41): where a share of time lies between median weather, 0, and anomalous weather, 1. */
export function timeWeight(percentOfTime: number, { anomalousPercent }: Climate): number {
  if (percentOfTime >= 50) return 0;
  if (percentOfTime <= anomalousPercent) return 1;
  return inverseNormal(percentOfTime / 100) / inverseNormal(anomalousPercent / 100);
}
