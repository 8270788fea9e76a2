import { type Entry, type PositionCheck, type Status, statusOf } from '../../fence/index/types.js';
import type { VehicleEvent } from './events.js';
import type { ZoneSnapshot } from './live-zones.js';
import {
  type Fix,
  inReference,
  positionAfter,
  speedMps,
  type Velocity,
  velocityBetween,
  withLag,
} from './motion.js';
import { isoTime, toWire } from './positions.js';

const HOVERING_MPS = 1;
/** Stands among a vehicle's zones for a cause that names none. */
const NO_ZONE = '';

export interface Report {
  vehicleId: string;
  fix: Fix;
  /** How far the vehicle's newest report in the batch is behind the server's clock. */
  lagMs: number;
  velocity?: Velocity;
  approachSeconds: number;
}

/** What the server remembers of a vehicle: its newest report, and what has been said about it. */
export interface Vehicle {
  id: string;
  fix: Fix;
  /** When that report was taken in, by the server's clock. */
  seenMs: number;
  lagMs: number;
  inside: string[];
  unassessed: string[];
  /** Zones that it has been warned of, each with the time of the last report that was heading for it. */
  approaching: [zoneId: string, timeMs: number][];
  /** It is not known to be moving, so it is taken to be still there when a zone changes. */
  hovering: boolean;
  /** It hovers where time alone may change its verdict, as a pass does. */
  watched: boolean;
  /** Its events are told up to this time, by its own clock. After a review, that is later than its report. */
  toldMs: number;
  /** The zones for which `lost` has been raised since that report. */
  lostIn: string[];
}

/** What a vehicle is judged by. */
export interface Outlook extends ZoneSnapshot {
  nowMs: number;
  /** How long a vehicle is remembered. */
  ttlMs: number;
}

export interface Step {
  vehicle: Vehicle;
  events: VehicleEvent[];
}

export const vehicleStatus = ({ inside, unassessed }: Vehicle): Status => statusOf(inside, unassessed);

/** Whether any of its lists holds a zone. */
export const namesAZone = ({ inside, unassessed, approaching, lostIn }: Vehicle): boolean =>
  inside.length + unassessed.length + approaching.length + lostIn.length > 0;

export function eventOf(
  type: VehicleEvent['type'],
  vehicle: Vehicle,
  zoneId: string,
  extra?: Partial<VehicleEvent['data']>,
): VehicleEvent {
  const { id, fix } = vehicle;
  const data = {
    vehicleId: id,
    zoneId: zoneId === NO_ZONE ? undefined : zoneId,
    status: vehicleStatus(vehicle),
    position: toWire(fix, fix.reference),
  };
  return { type, timestamp: isoTime(fix.timeMs), data: { ...data, ...extra } };
}

/** Most of a vehicle's lists are empty, and a large fleet's would keep the collector busy. Nothing is added to one. */
export const NONE: never[] = [];
const orNone = <Item>(items: Item[]): Item[] => (items.length > 0 ? items : NONE);

const zoneIdsOf = ({ unassessed }: PositionCheck): string[] =>
  orNone(unassessed.map(({ zoneId = NO_ZONE }) => zoneId));

/** Events in the order in which they happened: what it left, what it passed through, and where it is now. */
function changesOf(
  before: Vehicle | undefined,
  after: Vehicle,
  check: PositionCheck,
  crossings: Entry[],
): VehicleEvent[] {
  const events: VehicleEvent[] = [];
  for (const zoneId of before?.inside ?? []) {
    if (!after.inside.includes(zoneId)) events.push(eventOf('exit', after, zoneId));
  }
  for (const { zoneId, from, lengthM } of crossings) {
    events.push(eventOf('cross', after, zoneId, { entry: toWire(from, after.fix.reference), lengthM }));
  }
  for (const zoneId of after.inside) {
    if (!before?.inside.includes(zoneId)) events.push(eventOf('enter', after, zoneId));
  }
  for (const { zoneId = NO_ZONE, cause } of check.unassessed) {
    if (!before?.unassessed.includes(zoneId)) events.push(eventOf('unassessed', after, zoneId, { cause }));
  }
  return events;
}

/** Each zone's first entry, with the length of all its entries. */
function firstOfEachZone(entries: Entry[]): Entry[] {
  if (entries.length < 2) return entries;
  const first = new Map<string, Entry>();
  for (const entry of entries) {
    const known = first.get(entry.zoneId);
    first.set(entry.zoneId, known ? { ...known, lengthM: known.lengthM + entry.lengthM } : entry);
  }
  return [...first.values()];
}

