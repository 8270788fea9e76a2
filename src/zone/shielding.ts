// The bound of radio/p452/bound.ts, applied to cells of the sky over the real ground.
import { dbFromLinear, FULL_TURN_RAD, RAD_PER_DEG } from '../base/units.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import type { WedgeGain } from '../radio/gain.js';
import { excessLossBound } from '../radio/p452/bound.js';
import { ANOMALOUS_RADIUS_KM, medianRadiusKm } from '../radio/p452/climate.js';
import { freeSpaceLossDb } from '../radio/p452/modes.js';
import { type P452Settings, pathGain } from '../radio/propagation.js';
import { type GroundSteps, groundWedges } from './ground-steps.js';
import type { Model } from './model.js';
import type { CellGain, Paths } from './paths.js';
import { Skyline, tolerance } from './skyline.js';

const FIRST_SHELL_M = 100;
/** Shells go on past the range, for the air that is unassessed there. Beyond this, ducts may undo any shielding. */
const LAST_SHELL_M = 600_000;
/** A horizon that may stand above a drone is tried in steps this tall, each with the loss that it would bring. */
const HORIZON_STEP_RAD = 2 * RAD_PER_DEG;
/** The least radius of curvature of WGS 84, and the highest ground. */
const MIN_RADIUS_M = 6_335_000;
const MAX_GROUND_M = 9000;

export function shellsOf(ratio: number): number[] {
  const shellsM = [0];
  for (let distanceM = FIRST_SHELL_M; distanceM < LAST_SHELL_M; distanceM *= ratio) shellsM.push(distanceM);
  return [...shellsM, Infinity];
}

/** Level ground in steps, since the Earth's bulge is all that shields there. */
function levelSteps(heightM: number): GroundSteps {
  const distancesM = shellsOf(1.1).slice(0, -1);
  const heightsM = new Float64Array(distancesM.length - 1).fill(heightM);
  return { distancesM, lowM: heightsM, highM: heightsM };
}

/** The skylines that a wedge meets. */
function skylinesOf({ airspace, pattern }: Model): (fromRad: number, toRad: number) => Skyline[] {
  const antennaHeightM = airspace.frame.origin.heightEllipsoidM - airspace.groundEllipsoidM;
  const site = { dishRadiusM: (pattern.diameterM ?? 0) / 2, reliefM: airspace.reliefM };
  if (!airspace.terrain) {
    const level = [new Skyline(levelSteps(-antennaHeightM), site)];
    return () => level;
  }
  const known = new Map<GroundSteps, Skyline>();
  return (fromRad, toRad) =>
    groundWedges(airspace, fromRad, Math.min(toRad, FULL_TURN_RAD)).map((steps) => {
      const skyline = known.get(steps) ?? new Skyline(steps, site);
      known.set(steps, skyline);
      return skyline;
    });
}

export function p452Paths(
  model: Model,
  settings: P452Settings,
  { shellRatio, ...options }: { percentOfTime: number; withoutDucts?: boolean; shellRatio: number },
): Paths {
  const { frame, rangeM, ceilingAglM } = model.airspace;
  const latDeg = Math.abs(frame.origin.latDeg) + LAST_SHELL_M / 2 / SEMI_MAJOR_AXIS_M / RAD_PER_DEG;
  const lossDb = excessLossBound(settings, { ...options, latDeg });
  const skylinesBetween = skylinesOf(model);
  // P.452 rounds the constant of free space down, and measures a path at sea level, where it is shorter.
  const antennaM = Math.abs(frame.origin.heightEllipsoidM);
  const highestM = antennaM + Math.min(rangeM, ceilingAglM + MAX_GROUND_M);
  const offsetDb =
    -dbFromLinear(pathGain(model.propagation, 1000)) -
    freeSpaceLossDb(settings.frequencyGhz, 1) +
    dbFromLinear((1 + antennaM / MIN_RADIUS_M) * (1 + highestM / MIN_RADIUS_M));
  /** How much higher a point stands on P.452's Earths than on the real one, for each metre of distance. */
  const bendOn = (radiusKm: number): number => (1 / MIN_RADIUS_M - 0.001 / radiusKm) / 2;
  const [medianBend, anomalousBend] = [bendOn(medianRadiusKm(settings.deltaN)), bendOn(ANOMALOUS_RADIUS_KM)];

  const behind =
    (skyline: Skyline, gain: WedgeGain): CellGain =>
    ({ fromRad, toRad, nearM, farM }) => {
      const spanM = Math.min(farM, LAST_SHELL_M);
      // P.452 finds an elevation as if verticals were parallel, which steepens it by sin·cos·(height / radius).
      const leanRad = (antennaM / 2 + spanM * Math.sin(Math.max(-fromRad, toRad)) ** 2) / MIN_RADIUS_M;
      const topRad = Math.min(Math.PI / 2, toRad + leanRad + spanM * medianBend);
      const slope = Math.tan(toRad);
      const edge = skyline.edgeBefore(nearM);
      const paths = {
        nearKm: nearM / 1000,
        farKm: farM / 1000,
        endSlope: slope + tolerance(slope) + spanM * anomalousBend,
        edgeSlope: edge.slope,
        edgeKm: edge.distanceM / 1000,
        nearestAtKm: skyline.nearestAtKm,
      };
      const certainDb = lossDb(paths);

      // The signal of a hidden drone arrives from the horizon (§4.6). The higher that is, the more it shields.
      const horizonRad = Math.atan(skyline.greatestSlope(farM));
      let stepRad = HORIZON_STEP_RAD * Math.ceil(topRad / HORIZON_STEP_RAD);
      const lowRad = Math.max(-Math.PI / 2, fromRad - leanRad);
      let bestDb = gain.greatestDbi(lowRad, Math.max(topRad, Math.min(stepRad, horizonRad))) - certainDb;
      const aboveDbi = stepRad < horizonRad ? gain.greatestDbi(stepRad, horizonRad) : -Infinity;
      for (
        let leastDb = certainDb;
        stepRad < horizonRad && aboveDbi - leastDb > bestDb;
        stepRad += HORIZON_STEP_RAD
      ) {
        paths.edgeSlope = Math.tan(stepRad);
        paths.edgeKm = Math.min(skyline.nearestAtKm(paths.edgeSlope), 0.99 * paths.farKm);
        leastDb = Math.max(leastDb, lossDb(paths));
        bestDb = Math.max(
          bestDb,
          gain.greatestDbi(stepRad, Math.min(stepRad + HORIZON_STEP_RAD, horizonRad)) - leastDb,
        );
      }
      return bestDb + offsetDb;
    };

  return {
    shellsM: shellsOf(shellRatio),
    within(fromAzimuthRad, toAzimuthRad, gain) {
      const each = skylinesBetween(fromAzimuthRad, toAzimuthRad).map((skyline) => behind(skyline, gain));
      return (cell) => each.reduce((greatestDb, gainDb) => Math.max(greatestDb, gainDb(cell)), -Infinity);
    },
    greatestDb: (distanceM) =>
      offsetDb -
      lossDb({
        nearKm: 0,
        farKm: distanceM / 1000,
        endSlope: 0,
        edgeSlope: -Infinity,
        edgeKm: 0,
        nearestAtKm: () => 0,
      }),
  };
}
