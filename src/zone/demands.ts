import { Section } from '../geo/section.js';
import { closedRanges } from './closed-air.js';
import { type Airspace, isRound, type Model } from './model.js';
import { pickSegments, type Sky, sampleSky } from './sky.js';
import { ALLOWANCES, Totals } from './totals.js';
import type { ClosedBand, Demands } from './zone.js';

/** The parts of a sky's segments that lie outside some prisms. */
function openSky({ airspace }: Model, sky: Sky, closedAt: (azimuthRad: number) => ClosedBand[]): Sky {
  const picked: number[] = [];
  const [fromM, toM]: number[][] = [[], []];
  const sections = sky.sections.map((section) => {
    const closedAlong = closedRanges(
      new Section(airspace.frame, section.azimuthRad),
      closedAt(section.azimuthRad),
    );
    const first = picked.length;
    let closedM: number[] = [];
    for (let at = section.first; at < section.end; at++) {
      const elevationRad = sky.elevationRad[at];
      if (at === section.first || elevationRad !== sky.elevationRad[at - 1])
        closedM = closedAlong(Math.sin(elevationRad), Math.cos(elevationRad));
      for (let span = 0; span <= closedM.length; span += 2) {
        const openM = span > 0 ? Math.max(sky.fromM[at], closedM[span - 1]) : sky.fromM[at];
        const endM = span < closedM.length ? Math.min(sky.toM[at], closedM[span]) : sky.toM[at];
        if (openM >= endM) continue;
        picked.push(at);
        fromM.push(openM);
        toM.push(endM);
      }
    }
    return { ...section, first, end: picked.length };
  });
  return {
    ...pickSegments(sky, picked, sections),
    fromM: Float64Array.from(fromM),
    toM: Float64Array.from(toM),
  };
}

/** A schedule has thousands of zones in one airspace, so only the latest keeps its sky. */
const latestSkies = new WeakMap<Airspace, { model: Model; sky: Sky; meanLimit?: number }>();

/** A model's usual sky: that of its solve, if that is still kept. */
export function skyOf(model: Model): Sky {
  const known = latestSkies.get(model.airspace);
  return known?.model === model && !isRound(model) ? known.sky : sampleSky(model);
}

function excessOf(model: Model, closedAt: (azimuthRad: number) => ClosedBand[]): number {
  const known = latestSkies.get(model.airspace);
  const latest = known?.model === model ? known : { model, sky: sampleSky(model, undefined, false) };
  latestSkies.set(model.airspace, latest);
  // A fraction is one of the whole sky.
  latest.meanLimit ??= new Totals(model, latest.sky, ALLOWANCES.prisms).safeMeanLimit;
  if (latest.meanLimit === Infinity && !model.protection.criteria?.length) return -1;
  const open = openSky(model, latest.sky, closedAt);
  const { mean, judges } = new Totals(model, open, ALLOWANCES.prisms);
  const noneM = new Float64Array(open.fromM.length);
  return Math.max(
    latest.meanLimit > 0 && latest.meanLimit < Infinity ? mean.unprotected / latest.meanLimit - 1 : -Infinity,
    ...judges.map((judge) => judge.worstExcess(noneM)),
    -10,
  );
}

export function excessOutside(model: Model, sky: Sky): Demands['excess'] {
  // Prisms are not round, so the few azimuths of a round zone's sky will not do.
  if (!isRound(model)) latestSkies.set(model.airspace, { model, sky });
  return (closedAt) => excessOf(model, closedAt);
}
