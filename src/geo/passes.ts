import { RAD_PER_DEG } from '../base/units.js';
import type { Vector } from './ellipsoid.js';
import { type Direction, dot, type StationFrame, sphericalFromEnu } from './frame.js';
import { type Orbit, positionEcefM } from './orbit.js';

export interface TimeSpan {
  fromMs: number;
  toMs: number;
}

export interface TimedDirection extends Direction {
  timeMs: number;
}

/** More than escape speed at the surface. The Earth's turning adds to it. */
const FASTEST_M_PER_S = 12_000;
const EARTH_TURN_RAD_PER_S = 7.3e-5;
const SECOND_MS = 1000;

/** A satellite as one station sees it, without refraction. */
export class SkyPath {
  readonly #orbit: Orbit;
  readonly #frame: StationFrame;

  constructor(orbit: Orbit, frame: StationFrame) {
    this.#orbit = orbit;
    this.#frame = frame;
  }

  /**
   * The whole seconds, within a span, that hold every moment at which the satellite is at or above an elevation.
   * Each step is one in which it could not reach that elevation at any orbital speed, so no pass is missed.
   */
  passes({ fromMs, toMs }: TimeSpan, minElevationDeg: number): TimeSpan[] {
    const passes: TimeSpan[] = [];
    for (let timeMs = Math.floor(fromMs / SECOND_MS) * SECOND_MS; timeMs < toMs; ) {
      const { elevationDeg, rangeM } = sphericalFromEnu(this.#enuM(timeMs));
      const apartRad = Math.min(Math.PI / 2, Math.abs(elevationDeg - minElevationDeg) * RAD_PER_DEG);
      const safeSeconds = (rangeM * Math.sin(apartRad)) / (FASTEST_M_PER_S + EARTH_TURN_RAD_PER_S * rangeM);
      const nextMs = timeMs + Math.max(1, Math.floor(safeSeconds)) * SECOND_MS;
      const isUp =
        elevationDeg >= minElevationDeg || (safeSeconds < 1 && this.#peaksAbove(timeMs, minElevationDeg));
      const last = passes.at(-1);
      if (isUp && last?.toMs === timeMs) last.toMs = nextMs;
      else if (isUp) passes.push({ fromMs: timeMs, toMs: nextMs });
      timeMs = nextMs;
    }
    return passes;
  }

  /** Points of the path over a span, such that great circles between them keep within `toleranceDeg` of it. */
  track({ fromMs, toMs }: TimeSpan, toleranceDeg: number): TimedDirection[] {
    const count = Math.max(1, Math.ceil((toMs - fromMs) / Math.max(SECOND_MS, (toMs - fromMs) / 5000)));
    const timesMs = Array.from({ length: count + 1 }, (_, index) =>
      Math.round(fromMs + ((toMs - fromMs) * index) / count),
    );
    const units = timesMs.map((timeMs) => unit(this.#enuM(timeMs)));
    // Douglas and Peucker, on the sphere.
    const keep = (first: number, last: number): number[] => {
      let worst = { at: -1, offRad: toleranceDeg * RAD_PER_DEG };
      for (let at = first + 1; at < last; at++) {
        const offRad = angleFromArcRad(units[at], units[first], units[last]);
        if (offRad > worst.offRad) worst = { at, offRad };
      }
      // Beyond a quarter turn, the arc between two points may not be the one that was flown.
      if (worst.at < 0 && last > first + 1 && dot(units[first], units[last]) < 0)
        worst.at = (first + last) >> 1;
      return worst.at < 0 ? [last] : [...keep(first, worst.at), ...keep(worst.at, last)];
    };
    return [0, ...keep(0, count)].map((at) => this.directionAt(timesMs[at]));
  }

  directionAt(timeMs: number): TimedDirection {
    const { azimuthDeg, elevationDeg } = sphericalFromEnu(this.#enuM(timeMs));
    return { timeMs, azimuthDeg, elevationDeg };
  }

  #enuM(timeMs: number): Vector {
    return this.#frame.enuFromEcef(positionEcefM(this.#orbit, timeMs));
  }

  /** Within one second, elevation departs from a straight line by far less than the 0.001° allowed here. */
  #peaksAbove(timeMs: number, minElevationDeg: number): boolean {
    return [250, 500, 750, SECOND_MS].some(
      (laterMs) => this.directionAt(timeMs + laterMs).elevationDeg >= minElevationDeg - 0.001,
    );
  }
}

function unit([x, y, z]: Vector): Vector {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

/** From a direction to the nearest point of the short arc between two others, all unit vectors. */
function angleFromArcRad(point: Vector, start: Vector, end: Vector): number {
  const [toStart, toEnd, between] = [dot(point, start), dot(point, end), dot(start, end)];
  // The point's projection on the arc's plane is a·start + b·end.
  const [a, b] = [toStart - between * toEnd, toEnd - between * toStart].map(
    (part) => part / (1 - between * between),
  );
  const cos =
    a > 0 && b > 0 && between < 1 - 1e-10 ? Math.sqrt(a * toStart + b * toEnd) : Math.max(toStart, toEnd);
  return Math.acos(Math.min(1, cos));
}
