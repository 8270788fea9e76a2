import { cutsBetween, pairs } from '../base/sorted.js';
import { linearFromDb } from '../base/units.js';
import { gainBounds, gainStepsRad } from '../radio/gain.js';
import { elevationsOffAxisRad } from '../radio/off-axis.js';
import { sectionAt } from './airspace-section.js';
import { ORDER_SHELL_RATIO } from './field.js';
import { isRound, MEAN_PERCENT_OF_TIME, type Model } from './model.js';
import { pathTables } from './path-table.js';
import { UNSHIELDED } from './paths.js';
import { azimuthCutsRad, forEachNode, horizonStepRad, patternStepRad, stepThrough } from './sampling.js';
import { shellsOf } from './shielding.js';

/** The segments from `first` up to `end` lie at one azimuth, and stand for the wedge round it. */
export interface SkySection {
  azimuthRad: number;
  fromRad: number;
  widthRad: number;
  first: number;
  end: number;
}

const SEGMENT_FIELDS = [
  'elevationRad',
  'solidAngleSr',
  'perM3',
  'fromM',
  'toM',
  /** Emission × the greatest gain over all pointings: what one drone would deliver without path loss, in mW/MHz. */
  'emitted',
  /** The elevations from which the signals of the segment's cell arrive. */
  'arrivalRad',
  'arrivalFromRad',
  'arrivalWidthRad',
] as const;

/** One array for each field, with an entry for each ray segment. A segment has one density, and lies in one shell. */
export type Segments = Record<(typeof SEGMENT_FIELDS)[number], Float64Array>;

/** The whole airspace as ray segments, end to end: a quadrature rule for any integral over it. */
export interface Sky extends Segments {
  sections: SkySection[];
  /** Its air is the same at every azimuth, but for the Earth's flattening. */
  isRound: boolean;
  /** By share of time, each segment's path gain over l(r). Without P.452 it is empty, and they are all 1. */
  pathGains: Map<number, Float64Array>;
}

/** A drone in each segment delivers this times l(r), at the loss that is undercut for a share of the time. */
export function sourcesAt({ emitted, pathGains }: Sky, percentOfTime: number): Float64Array {
  const gains = pathGains.get(percentOfTime);
  return gains ? emitted.map((source, at) => source * gains[at]) : emitted;
}

/** Without hills or nulls the integrand is smooth, and steps can be wider than those of the cover. */
function usualStepFactor({ airspace, pattern, propagation }: Model): number {
  // Shells cut each ray into several segments, and the table of paths is coarser than the hills.
  if (propagation.p452 && !pattern.sideLobeWidthDeg) return 2;
  return airspace.terrain || pattern.sideLobeWidthDeg ? 1 : 1.5;
}

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
const BLOCK_LENGTH = 1 << 16;
/** The first blocks serve one table after another, which spares the garbage collector. */
const sharedBlocks: Float64Array[] = [];
const SHARED_BLOCKS = 12;

/** A table that grows a row at a time, in blocks so that nothing is copied twice. Only one may be in use at once. */
class Rows {
  readonly #blocks = [...sharedBlocks];
  readonly #rowsPerBlock: number;
  count = 0;
  block: Float64Array = new Float64Array(0);

  constructor(readonly width: number) {
    this.#rowsPerBlock = Math.floor(BLOCK_LENGTH / width);
  }

  /** Where the new row starts in `block`. */
  add(): number {
    const row = this.count % this.#rowsPerBlock;
    if (row === 0) {
      const index = this.count / this.#rowsPerBlock;
      this.#blocks[index] ??= new Float64Array(BLOCK_LENGTH);
      this.block = this.#blocks[index];
      if (index < SHARED_BLOCKS) sharedBlocks[index] = this.block;
    }
    this.count++;
    return row * this.width;
  }

  field(field: number): Float64Array {
    const values = new Float64Array(this.count);
    this.#blocks.forEach((block, index) => {
      const end = Math.min(this.count, (index + 1) * this.#rowsPerBlock);
      for (let row = index * this.#rowsPerBlock, at = field; row < end; row++, at += this.width)
        values[row] = block[at];
    });
    return values;
  }
}

const segmentsFrom = (valuesOf: (name: keyof Segments, field: number) => Float64Array): Segments =>
  Object.fromEntries(SEGMENT_FIELDS.map((name, field) => [name, valuesOf(name, field)])) as Segments;

/** A round zone needs this many times fewer azimuths. */
const ROUND_WIDENING = 3;

