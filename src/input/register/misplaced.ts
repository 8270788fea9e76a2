import { wrap } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';

/** Places count as near when they lie in the same or adjoining cells of this size. */
const CELL_DEG = 5;
/** A row is suspect when its corrected place has this many times the company of its own. */
const ODDS = 3;

const SLIPS: [question: string, undo: (place: LonLat) => LonLat][] = [
  ['Are latitude and longitude swapped?', ([lon, lat]) => [lat, lon]],
  ["Is the longitude's sign or hemisphere wrong?", ([lon, lat]) => [-lon, lat]],
  ["Is the latitude's sign or hemisphere wrong?", ([lon, lat]) => [lon, -lat]],
];

/** Counts the places near any point. */
function countNear(places: LonLat[]): (point: LonLat) => number {
  const cellOf = (lonDeg: number, latDeg: number): number =>
    Math.floor(wrap(lonDeg, 360) / CELL_DEG) + 100 * Math.floor(latDeg / CELL_DEG);
  const counts = new Map<number, number>();
  for (const [lon, lat] of places) counts.set(cellOf(lon, lat), (counts.get(cellOf(lon, lat)) ?? 0) + 1);
  const steps = [-CELL_DEG, 0, CELL_DEG];
  return ([lon, lat]) =>
    steps
      .flatMap((east) => steps.map((north) => counts.get(cellOf(lon + east, lat + north)) ?? 0))
      .reduce((sum, count) => sum + count);
}

/**
 * For each place, a warning if it lies apart while a common slip would put it among the others, or near the
 * template's own station when no row is. These are only warnings: Madrid, swapped, is near Malindi.
 */
export function findMisplaced(places: LonLat[], templatePlace: LonLat | undefined): (string | undefined)[] {
  const rowsNear = countNear(places);
  const templateNear = countNear(templatePlace && rowsNear(templatePlace) === 0 ? [templatePlace] : []);
  return places.map((place) => {
    const company = rowsNear(place);
    for (const [question, undo] of SLIPS) {
      const corrected = undo(place);
      if (
        company <= Math.max(1, places.length / 20) &&
        rowsNear(corrected) >= Math.min(ODDS * company, Math.max(2, places.length - 1))
      ) {
        return `The station lies far from the others. ${question}`;
      }
      if (templateNear(corrected) > 0) return `No station lies near the template's. ${question}`;
    }
    return undefined;
  });
}
