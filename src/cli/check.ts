import { type Command, Option } from 'commander';
import { MS_PER_HOUR } from '../base/units.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { MISSION_FORMATS, readMission } from '../input/mission/table.js';
import { readNumber } from '../input/text/number.js';
import { type CheckOptions, checkMission } from '../mission/check.js';
import { describeCheck } from '../mission/describe.js';
import { AIRFRAMES, type Airframe, type Mission } from '../mission/mission.js';
import type { Verdict } from '../mission/result.js';
import { readInputFile } from '../node/input-file.js';
import { loadGeofences } from '../node/load.js';
import { defineZonesFlag, readLatLon, readTimeMs, WHOLE_PASS_MS } from './arguments.js';
import { EXIT } from './exit-codes.js';

const EXIT_OF: Record<Verdict, number> = {
  clear: EXIT.done,
  enters: EXIT.entersZone,
  unassessed: EXIT.unassessed,
};
/** Passes are computed for this much of a flight that has no end in sight. The rest is unassessed. */
const LONGEST_FLIGHT_MS = 6 * MS_PER_HOUR;
/** How far ahead a scenario is solved in search of a clear start. */
const LONGEST_WAIT_MS = 4 * MS_PER_HOUR;

interface Flags {
  zones: string[];
  json?: boolean;
  homeElevation?: number;
  home?: LonLat;
  returnHeight?: number;
  loiterRadius?: number;
  turnRadius?: number;
  airframe?: Airframe;
  start?: number;
  speed?: number;
}

export function define(command: Command): void {
  const numeric = (flag: string, unit: string, help: string): Option =>
    new Option(`${flag} <${unit}>`, help).argParser((text) => readNumber(text, flag));
  const formats = Object.values(MISSION_FORMATS).map(
    ({ description, extensions }) => `  ${description} (${extensions.join(', ')})`,
  );
  defineZonesFlag(command)
    .usage('<mission> --zones <file...> [options]')
    .argument('<mission>', "a planner's mission, or a route")
    .option('--json', 'print the result as JSON')
    .addOption(numeric('--home-elevation', 'metres', 'of the take-off point, above mean sea level'))
    .option('--home <lat,lon>', 'the take-off point', (text) => readLatLon(text, '--home'))
    .addOption(numeric('--return-height', 'metres', "the vehicle's return height, above home"))
    .addOption(numeric('--loiter-radius', 'metres', "the vehicle's radius for a loiter that states none"))
    .addOption(numeric('--turn-radius', 'metres', "the vehicle's widest turn over the ground, wind included"))
    .addOption(new Option('--airframe <kind>', 'what flies the mission').choices(AIRFRAMES))
    .option('--start <time>', 'when the mission starts, such as 2026-02-25T08:00:00Z, or "now"', (text) =>
      readTimeMs(text, '--start'),
    )
    .addOption(numeric('--speed', 'm/s', 'with --start: the speed where the mission commands none'))
    .addHelpText('after', `\nMissions:\n${formats.join('\n')}`)
    .addHelpText(
      'after',
      '\nExit codes: 0 clear, 1 enters a zone, 2 bad input, 3 partly unassessed, 4 failed.',
    )
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const mission = await readMission(await readInputFile(path), path, {
    home: flags.home,
    returnHeightM: flags.returnHeight,
    loiterRadiusM: flags.loiterRadius,
    turnRadiusM: flags.turnRadius,
    airframe: flags.airframe,
  });
  const options = { homeAmslM: flags.homeElevation, startMs: flags.start, speedMps: flags.speed };
  const { geofences, zonesOf } = await loadGeofences(flags.zones, periodOf(mission, options));
  const check = checkMission(mission, geofences, options);
  const passes = geofences.find(
    ({ id, slices }) => slices && check.entries.some(({ zoneId }) => zoneId === id),
  );
  const lacksStart = !check.suggestions.some(({ kind }) => kind === 'start');
  // A scenario was solved only for the flight, so the first clear start may lie beyond its period.
  if (passes && lacksStart && flags.start !== undefined && (await zonesOf(passes))) {
    const longer = await loadGeofences(flags.zones, periodOf(mission, options, LONGEST_WAIT_MS));
    check.suggestions = checkMission(mission, longer.geofences, options).suggestions;
  }
  process.exitCode = EXIT_OF[check.verdict];
  process.stdout.write(flags.json ? `${JSON.stringify(check, null, 2)}\n` : describeCheck(check));
}

/** The time for which a scenario that follows passes must be solved. */
function periodOf(mission: Mission, options: CheckOptions, waitMs = 0): { from?: string; to?: string } {
  const { startMs } = options;
  if (startMs === undefined) return {};
  const latest = checkMission(mission, [], options).legs.at(-1)?.time?.latest;
  const endMs = Math.min(latest ? Date.parse(latest) : Infinity, startMs + LONGEST_FLIGHT_MS);
  return {
    from: new Date(startMs - WHOLE_PASS_MS).toISOString(),
    to: new Date(endMs + waitMs + WHOLE_PASS_MS).toISOString(),
  };
}
