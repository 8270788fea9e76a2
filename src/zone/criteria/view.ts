import { FULL_TURN_RAD, linearFromDb, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Direction } from '../../geo/frame.js';
import { gainStepsRad, offAxisGainDbi } from '../../radio/gain.js';
import type { Model } from '../model.js';
import { patternStepRad } from '../sampling.js';
import type { Sky, SkySection } from '../sky.js';

/** A sky as the dish hears it at one pointing. A segment whose gain varies has several entries. */
export interface View {
  segments: ArrayLike<number>;
  solidAngleSr: ArrayLike<number>;
  /** Emission × gain. */
  emitted: ArrayLike<number>;
  /** The segments of the ray nearest to the boresight. */
  onAxis: number[];
}

/** In a rough view, one section stands for a wedge this share of its angle from the beam wide. */
const ROUGH_GRADING = 0.5;
/** A cell is split until it is no wider than the greater of this many steps of the pattern, and this share of its angle from the beam. */
const CELL_SIZES = { full: { steps: 1, grading: 0.15 }, rough: { steps: 3, grading: 0.6 } };

/** Cells are this many times finer across a step in the pattern. */
const CELLS_AT_A_STEP = 4;

const turnRad = (angleRad: number): number => wrap(angleRad + Math.PI, FULL_TURN_RAD) - Math.PI;

/** The segments whose cells hold a direction. */
function segmentsOnAxis(sky: Sky, { azimuthDeg, elevationDeg }: Direction): number[] {
  const [azimuthRad, elevationRad] = [
    wrap(azimuthDeg, 360) * RAD_PER_DEG,
    Math.min(elevationDeg, 89.999) * RAD_PER_DEG,
  ];
  const { first = 0, end = 0 } = sky.sections.findLast(({ fromRad }) => fromRad <= azimuthRad) ?? {};
  const segments: number[] = [];
  for (let at = first; at < end; at++) {
    const aboveRad = elevationRad - sky.arrivalFromRad[at];
    if (aboveRad >= 0 && aboveRad < sky.arrivalWidthRad[at]) segments.push(at);
  }
  return segments;
}

/** The view of a dish that stands still, for which the sky was sampled. */
export function ownView(sky: Sky, direction: Direction): View {
  const segments = new Int32Array(sky.emitted.length);
  for (let at = 0; at < segments.length; at++) segments[at] = at;
  return {
    segments,
    solidAngleSr: sky.solidAngleSr,
    emitted: sky.emitted,
    onAxis: segmentsOnAxis(sky, direction),
  };
}

/** A section that stands for a run of its neighbours, which makes it this many times as wide. */
type WidenedSection = SkySection & { widening?: number };

function thinned(sections: SkySection[], azimuthRad: number): WidenedSection[] {
  const runs: SkySection[][] = [];
  let roomRad = 0;
  for (const section of sections) {
    const apartRad = Math.abs(turnRad(section.azimuthRad - azimuthRad));
    roomRad = Math.min(roomRad, ROUGH_GRADING * apartRad) - section.widthRad;
    if (roomRad >= 0) runs[runs.length - 1].push(section);
    else {
      runs.push([section]);
      roomRad = (ROUGH_GRADING * apartRad) / (1 + ROUGH_GRADING) - section.widthRad;
    }
  }
  return runs.map((run) => {
    const middle = run[run.length >> 1];
    const widthRad = run.reduce((sum, section) => sum + section.widthRad, 0);
    const { fromRad } = run[0];
    const azimuthRad = run.length > 1 ? fromRad + widthRad / 2 : middle.azimuthRad;
    return { ...middle, azimuthRad, fromRad, widthRad, widening: widthRad / middle.widthRad };
  });
}

/** Round air is the same on both sides of a beam, so the half turn clockwise from it stands for the whole. */
function mirrored(sections: WidenedSection[], azimuthRad: number): WidenedSection[] {
  return sections.flatMap((section) => {
    const fromRad = Math.max(azimuthRad, section.fromRad);
    const widthRad = Math.min(azimuthRad + Math.PI, section.fromRad + section.widthRad) - fromRad;
    const widening = (2 * (section.widening ?? 1) * widthRad) / section.widthRad;
    return widthRad > 0
      ? { ...section, azimuthRad: fromRad + widthRad / 2, fromRad, widthRad, widening }
      : [];
  });
}

