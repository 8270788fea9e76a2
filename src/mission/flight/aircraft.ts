import { GRAVITY_MPS2, RAD_PER_DEG } from '../../base/units.js';
import type { Airframe, FlightSettings } from '../flown.js';

/** What is taken of a vehicle whose own settings are not given. */
const MAX_LOITER_RADIUS_M = 200;
const MIN_TURN_RADIUS_M = 150;
const BANK_DEG = 30;
const TAILWIND_MPS = 8;

/** How a vehicle flies, with a cautious value for whatever neither its file nor its user states. */
export interface Aircraft {
  airframe: Airframe | undefined;
  mayHaveWings: boolean;
  /** 0 if it turns on the spot. */
  turnRadiusM: number;
  /** The most that its own loiter radius may be. */
  loiterRadiusM: number;
}

export const MULTIROTOR: Aircraft = {
  airframe: 'multirotor',
  mayHaveWings: false,
  turnRadiusM: 0,
  loiterRadiusM: 0,
};

/** A level turn has the radius v² / (g tan φ). It is widest over the ground with the wind behind. */
function cautiousTurnRadiusM(speedMps: number): number {
  const radiusM = (speedMps + TAILWIND_MPS) ** 2 / (GRAVITY_MPS2 * Math.tan(BANK_DEG * RAD_PER_DEG));
  return Math.max(MIN_TURN_RADIUS_M, Math.ceil(radiusM));
}

/** @param fastestMps The highest speed that the file names. */
export function aircraftOf(settings: FlightSettings, mayHaveWings: boolean, fastestMps = 0): Aircraft {
  const { airframe, turnRadiusM = mayHaveWings ? cautiousTurnRadiusM(fastestMps) : 0 } = settings;
  const { loiterRadiusM = Math.max(MAX_LOITER_RADIUS_M, turnRadiusM) } = settings;
  return { airframe, mayHaveWings, turnRadiusM, loiterRadiusM };
}

/** Says what `aircraftOf` took for granted. */
export function notesOnAircraft(aircraft: Aircraft, settings: FlightSettings): string[] {
  if (!aircraft.mayHaveWings) return [];
  return [
    !aircraft.airframe &&
      'The file does not say what flies it, so it was tried both with wings and without. Give --airframe.',
    settings.turnRadiusM === undefined &&
      `A winged aircraft was taken to turn with a radius of up to ${aircraft.turnRadiusM} m. Give --turn-radius to check yours.`,
  ].filter((note) => typeof note === 'string');
}
