// The whole of P.452 at nodes of distance and height, for the integrals that totals need.
import { countBelow } from '../base/sorted.js';
import { dbFromLinear, linearFromDb, RAD_PER_DEG } from '../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import { geoidHeightM } from '../geo/geoid.js';
import { type Climate, climateOf, medianRadiusKm } from '../radio/p452/climate.js';
import { p452Path } from '../radio/p452/loss.js';
import { enhancementDb, freeSpaceLossDb } from '../radio/p452/modes.js';
import { type P452Settings, pathGain } from '../radio/propagation.js';
import type { AirspaceSection } from './airspace-section.js';
import type { Model } from './model.js';
import { shellsOf } from './shielding.js';
import type { GroundProfile } from './terrain-cut.js';

/** The path to one point of a section. */
export interface SampledPath {
  /** The elevation from which its signal arrives. */
  arrivalRad: number;
  isHidden: boolean;
  /** Its gain over l(r), for each share of time. The array is reused by the next call. */
  gains: Float64Array;
}

export type PathTable = (rangeM: number, sin: number, cos: number) => SampledPath;

/** A point takes the node next nearer and next higher, which is seldom the more shielded. Nodes are this far apart. */
const DISTANCE_RATIO = 1.04;
const TERRAIN_HEIGHT_RATIO = 1.4;
const LEVEL_HEIGHT_RATIO = 1.05;
const LOWEST_NODE_M = { terrain: 20, level: 2 };
/** P.452 needs an antenna above its ground. */
const MIN_CLEARANCE_M = 0.1;

/** The ground that may shield: lowered by the relief and, in a gap of the terrain, no higher than the sea. */
function obstaclesOf(
  { airspace }: Model,
  profile: GroundProfile | undefined,
): { distancesKm: Float64Array; groundAmslM: Float64Array; antennaAmslM: number } {
  const { frame, groundEllipsoidM, reliefM } = airspace;
  const { lonDeg, latDeg, heightEllipsoidM } = frame.origin;
  const antennaAmslM = heightEllipsoidM - geoidHeightM(lonDeg, latDeg);
  const footAmslM = antennaAmslM + groundEllipsoidM - heightEllipsoidM;
  const distancesKm = Float64Array.from(
    profile?.distancesM ?? shellsOf(1.02).slice(0, -1),
    (distanceM) => distanceM / 1000,
  );
  const groundAmslM = distancesKm.map((_, step) => {
    if (!profile) return footAmslM - reliefM;
    const amslM = antennaAmslM + profile.heightsM[step] - reliefM;
    return profile.isGap[step] ? Math.min(0, amslM - profile.uncertaintiesM[step]) : amslM;
  });
  groundAmslM[0] = Math.min(footAmslM - reliefM, antennaAmslM - MIN_CLEARANCE_M);
  return { distancesKm, groundAmslM, antennaAmslM };
}

