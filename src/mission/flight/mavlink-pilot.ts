import { FULL_TURN_RAD } from '../../base/units.js';
import type { Gap, Waypoint } from '../flown.js';
import { between, GROUND, type Height, levelsOf, lowest, UNKNOWN_HEIGHT } from '../height.js';
import type { Aircraft } from './aircraft.js';
import { ANY_RETURN_HEIGHT } from './assumptions.js';
import { atHeight } from './deviations.js';
import { Flight } from './flight.js';
import { COMMAND, REFERENCE_OF_FRAME, STILL_COMMANDS, UNFIXED_COMMANDS } from './mavlink-commands.js';
import { type Item, isItem, labelOf, levelOf, lonLatOf, NAVIGATION, type Step } from './mavlink-item.js';
import { heldFrom, type ReturnSettings } from './return-path.js';
import { exactly, type HeightChange } from './track.js';

const MAX_RADIUS_M = 50_000;
const SLOWEST_CIRCLING_MPS = 2;
/** Allowed for setting a payload down. */
const PAYLOAD_S = 120;
const USE_WAYPOINTS = 'Remove the item, or replace it with waypoints.';

/** PX4 flies to the point that a take-off names and takes a height of 0 at its word; ArduPilot does neither. */
export type Firmware = 'px4' | 'ardupilot';

interface Vehicle {
  aircraft: Aircraft;
  firmware: Firmware | undefined;
  homeAmslM: number | undefined;
  statedLoiterRadiusM: number | undefined;
  back: ReturnSettings;
  hasLandingSequence: boolean;
  /** The span of the mission's heights, if they share a reference. */
  spreadM: number | undefined;
}

/** Flies MAVLink items one at a time, as PX4 or ArduPilot may. */
export class Pilot {
  readonly flight: Flight;
  /** Keyed, since a jump may pass the same step again. */
  readonly gaps = new Map<string, Gap>();
  readonly notes = new Set<string>();
  readonly #vehicle: Vehicle;

  constructor(vehicle: Vehicle, change?: HeightChange) {
    this.#vehicle = vehicle;
    this.flight = new Flight(vehicle.aircraft, change, vehicle.homeAmslM);
    this.flight.standAt(vehicle.back.home);
  }

  cannotFly({ place }: Pick<Step, 'place'>, reason: string, remedy = USE_WAYPOINTS): void {
    this.gaps.set(place + reason, { place, reason, remedy });
  }

