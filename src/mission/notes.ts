import type { LonLat } from '../geo/ellipsoid.js';
import type { Mission } from './mission.js';
import type { Placement } from './placement.js';
import { SPEED_FACTOR } from './schedule.js';
import type { Sites } from './sites.js';

const MOST_NAMED = 3;

const ASSUMPTIONS = {
  'level-ground':
    'A zone in range has no terrain, so heights above the ground were taken over level ground at its station.',
  'launch-from-ground':
    "Home's elevation is not known, so the take-off and the return were measured from the ground as each zone knows it. Give --home-elevation to be exact.",
};

/** What the verdict rests on, beyond the file and the zones. */
export function notesOn(
  mission: Mission,
  sites: Sites,
  placement: Placement,
  { homeAmslM, startMs, speedMps }: { homeAmslM?: number; startMs?: number; speedMps?: number },
): string[] {
  const notes = [...mission.notes, ...[...placement.assumed].map((key) => ASSUMPTIONS[key])];
  if (homeAmslM !== undefined && mission.homeAmslM !== undefined && homeAmslM !== mission.homeAmslM) {
    notes.push(
      `Home was put at ${homeAmslM} m AMSL in place of the file's ${mission.homeAmslM.toFixed(1)} m.`,
    );
  }
  const places = mission.legs.flatMap(({ points }) => points.map(({ place }) => place));
  if (places.length === 0) return notes;
  const around = sites.around(places);
  if (around.length === 0) {
    const swapped: LonLat = [places[0][1], places[0][0]];
    const hint = Math.abs(swapped[1]) <= 90 && sites.around([swapped]).length > 0;
    notes.push(
      `The mission is out of range of every zone.${hint ? ' It would not be with latitude and longitude swapped: check their order.' : ''}`,
    );
  }

  const timed = around
    .map(({ geofence }) => geofence)
    .filter(({ period, prisms }) => period || prisms.some(({ validFrom, validTo }) => validFrom ?? validTo));
  if (timed.length === 0) return notes;
  if (startMs === undefined) {
    const spans = timed.slice(0, MOST_NAMED).map(({ id, period }) => {
      const { validFrom, validTo } = period ?? {};
      return [id, validFrom && `from ${validFrom}`, validTo && `until ${validTo}`].filter(Boolean).join(' ');
    });
    if (timed.length > MOST_NAMED) spans.push(`and ${timed.length - MOST_NAMED} more`);
    notes.push(
      `No start time was given, so time-limited fences were checked as their union, which holds only while they were computed: ${spans.join('; ')}. Give --start to check one flight.`,
    );
  } else {
    const defaultsMps = speedMps === undefined ? mission.defaultSpeedsMps : [speedMps];
    const speedless =
      defaultsMps.length === 0 && mission.legs.some(({ speeds }) => speeds.includes('default'));
    const fallback =
      defaultsMps.length > 0 ? ` (${defaultsMps.join(' to ')} m/s where none is commanded)` : '';
    notes.push(
      speedless
        ? 'The file gives no speed for some legs, so they may be flown at any time after the start. Give --speed.'
        : `Times allow for speeds within a factor of ${SPEED_FACTOR} of the mission's${fallback}, and for its climbs, holds and repeats.`,
    );
  }
  return notes;
}
