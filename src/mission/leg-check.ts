import { boxAt } from '../fence/index/boxes.js';
import type { Entry, Position, RouteCheck } from '../fence/index/types.js';
import { edgeBowM, type LonLat, unwrapLonDeg } from '../geo/ellipsoid.js';
import { lonLatAlong } from './geometry.js';
import type { Deviation, Leg } from './mission.js';
import type { Placed, Placement } from './placement.js';
import type { MissionCause, Uncertainty } from './result.js';
import { during, type Timing, timePath, type Window } from './schedule.js';
import type { Site, Sites } from './sites.js';

/** A deviation that narrows along its length is covered by this many of even width. */
const TAPER_STEPS = 8;
/** Only a mistake, such as a spline to another continent, leaves the autopilot this much room. */
const MAX_DEVIATION_M = 50_000;
/** Deeper under a zone's ground than this, a height is more likely wrong than the ground is. */
const MAX_DEPTH_M = 30;

type LegCause = Exclude<MissionCause, 'not-expanded'>;

export interface LegFinding extends Pick<Entry, 'zoneId' | 'from' | 'to' | 'lengthM'> {
  placed: Placed;
}

/** What one leg has to do with the zones. */
export class LegCheck {
  readonly entries: LegFinding[] = [];
  /** By zone id. What concerns no one zone has the id ''. */
  readonly causes = new Map<string, Set<LegCause>>();
  /** The readings of the planned path, with their times. */
  readonly planned: Placed[];
  readonly #sites: Sites;

  constructor(sites: Sites, leg: Leg, placed: Placed[], timing: Timing | undefined) {
    this.#sites = sites;
    this.planned = placed.map((reading) =>
      timing ? { ...reading, positions: timePath(reading.positions, leg, timing) } : reading,
    );
    for (const reading of this.planned) this.#checkPlanned(reading);
  }

  checkDeviation(
    { cause, points, sidewaysM }: Deviation,
    followsGround: boolean,
    placement: Placement,
    window?: Window,
  ): void {
    const widestM = Math.max(...sidewaysM);
    if (widestM > MAX_DEVIATION_M) {
      this.#add('', 'too-wide');
      return;
    }
    for (const placed of placement.place(points, followsGround, widestM)) {
      const positions = window
        ? placed.positions.map((position) => during(position, window))
        : placed.positions;
      // An unknown return height is tried against every prism, and taken to respect the ceiling.
      const anyReturn = cause === 'return-height';
      const uncertainty = anyReturn || !placed.uncertainty ? cause : placed.uncertainty;
      for (const [part, widthM] of taper(positions, sidewaysM)) {
        const found = this.#route(placed, part, widthM);
        if (anyReturn)
          found.unassessed = found.unassessed.filter((stretch) => stretch.cause !== 'above-ceiling');
        this.#recordPossible(found, uncertainty);
      }
    }
  }

  #checkPlanned(placed: Placed): void {
    const { positions, uncertainty } = placed;
    const found = this.#route(placed, positions);
    if (uncertainty) {
      this.#recordPossible(found, uncertainty);
      return;
    }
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
    this.#recordPossible(found, 'open-time');
    if (placed.reference === 'AGL') return;
    const lonLats = positions.map(({ lonDeg, latDeg }): LonLat => [lonDeg, latDeg]);
    for (const site of placed.site ? [placed.site] : this.#sites.around(lonLats)) {
      if (positions.some((position) => isBuried(position, placed, site)))
        this.#add(site.geofence.id, 'below-ground');
    }
  }

  #route({ site, reference }: Placed, positions: Position[], sidewaysM = 0): RouteCheck {
    return (site ? this.#sites.indexOf(site) : this.#sites.index).checkRoute(positions, {
      reference,
      sidewaysM,
      // The straight reading of a leg above the ground is placed beside this one.
      followsGround: true,
    });
  }

  /** Records what a path that is only possible has met. */
  #recordPossible({ entries, unassessed }: RouteCheck, uncertainty: Uncertainty): void {
    for (const { zoneId } of entries) {
      if (!this.entries.some((entry) => entry.zoneId === zoneId)) this.#add(zoneId, uncertainty);
    }
    const heightUnknown = uncertainty === 'home-elevation' || uncertainty === 'no-height';
    for (const { zoneId = '', cause } of unassessed) {
      this.#add(zoneId, heightUnknown && cause === 'above-ceiling' ? uncertainty : cause);
    }
  }

  #add(zoneId: string, cause: LegCause): void {
    this.causes.set(zoneId, (this.causes.get(zoneId) ?? new Set<LegCause>()).add(cause));
  }
}

function isBuried(
  { lonDeg, latDeg, heightM, highestM = heightM }: Position,
  { reference }: Placed,
  site: Site,
): boolean {
  const { airspace, geofence } = site;
  const { groundAmslM, groundEllipsoidM } = geofence.station;
  const place: LonLat = [lonDeg, latDeg];
  // The geoid changes too little within a station's range to matter here.
  const ellipsoidM = highestM + (reference === 'AMSL' ? groundEllipsoidM - groundAmslM : 0);
  return (
    airspace.groundKnown &&
    ellipsoidM < airspace.datumM(boxAt(place), 'AGL')[0] - MAX_DEPTH_M &&
    airspace.distanceM(place, [ellipsoidM, ellipsoidM]) <= airspace.rangeM
  );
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
