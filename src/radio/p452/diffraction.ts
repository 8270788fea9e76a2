import {
  type Ends,
  lengthKm,
  type Obstruction,
  obstructionOf,
  type PathProfile,
  p452WavelengthM,
} from './profile.js';

export interface Wave {
  frequencyGhz: number;
  polarisation: 'horizontal' | 'vertical';
}

/** The loss of an equivalent knife edge with parameter ν, on a path of this length (eq. 13 and 22). */
export function bullingtonLossDb(nu: number, pathKm: number): number {
  if (nu <= -0.78) return 0;
  const edgeDb = 6.9 + 20 * Math.log10(Math.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1);
  return edgeDb + (1 - Math.exp(-edgeDb / 6)) * (10 + 0.02 * pathKm);
}

const LAND = { permittivity: 22, conductivitySPerM: 0.003 };
const SEA = { permittivity: 80, conductivitySPerM: 5 };

/** A path over a smooth sphere. */
interface SmoothPath extends Wave {
  pathKm: number;
  heightsM: Ends;
  seaFraction: number;
}

/** The first term of the residue series, over one kind of surface (§4.2.2.1, eq. 30 to 37). */
function firstTermOverDb(
  { permittivity, conductivitySPerM }: typeof LAND,
  { frequencyGhz, polarisation, pathKm, heightsM }: SmoothPath,
  radiusKm: number,
): number {
  const lossy = ((18 * conductivitySPerM) / frequencyGhz) ** 2;
  const horizontal =
    0.036 / Math.cbrt(radiusKm * frequencyGhz) / Math.sqrt(Math.sqrt((permittivity - 1) ** 2 + lossy));
  const k = polarisation === 'horizontal' ? horizontal : horizontal * Math.sqrt(permittivity ** 2 + lossy);
  const beta = (1 + 1.6 * k ** 2 + 0.67 * k ** 4) / (1 + 4.5 * k ** 2 + 1.53 * k ** 4);
  const x = 21.88 * beta * Math.cbrt(frequencyGhz / radiusKm ** 2) * pathKm;
  const distanceTermDb =
    x >= 1.6 ? 11 + 10 * Math.log10(x) - 17.6 * x : -20 * Math.log10(x) - 5.6488 * x ** 1.425;
  const heightGainDb = (heightM: number): number => {
    const y = 0.9575 * beta ** 2 * Math.cbrt(frequencyGhz ** 2 / radiusKm) * heightM;
    const gainDb =
      y > 2 ? 17.6 * Math.sqrt(y - 1.1) - 5 * Math.log10(y - 1.1) - 8 : 20 * Math.log10(y + 0.1 * y ** 3);
    return Math.max(gainDb, 2 + 20 * Math.log10(k));
  };
  return -distanceTermDb - heightGainDb(heightsM[0]) - heightGainDb(heightsM[1]);
}

/** Eq. 29. */
function firstTermDb(path: SmoothPath, radiusKm: number): number {
  const overLandDb = firstTermOverDb(LAND, path, radiusKm);
  if (path.seaFraction === 0) return overLandDb;
  return overLandDb + path.seaFraction * (firstTermOverDb(SEA, path, radiusKm) - overLandDb);
}

/** L_dsph (§4.2.2, eq. 23 to 28). */
function sphereLossDb(path: SmoothPath, radiusKm: number): number {
  const { pathKm, heightsM } = path;
  const [firstM, secondM] = heightsM;
  const rootsSqrtM = Math.sqrt(firstM) + Math.sqrt(secondM);
  if (pathKm >= Math.sqrt(0.002 * radiusKm) * rootsSqrtM) return firstTermDb(path, radiusKm);

  // In sight, the loss follows the clearance at the point where the ray comes closest to the sphere.
  const c = (firstM - secondM) / (firstM + secondM);
  const m = (250 * pathKm ** 2) / (radiusKm * (firstM + secondM));
  const angleRad = Math.acos(1.5 * c * Math.sqrt((3 * m) / (m + 1) ** 3));
  const b = 2 * Math.sqrt((m + 1) / (3 * m)) * Math.cos((Math.PI + angleRad) / 3);
  const outKm = (pathKm * (1 + b)) / 2;
  const backKm = pathKm - outKm;
  const clearanceM =
    ((firstM - (500 * outKm ** 2) / radiusKm) * backKm + (secondM - (500 * backKm ** 2) / radiusKm) * outKm) /
    pathKm;
  const neededM = 17.456 * Math.sqrt((outKm * backKm * p452WavelengthM(path.frequencyGhz)) / pathKm);
  // With an antenna on the ground, rounding can put that point at an end, where no clearance is needed.
  if (!(clearanceM < neededM)) return 0;
  return (1 - clearanceM / neededM) * Math.max(0, firstTermDb(path, 500 * (pathKm / rootsSqrtM) ** 2));
}

export interface DiffractionInputs extends Wave {
  profile: PathProfile;
  /** Of the antennas, above the smooth surface. */
  heightsM: Ends;
  seaFraction: number;
}

/** L_d on an Earth of one radius (§4.2.3, eq. 38 to 40): the real ground's loss, and what a sphere adds to its own. */
export function deltaBullingtonDb(
  { profile, heightsM, seaFraction, frequencyGhz, polarisation }: DiffractionInputs,
  radiusKm: number,
  obstruction: Obstruction = obstructionOf(profile, radiusKm),
): number {
  const pathKm = lengthKm(profile);
  const lossDb = ({ edgeSqrtM }: Obstruction): number =>
    bullingtonLossDb(edgeSqrtM / Math.sqrt(p452WavelengthM(frequencyGhz)), pathKm);
  const sphereDb = sphereLossDb({ frequencyGhz, polarisation, pathKm, heightsM, seaFraction }, radiusKm);
  if (sphereDb <= 0) return lossDb(obstruction);
  const flat: PathProfile = {
    distancesKm: profile.distancesKm,
    groundAmslM: new Float64Array(profile.distancesKm.length),
    firstAntennaAmslM: heightsM[0],
    secondAntennaAmslM: heightsM[1],
  };
  return lossDb(obstruction) + Math.max(0, sphereDb - lossDb(obstructionOf(flat, radiusKm)));
}
