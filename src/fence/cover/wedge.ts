import { Section } from '../../geo/section.js';
import { EVERYWHERE } from '../../radio/density.js';
import { groundSteps } from '../../zone/ground-steps.js';
import type { Region, Zone } from '../../zone/zone.js';
import { Slab } from './slab.js';

export type Coverable = Pick<Zone, 'airspace' | 'shape'> & { volumeM3?: number };

export interface Ray {
  elevationRad: number;
  sin: number;
  cos: number;
  reachM: number;
}

/** A circular sector between two rays. Cut to its slab, it holds all of a region between them. */
export interface WedgePart {
  region: Region;
  slab: Slab;
  low: Ray;
  high: Ray;
  /** An upper bound on the region's reach, and the lesser reach of the two rays. */
  reachM: number;
  leastM: number;
}

/** A step in the pattern never gets tight, so splitting stops here. */
const THINNEST_RAD = 1e-6;
/** Nor does a null, so a piece this thin, with under this share of the wedge's reach, is first left whole. */
const SLIVER_RAD = 0.01;
const SLIVER_SHARE = 0.1;

/** The zone between two azimuths, as pieces of one section. */
export class Wedge {
  readonly fromRad: number;
  readonly toRad: number;
  readonly section: Section;
  readonly pieces: WedgePart[] = [];
  /** Those of its pieces. */
  readonly slabs: Slab[] = [];
  /** The airspace itself, where it follows terrain. */
  readonly terrainSlab: Slab | undefined;
  readonly #rangeM: number;

  /** Its pieces start out with their bound within `ratio` of their rays. A sample looks only at the middle azimuth. */
  constructor(
    { airspace, shape }: Coverable,
    [fromRad, toRad]: [number, number],
    { ratio, isSample }: { ratio: number; isSample?: boolean },
  ) {
    const middleRad = (fromRad + toRad) / 2;
    const [leftRad, rightRad] = isSample ? [middleRad, middleRad] : [fromRad, toRad];
    this.fromRad = fromRad;
    this.toRad = toRad;
    this.section = new Section(airspace.frame, middleRad);
    this.#rangeM = airspace.rangeM;
    const ground = groundSteps(airspace, leftRad, rightRad);
    this.terrainSlab = airspace.terrain && new Slab(airspace, this.section, ground, EVERYWHERE);
    for (const region of shape.regions(leftRad, rightRad)) {
      const slab = new Slab(airspace, this.section, ground, region);
      if (slab.floorM > slab.ceilingM) continue;
      const [low, high] = [
        this.#ray(region, region.fromElevationRad),
        this.#ray(region, region.toElevationRad),
      ];
      const whole = this.#piece(region, slab, low, high);
      if (whole.reachM > 0) this.slabs.push(slab);
      this.#divide(whole, ratio, SLIVER_SHARE * whole.reachM);
    }
  }

  /** A piece's two halves, or nothing if it is too thin to split. */
  split({ region, slab, low, high, reachM }: WedgePart): [WedgePart, WedgePart] | undefined {
    if (high.elevationRad - low.elevationRad < THINNEST_RAD) return undefined;
    const middle = this.#ray(region, (low.elevationRad + high.elevationRad) / 2);
    // A half whose own ray attains the bound of the whole can have no tighter one.
    return [
      this.#piece(region, slab, low, middle, low.reachM >= reachM ? reachM : undefined),
      this.#piece(region, slab, middle, high, high.reachM >= reachM ? reachM : undefined),
    ];
  }

  #ray(region: Region, elevationRad: number): Ray {
    const reachM = region.reachM(elevationRad, elevationRad);
    return { elevationRad, sin: Math.sin(elevationRad), cos: Math.cos(elevationRad), reachM };
  }

  #piece(
    region: Region,
    slab: Slab,
    low: Ray,
    high: Ray,
    boundM = region.reachM(low.elevationRad, high.elevationRad),
  ): WedgePart {
    if (Number.isNaN(boundM)) throw new RangeError('The zone has no reach in some direction.');
    const reachM = Math.min(boundM, this.#rangeM);
    return { region, slab, low, high, reachM, leastM: Math.min(low.reachM, high.reachM, reachM) };
  }

  /** Roughly where a piece's rays have all left its slab, beyond which its reach makes no difference. */
  #exitM({ slab, low, high }: WedgePart): number {
    const { section } = this;
    const underFloorM = section.halfChordM(slab.floorM, high.sin);
    const lowestM = section.lowestAtM(high.sin);
    if (underFloorM >= 0 && lowestM > underFloorM && lowestM + underFloorM > this.#rangeM)
      return lowestM - underFloorM;
    return section.lowestAtM(low.sin) + section.halfChordM(slab.ceilingM, low.sin);
  }

  #divide(piece: WedgePart, ratio: number, sliverM: number): void {
    if (piece.reachM === 0) return;
    // Two rays far apart can agree by chance, with a null between them.
    const widthRad = piece.high.elevationRad - piece.low.elevationRad;
    const wide = widthRad > 0.4;
    const sliver = widthRad < SLIVER_RAD && piece.reachM < sliverM;
    const loose = !sliver && Math.min(piece.reachM, this.#exitM(piece)) > ratio * piece.leastM;
    const halves = wide || loose ? this.split(piece) : undefined;
    if (halves) for (const half of halves) this.#divide(half, ratio, sliverM);
    else this.pieces.push(piece);
  }
}
