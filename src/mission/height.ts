import type { HeightReference } from '../fence/index/types.js';
import type { LonLat } from '../geo/ellipsoid.js';

/**
 * `home` is the take-off point, whose elevation must be stated. `launch` is the same point, but falls back on
 * the ground there: it serves the climb and the return, so that a route of altitudes needs no home elevation.
 */
export type Reference = HeightReference | 'home' | 'launch' | 'unknown';

export interface Level {
  reference: Reference;
  heightM: number;
  /** For `AGL`: the point whose ground is meant, when that is not the ground below. */
  over?: LonLat;
}

/** Heights in different references cannot be compared until the ground and home are known, so rules wait. */
export type Height = Level | { rule: 'highest' | 'lowest' | 'between'; of: Height[] };

export type Band = [lowM: number, highM: number];

export const UNKNOWN_HEIGHT: Level = { reference: 'unknown', heightM: 0 };
export const GROUND: Level = { reference: 'AGL', heightM: 0 };
export const aboveLaunch = (heightM: number): Level => ({ reference: 'launch', heightM });

export const highest = (...of: Height[]): Height => ({ rule: 'highest', of });
export const lowest = (...of: Height[]): Height => ({ rule: 'lowest', of });

/** Anywhere from the lowest to the highest. Only extremes are kept, so repeated use does not grow it. */
export function between(...heights: Height[]): Height {
  const all = heights.flatMap((height) =>
    'rule' in height && height.rule === 'between' ? height.of : height,
  );
  const extremes = new Map<Reference, [Level, Level]>();
  const others = new Set<Height>();
  for (const height of all) {
    if ('rule' in height || height.over) others.add(height);
    else {
      const [low, high] = extremes.get(height.reference) ?? [height, height];
      extremes.set(height.reference, [
        height.heightM < low.heightM ? height : low,
        height.heightM > high.heightM ? height : high,
      ]);
    }
  }
  const of = [...new Set([...extremes.values()].flat()), ...others];
  return of.length === 1 ? of[0] : { rule: 'between', of };
}

export const levelsOf = (height: Height): Level[] =>
  'rule' in height ? height.of.flatMap(levelsOf) : [height];

export const isUnknown = (height: Height): boolean =>
  levelsOf(height).some(({ reference }) => reference === 'unknown');

export const mapLevels = (height: Height, change: (level: Level) => Height): Height =>
  'rule' in height
    ? { rule: height.rule, of: height.of.map((part) => mapLevels(part, change)) }
    : change(height);

/** `b` less `a`, where both are plain heights in one reference. */
export function heightChangeM(a: Height, b: Height): number | undefined {
  if ('rule' in a || 'rule' in b || a.reference !== b.reference) return undefined;
  return b.heightM - a.heightM;
}

export const raised = (height: Height, byM: number): Height =>
  mapLevels(height, (level) => ({ ...level, heightM: level.heightM + byM }));

/** The height a share of the way from `a` to `b`; where that cannot be told yet, anything between them. */
export function partWay(a: Height, b: Height, share: number): Height {
  const wholeM = heightChangeM(a, b);
  return wholeM === undefined ? between(a, b) : raised(a, share * wholeM);
}

export function bandOf(height: Height, bandOfLevel: (level: Level) => Band): Band {
  if (!('rule' in height)) return bandOfLevel(height);
  const bands = height.of.map((part) => bandOf(part, bandOfLevel));
  const pickLow = height.rule === 'highest' ? Math.max : Math.min;
  const pickHigh = height.rule === 'lowest' ? Math.min : Math.max;
  return [pickLow(...bands.map(([lowM]) => lowM)), pickHigh(...bands.map(([, highM]) => highM))];
}
