import { type Built, buildScenario } from '../../../src/build/build.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { drawGeofence } from '../../../src/formats/drawing/draw.js';
import type { Drawing } from '../../../src/formats/drawing/types.js';
import type { Written } from '../../../src/formats/format.js';
import type { FormatOptions } from '../../../src/formats/options.js';
import { writeFormat } from '../../../src/formats/table.js';
import type { Bounds } from '../../../src/geo/bounds.js';
import { readMission } from '../../../src/input/mission/table.js';
import { readOrbits } from '../../../src/input/orbits/read.js';
import { NO_RESOURCES } from '../../../src/input/resources.js';
import { type CheckOptions, checkMission } from '../../../src/mission/check.js';
import { drawnMission } from '../../../src/mission/drawn.js';
import { extentOf } from '../../../src/mission/extent.js';
import type { FlightSettings, Mission } from '../../../src/mission/mission.js';
import type { MissionCheck } from '../../../src/mission/result.js';
import { heightsAglM, profileOf, type RouteProfile } from '../mission/profile.js';

let built: Built | undefined;

async function solve(scenario: unknown): Promise<Geofence> {
  built = await buildScenario(scenario, NO_RESOURCES);
  return built.geofence;
}

/** Draws what was solved last. It is a step of its own so that the fence need not wait for it. */
const draw = (_: undefined): Drawing | undefined => built && drawGeofence(built.geofence, built.zones);

export type MissionSource = File | Parameters<typeof drawnMission>[0];

async function read({
  source,
  settings,
}: {
  source: MissionSource;
  settings: FlightSettings;
}): Promise<{ mission: Mission; extent?: Bounds }> {
  const mission =
    source instanceof File
      ? await readMission(new Uint8Array(await source.arrayBuffer()), source.name, settings)
      : drawnMission(source, settings);
  return { mission, extent: extentOf(mission) };
}

export interface CheckedRoute {
  check: MissionCheck;
  profile?: RouteProfile;
  /** For each leg that is flown above the ground, the heights of its path. */
  heightsAglM: (number[] | undefined)[];
}

function check({
  mission,
  geofences,
  options,
}: {
  mission: Mission;
  geofences: Geofence[];
  options: CheckOptions;
}): CheckedRoute {
  const result = checkMission(mission, geofences, options);
  return {
    check: result,
    profile: profileOf(mission, result, geofences),
    heightsAglM: result.legs.map((leg, at) => heightsAglM(mission.legs[at], leg)),
  };
}

const write = ({
  format,
  geofences,
  options,
}: {
  format: string;
  geofences: Geofence[];
  options: FormatOptions;
}): Promise<Written> => writeFormat(format, geofences, options);

const satellites = async (elements: string): Promise<{ name: string; catalogueNumber: number }[]> =>
  (await readOrbits(new TextEncoder().encode(elements))).map(({ name, catalogueNumber }) => ({
    name,
    catalogueNumber,
  }));

/** What the page may ask of its worker. */
export const TASKS = { solve, draw, read, check, write, satellites };
