/** The ground between two antennas, from the first (t in the Recommendation) to the second (r). */
export interface PathProfile {
  /** Ascending from 0, with at least one point between the ends. */
  distancesKm: ArrayLike<number>;
  groundAmslM: ArrayLike<number>;
  firstAntennaAmslM: number;
  secondAntennaAmslM: number;
}

/** A value at each end of a path. */
export type Ends = [first: number, second: number];

export const lengthKm = ({ distancesKm }: PathProfile): number => distancesKm[distancesKm.length - 1];

/** The Recommendation's own rounding of the speed of light, which its validation cases need. */
export const p452WavelengthM = (frequencyGhz: number): number => 0.2998 / frequencyGhz;

/** How a path's ground stands against the straight line between its antennas, on an Earth of one radius. */
export interface Obstruction {
  /** S_tim − S_tr, in m/km: positive when the ground hides one antenna from the other. */
  excessSlope: number;
  /** ν·√λ of the equivalent knife edge, in √m. */
  edgeSqrtM: number;
  /** For antennas in sight of each other, the point that comes closest to blocking them. */
  nearestIndex: number;
}

/** The Bullington construction (§4.2.1, eq. 13 to 20). */
export function obstructionOf(profile: PathProfile, radiusKm: number): Obstruction {
  const { distancesKm, groundAmslM, firstAntennaAmslM, secondAntennaAmslM } = profile;
  const pathKm = lengthKm(profile);
  const direct = (secondAntennaAmslM - firstAntennaAmslM) / pathKm;
  const bulge = 500 / radiusKm;
  // Slopes are taken from the direct line, and ν is compared by its signed square, which spares a root a point.
  let [fromFirst, fromSecond, signedSquare, nearestIndex] = [-Infinity, -Infinity, -Infinity, 1];
  for (let index = 1; index < distancesKm.length - 1; index++) {
    const outKm = distancesKm[index];
    const backKm = pathKm - outKm;
    const aboveLineM = groundAmslM[index] + bulge * outKm * backKm - firstAntennaAmslM - direct * outKm;
    const [out, back] = [aboveLineM / outKm, aboveLineM / backKm];
    if (out > fromFirst) fromFirst = out;
    if (back > fromSecond) fromSecond = back;
    if (out * Math.abs(back) >= signedSquare) {
      signedSquare = out * Math.abs(back);
      nearestIndex = index;
    }
  }
  // Beyond the horizon this is eq. 20 with d_bp substituted, which also holds at grazing, where eq. 19 is 0/0.
  const edgeSqrtM =
    fromFirst < 0
      ? -Math.sqrt(-0.002 * pathKm * signedSquare)
      : Math.sqrt(0.002 * pathKm * fromFirst * fromSecond);
  return { excessSlope: fromFirst, edgeSqrtM, nearestIndex };
}

export interface Horizons {
  /** θ_t and θ_r: the elevation of each end's horizon or, when in sight, of the other antenna. */
  elevationsMrad: Ends;
  /** d_lt and d_lr. */
  distancesKm: Ends;
  /** The profile's points that make them. */
  indices: Ends;
}

/** Attachment 2, eq. 150 to 159. `median` is the obstruction on the same radius. */
export function horizonsOf(profile: PathProfile, radiusKm: number, median: Obstruction): Horizons {
  const { distancesKm, groundAmslM, firstAntennaAmslM, secondAntennaAmslM } = profile;
  const pathKm = lengthKm(profile);
  const tangent = (higherM: number, awayKm: number): number =>
    higherM / (1000 * awayKm) - awayKm / (2 * radiusKm);
  let [first, second, firstIndex, secondIndex] = [-Infinity, -Infinity, 1, 1];
  for (let index = 1; index < distancesKm.length - 1; index++) {
    const out = tangent(groundAmslM[index] - firstAntennaAmslM, distancesKm[index]);
    const back = tangent(groundAmslM[index] - secondAntennaAmslM, pathKm - distancesKm[index]);
    if (out > first) {
      first = out;
      firstIndex = index;
    }
    if (back >= second) {
      second = back;
      secondIndex = index;
    }
  }
  const direct = tangent(secondAntennaAmslM - firstAntennaAmslM, pathKm);
  if (first <= direct) {
    first = direct;
    second = tangent(firstAntennaAmslM - secondAntennaAmslM, pathKm);
    firstIndex = secondIndex = median.nearestIndex;
  }
  return {
    elevationsMrad: [1000 * Math.atan(first), 1000 * Math.atan(second)],
    distancesKm: [distancesKm[firstIndex], pathKm - distancesKm[secondIndex]],
    indices: [firstIndex, secondIndex],
  };
}

