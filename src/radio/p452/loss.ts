import { ANOMALOUS_RADIUS_KM, type Climate, timeWeight } from './climate.js';
import { deltaBullingtonDb, type Wave } from './diffraction.js';
import {
  combinedLossDb,
  couplingLossDb,
  ductingLossDb,
  enhancementDb,
  freeSpaceLossDb,
  shortPathWeight,
  troposcatterLossDb,
} from './modes.js';
import {
  type Ends,
  horizonsOf,
  lengthKm,
  obstructionOf,
  type PathProfile,
  smoothSurfaceOf,
} from './profile.js';

export interface P452Inputs extends Wave {
  profile: PathProfile;
  climate: Climate;
  /** G_t + G_r toward the horizons. It only weakens troposcatter. By default 0. */
  bothGainsDbi?: number;
  /** Over land, from each antenna to the coast along the path. By default 0, which is the cautious value. */
  coastsKm?: Ends;
  /** γ on the path, and at the 3 g/m³ of water vapour that troposcatter assumes. By default 0, likewise. */
  gasDbPerKm?: number;
  scatterGasDbPerKm?: number;
}

/** Losses that are not undercut for more than a share of an average year. */
export interface P452Losses {
  /** L_b: the result. */
  basicDb: number;
  /** L_b0p: free space with its enhancement, as if nothing stood in the way. */
  lineOfSightDb: number;
  /** L_dp: what diffraction adds to that. */
  diffractionDb: number;
  /** L_bs. */
  troposcatterDb: number;
  /** L_ba. */
  ductingDb: number;
}

export interface P452Path {
  /** Where the first antenna sees the signal come from: the other antenna or, if that is hidden, the horizon (§4.6). */
  arrivalElevationRad: number;
  hidden: boolean;
  /** For 0.001 to 50 % of the time. */
  lossesAt(percentOfTime: number): P452Losses;
}

/**
 * The whole clear-air method of ITU-R P.452-18 for one path, without clutter. Its loss is not monotone in the
 * ground or the antennas' heights, so it can judge a point but cannot bound a cell.
 */
export function p452Path(inputs: P452Inputs): P452Path {
  const { profile, climate, frequencyGhz, polarisation } = inputs;
  const { bothGainsDbi = 0, coastsKm = [0, 0], gasDbPerKm = 0, scatterGasDbPerKm = 0 } = inputs;
  const { medianRadiusKm, anomalousPercent, seaFraction, n0 } = climate;
  const pathKm = lengthKm(profile);
  const antennasAmslM: Ends = [profile.firstAntennaAmslM, profile.secondAntennaAmslM];

  const obstruction = obstructionOf(profile, medianRadiusKm);
  const horizons = horizonsOf(profile, medianRadiusKm, obstruction);
  const surface = smoothSurfaceOf(profile, horizons);
  const horizonsKm = horizons.distancesKm[0] + horizons.distancesKm[1];
  const angleMrad =
    (1000 * pathKm) / medianRadiusKm + horizons.elevationsMrad[0] + horizons.elevationsMrad[1];

  const rangeKm = Math.hypot(pathKm, (antennasAmslM[0] - antennasAmslM[1]) / 1000);
  const freeSpaceDb = freeSpaceLossDb(frequencyGhz, rangeKm) + gasDbPerKm * rangeKm;
  const diffraction = {
    profile,
    heightsM: surface.diffractionHeightsM,
    seaFraction,
    frequencyGhz,
    polarisation,
  };
  const medianDiffractionDb = deltaBullingtonDb(diffraction, medianRadiusKm, obstruction);
  const anomalousDiffractionDb = deltaBullingtonDb(diffraction, ANOMALOUS_RADIUS_KM);
  const ducting = { frequencyGhz, pathKm, climate, horizons, surface, antennasAmslM, coastsKm };
  // F_j (eq. 58): 1 for a path in clear sight, and 0 for one well beyond the horizon.
  const inSightWeight = 0.5 * (1 - Math.tanh(8 * obstruction.excessSlope));

  function lossesAt(percentOfTime: number): P452Losses {
    const weight = timeWeight(percentOfTime, climate);
    const lineOfSightDb = freeSpaceDb + enhancementDb(percentOfTime, horizonsKm);
    const diffractionDb = between(medianDiffractionDb, anomalousDiffractionDb, weight);
    const troposcatterDb =
      troposcatterLossDb({ frequencyGhz, pathKm, angleMrad, n0, percentOfTime }) +
      couplingLossDb(bothGainsDbi) +
      scatterGasDbPerKm * pathKm;
    const ductingDb = ductingLossDb(ducting, percentOfTime) + gasDbPerKm * pathKm;

    // L_minb0p (eq. 60): a path in sight, with such diffraction as its part over land adds.
    const anomalousDb = freeSpaceDb + enhancementDb(Math.min(percentOfTime, anomalousPercent), horizonsKm);
    const inSightDb = between(
      freeSpaceDb + medianDiffractionDb,
      anomalousDb + (1 - seaFraction) * diffractionDb,
      weight,
    );
    // L_minbap (eq. 61): a smooth maximum, written so that a ducting loss of thousands does not overflow.
    const ductedDb =
      Math.max(ductingDb, lineOfSightDb) +
      2.5 * Math.log1p(Math.exp(-Math.abs(ductingDb - lineOfSightDb) / 2.5));
    // L_bda (eq. 62) and L_bam (eq. 63).
    const diffractedDb = lineOfSightDb + diffractionDb;
    const hiddenDb = between(Math.min(ductedDb, diffractedDb), diffractedDb, shortPathWeight(pathKm));
    const basicDb = combinedLossDb(troposcatterDb, between(hiddenDb, inSightDb, inSightWeight));
    return { basicDb, lineOfSightDb, diffractionDb, troposcatterDb, ductingDb };
  }

  return {
    arrivalElevationRad: horizons.elevationsMrad[0] / 1000,
    hidden: obstruction.excessSlope > 0,
    lossesAt,
  };
}

const between = (fromDb: number, toDb: number, weight: number): number => fromDb + (toDb - fromDb) * weight;
