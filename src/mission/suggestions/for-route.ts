import type { FenceIndex } from '../../fence/index/fence-index.js';
import type { Entry, Position, RouteCheck, RouteOptions } from '../../fence/index/types.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { lonLatAlong } from '../geometry.js';
import { findHeight, groundUnder, heightSuggestion, type Lowerable } from './height.js';
import { MAX_STARTS_TRIED, minuteAfter, startSuggestion } from './start.js';
import type { HeightSuggestion, StartSuggestion, Suggestion } from './types.js';

/** How to search for what would clear a route. */
export interface SuggestOptions extends RouteOptions {
  /** Asked before each trial. Once it says no, the search ends with what it has already checked. */
  hasTime?(): boolean;
}

/** Undefined once the time is up. */
type Trial = (positions: Position[]) => RouteCheck | undefined;

const lonLatOf = ({ lonDeg, latDeg }: Position): LonLat => [lonDeg, latDeg];
const endsOf = (stretches: { leg: number }[]): number[] => stretches.flatMap(({ leg }) => [leg, leg + 1]);

/**
 * What would clear a route that enters a fence: a height for some of its positions or, if it has times, a later
 * start. Each has been checked by `index.checkRoute`. There are none if it enters nothing, or nothing simple helps.
 *
 * @example
 * for (const { text } of suggestForRoute(index, positions, { reference: 'AGL' })) console.log(text);
 */
export function suggestForRoute(
  index: FenceIndex,
  positions: Position[],
  options: SuggestOptions = {},
): Suggestion[] {
  const { hasTime = () => true } = options;
  const { entries } = index.checkRoute(positions, options);
  if (entries.length === 0) return [];
  const trial: Trial = (changed) => (hasTime() ? index.checkRoute(changed, options) : undefined);
  const route = positions.length > 1 ? positions : [positions[0], positions[0]];
  const suggestions = [
    suggestHeight(index, route, entries, options, trial),
    suggestStart(index, route, entries, trial),
  ];
  return suggestions.filter((suggestion) => suggestion !== undefined);
}

function suggestHeight(
  index: FenceIndex,
  positions: Position[],
  entries: Entry[],
  { reference = 'WGS84' }: RouteOptions,
  trial: Trial,
): HeightSuggestion | undefined {
  const legsAt = (lowered: Set<number>): number[] =>
    [...positions.keys()].slice(0, -1).filter((leg) => lowered.has(leg) || lowered.has(leg + 1));
  const route: Lowerable<number> = {
    groundM: (lowered) =>
      groundUnder(
        index,
        legsAt(lowered).map((leg) => positions.slice(leg, leg + 2).map(lonLatOf)),
        reference,
      ),
    blame(lowered, [floorM, maxM]) {
      const found = trial(
        positions.map((position, i) => {
          const highestM = Math.min(position.highestM ?? position.heightM, maxM);
          return lowered.has(i) ? { ...position, heightM: Math.min(floorM, highestM), highestM } : position;
        }),
      );
      if (!found) return [];
      return found.status === 'clear' ? undefined : endsOf([...found.entries, ...found.unassessed]);
    },
  };
  const entering = endsOf(entries);
  const topM = entering.reduce((maxM, i) => Math.max(maxM, positions[i].heightM), -Infinity);
  const height = findHeight(route, entering, topM);
  if (!height) return undefined;
  const order = positions.map((_, i) => `position ${i}`);
  const waypoints = order.filter((_, i) => height.waypoints.has(i));
  return heightSuggestion(
    { legs: legsAt(height.waypoints), waypoints, maxHeightM: height.maxHeightM, reference },
    order,
  );
}

/** Puts the route off until the fence at its first entry has changed, and again until it has no entry. */
function suggestStart(
  index: FenceIndex,
  positions: Position[],
  entries: Entry[],
  trial: Trial,
): StartSuggestion | undefined {
  const firstMs = positions[0].timeMs;
  if (firstMs === undefined || positions.some(({ timeMs }) => timeMs === undefined)) return undefined;
  const startingAt = (atMs: number, lateMs = 0): RouteCheck | undefined =>
    trial(
      positions.map(({ timeMs = 0, latestMs = timeMs, ...place }) => ({
        ...place,
        timeMs: timeMs + atMs - firstMs,
        latestMs: latestMs + atMs - firstMs + lateMs,
      })),
    );
  let [startMs, entry]: [number, Entry | undefined] = [firstMs, entries[0]];
  for (let tried = 0; entry && tried < MAX_STARTS_TRIED; tried++) {
    const [lonDeg, latDeg] = lonLatAlong(lonLatOf(entry.from), lonLatOf(entry.to), 0.5);
    const enteredMs = entry.from.timeMs as number;
    const { nextChange } = index.column({ lonDeg, latDeg, timeMs: enteredMs });
    if (nextChange === null) return undefined;
    const atMs = minuteAfter(startMs + Date.parse(nextChange) - enteredMs - 1);
    const found = startingAt(atMs);
    if (found?.status === 'clear')
      return startSuggestion(atMs, (lateMs) => startingAt(atMs, lateMs)?.status === 'clear');
    [startMs, entry] = [atMs, found?.entries[0]];
  }
  return undefined;
}
