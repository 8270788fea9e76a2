import { boxAt } from './boxes.js';
import type { HeightRange } from './ground.js';
import type { IndexedZone } from './indexed-zone.js';
import type { LegPart, RouteLeg } from './leg.js';
import { queryOf } from './position.js';
import type { HeightReference, Position } from './types.js';

/** One way in which a leg may be flown past a zone, over the ground and in height. */
export interface LegCourse {
  way: LegPart;
  /** What the way's heights are measured from. */
  reference: HeightReference;
  /**
   * `stated`: the heights run linearly in the route's own reference. `straight`: the route's are above the ground,
   * and this is the straight line between its ends. `unplaced`: the same, where an end's ground is unknown.
   */
  kind: 'stated' | 'straight' | 'unplaced';
  /** A position on the way, with its height in the route's own reference. */
  positionAt(share: number): Position;
}

export const statedCourses = (leg: RouteLeg, reference: HeightReference): LegCourse[] =>
  leg.ways.map((way) => ({
    way,
    reference,
    kind: 'stated',
    positionAt: (share) => leg.positionAt(share, way),
  }));

/** Between heights above the ground an autopilot may follow the terrain, or fly straight across it. */
export function coursesOf(
  zone: IndexedZone,
  leg: RouteLeg,
  reference: HeightReference,
  followsGround = false,
): LegCourse[] {
  const { airspace } = zone;
  const stated = statedCourses(leg, reference);
  if (reference !== 'AGL' || followsGround || !airspace.hasTerrain || leg.ways[0].lengthM === 0)
    return stated;

  const ends = [leg.start, leg.end];
  const [startM, endM] = ends.map((position): HeightRange => {
    const { lowM, highM } = queryOf(position);
    const [groundLowM, groundHighM] = airspace.datumBeyondM([position.lonDeg, position.latDeg], 'AGL');
    return [lowM + groundLowM, highM + groundHighM];
  });
  const straight = leg.atHeights(startM, endM);
  const kind = ends.every(({ lonDeg, latDeg }) => airspace.knowsGroundNear([lonDeg, latDeg]))
    ? 'straight'
    : 'unplaced';
  const aboveGround = ({ highestM, ...position }: Position): Position => {
    const [groundLowM, groundHighM] = airspace.datumM(boxAt([position.lonDeg, position.latDeg]), 'AGL');
    const [heightM, topM] = [position.heightM - groundHighM, (highestM ?? position.heightM) - groundLowM];
    return { ...position, heightM, ...(topM > heightM && { highestM: topM }) };
  };
  return [
    ...stated,
    ...straight.ways.map(
      (way): LegCourse => ({
        way,
        reference: 'WGS84',
        kind,
        positionAt: (share) => aboveGround(straight.positionAt(share, way)),
      }),
    ),
  ];
}
