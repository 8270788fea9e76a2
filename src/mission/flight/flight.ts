import type { LonLat } from '../../geo/ellipsoid.js';
import { circleAround, groundDistanceM } from '../geometry.js';
import { aboveLaunch, between, GROUND, type Height, levelsOf, lowest } from '../height.js';
import { type Airframe, type Deviation, type DeviationCause, isWinged, type Waypoint } from '../mission.js';
import { atHeight, bowedLeg, cutCorner, disc } from './deviations.js';
import { type ReturnSettings, returnPath } from './return-path.js';
import { deviationsFrom, exactly, type Stop, Track, type Whereabouts } from './track.js';

/** Places nearer than this are the same place. */
const SAME_POINT_M = 0.01;
/** The ground this near home is at home's elevation. */
const HOME_PAD_M = 5;
/** A winged aircraft is taken to gain at least a metre for each of these that it flies after launch. */
const CLIMB_OUT_RUN = 10;
const SLOWEST_RETURN_MPS = 2;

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
  readonly #airframe: Airframe | undefined;
  readonly #homeAmslM: number;
  #home: LonLat | undefined;

  constructor(airframe: Airframe | undefined, homeAmslM = 0) {
    super();
    this.#airframe = airframe;
    this.#homeAmslM = homeAmslM;
  }

  standAt(home: LonLat): void {
    this.#home = home;
    this.stop = {
      label: 'home',
      whereabouts: [exactly({ place: home, height: aboveLaunch(0) })],
      grounded: true,
    };
  }

  /** Begins in the air. */
  startAt(label: string, point: Waypoint): void {
    this.stop = { label, whereabouts: [exactly(point)], grounded: false };
  }

  /** Climbs to a height. PX4 then flies to the place that the command names, and ArduPilot does not. */
  takeOff(label: string, top: Waypoint, { vertical }: { vertical: boolean }): void {
    if (!this.stop) {
      this.goTo(label, top);
      return;
    }
    const [start] = this.stop.whereabouts;
    const overhead = atHeight(start, top.height);
    const strays = this.stop.grounded ? [] : deviationsFrom(this.stop, exactly(top), 'take-off');
    const whereabouts: Stop['whereabouts'] = [exactly(top)];
    let points = apart(start, top) ? [start, overhead, top] : [start, top];
    if (this.#airframe === 'fixed-wing' && !vertical) {
      const climbM = Math.max(
        ...levelsOf(top.height).map(
          (level) => level.heightM - (level.reference === 'AMSL' ? this.#homeAmslM : 0),
        ),
      );
      const radiusM = Math.max(groundDistanceM(start.place, top.place), CLIMB_OUT_RUN * climbM);
      points = [start, top];
      strays.push(disc('take-off', atHeight(start, between(start.height, top.height)), radiusM));
      whereabouts.push({ ...overhead, radiusM, cause: 'take-off' });
    } else if (apart(start, top)) {
      const anyHeight = atHeight(start, between(start.height, top.height));
      strays.push({ cause: 'take-off', points: [anyHeight, top], sidewaysM: [0, 0] });
      whereabouts.push({ ...exactly(overhead), cause: 'take-off' });
    }
    this.add({ name: label, kind: 'take-off', points, strays });
    this.stop = { label, whereabouts, grounded: false };
  }

  /** A take-off that no command describes: straight up, though the aircraft may set off before the top. */
  climbTo(height: Height): void {
    if (!this.stop?.grounded) return;
    const [start] = this.stop.whereabouts;
    this.takeOff('take-off', atHeight(start, height), { vertical: false });
    const early: Whereabouts = { ...start, height: between(start.height, height), cause: 'take-off' };
    this.stop = { ...this.stop, whereabouts: [...this.stop.whereabouts, early] };
  }

  goTo(label: string, target: Waypoint, { near, turnM = 0, spline, heightCause }: Arrival = {}): void {
    const justLaunched = this.stop?.grounded;
    this.climbTo(target.height);
    const from = this.stop;
    const arrival = { ...exactly(target), ...near };
    const origin = from?.whereabouts[0];
    const turn = origin && turnM > 0 ? { before: origin, sizeM: turnM } : undefined;
    this.stop = { label, whereabouts: [arrival], grounded: false, turn };
    if (!from || !origin) {
      const strays = near ? [disc(near.cause, target, near.radiusM)] : [];
      this.add({ name: label, kind: 'cruise', points: [target, target], strays });
      return;
    }
    if (justLaunched && !isWinged(this.#airframe) && !near && !apart(origin, target)) return;
    const strays = this.#deviationsTo(from, arrival, heightCause);
    if (spline) strays.push(...from.whereabouts.map((start) => bowedLeg(start, target, spline.spreadM)));
    this.add({ name: `${from.label} to ${label}`, kind: 'cruise', points: [origin, target], strays });
  }

  /** Circles the last waypoint, at any height of `height`. */
  circle(radiusM: number, height: Height, laps: number): void {
    if (!this.stop) return;
    const [centre] = this.stop.whereabouts;
    const { ring, gapM } = circleAround(centre.place, radiusM);
    const points = ring.map((place) => ({ place, height }));
    const strays: Deviation[] = [{ cause: 'loiter', points, sidewaysM: [gapM, gapM] }];
    this.add({ name: `circle at ${this.stop.label}`, kind: 'loiter', points, strays, laps });
  }

  /** A multirotor flies level and then straight down. A winged aircraft meets a slope somewhere on the way. */
  land(label: string, spot: Waypoint, { vertical }: { vertical: boolean }): void {
    const from = this.stop;
    const origin = from?.whereabouts[0] ?? spot;
    const atHome = this.#home && groundDistanceM(this.#home, spot.place) < HOME_PAD_M;
    const floor = atHome ? aboveLaunch(0) : GROUND;
    const level = atHeight(spot, origin.height);
    const ground = atHeight(spot, lowest(origin.height, floor));
    const glides = this.#airframe === 'fixed-wing' && !vertical;
    const strays = from ? this.#deviationsTo(from, exactly(level)) : [];
    if (from && apart(origin, spot) && this.#airframe !== 'multirotor') {
      // A landing's own height is the ground to one autopilot, and the end of the approach to another.
      const anyHeight = atHeight(spot, between(origin.height, spot.height, floor));
      for (const start of from.whereabouts) {
        strays.push({ cause: 'landing', points: [start, anyHeight], sidewaysM: [start.radiusM, 0] });
      }
    }
    const points = glides || !apart(origin, spot) ? [origin, ground] : [origin, level, ground];
    this.add({ name: from ? `${from.label} to ${label}` : label, kind: 'landing', points, strays });
    this.stop = { label, whereabouts: [exactly(atHeight(spot, floor))], grounded: true };
  }

  returnHome(label: string, settings: Omit<ReturnSettings, 'airframe'>): void {
    if (this.stop) {
      const path = returnPath(this.stop, { ...settings, airframe: this.#airframe });
      const speeds = [...this.speeds, 'default' as const];
      this.add({ name: `${this.stop.label} to ${label}`, kind: 'return', speeds, ...path });
    }
    // A fixed wing circles over home until it is told to land.
    if (this.#airframe === 'fixed-wing') this.hold(0, Infinity);
    this.standAt(settings.home);
  }

  /** A return that the file neither asks for nor rules out, flown at the last height. */
  mayReturnHome(home: LonLat): void {
    if (!this.stop) return;
    const [origin] = this.stop.whereabouts;
    const points = [origin, { place: home, height: origin.height }];
    this.hold(0, groundDistanceM(origin.place, home) / SLOWEST_RETURN_MPS);
    this.legs.at(-1)?.strays.push({ cause: 'finish', points, sidewaysM: [0, 0] });
  }

  #deviationsTo(from: Stop, target: Whereabouts, heightCause?: DeviationCause): Deviation[] {
    const strays = deviationsFrom(
      from,
      target,
      heightCause ?? (isWinged(this.#airframe) ? 'climb' : undefined),
    );
    if (from.turn) strays.push(cutCorner(from.turn.before, from.whereabouts[0], target, from.turn.sizeM));
    return strays;
  }
}
