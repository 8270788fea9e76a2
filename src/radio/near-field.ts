// Within 2D²/λ of a dish its beam is a column, and the pattern understates what a drone beside the axis delivers.
import { linearFromDb, RAD_PER_DEG } from '../base/units.js';
import type { Pattern } from './pattern.js';

/**
 * The column's radius, in diameters of the dish. The beam is one diameter wide, and its edge spills over. Aperture
 * integrals (test/zone/near-field.test.ts) show that from here outward the pattern is as good as in the far field.
 */
const COLUMN_RADIUS_DIAMETERS = 1.5;

/**
 * The greatest share of a drone's power that the dish takes in, anywhere in its near field: 8η(λ/πD)². FCC OET
 * Bulletin 65 gives half of that, and a strongly tapered aperture passes it by 2 dB. With G = η(πD/λ)², it is
 * 8G/(πD/λ)⁴. Absent where the size of the aperture is not known.
 */
export function columnCoupling({ peakGainDbi, diameterM, farFieldM }: Pattern): number | undefined {
  if (!diameterM || !farFieldM) return undefined;
  const wavelengths = farFieldM / (2 * diameterM);
  return (8 * linearFromDb(peakGainDbi)) / (Math.PI * wavelengths) ** 4;
}

/** How far the column goes at an angle from the boresight, if it is closed for a length. Behind, it ends in a ball. */
export function columnReachM({ diameterM = 0 }: Pattern, lengthM: number, offAxisRad: number): number {
  const radiusM = Math.min(COLUMN_RADIUS_DIAMETERS * diameterM, lengthM);
  return offAxisRad > 0 ? Math.min(lengthM, radiusM / Math.sin(Math.min(offAxisRad, Math.PI / 2))) : lengthM;
}

/** Whether a zone with this reach at each gain is wider than the column all along it. */
export function holdsColumn(
  pattern: Pattern,
  lengthM: number,
  reachAtM: (gainDbi: number) => number,
): boolean {
  // A null can lie between any two angles that are tried.
  if (pattern.sideLobeWidthDeg) return false;
  const ratio = 1.1;
  for (let deg = 180; deg > pattern.beamwidthDeg / 100; deg /= ratio) {
    if (reachAtM(pattern.gainDbi(deg)) < columnReachM(pattern, lengthM, (deg / ratio) * RAD_PER_DEG))
      return false;
  }
  return true;
}
