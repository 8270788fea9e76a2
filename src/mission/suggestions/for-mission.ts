import { boxAt } from '../../fence/index/boxes.js';
import type { HeightRange } from '../../fence/index/ground.js';
import { geoidHeightM } from '../../geo/geoid.js';
import { type Assessment, assess, lonLatsOf } from '../assess.js';
import { fly } from '../flight/plan.js';
import { between, type Height, type Level, levelsOf, lowest } from '../height.js';
import type { Mission } from '../mission.js';
import type { CheckOptions } from '../options.js';
import type { Sites } from '../sites.js';
import { findHeight, groundUnder, heightSuggestion, type Lowerable } from './height.js';
import { MAX_STARTS_TRIED, minuteAfter, startSuggestion } from './start.js';
import type { HeightSuggestion, StartSuggestion, Suggestion } from './types.js';

/** Stands among the waypoints for the vehicle's return height. */
const RETURN = Symbol('return height');
type Key = string | typeof RETURN;
type Stated = Level & { reference: HeightSuggestion['reference'] };

/** What would clear a mission that enters a zone. Each is found by flying and checking the changed mission. */
export function suggestForMission(
  mission: Mission,
  found: Assessment,
  sites: Sites,
  options: CheckOptions,
): Suggestion[] {
  // No change of height or time says what an unknown command does.
  if (found.unassessed.some(({ cause }) => cause === 'not-expanded')) return [];
  const suggestions = [suggestHeight(mission, found, sites, options), suggestStart(mission, sites, options)];
  return suggestions.filter((suggestion) => suggestion !== undefined);
}

function suggestHeight(
  mission: Mission,
  found: Assessment,
  sites: Sites,
  options: CheckOptions,
): HeightSuggestion | undefined {
  const { source, legs } = mission;
  if (!source) return undefined;
  const stated = new Map<string, Height>();
  fly(source.plan, source.settings, (name, height) => {
    stated.set(name, height);
    return height;
  });
  const entering = legs.flatMap(({ waypoints = [] }, leg) =>
    found.legs[leg].findings.entries.length > 0 ? waypoints : [],
  );
  const levels = entering
    .flatMap((name) => (stated.has(name) ? levelsOf(stated.get(name) as Height) : []))
    .filter((level): level is Stated => level.reference !== 'unknown' && level.reference !== 'launch');
  if (levels.length === 0) return undefined;
  const { reference } = levels[0];

  const flight = new LoweredMission(mission, source, reference, sites, options);
  const topM = levels.reduce(
    (maxM, level) => Math.max(maxM, level.reference === reference ? level.heightM : maxM),
    -Infinity,
  );
  const height = findHeight<Key>(flight, entering, topM);
  if (!height) return undefined;
  const { waypoints, maxHeightM } = height;
  // The band holds this flight, and it is checked by itself all the same: it is the one that the user will try.
  if (flight.blame(waypoints, [maxHeightM, maxHeightM])) return undefined;
  const order = [...stated.keys()];
  const lowered = order.filter((name) => waypoints.has(name));
  return heightSuggestion(
    {
      legs: legs.flatMap((leg, index) =>
        leg.waypoints?.some((name) => lowered.includes(name)) ? index : [],
      ),
      waypoints: lowered,
      maxHeightM,
      reference,
      ...(waypoints.has(RETURN) && { returnHeightM: flight.returnHeightM(maxHeightM) }),
    },
    order,
  );
}

class LoweredMission implements Lowerable<Key> {
  readonly #homeAmslM: number | undefined;

  constructor(
    private readonly mission: Mission,
    private readonly source: NonNullable<Mission['source']>,
    private readonly reference: HeightSuggestion['reference'],
    private readonly sites: Sites,
    private readonly options: CheckOptions,
  ) {
    this.#homeAmslM = options.homeAmslM ?? mission.homeAmslM;
  }

  groundM(waypoints: Set<Key>): HeightRange | undefined {
    const { reference, sites } = this;
    const paths = this.mission.legs
      .filter((leg) => leg.waypoints?.some((name) => waypoints.has(name)))
      .map(({ points }) => points.map(({ place }) => place));
    if (reference !== 'home') return groundUnder(sites.index, paths, reference);
    const homeM = this.#homeAmslM ?? Number.NaN;
    return groundUnder(sites.index, paths, 'AMSL')?.map((amslM) => amslM - homeM) as HeightRange | undefined;
  }

  blame(waypoints: Set<Key>, [floorM, maxM]: HeightRange): Key[] | undefined {
    const { plan, settings } = this.source;
    const level = (heightM: number): Level => ({ reference: this.reference, heightM });
    const lower = (name: string, height: Height): Height => {
      if (!waypoints.has(name)) return height;
      const isPlain = 'heightM' in height && height.reference === this.reference;
      const top = isPlain ? level(Math.min(height.heightM, maxM)) : lowest(height, level(maxM));
      return floorM < maxM ? between(level(floorM), top) : top;
    };
    const returnHeightM = waypoints.has(RETURN) ? this.returnHeightM(maxM) : settings.returnHeightM;
    const lowered = { ...this.mission, ...fly(plan, { ...settings, returnHeightM }, lower) };
    const { verdict, legs } = assess(lowered, this.sites, this.options);
    if (verdict === 'clear') return undefined;
    return legs.flatMap(({ findings: { entries, parts } }, index): Key[] => {
      const { kind, waypoints: ends = [] } = lowered.legs[index];
      if (entries.length + parts.length === 0) return [];
      return kind === 'return' || parts.some(({ cause }) => cause === 'finish') ? [...ends, RETURN] : ends;
    });
  }

  /** The return height, above home, that comes to some height. */
  returnHeightM(heightM: number): number {
    return Math.max(0, Math.floor(heightM - this.#homeM()));
  }

  #homeM(): number {
    const { reference } = this;
    const { home } = this.mission;
    if (reference === 'home' || reference === 'AGL' || !home) return 0;
    if (this.#homeAmslM === undefined)
      return this.sites.index.groundWithin(boxAt(home), reference)?.[1] ?? Infinity;
    return this.#homeAmslM + (reference === 'WGS84' ? geoidHeightM(...home) : 0);
  }
}

/** A later start can only be better once some fence has ended, so those are the starts to try. */
function suggestStart(mission: Mission, sites: Sites, options: CheckOptions): StartSuggestion | undefined {
  const near = sites.around(lonLatsOf(mission)).map(({ geofence }) => geofence);
  const timeOf = (instant: string | undefined): number[] => (instant ? [Date.parse(instant)] : []);
  const endsMs = near.flatMap(({ prisms }) => prisms.flatMap(({ validTo }) => timeOf(validTo)));
  const { startMs, nowMs = Date.now() } = options;
  if (endsMs.length === 0) return undefined;
  const atOnceMs =
    startMs === undefined ? [nowMs, ...near.flatMap(({ period }) => timeOf(period?.validFrom))] : [];
  const startsMs = [...atOnceMs, ...endsMs].filter((timeMs) => timeMs >= (startMs ?? nowMs)).map(minuteAfter);
  const isClear = (atMs: number, lateMs = 0): boolean =>
    assess(mission, sites, { ...options, startMs: atMs }, lateMs).verdict === 'clear';
  const clearMs = [...new Set(startsMs)]
    .sort((a, b) => a - b)
    .slice(0, MAX_STARTS_TRIED)
    .find((atMs) => isClear(atMs));
  return clearMs === undefined ? undefined : startSuggestion(clearMs, (lateMs) => isClear(clearMs, lateMs));
}
