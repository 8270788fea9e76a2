/** The reference scenarios' shadows by brute force, from the link budget and the reference μ. Nothing here comes from src. */
import { readFileSync } from 'node:fs';
import { travel } from './judges.js';

const RAD = Math.PI / 180;
const EARTH_M = 6_371_000;
const AZIMUTHS = 720;
const fixture = (path) =>
  JSON.parse(readFileSync(new URL(`../../fixtures/${path}.json`, import.meta.url), 'utf8'));
const linear = (db) => 10 ** (db / 10);

const results = fixture('scenario-results');
export const referenceIds = Object.keys(results);
export const referenceScenario = (id) => fixture(`scenarios/${id}`);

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

function reachFinder(id) {
  const { antenna, receiver, drones, propagation, protection } = referenceScenario(id);
  const { boresightDeg: aim, muMwPerMhzM3 } = results[id];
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

/** The area of the shadow below a height, and places just inside its edge. Each zone is star-shaped. */
export function trueShadow(id, flightCeilingM = Infinity) {
  const { station, airspace } = referenceScenario(id);
  const reachM = reachFinder(id);
  const antennaM = EARTH_M + station.antennaHeightM;
  const topM = EARTH_M + Math.min(flightCeilingM, airspace.ceilingAglM ?? 1e6);
  // A ray below -0.5° meets the ground long before one at the horizon ends.
  const elevations = [];
  for (let elevation = -0.5; elevation < 90; elevation += elevation < 3 ? 0.02 : 0.1)
    elevations.push(elevation);
  const distancesM = Array.from({ length: AZIMUTHS }, (_, step) => {
    let farthestM = 0;
    for (const elevation of elevations) {
      const [sin, cos] = [Math.sin(elevation * RAD), Math.cos(elevation * RAD)];
      const toCeilingM = Math.sqrt(topM ** 2 - (antennaM * cos) ** 2) - antennaM * sin;
      const limitM = Math.min(toCeilingM, airspace.rangeM);
      if (limitM * cos < farthestM) continue;
      const rangeM = Math.min(limitM, reachM(((step + 0.5) * 360) / AZIMUTHS, elevation));
      const [outM, upM] = [rangeM * cos, antennaM + rangeM * sin];
      if (Math.hypot(outM, upM) >= EARTH_M) farthestM = Math.max(farthestM, EARTH_M * Math.atan2(outM, upM));
    }
    return farthestM;
  });
  return {
    areaM2: distancesM.reduce((sum, distanceM) => sum + (Math.PI * distanceM ** 2) / AZIMUTHS, 0),
    edge: distancesM.map((distanceM, step) =>
      travel([station.lonDeg, station.latDeg], ((step + 0.5) * 360) / AZIMUTHS, 0.995 * distanceM),
    ),
  };
}