function tableOver(
  model: Model,
  { section, profile }: AirspaceSection,
  { settings, percents, azimuthRad }: { settings: P452Settings; percents: number[]; azimuthRad: number },
): PathTable {
  const { frequencyGhz, seaFraction, maxShieldingDb } = settings;
  const { distancesKm, groundAmslM, antennaAmslM } = obstaclesOf(model, profile);
  const radiusKm = medianRadiusKm(settings.deltaN);
  const lowestM = LOWEST_NODE_M[profile ? 'terrain' : 'level'];
  const logRatio = Math.log(profile ? TERRAIN_HEIGHT_RATIO : LEVEL_HEIGHT_RATIO);
  const offsetDb = -dbFromLinear(pathGain(model.propagation, 1000)) - freeSpaceLossDb(frequencyGhz, 1);

  /** For each step of the profile, the node that serves it, and the horizon before it. */
  const nodeSteps = new Int32Array(distancesKm.length);
  const horizonsRad = new Float64Array(distancesKm.length).fill(-Infinity);
  for (let step = 1; step < distancesKm.length; step++) {
    const node = nodeSteps[step - 1];
    nodeSteps[step] = distancesKm[step] >= DISTANCE_RATIO * distancesKm[node] ? step : node;
    const slope =
      (groundAmslM[step] - antennaAmslM) / (1000 * distancesKm[step]) - distancesKm[step] / (2 * radiusKm);
    horizonsRad[step] = Math.max(horizonsRad[step - 1], Math.atan(slope));
  }

  const climates: Climate[] = [];
  const climateAt = (pathKm: number): Climate => {
    // One table serves every azimuth of level ground, so it takes the way to the equator, where ducts are commonest.
    const { latDeg } = model.airspace.frame.origin;
    const halfDeg = (500 * pathKm) / SEMI_MAJOR_AXIS_M / RAD_PER_DEG;
    const middleDeg = profile
      ? latDeg + halfDeg * Math.cos(azimuthRad)
      : Math.max(0, Math.abs(latDeg) - halfDeg);
    const landKm = (1 - seaFraction) * pathKm;
    return climateOf({ ...settings, latDeg: middleDeg, longestLandKm: landKm, longestInlandKm: landKm });
  };
  /** What a node's path loses beyond free space and its enhancement, for each share of time. */
  const lossesAt = (step: number, heightM: number): number[] => {
    const pathKm = distancesKm[step];
    const droneAmslM = groundAmslM[step] + heightM;
    climates[step] ??= climateAt(pathKm);
    const path = p452Path({
      profile: {
        distancesKm: distancesKm.subarray(0, step + 1),
        groundAmslM: groundAmslM.subarray(0, step + 1),
        firstAntennaAmslM: antennaAmslM,
        secondAntennaAmslM: droneAmslM,
      },
      climate: climates[step],
      frequencyGhz,
      // Of the two polarisations, this one is diffracted round the Earth with less loss.
      polarisation: 'vertical',
    });
    const freeDb = freeSpaceLossDb(frequencyGhz, Math.hypot(pathKm, (droneAmslM - antennaAmslM) / 1000));
    return percents.map(
      (percent) => path.lossesAt(percent).basicDb - freeDb - enhancementDb(percent, pathKm),
    );
  };

  const nodes = new Map<number, number[]>();
  const inSightDb = percents.map(() => 0);
  const farEnhancementsDb = percents.map((percent) => enhancementDb(percent, Infinity));
  const gains = new Float64Array(percents.length);
  return (rangeM, sin, cos) => {
    const distanceKm = section.distanceM(rangeM, sin, cos) / 1000;
    const step = Math.max(0, countBelow(distancesKm, distanceKm) - 1);
    const node = nodeSteps[step];
    let lossesDb = inSightDb;
    // Troposcatter takes the distance on the ground for a path's length, which that of a steep path is not.
    if (node >= 2 && Math.abs(sin) < cos) {
      const heightM = antennaAmslM + section.aboveAntennaM(rangeM, sin) - groundAmslM[node];
      const level = heightM > lowestM ? Math.ceil(Math.log(heightM / lowestM) / logRatio) : 0;
      const key = 1024 * node + level;
      lossesDb = nodes.get(key) ?? lossesAt(node, lowestM * Math.exp(level * logRatio));
      nodes.set(key, lossesDb);
    }
    const enhanced = 1 - Math.exp(-0.1 * distanceKm);
    for (let at = 0; at < gains.length; at++)
      gains[at] = linearFromDb(
        -Math.min(maxShieldingDb, lossesDb[at] + enhanced * farEnhancementsDb[at] - offsetDb),
      );
    const ownRad = Math.asin(sin) + (distanceKm / 2) * (1000 / section.radiusM - 1 / radiusKm);
    const horizonRad = horizonsRad[step];
    return {
      arrivalRad: Math.min(Math.PI / 2, Math.max(ownRad, horizonRad)),
      isHidden: horizonRad > ownRad,
      gains,
    };
  };
}

/** A table for each section, in order of azimuth. Sections share one where their ground is the same, or nearly. */
export function pathTables(
  model: Model,
  settings: P452Settings,
  percents: number[],
): (azimuthRad: number, section: AirspaceSection) => PathTable {
  let table: PathTable | undefined;
  let tableRad = 0;
  return (azimuthRad, section) => {
    if (table && (!section.profile || azimuthRad - tableRad < SAME_GROUND_RAD)) return table;
    tableRad = azimuthRad;
    table = tableOver(model, section, { settings, percents, azimuthRad });
    return table;
  };
}

const SAME_GROUND_RAD = 0.7 * RAD_PER_DEG;
