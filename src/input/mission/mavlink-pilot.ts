import { FULL_TURN_RAD } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { atHeight, disc } from '../../mission/flight/deviations.js';
import { type Arrival, Flight } from '../../mission/flight/flight.js';
import { between, GROUND, heightChangeM, lowest, UNKNOWN_HEIGHT } from '../../mission/height.js';
import { type FlightSettings, type Gap, isWinged, type Waypoint } from '../../mission/mission.js';
import { ANY_RETURN_HEIGHT } from './assumptions.js';
import { COMMAND, REFERENCE_OF_FRAME, STILL_COMMANDS, UNFIXED_COMMANDS } from './mavlink-commands.js';
import { type Item, isItem, levelOf, lonLatOf, NAVIGATION, type Step } from './mavlink-item.js';

/** Taken as the most that a vehicle's own loiter radius may be, when it is not given. */
const WIDEST_OWN_LOITER_M = 200;
const WIDEST_RADIUS_M = 50_000;
const SLOWEST_CIRCLING_MPS = 2;
/** Allowed for setting a payload down. */
const PAYLOAD_S = 120;

export interface Vehicle extends FlightSettings {
  home: LonLat;
  homeAmslM: number | undefined;
  /** PX4 flies to the place that a take-off names and takes a height of 0 at its word; ArduPilot does neither. */
  firmware: 'px4' | 'ardupilot' | undefined;
  rallyPoints: Waypoint[];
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

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
    this.flight = new Flight(vehicle.airframe, vehicle.homeAmslM);
    this.flight.standAt(vehicle.home);
  }

  cannotFly(step: Step, reason: string): void {
    this.gaps.set(step.place + reason, { place: step.place, reason });
  }

  fly(step: Step): void {
    const { flight } = this;
    if (!isItem(step)) {
      this.cannotFly(step, step.reason);
      flight.hold(0, Infinity);
      flight.stop = undefined;
      return;
    }
    const { command, params } = step;
    if (NAVIGATION[command]) this.#navigate(step);
    else if (command === COMMAND.returnToLaunch) this.#return(step);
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

  #navigate(item: Item): void {
    const { flight } = this;
    const { command, params, frame } = item;
    const label = `${NAVIGATION[command]} ${item.id}`;
    const lands = command === COMMAND.land || command === COMMAND.vtolLand;
    if (!REFERENCE_OF_FRAME[frame] && !(lands && !params[4] && !params[5])) {
      this.fly({ place: item.place, reason: `Frame ${frame} gives no position on the Earth.` });
      return;
    }
    const here = flight.stop?.whereabouts[0];
    const takesOff = command === COMMAND.takeOff || command === COMMAND.vtolTakeOff;
    const climbsInPlace = takesOff && this.#vehicle.firmware === 'ardupilot';
    const place = (climbsInPlace ? here?.place : undefined) ?? lonLatOf(item) ?? here?.place;
    // The position was lost at an earlier step, which is already reported.
    if (!place) return;
    const stated = levelOf(item);
    const mayKeepHeight = stated?.heightM === 0 && !lands && this.#vehicle.firmware !== 'px4';
    const height = here && stated && mayKeepHeight ? between(here.height, stated) : (stated ?? here?.height);
    const target = { place, height: height ?? UNKNOWN_HEIGHT };
    flight.followsGround = [height, here?.height].some(
      (end) => end && heightChangeM(end, GROUND) !== undefined,
    );

    if (takesOff) flight.takeOff(label, target, { vertical: command === COMMAND.vtolTakeOff });
    else if (lands) flight.land(label, target, { vertical: command === COMMAND.vtolLand });
    else if (NAVIGATION[command] === 'loiter') this.#loiter(item, label, target);
    else if (command === COMMAND.placePayload) {
      flight.goTo(label, target);
      const ground = atHeight(target, lowest(target.height, GROUND));
      flight.add({
        name: `descent at ${label}`,
        kind: 'landing',
        points: [target, ground, target],
        holdS: [0, PAYLOAD_S],
      });
    } else {
      // The aircraft turns for the next waypoint once within the acceptance radius, or passes at the pass radius.
      const radiusM = this.#radiusM(item, Math.max(positive(params[1]), Math.abs(params[2] || 0)));
      flight.goTo(label, target, {
        near: radiusM > 0 ? { radiusM, cause: 'turn' } : undefined,
        spline: command === COMMAND.spline ? { spreadM: this.#vehicle.spreadM } : undefined,
      });
      // A winged aircraft does not wait at a waypoint.
      const holdS = positive(params[0]);
      flight.hold(this.#vehicle.airframe === 'multirotor' ? holdS : 0, holdS);
    }
  }

  #loiter(item: Item, label: string, target: Waypoint): void {
    const { flight } = this;
    const { command, params } = item;
    const spirals = command === COMMAND.loiterToAltitude;
    const stated = Math.abs(params[spirals ? 1 : 2] || 0);
    const hovers = this.#vehicle.airframe === 'multirotor' && command !== COMMAND.loiterTurns;
    // ArduPilot writes ±1 for a direction alone.
    const known = stated > 1 ? this.#radiusM(item, stated) : hovers ? 0 : this.#vehicle.loiterRadiusM;
    const radiusM = known ?? this.#ownLoiterRadiusM();
    const before = flight.stop?.whereabouts[0].height ?? target.height;
    const arrival: Arrival = {
      near: radiusM > 0 ? { radiusM, cause: 'loiter' } : undefined,
      heightCause: spirals ? 'climb' : undefined,
    };
    flight.goTo(label, target, arrival);

    const height = spirals ? between(before, target.height) : target.height;
    // One more lap joins the circle and finds the way out.
    const laps = 1 + (command === COMMAND.loiterTurns ? Math.abs(params[0] || 0) : 0);
    if (known) flight.circle(known, height, laps);
    else if (radiusM > 0) {
      const strays = [disc('loiter', atHeight(target, height), radiusM)];
      flight.add({ name: `circle at ${label}`, kind: 'loiter', points: [target, target], strays });
      flight.hold(0, (laps * FULL_TURN_RAD * radiusM) / SLOWEST_CIRCLING_MPS);
    }
    if (command === COMMAND.loiterTime) flight.hold(positive(params[0]));
    if (command === COMMAND.loiterForever) flight.hold(0, Infinity);
  }

  #return(item: Item): void {
    const { home, returnHeightM, rallyPoints, airframe } = this.#vehicle;
    if (returnHeightM === undefined) this.notes.add(ANY_RETURN_HEIGHT);
    const loiterRadiusM = this.#vehicle.loiterRadiusM ?? (isWinged(airframe) ? this.#ownLoiterRadiusM() : 0);
    this.flight.returnHome(`home (return ${item.id})`, {
      home,
      heightM: returnHeightM,
      rallyPoints,
      loiterRadiusM,
    });
  }

  /** Types 0 and 1 are airspeed and ground speed. A speed of -2 is the vehicle's own, and -1 no change. */
  #changeSpeed([type, speedMps]: number[]): void {
    if (type > 1) return;
    const { flight } = this;
    // A winged aircraft takes a ground speed only as a least speed.
    const atLeast = type === 1 && isWinged(this.#vehicle.airframe);
    if (speedMps > 0) flight.speeds = atLeast ? [speedMps, 'default'] : [speedMps];
    else if (speedMps === -2) flight.speeds = ['default'];
  }

  #ownLoiterRadiusM(): number {
    this.notes.add(
      `The vehicle's own loiter radius was taken to be at most ${WIDEST_OWN_LOITER_M} m. Give --loiter-radius to check yours, or 0 if it hovers.`,
    );
    return WIDEST_OWN_LOITER_M;
  }

  #radiusM(item: Item, radiusM: number): number {
    if (radiusM <= WIDEST_RADIUS_M) return radiusM;
    this.cannotFly(item, `A radius of more than ${WIDEST_RADIUS_M / 1000} km is not followed.`);
    return 0;
  }
}

/** An unset parameter, which is NaN, counts as 0. */
const positive = (value: number): number => Math.max(0, value || 0);
