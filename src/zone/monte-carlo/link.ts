import { linearFromDb, RAD_PER_DEG } from '../../base/units.js';
import { type Geodetic, meridianRadiusM, unwrapLonDeg } from '../../geo/ellipsoid.js';
import type { Direction, Spherical } from '../../geo/frame.js';
import { cellAt, middleGroundM } from '../../geo/terrain.js';
import { climateOf } from '../../radio/p452/climate.js';
import { p452Path } from '../../radio/p452/loss.js';
import type { PathProfile } from '../../radio/p452/profile.js';
import { type P452Settings, pathGain } from '../../radio/propagation.js';
import type { Airspace, Model } from '../model.js';

/** A position in the airspace, both on WGS 84 and as the antenna sees it. */
export interface DronePosition extends Geodetic, Spherical {
  heightAglM: number;
}

/** The radio path from one drone to the antenna. */
export interface Link {
  /** Where the signal comes from: the drone or, when that is hidden, the horizon in front of it. */
  arrival: Direction;
  /** As a ratio, at the loss that is undercut for this share of the time. */
  pathGainAt(percentOfTime: number): number;
}

const SMOOTH_EARTH_STEPS = 48;
const MIN_STEPS = 4;
/** P.452 needs each antenna above its ground, and a path of some length. */
const MIN_CLEARANCE_M = 0.1;
const MIN_DISTANCE_M = 0.1;
/** P.452's scatter and ducting take the distance on the ground for the path's length, which a steep path is not. */
const STEEP_DEG = 45;

/** The ground from the antenna to a drone, at every cell, lowered by the relief. Cells without a height are left out. */
function profileMaker(airspace: Airspace): (drone: DronePosition) => PathProfile {
  const { frame, terrain, groundEllipsoidM, reliefM } = airspace;
  const { origin } = frame;
  const radiusM = meridianRadiusM(origin.latDeg);
  const cellM = terrain && ((terrain.northDeg - terrain.southDeg) / terrain.rows) * RAD_PER_DEG * radiusM;
  const footM = Math.min(groundEllipsoidM - reliefM, origin.heightEllipsoidM - MIN_CLEARANCE_M);
  return (drone) => {
    const elevationRad = drone.elevationDeg * RAD_PER_DEG;
    const [outM, upM] = [drone.rangeM * Math.cos(elevationRad), drone.rangeM * Math.sin(elevationRad)];
    const distanceM = Math.max(MIN_DISTANCE_M, radiusM * Math.atan2(outM, radiusM + upM));
    const steps = cellM ? Math.max(MIN_STEPS, Math.ceil(distanceM / cellM)) : SMOOTH_EARTH_STEPS;
    const endM = Math.min(
      drone.heightEllipsoidM - drone.heightAglM - reliefM,
      drone.heightEllipsoidM - MIN_CLEARANCE_M,
    );
    // A parabola through both ends and the middle follows the geodesic to well within a cell.
    const middle = terrain ? frame.geodeticFromSpherical({ ...drone, rangeM: drone.rangeM / 2 }) : origin;
    const [lonAt, latAt] = [
      parabola(
        origin.lonDeg,
        unwrapLonDeg(middle.lonDeg, origin.lonDeg),
        unwrapLonDeg(drone.lonDeg, origin.lonDeg),
      ),
      parabola(origin.latDeg, middle.latDeg, drone.latDeg),
    ];
    const [distancesKm, groundAmslM] = [[0], [footM]];
    for (let step = 1; step < steps; step++) {
      const share = step / steps;
      const cell = terrain ? cellAt(terrain, lonAt(share), latAt(share)) : -1;
      if (terrain && (cell < 0 || terrain.isGap?.[cell])) continue;
      distancesKm.push((share * distanceM) / 1000);
      groundAmslM.push((terrain ? middleGroundM(terrain, cell) : groundEllipsoidM) - reliefM);
    }
    if (distancesKm.length === 1) {
      distancesKm.push(distanceM / 2000);
      groundAmslM.push(Math.min(footM, endM));
    }
    distancesKm.push(distanceM / 1000);
    groundAmslM.push(endM);
    // Only differences of height count inland, so ellipsoidal heights serve for heights above the sea.
    return {
      distancesKm,
      groundAmslM,
      firstAntennaAmslM: origin.heightEllipsoidM,
      secondAntennaAmslM: drone.heightEllipsoidM,
    };
  };
}

/** The parabola that takes these values at 0, ½ and 1. */
function parabola(start: number, middle: number, end: number): (share: number) => number {
  const bow = 4 * (middle - (start + end) / 2);
  return (share) => start + share * (end - start + bow * (1 - share));
}

function p452Linker(
  { airspace, propagation }: Model,
  settings: P452Settings,
): (drone: DronePosition) => Link {
  const { frequencyGhz, deltaN, n0, seaFraction, maxShieldingDb } = settings;
  const profileTo = profileMaker(airspace);
  return (drone) => {
    const profile = profileTo(drone);
    const landKm = (1 - seaFraction) * profile.distancesKm[profile.distancesKm.length - 1];
    const climate = climateOf({
      latDeg: (airspace.frame.origin.latDeg + drone.latDeg) / 2,
      deltaN,
      n0,
      seaFraction,
      longestLandKm: landKm,
      longestInlandKm: landKm,
    });
    // Of the two polarisations, this one is diffracted round the Earth with less loss.
    const path = p452Path({ profile, climate, frequencyGhz, polarisation: 'vertical' });
    const leastGain = pathGain(propagation, drone.rangeM) * linearFromDb(-maxShieldingDb);
    const isSteep = !path.hidden && Math.abs(drone.elevationDeg) > STEEP_DEG;
    return {
      arrival: { azimuthDeg: drone.azimuthDeg, elevationDeg: path.arrivalElevationRad / RAD_PER_DEG },
      pathGainAt(percentOfTime) {
        const { basicDb, lineOfSightDb } = path.lossesAt(percentOfTime);
        return Math.min(1, Math.max(leastGain, linearFromDb(-(isSteep ? lineOfSightDb : basicDb))));
      },
    };
  };
}

/** The path to any position, by itself. Under ITU-R P.452 it takes the whole method, and none of the solver's bounds. */
export function linker(model: Model): (drone: DronePosition) => Link {
  const { propagation } = model;
  if (propagation.p452) return p452Linker(model, propagation.p452);
  return (drone) => ({ arrival: drone, pathGainAt: () => pathGain(propagation, drone.rangeM) });
}
