import { countBelow } from '../base/sorted.js';
import { clamp, linearFromDb } from '../base/units.js';
import { Section } from '../geo/section.js';
import { groundWithin } from '../geo/terrain.js';
import { gainBounds, type WedgeGain } from '../radio/gain.js';
import type { Pattern } from '../radio/pattern.js';
import { rangeAtPathGainM } from '../radio/propagation.js';
import { type Airspace, MEAN_PERCENT_OF_TIME, type Model, singlePercentOfTime } from './model.js';
import { type FieldCell, type Paths, UNSHIELDED, weighted } from './paths.js';
import { p452Paths } from './shielding.js';

/** A field between two azimuths. */
export interface WedgeField {
  gain: WedgeGain;
  /** The source in a cell: s ≤ source·l(r) there, in mW/MHz. */
  source(cell: FieldCell): number;
  /** An upper bound, over some elevations, on the range at which s can attain a level. */
  reachM(fromRad: number, toRad: number, levelMwPerMhz: number): number;
}

/** A range past which no ray at or above an elevation is in the airspace. */
function airspaceExit({
  frame,
  terrain,
  groundEllipsoidM,
  ceilingAglM,
  reliefM,
  rangeM,
}: Airspace): (elevationRad: number) => number {
  const highestM = (terrain && groundWithin(terrain, terrain)?.highEllipsoidM) ?? groundEllipsoidM;
  const topM = highestM + ceilingAglM + reliefM - frame.origin.heightEllipsoidM;
  // The Earth curves least from east to west, and there a ray stays low for longest.
  const section = new Section(frame, Math.PI / 2);
  return (elevationRad) => {
    const sin = Math.sin(elevationRad);
    return Math.min(rangeM, 1.01 * (section.lowestAtM(sin) + section.halfChordM(Math.max(1, topM), sin)));
  };
}

/** An upper bound on s, what one drone delivers, in shells of range. Free space is one shell. */
export class Field {
  readonly #gains: ReturnType<typeof gainBounds>;
  readonly #leavesAtM: (elevationRad: number) => number;

  /** @param anywhere Lets a reach jump to air that lies outside the airspace, past air that is harmless. */
  constructor(
    readonly model: Model,
    readonly pattern: Pattern,
    readonly paths: Paths,
    anywhere = false,
  ) {
    this.#gains = gainBounds({ ...model, pattern });
    this.#leavesAtM = anywhere || paths.shellsM.length === 2 ? () => Infinity : airspaceExit(model.airspace);
  }

  between(fromAzimuthRad: number, toAzimuthRad: number): WedgeField {
    const { emissionDbmPerMhz, propagation } = this.model;
    const { shellsM } = this.paths;
    const gain = this.#gains(fromAzimuthRad, toAzimuthRad);
    const cellGainDb = this.paths.within(fromAzimuthRad, toAzimuthRad, gain);
    const source = (cell: FieldCell): number => linearFromDb(emissionDbmPerMhz + cellGainDb(cell));
    if (shellsM.length === 2) {
      const reachM: WedgeField['reachM'] = (fromRad, toRad, level) =>
        rangeAtPathGainM(propagation, level / source({ fromRad, toRad, nearM: 0, farM: Infinity }));
      return { gain, source, reachM };
    }
    const reachM: WedgeField['reachM'] = (fromRad, toRad, level) => {
      const [leastCos, greatestCos] = [
        Math.cos(Math.max(-fromRad, toRad)),
        Math.cos(Math.max(0, fromRad, -toRad)),
      ];
      /** Branch and bound over the shells from `first` up to `end`, farthest first. */
      const search = (first: number, end: number): number => {
        const [nearM, farM] = [shellsM[first], shellsM[end]];
        const rangeM = Math.min(
          farM / leastCos,
          rangeAtPathGainM(propagation, level / source({ fromRad, toRad, nearM, farM })),
        );
        if (rangeM * greatestCos < nearM) return 0;
        if (end - first === 1) return rangeM;
        const last = Math.min(end, Math.max(first + 1, countBelow(shellsM, rangeM * greatestCos)));
        if (last - first === 1) return search(first, last);
        const middle = (first + last) >> 1;
        const outerM = search(middle, last);
        // A steep ray can be longer in an inner shell than a level one is in an outer shell.
        return outerM >= shellsM[middle] / leastCos ? outerM : Math.max(outerM, search(first, middle));
      };
      // The bound weakens with distance. What it allows far outside the airspace must not close the air before it.
      const exitM = this.#leavesAtM(fromRad);
      const shells = shellsM.length - 1;
      const withinM = search(0, clamp(countBelow(shellsM, exitM * greatestCos), 1, shells));
      return withinM < exitM ? withinM : Math.max(withinM, search(0, shells));
    };
    return { gain, source, reachM };
  }
}

/** Each shell is this many times as far as the last. The sky is cut at the first kind, so they are few. */
export const ORDER_SHELL_RATIO = 1.25;
const SINGLE_SHELL_RATIO = 1.04;
/** For a share of time this large, ducts seldom matter, and air is ranked as if there were none. */
const DUCTLESS_PERCENT = 10;

/** The fields of one model. Where two are the same they are one object, so that a shape evaluates it once. */
export class Fields {
  /** The pattern and l(r) alone. The sky's sources are its values, unless P.452 applies. */
  readonly plain: Field;
  /** Never less than what a drone of average emission delivers, by the pattern's form for one interferer. */
  readonly single: Field;

  constructor(model: Model) {
    const { pattern, propagation, protection } = model;
    this.plain = new Field(model, pattern, UNSHIELDED);
    const paths = propagation.p452
      ? p452Paths(model, propagation.p452, {
          percentOfTime: singlePercentOfTime(protection),
          shellRatio: SINGLE_SHELL_RATIO,
        })
      : UNSHIELDED;
    this.single =
      pattern.singleEntry || propagation.p452
        ? new Field(model, pattern.singleEntry ?? pattern, paths)
        : this.plain;
  }

  /** Ranks the air for a limit on the total. It decides only which air is closed first, and not how much. */
  order(percentOfTime = MEAN_PERCENT_OF_TIME, weightDb?: (elevationRad: number) => number): Field {
    const { model } = this.plain;
    const { p452 } = model.propagation;
    if (!p452 && !weightDb) return this.plain;
    const withoutDucts = percentOfTime >= DUCTLESS_PERCENT;
    const paths = p452
      ? p452Paths(model, p452, { percentOfTime, withoutDucts, shellRatio: ORDER_SHELL_RATIO })
      : UNSHIELDED;
    return new Field(model, model.pattern, weightDb ? weighted(paths, weightDb) : paths);
  }
}
