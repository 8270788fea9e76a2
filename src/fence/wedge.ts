import { Section } from '../geo/section.js';
import { EVERYWHERE } from '../radio/density.js';
import type { Region, Zone } from '../zone/zone.js';
import { groundSteps } from './ground-steps.js';
import { Slab } from './slab.js';

export type Coverable = Pick<Zone, 'airspace' | 'shape'>;

export interface Ray {
  elevationRad: number;
  sin: number;
  cos: number;
  reachM: number;
}

/** A circular sector between two rays. Cut to its slab, it holds all of a region between them. */
export interface Piece {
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
/** Pieces start out with their bound this close to their rays. */
const COARSE_RATIO = 1.2;

/** The zone between two azimuths, as pieces of one section. */
export class Wedge {
  readonly fromRad: number;
  readonly toRad: number;
  readonly section: Section;
  readonly pieces: Piece[] = [];
  /** The airspace itself, where it follows terrain. */
  readonly terrainSlab: Slab | undefined;
  readonly #rangeM: number;

  constructor({ airspace, shape }: Coverable, fromRad: number, toRad: number) {
    this.fromRad = fromRad;
    this.toRad = toRad;
    this.section = new Section(airspace.frame, (fromRad + toRad) / 2);
    this.#rangeM = airspace.rangeM;
    const ground = groundSteps(airspace, fromRad, toRad);
    this.terrainSlab = airspace.terrain && new Slab(airspace, this.section, ground, EVERYWHERE);
    for (const region of shape.regions(fromRad, toRad)) {
      const slab = new Slab(airspace, this.section, ground, region);
      if (slab.floorM > slab.ceilingM) continue;
      const [low, high] = [
        this.#ray(region, region.fromElevationRad),
        this.#ray(region, region.toElevationRad),
      ];
      this.#divide(this.#piece(region, slab, low, high));
    }
  }

  /** A piece's two halves, or nothing if it is too thin to split. */
  split({ region, slab, low, high }: Piece): [Piece, Piece] | undefined {
    if (high.elevationRad - low.elevationRad < THINNEST_RAD) return undefined;
    const middle = this.#ray(region, (low.elevationRad + high.elevationRad) / 2);
    return [this.#piece(region, slab, low, middle), this.#piece(region, slab, middle, high)];
  }

  #ray(region: Region, elevationRad: number): Ray {
    const reachM = region.reachM(elevationRad, elevationRad);
    return { elevationRad, sin: Math.sin(elevationRad), cos: Math.cos(elevationRad), reachM };
  }

  #piece(region: Region, slab: Slab, low: Ray, high: Ray): Piece {
    const boundM = region.reachM(low.elevationRad, high.elevationRad);
    if (Number.isNaN(boundM)) throw new RangeError('The zone has no reach in some direction.');
    const reachM = Math.min(boundM, this.#rangeM);
    return { region, slab, low, high, reachM, leastM: Math.min(low.reachM, high.reachM, reachM) };
  }

  /** Roughly where a piece's rays have all left its slab, beyond which its reach makes no difference. */
  #exitM({ slab, low, high }: Piece): number {
    const { section } = this;
    const underFloorM = section.halfChordM(slab.floorM, high.sin);
    const lowestM = section.lowestAtM(high.sin);
    if (underFloorM >= 0 && lowestM > underFloorM && lowestM + underFloorM > this.#rangeM)
      return lowestM - underFloorM;
    return section.lowestAtM(low.sin) + section.halfChordM(slab.ceilingM, low.sin);
  }

  #divide(piece: Piece): void {
    if (piece.reachM === 0) return;
    // Two rays far apart can agree by chance, with a null between them.
    const wide = piece.high.elevationRad - piece.low.elevationRad > 0.4;
    const loose = Math.min(piece.reachM, this.#exitM(piece)) > COARSE_RATIO * piece.leastM;
    const halves = wide || loose ? this.split(piece) : undefined;
    if (halves) for (const half of halves) this.#divide(half);
    else this.pieces.push(piece);
  }
}
