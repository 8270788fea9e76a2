/** Shadows by brute force, from the link budget and the reference μ. Nothing here comes from src. */
import { referenceResults } from '../../support/samples.js';
import { travel } from './judges.js';

const RAD = Math.PI / 180;
const EARTH_M = 6_371_000;
/** Allows for the sphere, and for the few digits of the reference values. */
const INSIDE = 0.995;
const linear = (db) => 10 ** (db / 10);

function gainOffAxis(pattern, wavelengthM) {
  if (pattern.type === 'ula') {
    return (offDeg) => {
      const phase = Math.PI * pattern.spacingWavelengths * Math.sin(offDeg * RAD) + 1e-12;
      return Math.abs(Math.sin(pattern.elements * phase) / Math.sin(phase));
    };
  }
  // Radio Regulations, Appendix 8, for dishes under 100 wavelengths across.
  const size = pattern.diameterM / wavelengthM;
  const [peak, plateau] = [7.7 + 20 * Math.log10(size), 2 + 15 * Math.log10(size)];
  return (offDeg) => {
    if (offDeg < (20 / size) * Math.sqrt(peak - plateau)) return linear(peak - 0.0025 * (size * offDeg) ** 2);
    if (offDeg < 100 / size) return linear(plateau);
    return offDeg < 48 ? linear(52) / size / offDeg ** 2.5 : 10 / size;
  };
}

/** Any scenario but the reference ones must have a fixed dish, and only a limit on the single drone. */
function reachFinder({ id, antenna, receiver, drones, propagation, protection }) {
  const { azimuthDeg, elevationDeg } = antenna.pointing;
  const { boresightDeg: aim = { azimuth: azimuthDeg, elevation: elevationDeg }, muMwPerMhzM3 } =
    referenceResults[id] ?? {};
  const wavelengthM = 299.792458 / receiver.frequencyMhz;
  const gain = gainOffAxis(antenna.pattern, wavelengthM);
  const atOneMetre =
    linear(drones.emission.dbmPerMhz) * (propagation.exponent ? 1 : (wavelengthM / 4 / Math.PI) ** 2);
  const within = (value, [from, to]) => value >= from && value < to;
  const { sectors = [], perKm3, otherwisePerKm3 } = drones.density;
  return (azimuth, elevation) => {
    const cosOff =
      Math.sin(elevation * RAD) * Math.sin(aim.elevation * RAD) +
      Math.cos(elevation * RAD) * Math.cos(aim.elevation * RAD) * Math.cos((azimuth - aim.azimuth) * RAD);
    const tracking = antenna.pointing.type === 'tracking';
    const offDeg = tracking ? Math.max(0, aim.elevation - elevation) : Math.acos(Math.min(1, cosOff)) / RAD;
    const sector = sectors.find(
      (one) => within(azimuth, one.azimuthDeg) && within(elevation, one.elevationDeg),
    );
    const perM3 = (sector?.perKm3 ?? perKm3 ?? otherwisePerKm3) / 1e9;
    const limit = Math.min(
      (muMwPerMhzM3 ?? Infinity) / perM3,
      linear(protection.singleDbmPerMhz ?? Infinity),
    );
    return ((atOneMetre * gain(offDeg)) / limit) ** (1 / (propagation.exponent ?? 2));
  };
}

/**
 * The area of the shadow below a height, and the zone's points just inside its edge, with their heights above the
 * station's ground. Each zone is star-shaped.
 */
export function trueShadow(scenario, flightCeilingM = Infinity, azimuths = 360) {
  const { station, airspace } = scenario;
  const reachM = reachFinder(scenario);
  const antennaM = EARTH_M + station.antennaHeightM;
  const topM = EARTH_M + Math.min(flightCeilingM, airspace.ceilingAglM ?? 1e6);
  // A ray below -0.5° meets the ground long before one at the horizon ends.
  const rays = [];
  for (let elevation = -0.5; elevation < 90; elevation += elevation < 3 ? 0.02 : 0.1) {
    const [sin, cos] = [Math.sin(elevation * RAD), Math.cos(elevation * RAD)];
    const toCeilingM = Math.sqrt(topM ** 2 - (antennaM * cos) ** 2) - antennaM * sin;
    rays.push({ elevation, sin, cos, limitM: Math.min(toCeilingM, airspace.rangeM) });
  }
  const ends = Array.from({ length: azimuths }, (_, step) => {
    const end = { azimuth: ((step + 0.5) * 360) / azimuths, distanceM: 0, heightM: 0 };
    for (const { elevation, sin, cos, limitM } of rays) {
      if (limitM * cos < end.distanceM) continue;
      const rangeM = Math.min(limitM, reachM(end.azimuth, elevation));
      const distanceM = EARTH_M * Math.atan2(rangeM * cos, antennaM + rangeM * sin);
      const heightM = Math.hypot(INSIDE * rangeM * cos, antennaM + INSIDE * rangeM * sin) - EARTH_M;
      if (heightM >= 0 && distanceM > end.distanceM) Object.assign(end, { distanceM, heightM });
    }
    return end;
  });
  return {
    areaM2: ends.reduce((sum, { distanceM }) => sum + (Math.PI * distanceM ** 2) / azimuths, 0),
    edge: ends.map(({ azimuth, distanceM, heightM }) => [
      ...travel([station.lonDeg, station.latDeg], azimuth, INSIDE * distanceM),
      heightM,
    ]),
  };
}