/**
 * Views from any pointing of a dish that moves. The sky resolves the airspace but not the beam, so its cells are split
 * round the beam, each part keeping its segment's ranges. A rough view is good to a few per cent, and serves to search.
 */
export function viewer(model: Model, sky: Sky): (direction: Direction, detail: 'full' | 'rough') => View {
  const { pattern, pointingErrorDeg, emissionDbmPerMhz } = model;
  const gainDbi = offAxisGainDbi(model);
  const errorRad = pointingErrorDeg * RAD_PER_DEG;
  const stepsRad = gainStepsRad(model).filter((angleRad) => angleRad < Math.PI / 4);
  const sins = sky.arrivalRad.map(Math.sin);
  const coss = sky.arrivalRad.map(Math.cos);
  return (direction, detail) => {
    const azimuthRad = direction.azimuthDeg * RAD_PER_DEG;
    const up = Math.sin(direction.elevationDeg * RAD_PER_DEG);
    const level = Math.cos(direction.elevationDeg * RAD_PER_DEG);
    const { steps, grading } = CELL_SIZES[detail];
    const segments: number[] = [];
    const solidAngleSr: number[] = [];
    const emitted: number[] = [];
    /** Adds a cell whole, if that resolves the pattern. */
    const tryCell = (at: number, sr: number, cosOff: number, wideRad: number, tallRad: number): boolean => {
      const offRad = Math.acos(Math.max(-1, Math.min(1, cosOff)));
      const sizeRad = Math.max(wideRad, tallRad);
      const fromRimRad = Math.max(0, Math.abs(offRad - errorRad) - sizeRad / 2);
      if (sizeRad > grading * fromRimRad && sizeRad > steps * patternStepRad(pattern, fromRimRad))
        return false;
      for (const stepRad of stepsRad)
        if (Math.abs(offRad - stepRad) < sizeRad && sizeRad > (grading * stepRad) / CELLS_AT_A_STEP)
          return false;
      segments.push(at);
      solidAngleSr.push(sr);
      emitted.push(linearFromDb(emissionDbmPerMhz + gainDbi(offRad / RAD_PER_DEG)));
      return true;
    };
    const split = (
      at: number,
      sr: number,
      fromRad: number,
      widthRad: number,
      lowRad: number,
      tallRad: number,
    ): void => {
      const isWide = widthRad * coss[at] > tallRad;
      const [partWidthRad, partTallRad] = isWide ? [widthRad / 2, tallRad] : [widthRad, tallRad / 2];
      for (let half = 0; half < 2; half++) {
        const partFromRad = isWide ? fromRad + half * partWidthRad : fromRad;
        const partLowRad = isWide ? lowRad : lowRad + half * partTallRad;
        const cos = Math.cos(partLowRad + partTallRad / 2);
        const partSr = isWide
          ? sr / 2
          : (sr * cos) / (2 * Math.cos(lowRad + tallRad / 2) * Math.cos(tallRad / 4));
        const cosOff =
          up * Math.sin(partLowRad + partTallRad / 2) +
          level * cos * Math.cos(partFromRad + partWidthRad / 2 - azimuthRad);
        if (!tryCell(at, partSr, cosOff, partWidthRad * coss[at], partTallRad))
          split(at, partSr, partFromRad, partWidthRad, partLowRad, partTallRad);
      }
    };
    let sections: WidenedSection[] = sky.sections;
    if (detail === 'rough') {
      sections = thinned(sections, azimuthRad);
      if (sky.isRound && azimuthRad <= Math.PI) sections = mirrored(sections, azimuthRad);
    }
    for (const section of sections) {
      const { fromRad, widthRad, first, end, widening = 1 } = section;
      const ahead = level * Math.cos(section.azimuthRad - azimuthRad);
      for (let at = first; at < end; at++) {
        if (sky.perM3[at] === 0) continue;
        const sr = widening * sky.solidAngleSr[at];
        const tallRad = sky.arrivalWidthRad[at];
        if (!tryCell(at, sr, up * sins[at] + ahead * coss[at], widthRad * coss[at], tallRad))
          split(at, sr, fromRad, widthRad, sky.arrivalFromRad[at], tallRad);
      }
    }
    return { segments, solidAngleSr, emitted, onAxis: segmentsOnAxis(sky, direction) };
  };
}
