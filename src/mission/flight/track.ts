import type { Deviation, DeviationCause, Leg, Speed, Waypoint } from '../flown.js';
import { between, type Height, heightChangeM } from '../height.js';
import { atHeight } from './deviations.js';
import type { Course } from './wide-turns.js';

/** Somewhere that the aircraft may be: within `radiusM` of a point. */
export interface Whereabouts extends Waypoint {
  radiusM: number;
  cause: DeviationCause;
}

/** Where one leg has left the aircraft. It is replaced, never changed, so a jump can come back to it. */
export interface Stop {
  /** What the file calls it. */
  label: string;
  /** The planned position, and then any others that an autopilot may choose. */
  whereabouts: [Whereabouts, ...Whereabouts[]];
  grounded: boolean;
  /** Where the last leg began, and how far before its end the file rounds the corner here. */
  corner?: { before: Waypoint; sizeM: number };
  /** Absent when it may be heading anywhere. */
  course?: Course;
}

/** Gives the height at which to fly the waypoint of some name. It is how a change to a mission is tried. */
export type HeightChange = (name: string, height: Height) => Height;

export const exactly = ({ place, height }: Waypoint): Whereabouts => ({
  place,
  height,
  radiusM: 0,
  cause: 'turn',
});

/** The legs flown so far, and the state that the next one starts from. */
export class Track {
  readonly legs: Leg[] = [];
  /** Undefined before a line's first point, and after something that could not be placed. */
  stop: Stop | undefined;
  speeds: Speed[] = ['default'];
  followsGround = false;
  optional = false;
  /** Goes before every name, in a file of several routes. */
  prefix = '';

  constructor(private readonly change?: HeightChange) {}

  /** Every waypoint that the file gives a height passes through here before it is flown to. */
  waypoint(label: string, point: Waypoint): Waypoint {
    return this.change ? atHeight(point, this.change(this.prefix + label, point.height)) : point;
  }

  add(leg: Pick<Leg, 'name' | 'kind' | 'points'> & Partial<Leg>): void {
    const { speeds, followsGround, optional, prefix } = this;
    const labels = leg.waypoints ?? (this.stop ? [this.stop.label] : []);
    this.legs.push({
      strays: [],
      speeds,
      followsGround,
      optional,
      laps: 1,
      holdS: [0, 0],
      ...leg,
      name: prefix + leg.name,
      waypoints: labels.map((label) => prefix + label),
    });
  }

  /** Waits at the end of the last leg. */
  hold(minS: number, maxS: number = minS): void {
    const leg = this.#lastLeg();
    if (leg) leg.holdS = [leg.holdS[0] + (this.optional ? 0 : minS), leg.holdS[1] + maxS];
  }

  /** Adds paths that the aircraft may take during the last leg, or after it. */
  mayTake(deviations: Deviation[]): void {
    const leg = this.#lastLeg();
    for (const deviation of deviations) leg?.strays.push(deviation);
  }

  #lastLeg(): Leg | undefined {
    if (this.legs.length === 0 && this.stop) {
      const [here] = this.stop.whereabouts;
      this.add({ name: `wait at ${this.stop.label}`, kind: 'take-off', points: [here, here] });
    }
    return this.legs.at(-1);
  }
}

/**
 * Every way from a stop to a target but the planned one.
 * With `heightCause`, the change of height may come anywhere along the way.
 */
export function deviationsFrom(stop: Stop, target: Whereabouts, heightCause?: DeviationCause): Deviation[] {
  return stop.whereabouts.flatMap((origin, index): Deviation[] => {
    const changeCause = heightChangeM(origin.height, target.height) === 0 ? undefined : heightCause;
    const cause =
      index > 0 || origin.radiusM > 0 ? origin.cause : target.radiusM > 0 ? target.cause : changeCause;
    if (!cause) return [];
    const anyHeight = changeCause && between(origin.height, target.height);
    const points = [origin, target].map((end) => atHeight(end, anyHeight ?? end.height));
    return [{ cause, points, sidewaysM: [origin.radiusM, target.radiusM] }];
  });
}
