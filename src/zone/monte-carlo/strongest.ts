import { clamp, linearFromDb, wrap } from '../../base/units.js';
import { gainTowardDbi } from '../../radio/gain.js';
import { type Model, singlePercentOfTime } from '../model.js';
import { type IsClosed, positionIn, type SampledDrones } from './drones.js';
import { type DronePosition, linker } from './link.js';

export interface Strongest {
  mwPerMhz: number;
  position?: DronePosition;
}

/** The best of this many sampled positions are where climbs start. */
const CANDIDATES = 2000;
const CLIMBS = 12;
const STEPS = 250;

/**
 * The most that one drone can deliver from the open airspace: in its worst block, at the worst pointing, and by the
 * pattern's single-entry form. It climbs at random from the strongest of a sample, which ends against the fence.
 */
export function findStrongest(
  model: Model,
  sample: SampledDrones[],
  { isClosed, random }: { isClosed: IsClosed; random: () => number },
): Strongest {
  const gainDbi = gainTowardDbi({ ...model, pattern: model.pattern.singleEntry ?? model.pattern });
  const [linkTo, worstBlock] = [linker(model), Math.max(...(model.blockRatios ?? [1]))];
  const judge = (position: DronePosition): Required<Strongest> => {
    const link = linkTo(position);
    const gain = link.pathGainAt(singlePercentOfTime(model.protection));
    return {
      position,
      mwPerMhz: worstBlock * gain * linearFromDb(model.emissionDbmPerMhz + gainDbi(link.arrival)),
    };
  };
  const strongestOf = <T extends Strongest>(items: T[], count: number): T[] =>
    items.toSorted((a, b) => b.mwPerMhz - a.mwPerMhz).slice(0, count);

  function climb(start: Required<Strongest>): Strongest {
    let best = start;
    for (let step = 0; step < STEPS; step++) {
      // From a third of the range down to a three-thousandth, to cross both a wide lobe and a pencil beam.
      const size = 10 ** (-3 * random()) / 3;
      const nudge = (): number => size * (2 * random() - 1);
      const { azimuthDeg, elevationDeg, rangeM } = best.position;
      const position = positionIn(model.airspace, {
        azimuthDeg: wrap(azimuthDeg + 60 * nudge(), 360),
        elevationDeg: clamp(elevationDeg + 60 * nudge(), -90, 90),
        rangeM: rangeM * (1 + nudge()),
      });
      const tried = position && !isClosed(position) ? judge(position) : best;
      if (tried.mwPerMhz > best.mwPerMhz) best = tried;
    }
    return best;
  }

  const candidates = strongestOf(sample, CANDIDATES).map(({ position }) => judge(position));
  return strongestOf(strongestOf(candidates, CLIMBS).map(climb), 1).at(0) ?? { mwPerMhz: 0 };
}