/** A path's antennas over the smooth surfaces that two of the models put in place of its ground. */
export interface SmoothSurface {
  /** h_ts − h_std and h_rs − h_srd. */
  diffractionHeightsM: Ends;
  /** h_te and h_re. */
  ductingHeightsM: Ends;
  /** h_m: how far the ground between the horizons stands above the ducting model's surface. */
  roughnessM: number;
}

/** The ends of the least-squares line through the ground (eq. 161 to 164). */
function fittedEndsAmslM(profile: PathProfile): Ends {
  const { distancesKm: d, groundAmslM: h } = profile;
  const pathKm = lengthKm(profile);
  let [v1, v2] = [0, 0];
  for (let i = 1; i < d.length; i++) {
    const stepKm = d[i] - d[i - 1];
    v1 += stepKm * (h[i] + h[i - 1]);
    v2 += stepKm * (h[i] * (2 * d[i] + d[i - 1]) + h[i - 1] * (d[i] + 2 * d[i - 1]));
  }
  return [(2 * v1 * pathKm - v2) / pathKm ** 2, (v2 - v1 * pathKm) / pathKm ** 2];
}

/** How far the highest obstacle on a flat Earth lowers each end of the fitted line (eq. 165 and 166). */
function loweringsM(profile: PathProfile): Ends {
  const { distancesKm, groundAmslM, firstAntennaAmslM, secondAntennaAmslM } = profile;
  const pathKm = lengthKm(profile);
  const direct = (secondAntennaAmslM - firstAntennaAmslM) / pathKm;
  let [highestM, out, back] = [0, 0, 0];
  for (let index = 1; index < distancesKm.length - 1; index++) {
    const aboveLineM = groundAmslM[index] - firstAntennaAmslM - direct * distancesKm[index];
    if (aboveLineM <= 0) continue;
    highestM = Math.max(highestM, aboveLineM);
    out = Math.max(out, aboveLineM / distancesKm[index]);
    back = Math.max(back, aboveLineM / (pathKm - distancesKm[index]));
  }
  return highestM > 0 ? [(highestM * out) / (out + back), (highestM * back) / (out + back)] : [0, 0];
}

/** Attachment 2 §5.1.6, eq. 161 to 171. */
export function smoothSurfaceOf(profile: PathProfile, { indices }: Horizons): SmoothSurface {
  const { distancesKm, groundAmslM, firstAntennaAmslM, secondAntennaAmslM } = profile;
  const [firstGroundM, secondGroundM] = [groundAmslM[0], groundAmslM[distancesKm.length - 1]];
  const fitted = fittedEndsAmslM(profile);
  const lowerings = loweringsM(profile);
  const [firstM, secondM] = [Math.min(fitted[0], firstGroundM), Math.min(fitted[1], secondGroundM)];
  const slope = (secondM - firstM) / lengthKm(profile);
  let roughnessM = -Infinity;
  for (let index = Math.min(...indices), last = Math.max(...indices); index <= last; index++) {
    roughnessM = Math.max(roughnessM, groundAmslM[index] - firstM - slope * distancesKm[index]);
  }
  return {
    diffractionHeightsM: [
      firstAntennaAmslM - Math.min(fitted[0] - lowerings[0], firstGroundM),
      secondAntennaAmslM - Math.min(fitted[1] - lowerings[1], secondGroundM),
    ],
    ductingHeightsM: [firstAntennaAmslM - firstM, secondAntennaAmslM - secondM],
    roughnessM,
  };
}
