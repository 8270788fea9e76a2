import type { Entry, Position, RouteCheck, UnassessedCause } from '../fence/index/types.js';
import { edgeBowM, unwrapLonDeg } from '../geo/ellipsoid.js';
import { lonLatAlong } from './geometry.js';
import type { Deviation } from './mission.js';
import type { Placed, Placement } from './placement.js';
import { REASONS } from './reasons.js';
import type { MissionCause, UnassessedPart, Uncertainty } from './result.js';
import { during, type TimeRange } from './schedule.js';
import type { Sites } from './sites.js';

/** A deviation that narrows along its length is covered by this many of even width. */
const TAPER_STEPS = 8;
/** Only a mistake, such as a spline to another continent, leaves the autopilot this much room. */
const MAX_DEVIATION_M = 50_000;
/** These leave a path's height open, so they are what to settle when it rises out of the assessed airspace. */
const OPEN_HEIGHTS = new Set<Uncertainty>([
  'home-elevation',
  'no-height',
  'beyond-range',
  'return-height',
  'finish',
]);

type PathCause = Exclude<MissionCause, 'not-expanded'>;

export interface LegFinding extends Pick<Entry, 'zoneId' | 'from' | 'to' | 'lengthM'> {
  placed: Placed;
}

const isOverhead = (cause: UnassessedCause): boolean => cause === 'above-ceiling' || cause === 'beyond-range';

/**
 * Puts the paths of one leg to the index, which alone gives verdicts. A planned path that is inside a fence is an
 * entry. A path that the aircraft only may take is unassessed there, for the reason that it may take it.
 */
export class Findings {
  readonly entries: LegFinding[] = [];
  /** By zone id. What concerns no one zone has the id ''. */
  #causes: Map<string, Set<PathCause>> | undefined;

  constructor(
    private readonly sites: Sites,
    private readonly placement: Placement,
    private readonly nowMs: number | undefined,
  ) {}

  get parts(): Pick<UnassessedPart, 'zoneId' | 'cause' | 'reason'>[] {
    if (!this.#causes) return [];
    return [...this.#causes].flatMap(([zoneId, causes]) =>
      [...causes].map((cause) => ({ ...(zoneId && { zoneId }), cause, reason: REASONS[cause] })),
    );
  }

  addPlanned(placed: Placed): void {
    const { positions, uncertainty } = placed;
    const found = this.#route(placed, positions);
    if (uncertainty) {
      this.#addPossible(found, uncertainty);
      return;
    }
    if (found.status === 'clear') return;
    let { entries } = found;
    if (entries.length > 0 && positions.some(({ latestMs }) => latestMs === Infinity)) {
      // Given for ever, a flight meets every pass. It enters only the fences that it meets on time.
      const onTime = positions.map((position) => ({ ...position, latestMs: position.timeMs }));
      entries = this.#route(placed, onTime).entries.map((entry) => ({
        ...entry,
        to: { ...entry.to, latestMs: Infinity },
      }));
    }
    const entered = new Set(this.entries.map(({ zoneId }) => zoneId));
    this.entries.push(...joinEntries(entries, placed).filter(({ zoneId }) => !entered.has(zoneId)));
    for (const { zoneId = '', cause } of found.unassessed) this.#add(zoneId, cause);
    this.#addPossible({ ...found, unassessed: [] }, 'open-time');
  }

  addDeviation(deviation: Deviation, followsGround: boolean, span?: TimeRange): void {
    const { cause, points, sidewaysM, belowCeiling } = deviation;
    const widestM = Math.max(...sidewaysM);
    if (widestM > MAX_DEVIATION_M) {
      this.#add('', 'too-wide');
      return;
    }
    for (const placed of this.placement.place(points, followsGround, widestM)) {
      const positions = span ? placed.positions.map((position) => during(position, span)) : placed.positions;
      for (const [part, widthM] of taper(positions, sidewaysM)) {
        const found = this.#route(placed, part, widthM);
        if (belowCeiling) found.unassessed = found.unassessed.filter((stretch) => !isOverhead(stretch.cause));
        this.#addPossible(found, belowCeiling ? cause : (placed.uncertainty ?? cause));
      }
    }
  }

  #route({ site, reference, followsGround }: Placed, positions: Position[], sidewaysM = 0): RouteCheck {
    const index = site ? this.sites.indexOf(site) : this.sites.index;
    return index.checkRoute(positions, { reference, sidewaysM, followsGround, nowMs: this.nowMs });
  }

  #addPossible({ entries, unassessed }: RouteCheck, uncertainty: Uncertainty): void {
    for (const { zoneId } of entries) {
      if (!this.entries.some((entry) => entry.zoneId === zoneId)) this.#add(zoneId, uncertainty);
    }
    for (const { zoneId = '', cause } of unassessed) {
      // A path through the ground is not flown. Only a planned one there is a sign of wrong heights.
      if (cause === 'below-ground' || this.#causes?.get(zoneId)?.has(cause)) continue;
      this.#add(zoneId, isOverhead(cause) && OPEN_HEIGHTS.has(uncertainty) ? uncertainty : cause);
    }
  }

  #add(zoneId: string, cause: PathCause): void {
    this.#causes ??= new Map();
    this.#causes.set(zoneId, (this.#causes.get(zoneId) ?? new Set<PathCause>()).add(cause));
  }
}

/** The index reports each straight run by itself, so a stay across a corner or round a circle comes in pieces. */
function joinEntries(entries: Entry[], placed: Placed): LegFinding[] {
  const stretches: LegFinding[] = [];
  const open = new Map<string, { stretch: LegFinding; reached: number }>();
  for (const { zoneId, from, to, lengthM, leg, fromShare, toShare } of entries) {
    const last = open.get(zoneId);
    const continues = last && last.reached >= leg + fromShare - 1e-9;
    const stretch = continues ? last.stretch : { zoneId, from, to, lengthM: 0, placed };
    if (!continues) stretches.push(stretch);
    stretch.to = to;
    stretch.lengthM += lengthM;
    open.set(zoneId, { stretch, reached: leg + toShare });
  }
  return stretches;
}

function taper(positions: Position[], [firstM, lastM]: Deviation['sidewaysM']): [Position[], number][] {
  const whole: [Position[], number][] = [[positions, Math.max(firstM, lastM)]];
  if (firstM === lastM || positions.length !== 2) return whole;
  const [from, to] = positions;
  const bowM = edgeBowM([from.lonDeg, from.latDeg], [unwrapLonDeg(to.lonDeg, from.lonDeg), to.latDeg]);
  // The steps lie straight in longitude and latitude, so each must also hold the geodesic.
  if (bowM > Math.abs(firstM - lastM) / 2) return whole;
  const mix = (a: number, b: number, share: number): number =>
    Number.isFinite(a + b) ? a + share * (b - a) : a + b;
  const at = (share: number): Position => {
    const [lonDeg, latDeg] = lonLatAlong([from.lonDeg, from.latDeg], [to.lonDeg, to.latDeg], share);
    const heightM = mix(from.heightM, to.heightM, share);
    const highestM = Math.max(heightM, mix(from.highestM ?? from.heightM, to.highestM ?? to.heightM, share));
    return { ...from, lonDeg, latDeg, heightM, highestM };
  };
  return Array.from({ length: TAPER_STEPS }, (_, step) => {
    const shares = [step / TAPER_STEPS, (step + 1) / TAPER_STEPS];
    return [shares.map(at), bowM + Math.max(...shares.map((share) => mix(firstM, lastM, share)))];
  });
}
