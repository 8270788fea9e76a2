import { type Built, buildScenario } from '../../../src/build/build.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { drawGeofence } from '../../../src/formats/drawing/draw.js';
import type { Drawing } from '../../../src/formats/drawing/types.js';
import { readMission } from '../../../src/input/mission/table.js';
import { NO_RESOURCES } from '../../../src/input/resources.js';
import { type CheckOptions, checkMission } from '../../../src/mission/check.js';
import type { FlightSettings, Mission } from '../../../src/mission/mission.js';
import type { MissionCheck } from '../../../src/mission/result.js';

let built: Built | undefined;

async function solve(scenario: unknown): Promise<Geofence> {
  built = await buildScenario(scenario, NO_RESOURCES);
  return built.geofence;
}

/** Draws what was solved last. It is a step of its own so that the fence need not wait for it. */
const draw = (_: undefined): Drawing | undefined => built && drawGeofence(built.geofence, built.zones);

const read = ({
  bytes,
  fileName,
  settings,
}: {
  bytes: Uint8Array;
  fileName: string;
  settings: FlightSettings;
}): Promise<Mission> => readMission(bytes, fileName, settings);

const check = ({
  mission,
  geofences,
  options,
}: {
  mission: Mission;
  geofences: Geofence[];
  options: CheckOptions;
}): MissionCheck => checkMission(mission, geofences, options);

/** What the page may ask of its worker. */
export const TASKS = { solve, draw, read, check };
