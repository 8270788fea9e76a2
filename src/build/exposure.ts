// Where a drone may do harm, whatever the airspace. Checks use it for the air beyond the range.
import { leastRoot } from '../base/root.js';
import { pairs } from '../base/sorted.js';
import { clamp, linearFromDb, RAD_PER_DEG } from '../base/units.js';
import type { Exposure, ExposureCone, Prism } from '../fence/geofence.js';
import { SEMI_MAJOR_AXIS_M } from '../geo/ellipsoid.js';
import { type Direction, ZENITH } from '../geo/frame.js';
import { EVERYWHERE } from '../radio/density.js';
import { gainBounds } from '../radio/gain.js';
import { columnReachM } from '../radio/near-field.js';
import type { Pointing } from '../radio/pointing.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import { Field, Fields } from '../zone/field.js';
import { singleLevelMwPerMhz } from '../zone/level-set.js';
import type { Airspace, Model } from '../zone/model.js';
import { azimuthCutsRad } from '../zone/sampling.js';
import type { Shape, Zone } from '../zone/zone.js';

/** Each cone reaches this many times as far as the next wider one: 3 dB in free space. */
const CONE_RATIO = Math.SQRT2;
/** Cones are told apart down to this reach. Checks use the short ones for air just under the ground. */
const SHORTEST_REACH_M = 10;
/** Farther than any height that a check takes. */
const MAX_REACH_M = 2e7;
/** Angles from the axis are rounded up to this, which also covers the error of a predicted track. */
const ANGLE_STEP_DEG = 0.05;
/** A zone that the range cut off is followed in cells this tall. */
const CELL_RAD = 0.25 * RAD_PER_DEG;
/** Such a zone goes on to at least this multiple of the range, even if its shape was not solved that far. */
const MIN_CONTINUATION = 1.1;

/** Refraction is followed this far, and hidden drones down to this elevation. */
const MAX_BENT_M = 600_000;
const LOWEST_RAD = -3 * RAD_PER_DEG;

/** An upper bound on the reach over every direction that is at least some angle from the axis. */
type ReachFrom = (angleDeg: number) => number;

function lowestElevationDeg(pointing: Pointing): number {
  if (pointing.type === 'tracking') return pointing.minElevationDeg;
  const directions = pointing.type === 'fixed' ? [pointing.direction] : pointing.tracks.flat();
  return Math.min(...directions.map(({ elevationDeg }) => elevationDeg));
}

/** The axis is turned to the zenith, so that an angle from it is an elevation, and every azimuth is alike. */
function singleReach(model: Model, minElevationDeg: number | undefined): ReachFrom {
  const pointing: Pointing =
    minElevationDeg === undefined
      ? { type: 'fixed', direction: ZENITH }
      : { type: 'tracking', minElevationDeg };
  const { pattern, paths } = new Fields(model).single;
  const { propagation, emissionDbmPerMhz } = model;
  const level = singleLevelMwPerMhz(model);
  const reachAtM = (gainDbi: number): number => {
    const atM = (distanceM: number): number =>
      rangeAtPathGainM(
        propagation,
        level / linearFromDb(emissionDbmPerMhz + gainDbi + paths.greatestDb(distanceM)),
      );
    return atM(atM(Infinity));
  };
  const gain = gainBounds({ ...model, pattern, pointing })(0, 0);
  const columnM = Math.min(pattern.farFieldM ?? 0, reachAtM(pattern.peakGainDbi));
  return (angleDeg) => {
    const topRad = (90 - angleDeg) * RAD_PER_DEG;
    const reachM = reachAtM(gain.greatestDbi(-Math.PI / 2, topRad));
    // Refraction lifts a drone toward the beam, by less than half of the tilt of its vertical.
    const liftedM = propagation.p452
      ? reachAtM(
          gain.greatestDbi(
            -Math.PI / 2,
            Math.min(Math.PI / 2, topRad + Math.min(reachM, MAX_BENT_M) / 2 / SEMI_MAJOR_AXIS_M),
          ),
        )
      : reachM;
    return Math.max(liftedM, columnReachM(pattern, columnM, gain.offAxisRad(-Math.PI / 2, topRad)));
  };
}

