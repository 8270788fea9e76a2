import type { Position } from '../fence/index/types.js';
import { groundDistanceM } from '../geo/geodesic.js';
import type { Leg, Loop, Mission } from './mission.js';
import type { TimeWindow } from './result.js';

/** Wind, limits and settings put the speed over the ground within this factor of the stated one. */
export const SPEED_FACTOR = 2;
const SLOWEST_CLIMB_MPS = 0.5;
/** To brake, turn, take a picture and set off again. */
const PAUSE_S = 10;
/** Allowed for a climb or descent whose height is not known. */
const UNKNOWN_CLIMB_M = 500;
/** The end of the year 9999, beyond which RFC 3339 has no dates. */
const LAST_DATE_MS = 253_402_300_799_000;

export type TimeRange = [earliestMs: number, latestMs: number];

export interface Timing {
  departs: TimeRange;
  arrives: TimeRange;
  /** After the hold at its end. */
  ends: TimeRange;
}

export interface Measure {
  /** In three dimensions. */
  lengthM: number;
  groundM: number;
  /** The most that it climbs and descends. */
  verticalM: number;
}

export function measure(positions: Position[]): Measure {
  let lengthM = 0;
  let groundM = 0;
  let verticalM = 0;
  let spreadM = 0;
  for (const [index, to] of positions.entries()) {
    spreadM = Math.max(spreadM, (to.highestM ?? to.heightM) - to.heightM);
    if (index === 0) continue;
    const from = positions[index - 1];
    const stepM = groundDistanceM([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg]);
    const heightChangeM = Number.isFinite(to.heightM - from.heightM)
      ? Math.abs(to.heightM - from.heightM)
      : 0;
    groundM += stepM;
    verticalM += heightChangeM;
    lengthM += Math.hypot(stepM, heightChangeM);
  }
  return { lengthM, groundM, verticalM: verticalM + (Number.isFinite(spreadM) ? spreadM : UNKNOWN_CLIMB_M) };
}

/** Bounds on when each leg is flown. A leg in a loop may be flown until the loop's last pass ends. */
export function schedule(
  mission: Mission,
  measures: Measure[],
  start: TimeRange,
  speedMps?: number,
): Timing[] {
  const defaultsMps = speedMps === undefined ? mission.defaultSpeedsMps : [speedMps];
  let [earliestMs, latestMs] = start;
  const advance = (minS: number, maxS: number): TimeRange => {
    earliestMs += 1000 * minS;
    latestMs += 1000 * maxS;
    return [earliestMs, latestMs];
  };
  const loops = joinLoops(mission.loops);
  const timings: Timing[] = [];
  for (const [index, leg] of mission.legs.entries()) {
    const departs = advance(0, 0);
    const arrives = advance(...flyingTimeS(leg, measures[index], defaultsMps));
    timings.push({ departs, arrives, ends: advance(...leg.holdS) });
    const loop = loops.get(index);
    if (!loop) continue;
    const enteredMs = timings[loop.firstLeg].departs[1];
    if (latestMs > enteredMs) latestMs = enteredMs + (latestMs - enteredMs) * loop.passes;
    for (const timing of timings.slice(loop.firstLeg)) {
      for (const window of Object.values(timing)) window[1] = latestMs;
    }
  }
  return timings;
}

function flyingTimeS(leg: Leg, { groundM, verticalM }: Measure, defaultsMps: number[]): [number, number] {
  const speedsMps = leg.speeds.flatMap((speed) =>
    speed !== 'default' ? speed : defaultsMps.length > 0 ? defaultsMps : [0, Infinity],
  );
  // A multirotor may hover where a circle was planned.
  const minS = leg.optional || leg.kind === 'loiter' ? 0 : groundM / (SPEED_FACTOR * Math.max(...speedsMps));
  const levelS = groundM === 0 ? 0 : (groundM * leg.laps * SPEED_FACTOR) / Math.min(...speedsMps);
  const unknownM = leg.strays.some(({ belowCeiling }) => belowCeiling) ? 2 * UNKNOWN_CLIMB_M : 0;
  return [minS, levelS + (verticalM + unknownM) / SLOWEST_CLIMB_MPS + PAUSE_S];
}

/** Autopilots count nested jumps differently; the product of their passes bounds them all. Keyed by last leg. */
function joinLoops(loops: Loop[]): Map<number, Loop> {
  const joined: Loop[] = [];
  for (const loop of loops.toSorted((a, b) => a.firstLeg - b.firstLeg)) {
    const last = joined.at(-1);
    if (last && loop.firstLeg <= last.lastLeg) {
      last.lastLeg = Math.max(last.lastLeg, loop.lastLeg);
      last.passes *= loop.passes;
    } else joined.push({ ...loop });
  }
  return new Map(joined.map((loop) => [loop.lastLeg, loop]));
}

export const during = (position: Position, [timeMs, latestMs]: TimeRange): Position => ({
  ...position,
  timeMs: Math.min(timeMs, LAST_DATE_MS),
  latestMs,
});

/** A planned path with its times, and its last point once more for the hold there. */
export function timePath(positions: Position[], leg: Leg, { departs, arrives, ends }: Timing): Position[] {
  // On one straight run the earliest time moves with the aircraft. The latest cannot: any delay may come first.
  const timed = positions.map((position, index) =>
    during(position, [positions.length === 2 && index === 1 ? arrives[0] : departs[0], arrives[1]]),
  );
  return leg.holdS[1] > 0 ? [...timed, during(timed[timed.length - 1], [arrives[0], ends[1]])] : timed;
}

export function describeWindow([earliestMs, latestMs]: TimeRange): TimeWindow {
  const instant = (timeMs: number): string | null =>
    timeMs < LAST_DATE_MS ? new Date(timeMs).toISOString().replace('.000', '') : null;
  return {
    earliest: instant(Math.floor(earliestMs / 1000) * 1000),
    latest: instant(Math.ceil(latestMs / 1000) * 1000),
  };
}
