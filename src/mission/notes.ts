import type { Geofence } from '../fence/geofence.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { groupBy, listSome } from './lists.js';
import type { Mission } from './mission.js';
import type { CheckOptions } from './options.js';
import type { Placement } from './placement.js';
import { SPEED_FACTOR } from './schedule.js';
import type { Sites } from './sites.js';

const MAX_WARNINGS = 8;

const ASSUMPTIONS = {
  'level-ground':
    'A zone in range has no terrain, so heights above the ground were taken over level ground at its station.',
  'launch-from-ground':
    "Home's elevation is not known, so the take-off and the return were measured from the ground as each zone knows it. Give --home-elevation to be exact.",
};

/**
 * What the verdict rests on, beyond the file and the zones. Each note states a premise that the user can replace.
 * Whatever may hide harm within those premises is a cause of `unassessed`, and never a note.
 */
export function notesOn(
  mission: Mission,
  sites: Sites,
  inRange: Geofence[],
  placement: Placement,
  options: CheckOptions,
): string[] {
  const { homeAmslM } = options;
  const notes = [...mission.notes, ...[...placement.assumed].map((key) => ASSUMPTIONS[key])];
  if (homeAmslM !== undefined && mission.homeAmslM !== undefined && homeAmslM !== mission.homeAmslM) {
    notes.push(
      `Home was put at ${homeAmslM} m AMSL in place of the file's ${mission.homeAmslM.toFixed(1)} m.`,
    );
  }
  const first = mission.legs.at(0)?.points[0].place;
  if (!first || sites.isEmpty) return notes;
  if (inRange.length === 0) return [...notes, outOfRange(first, sites)];
  const timed = inRange.filter(
    ({ period, prisms }) => period || prisms.some(({ validFrom, validTo }) => validFrom ?? validTo),
  );
  if (timed.length > 0) notes.push(options.startMs === undefined ? union(timed) : timing(mission, options));
  return [...notes, ...warningsOf(inRange)];
}

function outOfRange([lonDeg, latDeg]: LonLat, sites: Sites): string {
  const swapped = Math.abs(lonDeg) <= 90 && sites.inRange([[latDeg, lonDeg]]).length > 0;
  const hint = swapped ? ' It would not be with latitude and longitude swapped: check their order.' : '';
  return `The mission is out of range of every zone.${hint}`;
}

function union(timed: Geofence[]): string {
  const spans = timed.map(({ id, period: { validFrom, validTo } = {} }) =>
    [id, validFrom && `from ${validFrom}`, validTo && `until ${validTo}`].filter(Boolean).join(' '),
  );
  return `No start time was given, so time-limited fences were checked as their union, which holds only for the time that they cover: ${listSome(spans)}. Give --start to check one flight.`;
}

function timing({ defaultSpeedsMps, legs }: Mission, { speedMps }: CheckOptions): string {
  const defaultsMps = speedMps === undefined ? defaultSpeedsMps : [speedMps];
  if (defaultsMps.length === 0 && legs.some(({ speeds }) => speeds.includes('default'))) {
    return 'The file gives no speed for some legs, so they may be flown at any time after the start. Give --speed.';
  }
  const fallback = defaultsMps.length > 0 ? ` (${defaultsMps.join(' to ')} m/s where none is commanded)` : '';
  return `Times allow for speeds within a factor of ${SPEED_FACTOR} of the mission's${fallback}, and for its climbs, holds and repeats.`;
}

/** A verdict is no better than the fences near the route. */
function warningsOf(geofences: Geofence[]): string[] {
  const all = geofences.flatMap(({ id, warnings }) => warnings.map((warning) => ({ id, warning })));
  const notes = [...groupBy(all, ({ warning }) => warning)].map(
    ([warning, group]) => `${listSome(group.map(({ id }) => id))}: ${warning}`,
  );
  if (notes.length <= MAX_WARNINGS) return notes;
  return [
    ...notes.slice(0, MAX_WARNINGS - 1),
    `Zones in range have ${notes.length - MAX_WARNINGS + 1} more warnings.`,
  ];
}
