import { boxAt } from '../fence/index/boxes.js';
import type { HeightReference, Position } from '../fence/index/types.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { geoidHeightM } from '../geo/geoid.js';
import { type Band, bandOf, type Level, levelsOf, mapLevels, type Reference } from './height.js';
import type { Waypoint } from './mission.js';
import type { Doubt, MissionPosition } from './result.js';
import type { Site, Sites } from './sites.js';

const ANY_HEIGHT: Band = [-Infinity, Infinity];
/** Home counts as level with a station when their grounds differ by no more than this. */
const LEVEL_WITHIN_M = 1;

export interface Home {
  place: LonLat | undefined;
  amslM: number | undefined;
}

/** A path with its heights in one reference that the fence index takes. */
export interface Placed {
  reference: HeightReference;
  positions: Position[];
  /** The one zone whose ground it was placed on. Absent: it holds for all. */
  site?: Site;
  /** Set when this is only one way in which the path may lie. */
  doubt?: Doubt;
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

  /** The first is the plainest reading. */
  place(path: Waypoint[], followsGround: boolean): Placed[] {
    const points = this.#settleLaunch(path);
    const levels = points.flatMap(({ height }) => levelsOf(height));
    const uses = (reference: Reference): boolean => levels.some((level) => level.reference === reference);
    const homeUnknown = uses('home') && this.#home.amslM === undefined;
    const doubt = uses('unknown') ? 'no-height' : homeUnknown ? 'home-elevation' : undefined;
    const overGround = levels.every(
      ({ reference, over }) => reference === 'unknown' || (reference === 'AGL' && !over),
    );
    if (!uses('AGL'))
      return [this.#in(overGround ? 'AGL' : uses('WGS84') ? 'WGS84' : 'AMSL', points, undefined, doubt)];

    const placed = overGround ? [this.#in('AGL', points, undefined, doubt)] : [];
    const around = this.#sites.around(points.map(({ place }) => place));
    const nearest = around.length > 0 || overGround ? undefined : this.#sites.nearest(points[0].place);
    for (const site of nearest ? [nearest] : around) {
      const { station, airspace } = site.geofence;
      if (!overGround || (airspace.terrain && !followsGround))
        placed.push(this.#in('WGS84', points, site, doubt));
      if (!overGround && followsGround && airspace.terrain)
        placed.push(this.#in('AGL', points, site, doubt ?? 'climb'));
      if (airspace.terrain || nearest) continue;
      if (levels.some(({ reference, heightM, over }) => reference === 'AGL' && heightM !== 0 && !over)) {
        this.assumed.add('level-ground');
      }
      const stepM = Math.abs((this.#home.amslM ?? station.groundAmslM) - station.groundAmslM);
      if (station.groundKnown && stepM > airspace.reliefM + LEVEL_WITHIN_M) {
        placed.push(this.#in('WGS84', levelWithHome(points), site, doubt ?? 'ground-level'));
      }
    }
    return placed.length > 0 ? placed : [this.#in('WGS84', points, undefined, doubt)];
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

  #settleLaunch(points: Waypoint[]): Waypoint[] {
    const levels = points.flatMap(({ height }) => levelsOf(height));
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
    doubt: Doubt | undefined,
  ): Placed {
    const positions = points.map(({ place, height }): Position => {
      const [heightM, highestM] = bandOf(height, (level) => this.#band(level, place, reference, site));
      return { lonDeg: place[0], latDeg: place[1], heightM, highestM };
    });
    return { reference, positions, site, doubt };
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

const levelWithHome = (points: Waypoint[]): Waypoint[] =>
  changeLevels(points, 'AGL', ({ heightM }) => ({ reference: 'home', heightM }));