/** Models that differ only in the levels of their limits can share a sky. */
export function sampleSky(model: Model, stepFactor = usualStepFactor(model), round = isRound(model)): Sky {
  const { airspace, density, pattern, emissionDbmPerMhz, propagation, protection } = model;
  const bounds = gainBounds(model);
  const stepsRad = gainStepsRad(model);
  const groundHeightM = airspace.groundEllipsoidM - airspace.frame.origin.heightEllipsoidM - airspace.reliefM;
  const criteriaPercents = (protection.criteria ?? []).map(({ percentOfTime }) => percentOfTime);
  const percents = propagation.p452 ? [...new Set([MEAN_PERCENT_OF_TIME, ...criteriaPercents])] : [];
  const tableAt = propagation.p452 && pathTables(model, propagation.p452, percents);
  const shellsM = propagation.p452 ? shellsOf(ORDER_SHELL_RATIO) : UNSHIELDED.shellsM;
  const rows = new Rows(SEGMENT_FIELDS.length + percents.length);
  const sections: SkySection[] = [];

  forEachNode(
    azimuthCutsRad(model, round ? ROUND_WIDENING * stepFactor : stepFactor),
    (azimuthRad, widthRad, azimuthFromRad) => {
      const first = rows.count;
      const air = sectionAt(airspace, azimuthRad);
      const pathTo = tableAt?.(azimuthRad, air);
      const gain = bounds(azimuthRad, azimuthRad);
      const horizonRad = air.section.grazingRad(groundHeightM);
      // With the same nodes at every azimuth, the errors at a round zone's rim would add up and not cancel.
      const stagger = 1 - 0.99 * ((sections.length * GOLDEN_SHARE) % 1);
      const stepAt = (elevationRad: number): number =>
        stepFactor *
        Math.min(
          patternStepRad(pattern, gain.fromRimRad(elevationRad)),
          horizonStepRad(airspace, elevationRad - horizonRad),
        );
      const gainBreaksRad = stepsRad.flatMap((angleRad) =>
        elevationsOffAxisRad(model.pointing, azimuthRad, angleRad),
      );
      for (const patch of density.patches(azimuthRad, azimuthRad)) {
        const cut = air.cut(patch);
        const visit = (elevationRad: number, tallRad: number, cellFromRad: number): void => {
          const sin = Math.sin(elevationRad);
          const cos = Math.cos(elevationRad);
          const spansM = cut.segmentsM(sin, cos);
          for (let span = 0, shell = 1; span < spansM.length; span += 2) {
            for (let fromM = spansM[span], toM = fromM; fromM < spansM[span + 1]; fromM = toM) {
              while (shellsM[shell] / cos <= fromM) shell++;
              toM = Math.min(spansM[span + 1], shellsM[shell] / cos);
              const path = pathTo?.((fromM + toM) / 2, sin, cos);
              const arrivalRad = path ? path.arrivalRad : elevationRad;
              let at = rows.add();
              const { block } = rows;
              block[at++] = elevationRad;
              block[at++] = widthRad * tallRad * cos;
              block[at++] = patch.perM3;
              block[at++] = fromM;
              block[at++] = toM;
              block[at++] = linearFromDb(emissionDbmPerMhz + gain.greatestDbi(arrivalRad, arrivalRad));
              block[at++] = arrivalRad;
              block[at++] = path?.isHidden ? arrivalRad : cellFromRad + arrivalRad - elevationRad;
              block[at++] = path?.isHidden ? 0 : tallRad;
              if (path) block.set(path.gains, at);
            }
          }
        };
        for (const [fromRad, toRad] of pairs(
          cutsBetween(patch.fromElevationRad, patch.toElevationRad, [...cut.breaksRad, ...gainBreaksRad]),
        )) {
          // Over level ground, the rays between two corners either all meet the patch or all miss it.
          const middleRad = (fromRad + toRad) / 2;
          if (!airspace.terrain && cut.segmentsM(Math.sin(middleRad), Math.cos(middleRad)).length === 0)
            continue;
          forEachNode(
            stepThrough(fromRad, toRad, (rad) => (rad === fromRad ? stagger : 1) * stepAt(rad)),
            visit,
          );
        }
      }
      sections.push({ azimuthRad, fromRad: azimuthFromRad, widthRad, first, end: rows.count });
    },
  );
  return {
    ...segmentsFrom((_, field) => rows.field(field)),
    sections,
    isRound: round,
    pathGains: new Map(
      percents.map((percent, index) => [percent, rows.field(SEGMENT_FIELDS.length + index)]),
    ),
  };
}

/** A sky of some segments of another, in order and each any number of times. */
export function pickSegments(sky: Sky, picked: number[], sections: SkySection[]): Sky {
  const pick = (values: Float64Array): Float64Array => {
    const some = new Float64Array(picked.length);
    for (let at = 0; at < some.length; at++) some[at] = values[picked[at]];
    return some;
  };
  return {
    ...segmentsFrom((name) => pick(sky[name])),
    sections,
    isRound: false,
    pathGains: new Map([...sky.pathGains].map(([percent, gains]) => [percent, pick(gains)])),
  };
}

/** The volume of the segments out to their reaches. */
export function closedVolumeM3({ fromM, toM, solidAngleSr }: Sky, reachesM: Float64Array): number {
  let volumeM3 = 0;
  for (let at = 0; at < fromM.length; at++) {
    const endM = Math.min(toM[at], reachesM[at]);
    if (endM > fromM[at]) volumeM3 += (solidAngleSr[at] * (endM * endM * endM - fromM[at] ** 3)) / 3;
  }
  return volumeM3;
}
