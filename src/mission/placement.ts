import { boxAt, overlap } from '../fence/index/boxes.js';
import { ANY_GROUND_M } from '../fence/index/ground.js';
import type { HeightReference, Position } from '../fence/index/types.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { geoidHeightM } from '../geo/geoid.js';
import { extentOfPath } from './extent.js';
import {
  type Band,
  bandOf,
  between,
  GROUND,
  type Height,
  type Level,
  levelsOf,
  mapLevels,
  type Reference,
} from './height.js';
import type { Waypoint } from './mission.js';
import type { MissionPosition, Uncertainty } from './result.js';
import type { Site, Sites } from './sites.js';

const ANY_HEIGHT: Band = [-Infinity, Infinity];
/** Home counts as level with the ground elsewhere when they differ by no more than this. */
const LEVEL_WITHIN_M = 1;

interface Home {
  place: LonLat | undefined;
  amslM: number | undefined;
  /** Planners write an elevation of 0 when they know none. */
  mayBeUnset: boolean;
  levelWith: LonLat | undefined;
}

/** A path with its heights in one reference that the fence index takes. */
export interface Placed {
  reference: HeightReference;
  positions: Position[];
  /** The one zone whose ground it was placed on. Absent: it holds for all. */
  site?: Site;
  /** Set when this is only one way in which the path may lie. */
  uncertainty?: Uncertainty;
  /** Whether heights above the ground hold all along it. If not, the index tries it straight as well. */
  followsGround?: boolean;
}

/** Resolves heights above home and above the ground. Where they have several readings, it gives them all. */
export class Placement {
  readonly #sites: Sites;
  readonly #home: Home;
  /** What was taken for granted along the way. */
  readonly assumed = new Set<'level-ground' | 'launch-from-ground'>();

  constructor(sites: Sites, home: Home) {
    this.#sites = sites;
    this.#home = home;
  }