/** How far the shapes of some zones go on past the range. */
function continuedReach(shapes: Shape[], axis: Direction, rangeM: number): ReachFrom {
  const reachesM = new Float64Array(Math.round(180 / ANGLE_STEP_DEG) + 1);
  const [axisAzimuthRad, axisRad] = [axis.azimuthDeg * RAD_PER_DEG, axis.elevationDeg * RAD_PER_DEG];
  const axisSin = Math.sin(axisRad);
  for (const shape of shapes) {
    for (const sidesRad of pairs(shape.azimuthsRad)) {
      // The law of cosines, on the side of the wedge that is farther from the axis.
      const level = Math.cos(axisRad) * Math.min(...sidesRad.map((rad) => Math.cos(rad - axisAzimuthRad)));
      const cosAt = (rad: number): number => level * Math.cos(rad) + axisSin * Math.sin(rad);
      for (const region of shape.regions(...sidesRad)) {
        const search = (fromRad: number, toRad: number): void => {
          const shapeM = region.reachM(fromRad, toRad);
          if (shapeM < rangeM) return;
          const reachM = Math.max(shapeM, MIN_CONTINUATION * rangeM);
          const middleRad = (fromRad + toRad) / 2;
          const cos = clamp(Math.min(cosAt(fromRad), cosAt(middleRad), cosAt(toRad)), -1, 1);
          let step = Math.floor(Math.acos(cos) / RAD_PER_DEG / ANGLE_STEP_DEG);
          if (toRad - fromRad <= CELL_RAD) {
            for (; step >= 0 && reachesM[step] < reachM; step--) reachesM[step] = reachM;
          } else if (reachesM[step] < reachM || toRad - fromRad > Math.PI / 16) {
            search(fromRad, middleRad);
            search(middleRad, toRad);
          }
        };
        search(region.fromElevationRad, region.toElevationRad);
      }
    }
  }
  return (angleDeg) => reachesM[Math.floor(angleDeg / ANGLE_STEP_DEG)];
}

/**
 * Where a drone behind the hills may pass its limit past the range. Its signal arrives from the horizon, which may be
 * nearer to the beam than the drone is.
 */
function hiddenShape(model: Model): Shape {
  const { pattern, paths } = new Fields(model).single;
  const field = new Field(model, pattern, paths, true);
  const level = singleLevelMwPerMhz(model);
  return {
    azimuthsRad: azimuthCutsRad(model),
    regions(fromRad, toRad) {
      const { reachM } = field.between(fromRad, toRad);
      return [
        {
          ...EVERYWHERE,
          fromElevationRad: LOWEST_RAD,
          reachM: (lowRad, highRad) => reachM(lowRad, highRad, level),
        },
      ];
    },
  };
}

/** From the narrowest and longest cone to one that holds every direction. */
function conesOf(reachFrom: ReachFrom, rangeM: number): ExposureCone[] {
  const cones: ExposureCone[] = [];
  for (let angleDeg = 0; angleDeg < 180; ) {
    const reachM = Math.min(MAX_REACH_M, reachFrom(angleDeg));
    // The range itself is one of the steps, so no cone goes beyond it needlessly.
    const nextM =
      rangeM * CONE_RATIO ** (Math.ceil(Math.log(reachM / rangeM) / Math.log(CONE_RATIO) - 1e-9) - 1);
    const isLast = reachM <= SHORTEST_REACH_M || reachFrom(180) > nextM;
    angleDeg = isLast
      ? 180
      : leastRoot((deg) => reachFrom(deg) / nextM - 1, angleDeg, 180, ANGLE_STEP_DEG / 4);
    const halfAngleDeg = Math.min(180, Math.ceil(100 * (angleDeg + ANGLE_STEP_DEG)) / 100);
    cones.push({
      halfAngleDeg,
      rangeM: reachM <= rangeM ? Math.min(rangeM, Math.ceil(reachM)) : Math.ceil(reachM),
    });
  }
  return cones;
}

/** Whether the range may have cut off the zone in some prisms, which lie within `reachM` over the ground. */
export function reachesRange(prisms: Prism[], reachM: number, { frame, rangeM }: Airspace): boolean {
  const antennaM = frame.origin.heightEllipsoidM;
  return prisms.some(({ lowerEllipsoidM, upperEllipsoidM }) => {
    const verticalM = Math.max(upperEllipsoidM - antennaM, antennaM - lowerEllipsoidM);
    // A length over the ground grows with the height at which it is flown.
    return Math.hypot(reachM * (1 + verticalM / SEMI_MAJOR_AXIS_M), verticalM) >= 0.99 * rangeM;
  });
}

/**
 * Cones that hold all air, at any range and height, where one drone passes its limit, and the air into which a
 * zone would go on if the range had not cut it off.
 *
 * @param standing A pointing that is protected besides the model's own.
 * @param cutOff The zones whose fences reach the range.
 */
export function exposureOf(
  model: Model | undefined,
  { standing, cutOff, rangeM }: { standing?: Pointing; cutOff: Zone[]; rangeM: number },
): Exposure {
  const pointings = [model?.pointing, standing].flatMap((pointing) => pointing ?? []);
  const boresight = model?.pointing.type === 'fixed' ? model.pointing.direction : undefined;
  const axis = boresight ?? ZENITH;
  // Without a limit on one drone, nothing shows any part of the range to be harmless.
  const single =
    model?.protection.singleDbmPerMhz === undefined
      ? () => rangeM
      : singleReach(model, boresight ? undefined : Math.min(...pointings.map(lowestElevationDeg)));
  const continued =
    cutOff.length > 0
      ? continuedReach(
          cutOff.map(({ shape }) => shape),
          axis,
          rangeM,
        )
      : () => 0;
  const hidden =
    model?.propagation.p452 && model.airspace.terrain
      ? continuedReach([hiddenShape(model)], axis, rangeM)
      : () => 0;
  return {
    axis,
    cones: conesOf((angleDeg) => Math.max(single(angleDeg), continued(angleDeg), hidden(angleDeg)), rangeM),
  };
}
