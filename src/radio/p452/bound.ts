import { clamp } from '../../base/units.js';
import type { P452Settings } from '../propagation.js';
import { ANOMALOUS_RADIUS_KM, climateOf, medianRadiusKm, timeWeight } from './climate.js';
import { bullingtonLossDb } from './diffraction.js';
import {
  combinedLossDb,
  enhancementDb,
  freeSpaceLossDb,
  shortPathWeight,
  siteShieldingDb,
  troposcatterLossDb,
} from './modes.js';
import { p452WavelengthM } from './profile.js';

/** All that is known of some paths from one antenna. Slopes are tangents of elevations on an Earth of radius a_β. */
export interface PathFamily {
  nearKm: number;
  farKm: number;
  /** No far end stands higher than this. */
  endSlope: number;
  /** Every path crosses ground that stands at least this high, and at least this far out. */
  edgeSlope: number;
  edgeKm: number;
  /** No ground nearer than this, in km, stands at a slope. */
  nearestAtKm(slope: number): number;
}

export interface BoundOptions {
  percentOfTime: number;
  /** The farthest from the equator that the middle of a path can be. */
  latDeg: number;
  /** Leaves out ducting. The result is then no bound, but it ranks long paths better. */
  withoutDucts?: boolean;
}

/** Troposcatter and ducting take the distance on the ground for a path's length. The bound holds for paths up to 45° steep. */
const STEEPEST_DB = 20 * Math.log10(Math.SQRT1_2);

/** E_s as the path's length grows without end, in the weather that makes it strongest. */
function greatestEnhancementDb(settings: P452Settings, { percentOfTime, latDeg }: BoundOptions): number {
  // In sight, eq. 60 gives F_i·E_s(β0) in place of E_s(p). That grows as β0 falls: inland, and toward a pole.
  const weighted = (atLatDeg: number): number => {
    const climate = climateOf({ ...settings, latDeg: atLatDeg, longestLandKm: 1000, longestInlandKm: 1000 });
    const percent = Math.min(percentOfTime, climate.anomalousPercent);
    return timeWeight(percentOfTime, climate) * enhancementDb(percent, Infinity);
  };
  const poleward = Math.abs(latDeg);
  return Math.min(
    enhancementDb(percentOfTime, Infinity),
    weighted(poleward),
    weighted(Math.min(70, poleward)),
  );
}

/** β0 is greatest over the sea at the equator. */
const MAX_ANOMALOUS_PERCENT = 10 ** 1.67;
/** A_c at both ends together (eq. 49). */
const MAX_COASTS_GAIN_DB = 12;

/** A lower bound on L_ba less free space (eq. 46 to 53), for paths behind an edge. The far end's shielding is left out. */
function ductingBound(settings: P452Settings, percentOfTime: number): (paths: PathFamily) => number {
  const { frequencyGhz, seaFraction } = settings;
  const radiusKm = medianRadiusKm(settings.deltaN);
  const dbPerMrad = 5e-5 * radiusKm * Math.cbrt(frequencyGhz);
  const timeDecades = Math.min(0, Math.log10(percentOfTime / MAX_ANOMALOUS_PERCENT));
  // The term for long waves is above −0.001 dB.
  const fixedDb = 102.45 - 92.4 - 12.001 + STEEPEST_DB - (seaFraction < 0.75 ? 0 : MAX_COASTS_GAIN_DB);
  return ({ farKm, endSlope, edgeSlope, nearestAtKm }) => {
    const medianSlope = edgeSlope - (farKm / 2) * (1 / radiusKm - 1 / ANOMALOUS_RADIUS_KM);
    const steepMrad = 1000 * Math.atan(medianSlope) - 0.1 * farKm;
    if (!(steepMrad > 0)) return -Infinity;
    const horizonKm = nearestAtKm(medianSlope);
    // θ′ is least if the far end looks straight down the path.
    const angleMrad = -1000 * Math.max(0, endSlope);
    return (
      fixedDb +
      20 * Math.log10(horizonKm / farKm) +
      siteShieldingDb(frequencyGhz, steepMrad, horizonKm) +
      dbPerMrad * angleMrad +
      (1.2 + 0.0037 * farKm) * timeDecades
    );
  };
}

/**
 * A lower bound on what P.452 adds to its own free-space loss, for every path of a family.
 *
 * The whole method is not monotone, but these parts of it are:
 * - L_dp is at least the Bullington loss on the larger Earth a_β, which is at least that of any one edge.
 * - Eq. 62 keeps F_k of L_dp, and of the rest as much as ducting loses. Eq. 60 keeps 1 − ω of it, and eq. 63 lies
 *   between the two.
 * - E_s takes d_lt + d_lr, which is at most the path's length.
 * - Troposcatter's angle θ is at least the angle by which the edge stands above the far end.
 */
export function excessLossBound(
  settings: P452Settings,
  options: BoundOptions,
): (paths: PathFamily) => number {
  const { frequencyGhz, n0, seaFraction, maxShieldingDb } = settings;
  const { percentOfTime, withoutDucts } = options;
  const wavelengthM = p452WavelengthM(frequencyGhz);
  const farEnhancementDb = greatestEnhancementDb(settings, options);
  const scatterDb =
    troposcatterLossDb({ frequencyGhz, pathKm: 1, angleMrad: 0, n0, percentOfTime }) -
    freeSpaceLossDb(frequencyGhz, 1) +
    STEEPEST_DB;
  const inSightScatterDb = Math.min(0, combinedLossDb(scatterDb, 0));
  const ductingDb = ductingBound(settings, percentOfTime);
  return (paths) => {
    const { nearKm, farKm, endSlope, edgeSlope, edgeKm } = paths;
    const enhancedDb = farEnhancementDb * (1 - Math.exp(-0.1 * farKm));
    if (!(edgeSlope > endSlope)) return enhancedDb + inSightScatterDb;
    const nu = (edgeSlope - endSlope) * Math.sqrt((2000 * edgeKm) / wavelengthM / (1 - edgeKm / farKm));
    const edgeDb = bullingtonLossDb(nu, nearKm);
    const ductedDb = withoutDucts ? edgeDb : clamp(ductingDb(paths) - enhancedDb, 0, edgeDb);
    const keptDb = Math.min(
      (1 - seaFraction) * edgeDb,
      ductedDb + shortPathWeight(farKm) * (edgeDb - ductedDb),
    );
    const angleMrad = 1000 * (Math.atan(edgeSlope) - Math.atan(endSlope));
    const diffractedDb = enhancedDb + keptDb;
    return Math.min(maxShieldingDb, combinedLossDb(scatterDb + 0.573 * angleMrad, diffractedDb));
  };
}
