import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import type { Deviation, DeviationCause, Waypoint } from '../flown.js';
import { circleAround } from '../geometry.js';
import { aboveLaunch, between, GROUND, type Height, levelsOf, lowest } from '../height.js';
import type { Aircraft } from './aircraft.js';
import { atHeight, bowedLeg, cutCorner, disc } from './deviations.js';
import { type Home, type ReturnSettings, returnPath } from './return-path.js';
import { deviationsFrom, exactly, type HeightChange, type Stop, Track, type Whereabouts } from './track.js';
import { ALREADY_ON_COURSE, earlyTurnM, nextCourse, wideTurn } from './wide-turns.js';

const SAME_POINT_M = 0.01;
/** The ground this near home is at home's elevation. */
const HOME_PAD_M = 5;
/** A winged aircraft is taken to gain at least a metre for each of these that it flies after launch. */
const CLIMB_OUT_RUN = 10;
const SLOWEST_RETURN_MPS = 2;
/** An aircraft that a mission leaves in the air is taken to wait this long for its pilot. */
const WAIT_FOR_PILOT_S = 600;

export interface Arrival {
  /** The aircraft may join or leave the waypoint anywhere this near. */
  near?: { radiusM: number; cause: DeviationCause };
  /** The corner at the waypoint is rounded from this far off. */
  turnM?: number;
  /** The leg is a spline, on a route whose heights span this much. */
  spline?: { spreadM: number | undefined };
  /** The change of height may come anywhere along the leg. */
  heightCause?: DeviationCause;
}

const apart = (a: Waypoint, b: Waypoint): boolean => groundDistanceM(a.place, b.place) > SAME_POINT_M;

/** Turns the manoeuvres of a mission into legs. It knows how aircraft fly them, and nothing of files. */
export class Flight extends Track {
  readonly #aircraft: Aircraft;
  readonly #homeAmslM: number;
  #home: LonLat | undefined;

  constructor(aircraft: Aircraft, change: HeightChange | undefined, homeAmslM = 0) {
    super(change);
    this.#aircraft = aircraft;
    this.#homeAmslM = homeAmslM;
  }

  standAt({ lonLat, radiusM }: Home): void {
    this.#home = lonLat;
    const home: Whereabouts = { place: lonLat, height: aboveLaunch(0), radiusM, cause: 'home-position' };
    this.stop = { label: 'home', whereabouts: [home], grounded: true };
  }

  /** Begins in the air. */
  startAt(label: string, point: Waypoint): void {
    this.stop = { label, whereabouts: [exactly(point)], grounded: false, course: ALREADY_ON_COURSE };
  }

