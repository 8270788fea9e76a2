import type { Bounds } from '../../geo/bounds.js';
import { geoidRangeM } from '../../geo/geoid.js';
import { restoreTerrain, type StoredTerrain } from '../../geo/stored-terrain.js';
import { groundWithin, type Terrain } from '../../geo/terrain.js';
import type { Geofence } from '../geofence.js';
import { boxAt } from './boxes.js';
import type { HeightReference } from './types.js';

export type HeightRange = [lowM: number, highM: number];

/** Ellipsoidal heights that hold all ground on Earth. */
export const ANY_GROUND_M: HeightRange = [-550, 9000];

const areaDeg2 = (box: Bounds): number => (box.eastDeg - box.westDeg) * (box.northDeg - box.southDeg);

/** What one geofence knows of the ground round its station. */
export class Ground {
  readonly reliefM: number;
  /** Bounds on all of it, before relief. */
  readonly overallM: HeightRange;
  readonly #stored: StoredTerrain | undefined;
  /** Megabytes, so it is kept only once a query has come near. */
  #terrain: Terrain | undefined;

  constructor({ station, airspace }: Geofence) {
    this.reliefM = airspace.reliefM;
    this.#stored = airspace.terrain;
    const terrain = this.#stored && restoreTerrain(this.#stored);
    const all = terrain && groundWithin(terrain, terrain);
    const levelM = station.groundEllipsoidM;
    this.overallM = all ? [all.lowEllipsoidM, all.highEllipsoidM] : [levelM, levelM];
  }

  get hasTerrain(): boolean {
    return this.#stored !== undefined;
  }

  /** Bounds, over a box, on the ellipsoidal height of the terrain or the level ground, before relief. */
  within(box: Bounds): HeightRange {
    if (!this.#stored || this.#isLarge(box)) return this.overallM;
    this.#terrain ??= restoreTerrain(this.#stored);
    const found = groundWithin(this.#terrain, box);
    return found ? [found.lowEllipsoidM, found.highEllipsoidM] : this.overallM;
  }

  /** Bounds, over a box, on the ellipsoidal height of what heights are measured from. */
  datumM(box: Bounds, reference: HeightReference): HeightRange {
    if (reference === 'WGS84') return [0, 0];
    if (reference === 'AMSL') {
      const { lowM, highM } = geoidRangeM(box);
      return [lowM, highM];
    }
    const [lowM, highM] = this.within(box);
    return [lowM - this.reliefM, highM + this.reliefM];
  }

  /** Whether halving a box would tell nothing more about the ground in it. */
  isEvenWithin(box: Bounds): boolean {
    if (!this.#stored) return true;
    if (this.#isLarge(box)) return false;
    const [lowM, highM] = this.within(box);
    return [boxAt([box.westDeg, box.southDeg]), boxAt([box.eastDeg, box.northDeg])]
      .map((corner) => this.within(corner))
      .every((corner) => corner[0] === lowM && corner[1] === highM);
  }

  /** Lets go of the unpacked terrain, until a query needs it again. */
  release(): void {
    this.#terrain = undefined;
  }

  /** Reading every cell of a large box costs more than halving the box, as callers do if they need better. */
  #isLarge(box: Bounds): boolean {
    return 16 * areaDeg2(box) > areaDeg2(this.#stored as Bounds);
  }
}