  /**
   * The first is the plainest reading.
   * @param sidewaysM How far from the path the zones are of interest.
   */
  place(path: Waypoint[], followsGround: boolean, sidewaysM = 0): Placed[] {
    const points = this.#settleLaunch(path);
    const levels = levelsAlong(points);
    const uses = (reference: Reference): boolean => levels.some((level) => level.reference === reference);
    const homeUnknown = uses('home') && this.#home.amslM === undefined;
    const uncertainty = uses('unknown') ? 'no-height' : homeUnknown ? 'home-elevation' : undefined;
    const overGround = levels.every(
      ({ reference, over }) => reference === 'unknown' || (reference === 'AGL' && !over),
    );
    const suspectsHome = uses('home') && this.#home.mayBeUnset;
    const lonLats = points.map(({ place }) => place);
    const around = uses('AGL') || suspectsHome ? this.#sites.around(lonLats, sidewaysM) : [];

    const placed: Placed[] = [];
    if (overGround) placed.push(this.#in('AGL', points, undefined, uncertainty, followsGround));
    else if (!uses('AGL'))
      placed.push(this.#in(uses('WGS84') ? 'WGS84' : 'AMSL', points, undefined, uncertainty));
    else if (around.length === 0)
      placed.push(this.#in('WGS84', points, this.#sites.nearest(lonLats[0]), uncertainty));
    for (const site of around) {
      const { terrain } = site.geofence.airspace;
      if (uses('AGL')) {
        if (!overGround) placed.push(...this.#placeMixed(points, site, followsGround, uncertainty));
        else if (followsGround && terrain)
          placed.push(this.#in('AGL', points, site, uncertainty ?? 'straight-leg'));
        const shifted = this.#onHomeGround(points, site);
        if (shifted) placed.push(this.#in('WGS84', shifted, site, uncertainty ?? 'ground-level'));
      }
      if (suspectsHome && site.airspace.groundKnown) {
        const over = this.#home.place;
        const grounded = changeLevels(points, 'home', ({ heightM }) => ({ reference: 'AGL', heightM, over }));
        placed.push(this.#in('WGS84', grounded, site, uncertainty ?? 'home-at-zero'));
      }
      if (
        !terrain &&
        !this.assumed.has('level-ground') &&
        overlap(site.reach, extentOfPath(lonLats)) &&
        levels.some(({ reference, heightM, over }) => reference === 'AGL' && heightM !== 0 && !over)
      ) {
        this.assumed.add('level-ground');
      }
    }
    return placed;
  }

  /** The index takes one reference, so a path that has others beside `AGL` is put on each zone's ground here. */
  #placeMixed(points: Waypoint[], site: Site, followsGround: boolean, uncertainty?: Uncertainty): Placed[] {
    const placed = [this.#in('WGS84', points, site, uncertainty)];
    if (!site.airspace.hasTerrain) return placed;
    if (followsGround) placed.push(this.#in('AGL', points, site, uncertainty ?? 'climb', followsGround));
    // The terrain ends at the range, so ground beyond it may be at any height.
    const isBeyond = (level: Level, place: LonLat): boolean =>
      level.reference === 'AGL' && !site.airspace.knowsGroundNear(level.over ?? place);
    if (!points.some(({ place, height }) => levelsOf(height).some((level) => isBeyond(level, place))))
      return placed;
    const onAnyGround = ({ heightM }: Level): Height =>
      between(...ANY_GROUND_M.map((groundM): Level => ({ reference: 'WGS84', heightM: groundM + heightM })));
    const open = points.map(({ place, height }) => ({
      place,
      height: mapLevels(height, (level) => (isBeyond(level, place) ? onAnyGround(level) : level)),
    }));
    return [...placed, this.#in('WGS84', open, site, uncertainty ?? 'beyond-range')];
  }

  /** A position of a placed path, in every reference that is known. */
  describe(
    { lonDeg, latDeg, heightM, highestM = heightM }: Position,
    reference: HeightReference,
    site?: Site,
  ): MissionPosition {
    const place: LonLat = [lonDeg, latDeg];
    // The index stands in a vast height for an infinite one.
    const known = (valueM: number): number | null => (Math.abs(valueM) < 1e6 ? valueM : null);
    const [datumLowM, datumHighM] = this.#datumM(reference, place, site);
    const ellipsoidM = heightM + datumLowM;
    const amslM = reference === 'AMSL' ? heightM : ellipsoidM - geoidHeightM(lonDeg, latDeg);
    return {
      lonDeg,
      latDeg,
      heightEllipsoidM: known(ellipsoidM),
      heightAmslM: known(amslM),
      heightAboveHomeM: known(amslM - (this.#home.amslM ?? Number.NaN)),
      heightAglM: reference === 'AGL' ? known(heightM) : null,
      heightSpreadM: known(highestM - heightM + (known(datumHighM - datumLowM) ?? 0)),
    };
  }

  /**
   * The path with its heights above the ground counted from home, where home is not level with the ground that
   * they presume: a zone's level ground, or the terrain at the place that the planner takes to be level with home.
   */
  #onHomeGround(points: Waypoint[], site: Site): Waypoint[] | undefined {
    const { place, amslM, levelWith } = this.#home;
    const presumed = site.geofence.airspace.terrain ? levelWith : site.airspace.station;
    if (!presumed || !site.airspace.groundKnown || (amslM === undefined && !place)) return undefined;
    const home: Level = amslM === undefined ? GROUND : { reference: 'AMSL', heightM: amslM };
    const [homeLowM, homeHighM] = this.#band(home, place ?? presumed, 'WGS84', site);
    const [groundLowM, groundHighM] = this.#datumM('AGL', presumed, site);
    if (Math.max(homeLowM - groundHighM, groundLowM - homeHighM) <= LEVEL_WITHIN_M) return undefined;
    const stepM = (homeLowM + homeHighM - groundLowM - groundHighM) / 2;
    return changeLevels(points, 'AGL', (level) => ({ ...level, heightM: level.heightM + stepM }));
  }

  #settleLaunch(points: Waypoint[]): Waypoint[] {
    const levels = levelsAlong(points);
    if (!levels.some(({ reference }) => reference === 'launch')) return points;
    const onlyGround = levels.every(({ reference, heightM }) =>
      reference === 'launch' ? heightM === 0 : reference === 'AGL' || reference === 'unknown',
    );
    const fromHome = this.#home.amslM !== undefined || levels.some(({ reference }) => reference === 'home');
    if (!onlyGround && !fromHome) this.assumed.add('launch-from-ground');
    const settle = ({ heightM }: Level): Level => {
      if (onlyGround) return { reference: 'AGL', heightM };
      return fromHome
        ? { reference: 'home', heightM }
        : { reference: 'AGL', heightM, over: this.#home.place };
    };
    return changeLevels(points, 'launch', settle);
  }

  #in(
    reference: HeightReference,
    points: Waypoint[],
    site: Site | undefined,
    uncertainty: Uncertainty | undefined,
    followsGround = false,
  ): Placed {
    const positions = points.map(({ place, height }): Position => {
      const [heightM, highestM] = bandOf(height, (level) => this.#band(level, place, reference, site));
      return { lonDeg: place[0], latDeg: place[1], heightM, highestM };
    });
    return { reference, positions, site, uncertainty, followsGround };
  }

  #band(level: Level, place: LonLat, wanted: HeightReference, site: Site | undefined): Band {
    const { amslM } = this.#home;
    if (level.reference === 'unknown' || level.reference === 'launch') return ANY_HEIGHT;
    if (level.reference === 'home' && amslM === undefined) return ANY_HEIGHT;
    const reference = level.reference === 'home' ? 'AMSL' : level.reference;
    const heightM = level.heightM + (level.reference === 'home' ? (amslM ?? 0) : 0);
    if (reference === wanted && !level.over) return [heightM, heightM];
    const [fromLowM, fromHighM] = this.#datumM(reference, level.over ?? place, site);
    const [toLowM, toHighM] = this.#datumM(wanted, place, site);
    return [heightM + fromLowM - toHighM, heightM + fromHighM - toLowM];
  }

  /** Bounds on the ellipsoidal height of what a reference measures from. */
  #datumM(reference: HeightReference, place: LonLat, site: Site | undefined): Band {
    if (reference === 'AGL')
      return site?.airspace.groundKnown ? site.airspace.datumM(boxAt(place), 'AGL') : ANY_HEIGHT;
    const heightM = reference === 'AMSL' ? geoidHeightM(...place) : 0;
    return [heightM, heightM];
  }
}

const changeLevels = (
  points: Waypoint[],
  reference: Reference,
  change: (level: Level) => Level,
): Waypoint[] =>
  points.map(({ place, height }) => ({
    place,
    height: mapLevels(height, (level) => (level.reference === reference ? change(level) : level)),
  }));

/** A loop, since `flatMap` takes several times as long, and this runs for every leg. */
function levelsAlong(points: Waypoint[]): Level[] {
  const levels: Level[] = [];
  for (const { height } of points) levels.push(...levelsOf(height));
  return levels;
}