function crossingsOf(before: Vehicle, from: Fix, after: Vehicle, zones: ZoneSnapshot): Entry[] {
  const entries = zones.index.findEntries([withLag(from, before.lagMs), withLag(after.fix, after.lagMs)], {
    reference: from.reference,
    exceptZoneIds: before.inside.length > 0 ? [...before.inside, ...after.inside] : after.inside,
  });
  if (entries.length === 0) return entries;
  return firstOfEachZone(
    entries.filter(({ zoneId, to }) => {
      // A zone that was made between the two reports was not crossed by the flight before it was made.
      const existed = (zones.sinceMs.get(zoneId) ?? 0) <= Math.max(before.seenMs, to.timeMs ?? 0);
      // A pass that came and went while it hovered has had its events.
      const told = before.toldMs > from.timeMs && (to.timeMs ?? 0) < before.toldMs;
      return existed && !told;
    }),
  );
}

function mayChange(fix: Fix, check: PositionCheck, { index, nowMs, ttlMs }: Outlook): boolean {
  const whileRemembered = withLag({ ...fix, timeMs: nowMs }, ttlMs);
  return (
    check.status !== 'clear' || index.locate(whileRemembered, { reference: fix.reference }).status !== 'clear'
  );
}

/** Takes in a report that is newer than the vehicle's last. `check` is where the report stands. */
export function advance(
  before: Vehicle | undefined,
  { vehicleId, fix, lagMs, velocity: given, approachSeconds }: Report,
  check: PositionCheck,
  zones: Outlook,
): Step {
  const from = before && inReference(before.fix, fix.reference);
  const velocity = given ?? (from && velocityBetween(from, fix));
  const { inside } = check;
  // A warning stays in force for one look-ahead, so that a wavering course does not repeat it.
  const warned = (before?.approaching ?? NONE).filter(
    ([zoneId, timeMs]) => fix.timeMs - timeMs <= 1000 * approachSeconds && !inside.includes(zoneId),
  );
  const hovering = velocity === undefined || speedMps(velocity) < HOVERING_MPS;
  const vehicle: Vehicle = {
    id: vehicleId,
    fix,
    seenMs: zones.nowMs,
    lagMs,
    inside: orNone(inside),
    unassessed: zoneIdsOf(check),
    approaching: orNone(warned),
    hovering,
    watched: hovering && mayChange(fix, check, zones),
    toldMs: fix.timeMs,
    lostIn: NONE,
  };
  const crossings = before && from ? crossingsOf(before, from, vehicle, zones) : [];
  const events = changesOf(before, vehicle, check, crossings);
  if (!velocity || approachSeconds === 0) return { vehicle, events };

  const course = [withLag(fix, lagMs), withLag(positionAfter(fix, velocity, approachSeconds), lagMs)];
  const ahead = zones.index.findEntries(course, { reference: fix.reference, exceptZoneIds: inside });
  for (const { zoneId, from: entry, fromShare } of firstOfEachZone(ahead)) {
    const others = vehicle.approaching.filter(([id]) => id !== zoneId);
    const standing = before?.approaching.some(
      ([id, timeMs]) => id === zoneId && timeMs === before.fix.timeMs,
    );
    if (others.length === vehicle.approaching.length && !standing) {
      const secondsToEntry = fromShare * approachSeconds;
      events.push(
        eventOf('approach', vehicle, zoneId, { entry: toWire(entry, fix.reference), secondsToEntry }),
      );
    }
    vehicle.approaching = [...others, [zoneId, fix.timeMs]];
  }
  return { vehicle, events };
}

/** Judges a hovering vehicle again without a report: where it was, by the zones and the time as they now are. */
export function review(before: Vehicle, zones: Outlook): Step {
  const { fix, seenMs, lagMs } = before;
  // Its clock has run on. Judged by the server's alone, it would leave a pass and enter it again at its next report.
  const toldMs = fix.timeMs + zones.nowMs - seenMs;
  const check = zones.index.locate(withLag({ ...fix, timeMs: toldMs }, lagMs), { reference: fix.reference });
  const watched = mayChange(fix, check, zones);
  const vehicle = { ...before, inside: check.inside, unassessed: zoneIdsOf(check), watched, toldMs };
  return { vehicle, events: foundAt(zones.nowMs, changesOf(before, vehicle, check, [])) };
}

/** Stamps events that no report raised. */
export const foundAt = (nowMs: number, events: VehicleEvent[]): VehicleEvent[] =>
  events.map((event) => ({ ...event, timestamp: isoTime(nowMs) }));