  fly(step: Step): void {
    const { flight } = this;
    if (!isItem(step)) {
      this.cannotFly(step, step.reason, step.remedy);
      flight.hold(0, Infinity);
      flight.stop = undefined;
      return;
    }
    const { command, params } = step;
    if (NAVIGATION[command]) this.#navigate(step);
    else if (command === COMMAND.returnToLaunch)
      flight.returnHome(`home (return ${step.id})`, this.#returning(step.place));
    else if (command === COMMAND.changeSpeed) this.#changeSpeed(params);
    else if (command === COMMAND.conditionDelay) flight.hold(0, positive(params[0]));
    // A negative delay waits for a time of day.
    else if (command === COMMAND.navDelay)
      flight.hold(positive(params[0]), params[0] < 0 ? Infinity : positive(params[0]));
    else if (!STILL_COMMANDS.has(command)) {
      const name = UNFIXED_COMMANDS[command];
      this.cannotFly(
        step,
        name
          ? `Command ${command} (${name}) changes the flight in a way that the file does not fix.`
          : `Command ${command} is not known, and may move the aircraft.`,
      );
      flight.hold(0, Infinity);
    }
    if (!step.autoContinue) flight.hold(0, Infinity);
  }

  /** When the items run out in the air, ArduPlane returns home (`exit_mission_callback`). The others wait. */
  finish(): void {
    const { flight } = this;
    const { aircraft, firmware } = this.#vehicle;
    if (!flight.stop || flight.stop.grounded) return;
    if (aircraft.mayHaveWings && firmware !== 'px4') {
      const back = this.#returning('the end of the mission');
      if (firmware && aircraft.airframe) flight.returnHome('home (end of the mission)', back);
      else flight.mayReturnHome(back);
    } else if (aircraft.mayHaveWings) this.#noteOwnLoiterRadius();
    flight.waitForPilot();
  }

  #navigate(item: Item): void {
    const { flight } = this;
    const { aircraft, firmware } = this.#vehicle;
    const { command, params, frame } = item;
    const label = labelOf(item);
    const lands = NAVIGATION[command] === 'landing';
    if (!REFERENCE_OF_FRAME[frame] && !(lands && !params[4] && !params[5])) {
      this.fly({
        place: item.place,
        reason: `Frame ${frame} gives no position on the Earth.`,
        remedy: USE_WAYPOINTS,
      });
      return;
    }
    const here = flight.stop?.whereabouts[0];
    const takesOff = NAVIGATION[command] === 'take-off';
    const climbsInPlace = takesOff && firmware === 'ardupilot';
    const place = (climbsInPlace ? here?.place : undefined) ?? lonLatOf(item) ?? here?.place;
    // The position was lost at an earlier step, which is already reported.
    if (!place) return;
    const stated = levelOf(item);
    const mayKeepHeight = stated?.heightM === 0 && !lands && firmware !== 'px4';
    const kept = this.#presentHeight();
    const height =
      kept && stated && mayKeepHeight ? between(kept, stated) : (stated ?? kept ?? UNKNOWN_HEIGHT);
    const target = stated && !lands ? flight.waypoint(label, { place, height }) : { place, height };
    // Only ArduCopter is sure to follow the terrain between two waypoints.
    flight.followsGround =
      firmware === 'ardupilot' &&
      aircraft.airframe === 'multirotor' &&
      levelsOf(height).some(({ reference }) => reference === 'AGL');

    if (takesOff) {
      const kind = command === COMMAND.vtolTakeOff ? 'vertical' : params[0] > 0 ? 'pitched' : 'plain';
      flight.takeOff(label, target, kind);
    } else if (lands) {
      // ArduCopter flies level to a landing or, since its pull request 32634, to the landing's height.
      const viaHeight = firmware !== 'px4' && Boolean(stated?.heightM && lonLatOf(item));
      flight.land(label, target, { vertical: command === COMMAND.vtolLand, viaHeight });
    } else if (NAVIGATION[command] === 'loiter') this.#loiter(item, target);
    else if (command === COMMAND.placePayload) this.#placePayload(label, target);
    else {
      // The aircraft turns for the next waypoint once within the acceptance radius, or passes at the pass radius.
      const radiusM = this.#radiusM(item, Math.max(positive(params[1]), Math.abs(params[2] || 0)));
      flight.goTo(label, target, {
        near: radiusM > 0 ? { radiusM, cause: 'turn' } : undefined,
        spline: command === COMMAND.spline ? { spreadM: this.#vehicle.spreadM } : undefined,
      });
      // A winged aircraft does not wait at a waypoint.
      const holdS = positive(params[0]);
      flight.hold(aircraft.mayHaveWings ? 0 : holdS, holdS);
    }
  }

  #presentHeight(): Height | undefined {
    const { stop } = this.flight;
    return stop && between(...stop.whereabouts.map(({ height }) => height));
  }

  /** Before the same pull request, ArduCopter kept its height all through this item, whatever the item said. */
  #placePayload(label: string, target: Waypoint): void {
    const { flight } = this;
    const from = flight.stop;
    const present = this.#presentHeight();
    const toGround = (top: Waypoint): Waypoint => atHeight(top, lowest(top.height, GROUND));
    flight.goTo(label, target);
    const points = [target, toGround(target), target];
    flight.add({ name: `descent at ${label}`, kind: 'landing', points, holdS: [0, PAYLOAD_S] });
    if (!from || !present || !flight.stop || from.grounded || this.#vehicle.firmware === 'px4') return;
    // It keeps its height above the terrain if it knows the terrain, and else its altitude.
    const kept = atHeight(target, between(present, heldFrom(atHeight(from.whereabouts[0], present))));
    flight.mayTake(
      from.whereabouts.map((start) => ({
        cause: 'firmware',
        points: [start, kept, toGround(kept)],
        sidewaysM: [start.radiusM, 0],
      })),
    );
    flight.stop = { ...flight.stop, whereabouts: [exactly(target), { ...exactly(kept), cause: 'firmware' }] };
  }