  /**
   * Climbs to a height. PX4 then flies to the point that the command names, and ArduPilot does not.
   * @param kind A `pitched` take-off names the angle of its climb, as only an aeroplane's does.
   */
  takeOff(label: string, top: Waypoint, kind: 'vertical' | 'pitched' | 'plain'): void {
    if (!this.stop) {
      this.goTo(label, top);
      return;
    }
    const { airframe, turnRadiusM } = this.#aircraft;
    const [start] = this.stop.whereabouts;
    const overhead = exactly(atHeight(start, top.height));
    const climbing = atHeight(start, between(start.height, top.height));
    const strays = this.stop.grounded ? [] : deviationsFrom(this.stop, exactly(top), 'take-off');
    const whereabouts: Stop['whereabouts'] = [exactly(top)];
    const mayRiseWithin = (radiusM: number, cause: DeviationCause): void => {
      strays.push(disc(cause, climbing, radiusM));
      whereabouts.push({ ...overhead, radiusM, cause });
    };
    const slopes = airframe === 'fixed-wing' && kind !== 'vertical';
    let climbOutM = 0;
    if (slopes || (!airframe && kind === 'pitched')) {
      const climbsM = levelsOf(top.height).map(
        ({ reference, heightM }) => heightM - (reference === 'AMSL' ? this.#homeAmslM : 0),
      );
      climbOutM = Math.max(groundDistanceM(start.place, top.place), CLIMB_OUT_RUN * Math.max(...climbsM));
      mayRiseWithin(climbOutM, 'take-off');
    } else if (apart(start, top)) {
      strays.push({ cause: 'take-off', points: [climbing, top], sidewaysM: [0, 0] });
      whereabouts.push({ ...overhead, cause: 'take-off' });
    }
    if (start.cause === 'home-position' && start.radiusM > 0)
      mayRiseWithin(climbOutM + start.radiusM, 'home-position');
    if (!airframe && turnRadiusM > 0) strays.push(disc('turn-radius', climbing, 2 * turnRadiusM));
    const points = apart(start, top) && !slopes ? [start, overhead, top] : [start, top];
    this.add({ name: label, kind: 'take-off', points, strays, waypoints: [label] });
    this.stop = { label, whereabouts, grounded: false };
  }

  /**
   * A take-off that no command describes: straight up, though the aircraft may set off before the top.
   * @param towards The waypoint that sets its height.
   */
  climbTo(height: Height, towards: string): void {
    if (!this.stop?.grounded) return;
    const [start] = this.stop.whereabouts;
    this.takeOff('take-off', atHeight(start, height), 'plain');
    this.legs[this.legs.length - 1].waypoints = [this.prefix + towards];
    const early = exactly(atHeight(start, between(start.height, height)));
    this.stop = { ...this.stop, whereabouts: [...this.stop.whereabouts, { ...early, cause: 'take-off' }] };
  }

  goTo(label: string, target: Waypoint, { near, turnM = 0, spline, heightCause }: Arrival = {}): void {
    const justLaunched = this.stop?.grounded;
    this.climbTo(target.height, label);
    const from = this.stop;
    const arrival = { ...exactly(target), ...near };
    this.stop = { label, whereabouts: [arrival], grounded: false };
    if (!from) {
      const strays = near ? [disc(near.cause, target, near.radiusM)] : [];
      this.add({ name: label, kind: 'cruise', points: [target, target], strays });
      return;
    }
    const [origin] = from.whereabouts;
    const moves = apart(origin, target);
    if (justLaunched && this.#aircraft.airframe !== 'fixed-wing' && !near && !moves) {
      // The take-off has reached it, and may have left the aircraft to one side.
      this.stop.whereabouts.push(...from.whereabouts.filter(({ radiusM }) => radiusM > 0));
      return;
    }
    this.stop.corner = moves ? { before: origin, sizeM: turnM } : undefined;
    // From anywhere else than the planned point, the aircraft arrives on another heading.
    if (this.#aircraft.turnRadiusM > 0 && from.whereabouts.length === 1)
      this.stop.course = moves ? nextCourse(from.course, origin.place, target.place) : from.course;
    const curves = spline ? from.whereabouts.map((start) => bowedLeg(start, target, spline.spreadM)) : [];
    this.add({
      name: `${from.label} to ${label}`,
      kind: 'cruise',
      points: [origin, target],
      strays: [...curves, ...this.#deviationsTo(from, arrival, heightCause)],
      waypoints: [from.label, label],
    });
  }

  /** The aircraft may have come here another way, or may leave on any heading. */
  forgetCourse(): void {
    this.stop &&= { ...this.stop, course: undefined };
  }

  /** Circles the last waypoint, at any height of `height`. Without a radius it may be anywhere within its own. */
  circle(radiusM: number | undefined, height: Height, laps: number): void {
    if (!this.stop) return;
    const { turnRadiusM, loiterRadiusM } = this.#aircraft;
    const [stop] = this.stop.whereabouts;
    const centre = atHeight(stop, height);
    const name = `circle at ${this.stop.label}`;
    const wide = turnRadiusM > (radiusM ?? 0) ? [disc('turn-radius', centre, 2 * turnRadiusM)] : [];
    if (radiusM === undefined) {
      const strays = [disc('loiter', centre, loiterRadiusM), ...wide];
      this.add({ name, kind: 'loiter', points: [stop, stop], strays });
    } else {
      const { ring, gapM } = circleAround(centre.place, radiusM);
      const points = ring.map((place) => ({ place, height }));
      const strays: Deviation[] = [{ cause: 'loiter', points, sidewaysM: [gapM, gapM] }, ...wide];
      this.add({ name, kind: 'loiter', points, strays, laps });
    }
    this.forgetCourse();
  }

  /**
   * A multirotor flies level and then straight down. A winged aircraft meets a slope somewhere on the way.
   * @param viaHeight Some firmware first flies to the landing's own height.
   */
  land(label: string, spot: Waypoint, { vertical = false, viaHeight = false } = {}): void {
    const from = this.stop;
    const origin = from?.whereabouts[0] ?? spot;
    const atHome = this.#home && groundDistanceM(this.#home, spot.place) < HOME_PAD_M;
    const floor = atHome ? aboveLaunch(0) : GROUND;
    const downFrom = (height: Height): Waypoint[] => [
      atHeight(spot, height),
      atHeight(spot, lowest(height, floor)),
    ];
    const strays: Deviation[] = [];
    const mayFly = (cause: DeviationCause, start: Whereabouts, rest: Waypoint[]): void =>
      void strays.push({ cause, points: [start, ...rest], sidewaysM: [start.radiusM, 0] });
    const { airframe, mayHaveWings, turnRadiusM } = this.#aircraft;
    // A landing's own height is the ground to one autopilot, and the end of the approach to another.
    const anyHeight = atHeight(spot, between(origin.height, spot.height, floor));
    for (const start of from?.whereabouts ?? []) {
      if (start !== origin) mayFly(start.cause, start, downFrom(start.height));
      if (viaHeight) mayFly('firmware', start, downFrom(spot.height));
      if (mayHaveWings && apart(start, spot)) mayFly('landing', start, [anyHeight]);
    }
    if (from)
      strays.push(
        ...this.#deviationsTo(
          from,
          exactly(mayHaveWings ? anyHeight : downFrom(origin.height)[0]),
          'landing',
        ),
      );
    const glides = airframe === 'fixed-wing' && !vertical;
    if (glides && !apart(origin, spot)) strays.push(disc('turn-radius', anyHeight, 2 * turnRadiusM));
    const [level, ground] = downFrom(origin.height);
    const points = glides || !apart(origin, spot) ? [origin, ground] : [origin, level, ground];
    this.add({ name: from ? `${from.label} to ${label}` : label, kind: 'landing', points, strays });
    this.stop = { label, whereabouts: [exactly(atHeight(spot, floor))], grounded: true };
  }

  returnHome(label: string, settings: ReturnSettings): void {
    if (this.stop) {
      const path = returnPath(this.stop, settings, this.#aircraft);
      const speeds = [...this.speeds, 'default' as const];
      this.add({ name: `${this.stop.label} to ${label}`, kind: 'return', speeds, ...path });
    }
    // A fixed wing circles over home until it is told to land.
    if (this.#aircraft.airframe === 'fixed-wing') this.hold(0, Infinity);
    this.standAt(settings.home);
  }

  /** A return that the file neither asks for nor rules out. */
  mayReturnHome(settings: ReturnSettings): void {
    if (!this.stop) return;
    const { points, strays } = returnPath(this.stop, settings, this.#aircraft);
    const planned: Deviation = { cause: 'finish', points, sidewaysM: [0, 0] };
    this.mayTake([planned, ...strays.map((way): Deviation => ({ ...way, cause: 'finish' }))]);
    this.hold(0, groundDistanceM(points[0].place, settings.home.lonLat) / SLOWEST_RETURN_MPS);
  }

  /** Hovers or circles where the mission has left it. */
  waitForPilot(): void {
    if (!this.stop || this.stop.grounded) return;
    const { mayHaveWings, loiterRadiusM, turnRadiusM } = this.#aircraft;
    for (const here of mayHaveWings ? this.stop.whereabouts : []) {
      this.mayTake([
        disc('loiter', here, here.radiusM + loiterRadiusM),
        disc('turn-radius', here, here.radiusM + 2 * turnRadiusM),
      ]);
    }
    this.hold(0, WAIT_FOR_PILOT_S);
  }

  #deviationsTo(from: Stop, target: Whereabouts, heightCause?: DeviationCause): Deviation[] {
    const { mayHaveWings, turnRadiusM } = this.#aircraft;
    const { corner, course, whereabouts } = from;
    const [origin] = whereabouts;
    const found = deviationsFrom(from, target, heightCause ?? (mayHaveWings ? 'climb' : undefined));
    if (corner?.sizeM) found.push(cutCorner(corner.before, origin, target, corner.sizeM));
    if (turnRadiusM === 0) return found;
    const earlyM = course && earlyTurnM(nextCourse(course, origin.place, target.place), turnRadiusM);
    if (corner && earlyM && apart(origin, target))
      found.push({ ...cutCorner(corner.before, origin, target, earlyM), cause: 'turn-radius' });
    for (const start of whereabouts) {
      const points = [start, target];
      const way: Deviation = { cause: 'turn-radius', points, sidewaysM: [start.radiusM, target.radiusM] };
      found.push(...wideTurn(course, way, turnRadiusM));
    }
    return found;
  }
}
