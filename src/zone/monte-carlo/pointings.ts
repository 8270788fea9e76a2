import { type Direction, ZENITH } from '../../geo/frame.js';
import type { Pointing } from '../../radio/pointing.js';

const LOW_AZIMUTHS = 4;
const ALONG_TRACK = 4;

/** Directions in which to try a dish: low ones all round and a few higher, or the lowest and others on its tracks. */
export function pointingsToTry(pointing: Pointing, random: () => number): Direction[] {
  if (pointing.type === 'fixed') return [pointing.direction];
  if (pointing.type === 'tracking') {
    const { minElevationDeg } = pointing;
    const firstDeg = Math.floor((random() * 360) / LOW_AZIMUTHS);
    return [
      ...Array.from({ length: LOW_AZIMUTHS }, (_, turn) => ({
        azimuthDeg: firstDeg + (turn * 360) / LOW_AZIMUTHS,
        elevationDeg: minElevationDeg,
      })),
      { azimuthDeg: firstDeg, elevationDeg: minElevationDeg + (90 - minElevationDeg) / 4 },
      ZENITH,
    ];
  }
  const points = pointing.tracks.flat();
  const spread = Array.from(
    { length: ALONG_TRACK + 1 },
    (_, step) => points[Math.round((step * (points.length - 1)) / ALONG_TRACK)],
  );
  const lowest = points.reduce((best, point) => (point.elevationDeg < best.elevationDeg ? point : best));
  return [...new Set([lowest, ...spread])].map(({ azimuthDeg, elevationDeg }) => ({
    azimuthDeg,
    elevationDeg,
  }));
}