  #loiter(item: Item, target: Waypoint): void {
    const { flight } = this;
    const { aircraft, statedLoiterRadiusM } = this.#vehicle;
    const { command, params } = item;
    const spirals = command === COMMAND.loiterToAltitude;
    const stated = Math.abs(params[spirals ? 1 : 2] || 0);
    const hovers = !aircraft.mayHaveWings && command !== COMMAND.loiterTurns;
    // ArduPilot writes ±1 for a direction alone.
    const known = stated > 1 ? this.#radiusM(item, stated) : hovers ? 0 : statedLoiterRadiusM;
    const radiusM = known ?? aircraft.loiterRadiusM;
    const before = this.#presentHeight() ?? target.height;
    flight.goTo(labelOf(item), target, {
      near: radiusM > 0 ? { radiusM, cause: 'loiter' } : undefined,
      heightCause: spirals ? 'climb' : undefined,
    });

    // One more lap joins the circle and finds the way out.
    const laps = 1 + (command === COMMAND.loiterTurns ? Math.abs(params[0] || 0) : 0);
    if (radiusM > 0) flight.circle(known, spirals ? between(before, target.height) : target.height, laps);
    if (known === undefined) {
      this.#noteOwnLoiterRadius();
      flight.hold(0, (laps * FULL_TURN_RAD * radiusM) / SLOWEST_CIRCLING_MPS);
    }
    if (command === COMMAND.loiterTime) flight.hold(positive(params[0]));
    if (command === COMMAND.loiterForever) flight.hold(0, Infinity);
  }

  /** Says what a return leaves open, and gives its settings. */
  #returning(place: string): ReturnSettings {
    const { back, aircraft, hasLandingSequence } = this.#vehicle;
    if (back.heightM === undefined) this.notes.add(ANY_RETURN_HEIGHT);
    if (aircraft.mayHaveWings) this.#noteOwnLoiterRadius();
    if (hasLandingSequence)
      this.cannotFly(
        { place },
        'A setting of the vehicle decides whether this return joins the landing sequence.',
      );
    return back;
  }

  /** Types 0 and 1 are airspeed and ground speed. A speed of -2 is the vehicle's own, and -1 no change. */
  #changeSpeed([type, speedMps]: number[]): void {
    if (type > 1) return;
    const { flight } = this;
    const { airframe, mayHaveWings } = this.#vehicle.aircraft;
    // A winged aircraft takes a ground speed only as a least speed.
    const atLeast = type === 1 && mayHaveWings && airframe !== undefined;
    if (speedMps > 0) flight.speeds = atLeast ? [speedMps, 'default'] : [speedMps];
    else if (speedMps === -2) flight.speeds = ['default'];
  }

  #noteOwnLoiterRadius(): void {
    const { aircraft, statedLoiterRadiusM } = this.#vehicle;
    if (statedLoiterRadiusM !== undefined) return;
    this.notes.add(
      `The vehicle's own loiter radius was taken to be at most ${aircraft.loiterRadiusM} m. Give --loiter-radius to check yours, or 0 if it hovers.`,
    );
  }

  #radiusM(item: Item, radiusM: number): number {
    if (radiusM <= MAX_RADIUS_M) return radiusM;
    this.cannotFly(item, `A radius of more than ${MAX_RADIUS_M / 1000} km is not followed.`);
    return 0;
  }
}

/** An unset parameter, which is NaN, counts as 0. */
const positive = (value: number): number => Math.max(0, value || 0);
