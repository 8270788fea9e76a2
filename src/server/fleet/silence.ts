// What becomes of a vehicle that does not report. Silence is measured by the server's clock, since its own may be wrong.
import { eventOf, foundAt, type Outlook, review, type Step, type Vehicle } from './vehicle.js';

/** How often silent vehicles are looked at. */
export const WATCH_MS = 1000;

/** The zones that it is in or was last heading for, and is not yet known to be lost in. */
function zonesAtRisk({ inside, approaching, fix, lostIn }: Vehicle): string[] {
  if (inside.length + approaching.length === 0) return inside;
  const ahead = approaching.flatMap(([zoneId, timeMs]) => (timeMs === fix.timeMs ? zoneId : []));
  return [...new Set([...inside, ...ahead])].filter((zoneId) => !lostIn.includes(zoneId));
}

/** Early enough for the look that follows to come within `lostAfterMs`. */
const lostAtMs = ({ seenMs }: Vehicle, lostAfterMs: number): number => seenMs + lostAfterMs - 1.5 * WATCH_MS;

/** From when a vehicle must be looked at, if it does not report first. */
export function dueMsOf(vehicle: Vehicle, lostAfterMs: number): number | null {
  // A vehicle that reports every second or two is judged often enough by its reports.
  if (vehicle.watched) return vehicle.seenMs + 2.5 * WATCH_MS;
  return zonesAtRisk(vehicle).length > 0 ? lostAtMs(vehicle, lostAfterMs) : null;
}

/** A vehicle that falls silent in a zone, or on its way into one, has not been seen to get clear of it. */
export function lose(before: Vehicle, nowMs: number): Step {
  const zoneIds = zonesAtRisk(before);
  const vehicle = { ...before, lostIn: [...before.lostIn, ...zoneIds] };
  return {
    vehicle,
    events: foundAt(
      nowMs,
      zoneIds.map((zoneId) => eventOf('lost', vehicle, zoneId)),
    ),
  };
}

/** Whatever has happened to a vehicle since its last report. */
export function lookAt(before: Vehicle, outlook: Outlook, lostAfterMs: number): Step {
  const reviewed = before.hovering ? review(before, outlook) : { vehicle: before, events: [] };
  if (outlook.nowMs < lostAtMs(before, lostAfterMs)) return reviewed;
  const { vehicle, events } = lose(reviewed.vehicle, outlook.nowMs);
  return { vehicle, events: [...reviewed.events, ...events] };
}
