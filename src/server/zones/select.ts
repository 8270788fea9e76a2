import type { Bounds } from '../../geo/bounds.js';
import { boundsWithinRange } from '../../geo/range-bounds.js';
import type { ZoneSummary } from './solved.js';

const overlap = (a: Bounds, b: Bounds): boolean =>
  a.southDeg <= b.northDeg &&
  b.southDeg <= a.northDeg &&
  [-360, 0, 360].some((turnDeg) => a.westDeg + turnDeg <= b.eastDeg && b.westDeg <= a.eastDeg + turnDeg);

/** Whether a zone's fence, or the airspace that it assessed, may reach into one of the boxes. */
export function meetsBox({ station, rangeM, bounds }: ZoneSummary, boxes: Bounds[]): boolean {
  const range = boundsWithinRange(station.lonDeg, station.latDeg, rangeM);
  // The box of a fence that is cut at 180° spans every longitude, and says little.
  const own = bounds && bounds.eastDeg - bounds.westDeg < 360 ? [range, bounds] : [range];
  return boxes.some((box) => own.some((each) => overlap(each, box)));
}

const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Every word must be in the id, the name or the country. Case and accents do not count. */
export function searchFor(query: string): (zone: ZoneSummary) => boolean {
  const words = plain(query).split(/\s+/);
  return ({ id, name, station }) => {
    const text = plain(`${id} ${name} ${station.country ?? ''}`);
    return words.every((word) => text.includes(word));
  };
}
