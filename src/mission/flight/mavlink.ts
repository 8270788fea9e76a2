import { InputError } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Airframe, FlightSettings, Flown, Waypoint } from '../flown.js';
import { aircraftOf, notesOnAircraft } from './aircraft.js';
import { chooseHome, type StatedHome } from './assumptions.js';
import { heightSpreadM } from './deviations.js';
import { COMMAND } from './mavlink-commands.js';
import { isItem, labelOf, levelOf, lonLatOf, NAVIGATION, navigates, type Step } from './mavlink-item.js';
import { Jumps } from './mavlink-jumps.js';
import { type Firmware, Pilot } from './mavlink-pilot.js';
import type { HeightChange } from './track.js';

/** Faster than this, a speed in a file is a mistake, and says nothing of the turns. */
const MAX_SPEED_MPS = 150;

/** A list of commands for PX4 or ArduPilot. */
export interface MavlinkPlan extends StatedHome {
  kind: 'mavlink';
  steps: Step[];
  airframe?: Airframe;
  firmware?: Firmware;
  rallyPoints: Waypoint[];
  defaultSpeedsMps: number[];
  /** Some planners number the items from one less than their ids, so a jump may land one item later. */
  mayRenumber?: boolean;
}

/**
 * Every item is flown in the file's order, even one that only an operator's command would reach,
 * and each jump adds the way from where it is met to its target.
 */
export function flyMavlink(plan: MavlinkPlan, given: FlightSettings, change?: HeightChange): Flown {
  const { steps, defaultSpeedsMps, firmware, rallyPoints } = plan;
  const items = steps.filter(isItem);
  const moves = items.filter(navigates);
  const first: LonLat | undefined = moves.map(lonLatOf).find(Boolean) ?? given.home ?? plan.home;
  if (!first || (moves.length === 0 && items.length === steps.length)) throw noWaypoint();

  const { home, homeAmslM, notes } = chooseHome(given, plan, first);
  const hybrid = moves.some(({ command }) => command === COMMAND.vtolTakeOff || command === COMMAND.vtolLand);
  const settings = { ...given, airframe: given.airframe ?? plan.airframe ?? (hybrid ? 'vtol' : undefined) };
  const fastestMps = items
    .flatMap(({ command, params }) => (command === COMMAND.changeSpeed ? params[1] : []))
    .concat(defaultSpeedsMps)
    .reduce((maxMps, speedMps) => Math.max(maxMps, Math.min(MAX_SPEED_MPS, speedMps || 0)), 0);
  const aircraft = aircraftOf(settings, settings.airframe !== 'multirotor', fastestMps);
  const aloft = moves.filter(({ command }) => NAVIGATION[command] !== 'landing');
  const heights = aloft.flatMap((item) => {
    const level = levelOf(item);
    return level ? (change?.(labelOf(item), level) ?? level) : [];
  });
  const pilot = new Pilot(
    {
      aircraft,
      firmware,
      homeAmslM,
      statedLoiterRadiusM: settings.loiterRadiusM,
      back: { home, heightM: settings.returnHeightM, rallyPoints },
      hasLandingSequence: items.some(({ command }) => command === COMMAND.landStart),
      spreadM: heightSpreadM(heights),
    },
    change,
  );
  const loops = new Jumps(plan, pilot).flyAll();

  const { legs } = pilot.flight;
  const gaps = [...pilot.gaps.values()];
  if (legs.length === 0 && gaps.length === 0) throw noWaypoint();
  notes.push(...notesOnAircraft(aircraft, settings), ...pilot.notes);
  return { home: home.lonLat, homeAmslM, defaultSpeedsMps, legs, loops, gaps, notes };
}

const noWaypoint = (): InputError => new InputError({ reason: 'holds no waypoint to check' });
