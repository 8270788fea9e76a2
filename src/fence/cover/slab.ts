import { addSpan, type Spans } from '../../base/spans.js';
import type { Section } from '../../geo/section.js';
import type { Patch } from '../../radio/density.js';
import type { GroundSteps } from '../../zone/ground-steps.js';
import type { Airspace } from '../../zone/model.js';

/** A rectangle in distance and height. */
export interface Block {
  nearM: number;
  farM: number;
  floorM: number;
  ceilingM: number;
  /** What reaches down to the first touches the ground; what reaches up to the second meets the ceiling. */
  highestGroundM: number;
  lowestCeilingM: number;
}

/**
 * Widens the elevations that a block subtends. At 500 km a section errs by 12 m in height, or 2.4e-5 rad. And a level
 * below the antenna can stand highest between a block's ends: by (step / distance)² · tilt / 8, or 1e-5 rad in a 500 m step.
 */
const ELEVATION_PAD_RAD = 1e-4;

/** Where a patch meets the airspace in one wedge, bounded by a block for each step of the ground. */
export class Slab {
  readonly #blocks: Block[] = [];
  /** The elevations that each block subtends, and the highest of any block from it outward. */
  readonly #fromRad: number[] = [];
  readonly #toRad: number[] = [];
  readonly #highestOnwardRad: number[] = [];
  readonly floorM: number = Infinity;
  readonly ceilingM: number = -Infinity;

  constructor(airspace: Airspace, section: Section, { distancesM, lowM, highM }: GroundSteps, patch: Patch) {
    const { reliefM } = airspace;
    const airspaceTopAglM = airspace.ceilingAglM + reliefM;
    const floorAglM = Math.max(patch.floorAglM, -reliefM);
    const ceilingAglM = Math.min(patch.ceilingAglM, airspaceTopAglM);
    for (let step = 0; step < lowM.length && floorAglM <= ceilingAglM; step++) {
      const nearM = Math.max(patch.nearM, distancesM[step]);
      const farM = Math.min(patch.farM, distancesM[step + 1]);
      if (nearM > farM || lowM[step] > highM[step]) continue;
      const floorM = lowM[step] + floorAglM;
      const ceilingM = highM[step] + ceilingAglM;
      this.#blocks.push({
        nearM,
        farM,
        floorM,
        ceilingM,
        highestGroundM: highM[step] + reliefM,
        lowestCeilingM: lowM[step] + airspaceTopAglM,
      });
      this.floorM = Math.min(this.floorM, floorM);
      this.ceilingM = Math.max(this.ceilingM, ceilingM);
    }
    if (this.#blocks.length < 2) return;
    for (const { nearM, farM, floorM, ceilingM } of this.#blocks) {
      const topRad =
        ceilingM < Infinity
          ? Math.max(section.elevationRad(nearM, ceilingM), section.elevationRad(farM, ceilingM))
          : Infinity;
      this.#fromRad.push(
        Math.min(section.elevationRad(nearM, floorM), section.elevationRad(farM, floorM)) - ELEVATION_PAD_RAD,
      );
      this.#toRad.push(topRad + ELEVATION_PAD_RAD);
    }
    this.#highestOnwardRad = [...this.#toRad];
    for (let step = this.#blocks.length - 2; step >= 0; step--) {
      this.#highestOnwardRad[step] = Math.max(this.#toRad[step], this.#highestOnwardRad[step + 1]);
    }
  }

  /** Blocks that hold all of the slab between two elevations, out to a distance: one for each run of steps. */
  blocksMet(fromRad: number, toRad: number, withinM: number): Block[] {
    const blocks = this.#blocks;
    if (blocks.length < 2) return blocks;
    const runs: Block[] = [];
    let run: Block | undefined;
    for (let step = 0; step < blocks.length && this.#highestOnwardRad[step] >= fromRad; step++) {
      const block = blocks[step];
      if (block.nearM > withinM) break;
      if (this.#fromRad[step] > toRad || this.#toRad[step] < fromRad) {
        run = undefined;
      } else if (run) {
        run.farM = block.farM;
        run.floorM = Math.min(run.floorM, block.floorM);
        run.ceilingM = Math.max(run.ceilingM, block.ceilingM);
        run.highestGroundM = Math.max(run.highestGroundM, block.highestGroundM);
        run.lowestCeilingM = Math.min(run.lowestCeilingM, block.lowestCeilingM);
      } else {
        run = { ...block };
        runs.push(run);
      }
    }
    return runs;
  }

  /** The distances at which the slab has any height between two heights. */
  distancesBetween(lowM: number, highM: number): Spans {
    const spans: Spans = [];
    for (const { nearM, farM, floorM, ceilingM } of this.#blocks) {
      if (floorM > highM || ceilingM < lowM) continue;
      if (spans[spans.length - 1] === nearM) spans[spans.length - 1] = farM;
      else addSpan(spans, nearM, farM);
    }
    return spans;
  }
}
