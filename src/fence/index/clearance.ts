import {
  between,
  commonSpans,
  listSpans,
  mergeSpans,
  subtractSpans,
  wherePositive,
} from '../../base/spans.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { groundDistanceM } from '../../geo/geodesic.js';
import { gapM } from './boxes.js';
import { coursesOf, type LegCourse } from './courses.js';
import type { HeightRange } from './ground.js';
import type { IndexedZone } from './indexed-zone.js';
import { FLAT_ENOUGH_M, type LegPart, type RouteLeg, STRAIGHT_ENOUGH_M } from './leg.js';
import { approachOutline } from './prism-distance.js';
import { floorM, type IndexedPrism, isInForce, roofM } from './prism-table.js';
import { spansInForce } from './trace.js';
import type { Clearance, HeightReference } from './types.js';

/** Over uneven ground, heights above it are placed for pieces of this length. */
const GROUND_STEP_M = 1;
/** Covers the difference between a distance on a piece's own map and on the ellipsoid. */
const MAP_ERROR = 1.1;
/** Far from a fence, a path need only be followed to this share of the distance. */
const RELATIVE_ERROR = 1e-4;

/** A branch-and-bound search for the least distance between legs and fences. */
export class ClearanceSearch {
  best: Clearance | undefined;

  /** @param withinM Only a smaller distance is of interest. It shrinks as the search goes on. */
  constructor(
    private readonly reference: HeightReference,
    public withinM: number,
    private readonly followsGround?: boolean,
  ) {}

  visit(zones: IndexedZone[], leg: RouteLeg): void {
    const byGap = zones
      .filter((zone) => zone.prisms.count > 0)
      .map((zone) => ({ zone, leastM: gapM(zone.fenceBounds, leg.bounds) }))
      .sort((a, b) => a.leastM - b.leastM);
    for (const { zone, leastM } of byGap) {
      if (leastM >= this.withinM) break;
      for (const course of coursesOf(zone, leg, this.reference, this.followsGround)) {
        if (course.kind !== 'unplaced') this.#search(zone, course, course.way, zone.prisms.list());
      }
    }
  }

  #search(zone: IndexedZone, course: LegCourse, piece: LegPart, candidates: IndexedPrism[]): void {
    const { reference } = course;
    const { hull, bounds } = piece;
    const fenceGapM = gapM(zone.fenceBounds, bounds);
    if (fenceGapM >= this.withinM) return;
    // Heights that the fence cannot place might be level with any prism.
    const offsetM: HeightRange = zone.airspace.compares(reference)
      ? zone.offsetM(bounds, reference)
      : [-1e8, 1e8];
    const near = candidates
      .filter((prism) => isInForce(prism, hull))
      .map((prism) => {
        const underM = floorM(prism, reference) - hull.highM - offsetM[1];
        const overM = hull.lowM + offsetM[0] - roofM(prism, reference);
        return { prism, leastM: Math.sqrt(gapM(prism, bounds) ** 2 + Math.max(0, underM, overM) ** 2) };
      })
      .filter(({ leastM }) => leastM < this.withinM)
      .sort((a, b) => a.leastM - b.leastM);
    if (near.length === 0) return;
    const { leastM } = near[0];
    const uneven = reference === 'AGL' && !zone.airspace.ground.isEvenWithin(bounds);
    if (
      piece.bowM > Math.max(STRAIGHT_ENOUGH_M, leastM * RELATIVE_ERROR) ||
      piece.lengthM > Math.max(uneven ? GROUND_STEP_M : FLAT_ENOUGH_M, leastM / 50)
    ) {
      const prisms = near.map(({ prism }) => prism);
      const [first, second] = piece.halves;
      const secondIsNearer = gapM(prisms[0], second.bounds) < gapM(prisms[0], first.bounds);
      for (const half of secondIsNearer ? [second, first] : [first, second])
        this.#search(zone, course, half, prisms);
      return;
    }
    for (const each of near) {
      if (each.leastM < this.withinM) this.#measure(zone.id, course, each.prism, piece, offsetM);
    }
  }

  #measure(
    zoneId: string,
    course: LegCourse,
    prism: IndexedPrism,
    piece: LegPart,
    offsetM: HeightRange,
  ): void {
    const { start, end } = piece;
    const underM = [start, end].map(({ highM }) => floorM(prism, course.reference) - highM - offsetM[1]);
    const overM = [start, end].map(({ lowM }) => lowM + offsetM[0] - roofM(prism, course.reference));
    const verticalM = (share: number): number =>
      Math.max(0, between(underM[0], underM[1], share), between(overM[0], overM[1], share));
    const [from, to] = piece.endsNear(prism);
    const lonLatAt = (share: number): LonLat => [
      between(from[0], to[0], share),
      between(from[1], to[1], share),
    ];
    // Under, over and level with the prism: within each, the vertical gap is linear.
    const [under, over] = [wherePositive(underM[0], underM[1]), wherePositive(overM[0], overM[1])];
    const parts = listSpans([...subtractSpans([0, 1], mergeSpans([...under, ...over])), ...under, ...over]);
    const inForce = spansInForce(prism, piece);
    for (const [first, last] of listSpans(parts.flatMap((part) => commonSpans(part, inForce)))) {
      const ends: [LonLat, LonLat] = [lonLatAt(first), lonLatAt(last)];
      const found = approachOutline(
        prism,
        ends,
        [verticalM(first), verticalM(last)],
        this.withinM * MAP_ERROR,
      );
      if (!found) continue;
      const shareOfPiece = between(first, last, found.share);
      const horizontalM = groundDistanceM(lonLatAt(shareOfPiece), found.target);
      const distanceM = Math.hypot(horizontalM, found.verticalM);
      if (distanceM >= this.withinM) continue;
      const share = piece.legShare(shareOfPiece);
      const position = course.positionAt(share);
      this.withinM = distanceM;
      this.best = {
        zoneId,
        distanceM,
        horizontalM,
        verticalM: found.verticalM,
        leg: piece.path.leg.number,
        share,
        position,
      };
    }
  }
}
