import { formatNumber } from '../../base/quantities.js';
import { wrap } from '../../base/units.js';
import { MAIN_LOBE_DB, refuseLine, type Sample, strongest } from './samples.js';

const BEHIND_DB = 6;

const apartDeg = (angleDeg: number, fromDeg: number): number =>
  Math.abs(wrap(angleDeg - fromDeg + 180, 360) - 180);

const levelNear = (cut: Sample[], angleDeg: number): number =>
  cut.reduce((best, sample) =>
    apartDeg(sample.angleDeg, angleDeg) < apartDeg(best.angleDeg, angleDeg) ? sample : best,
  ).level;

const turn = (cut: Sample[], byDeg: number): Sample[] =>
  cut.map((sample) => ({ ...sample, angleDeg: sample.angleDeg - byDeg }));

/**
 * The cuts of a maker's file, with the boresight at 0°. A scenario aims an antenna by its beam, so a file whose
 * beam lies elsewhere would leave the real one unprotected. All levels must be on one scale.
 */
export function faceForward(cuts: Sample[][], boresightDeg: number | undefined): Sample[][] {
  if (boresightDeg !== undefined)
    return cuts.map((cut) =>
      levelNear(cut, boresightDeg) > levelNear(cut, 0) ? turn(cut, boresightDeg) : cut,
    );
  const [first] = cuts;
  const front = first.filter(({ angleDeg }) => apartDeg(angleDeg, 0) <= 90);
  const isBehind = front.every(({ level }) => level < strongest(first).level - BEHIND_DB);
  const peak = strongest(isBehind ? first : cuts.flat());
  const belowDb = peak.level - Math.max(...cuts.map((cut) => levelNear(cut, 0)));
  if (isBehind || belowDb > MAIN_LOBE_DB) {
    const where = isBehind ? 'behind the antenna' : `${formatNumber(belowDb)} dB above the boresight`;
    throw refuseLine(
      peak.line,
      `the peak is at ${peak.angleDeg}°, ${where}, so the levels could have the wrong sign or the beam could be here. ` +
        `Give antenna.pattern.boresightDeg: ${peak.angleDeg} if the pointing is that of this beam, or 0 if it is that of the file's 0°`,
    );
  }
  return cuts;
}
