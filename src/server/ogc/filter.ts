import { z } from 'zod';
import type { Polygon, Validity } from '../../fence/geofence.js';
import type { Bounds } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';

/** What `bbox` and `datetime` select. Every end is included. */
export interface Filter {
  /** Two, when the box crosses 180°. */
  boxes: Bounds[];
  lowestEllipsoidM: number;
  highestEllipsoidM: number;
  fromMs: number;
  toMs: number;
}

const BBOX_HELP =
  'west,south,east,north or west,south,bottom,east,north,top, in degrees and ellipsoidal metres';

function corners(numbers: number[]): [low: number[], high: number[]] {
  return [numbers.slice(0, numbers.length / 2), numbers.slice(numbers.length / 2)];
}

function isBox(numbers: number[]): boolean {
  const [[west, south, bottom = 0], [east, north, top = 0]] = corners(numbers);
  const inRange = Math.max(Math.abs(west), Math.abs(east)) <= 180 && south >= -90 && north <= 90;
  return numbers.length !== 5 && inRange && south <= north && bottom <= top;
}

export const bboxSchema = z
  .preprocess(
    (text) =>
      String(text)
        .split(',')
        .map((part) => (part.trim() === '' ? Number.NaN : Number(part))),
    z.array(z.number()).min(4).max(6).refine(isBox, `expected ${BBOX_HELP}`),
  )
  .describe(`Only features that meet this box: ${BBOX_HELP}.`);

const instantSchema = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);
const DAY_MS = 86_400_000;

/** A date alone stands for the whole of that day, in UTC. */
function spanOf(text: string): [fromMs: number, toMs: number] {
  if (text === '' || text === '..') return [-Infinity, Infinity];
  // A plus sign that a client did not escape arrives as a space.
  const instant = text.toUpperCase().replace(' ', '+');
  const startMs = instantSchema.safeParse(instant).success ? Date.parse(instant) : Number.NaN;
  return [startMs, instant.includes('T') ? startMs : startMs + DAY_MS - 1];
}

function readInterval(text: string): Pick<Filter, 'fromMs' | 'toMs'> {
  const [start, end = start] = text.split('/');
  return { fromMs: spanOf(start)[0], toMs: spanOf(end)[1] };
}

function isInterval(text: string): boolean {
  const { fromMs, toMs } = readInterval(text);
  return text.split('/').length <= 2 && fromMs <= toMs && (Number.isFinite(fromMs) || Number.isFinite(toMs));
}

export const datetimeSchema = z
  .string()
  .refine(isInterval, 'expected an RFC 3339 instant, or start/end with .. for an open end')
  .describe('Only features in force at this instant, or at some time in start/end.');

export function makeFilter(bbox = [-180, -90, 180, 90], datetime = '..'): Filter {
  const [
    [westDeg, southDeg, lowestEllipsoidM = -Infinity],
    [eastDeg, northDeg, highestEllipsoidM = Infinity],
  ] = corners(bbox);
  const box = { westDeg, southDeg, eastDeg, northDeg };
  const boxes =
    westDeg <= eastDeg
      ? [box]
      : [
          { ...box, eastDeg: 180 },
          { ...box, westDeg: -180 },
        ];
  return { boxes, lowestEllipsoidM, highestEllipsoidM, ...readInterval(datetime) };
}

export function meetsBounds({ boxes }: Filter, { westDeg, southDeg, eastDeg, northDeg }: Bounds): boolean {
  return boxes.some(
    (box) =>
      box.westDeg <= eastDeg &&
      westDeg <= box.eastDeg &&
      box.southDeg <= northDeg &&
      southDeg <= box.northDeg,
  );
}

export function meetsValidity({ fromMs, toMs }: Filter, { validFrom, validTo }: Validity): boolean {
  return !(validFrom && Date.parse(validFrom) > toMs) && !(validTo && Date.parse(validTo) < fromMs);
}

/** They are apart only if an axis, or the edge's own line, separates them. */
function edgeMeetsBox([x0, y0]: LonLat, [x1, y1]: LonLat, box: Bounds): boolean {
  if (Math.max(x0, x1) < box.westDeg || Math.min(x0, x1) > box.eastDeg) return false;
  if (Math.max(y0, y1) < box.southDeg || Math.min(y0, y1) > box.northDeg) return false;
  const sides = [box.westDeg, box.eastDeg].flatMap((x) =>
    [box.southDeg, box.northDeg].map((y) => (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)),
  );
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** If no edge meets the box, all of the box is on one side, and any corner tells which. */
function polygonMeetsBox(rings: Polygon, box: Bounds): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let end = 1; end < ring.length; end++) {
      if (edgeMeetsBox(ring[end - 1], ring[end], box)) return true;
      const [[x0, y0], [x1, y1]] = [ring[end - 1], ring[end]];
      const straddles = y0 > box.southDeg !== y1 > box.southDeg;
      if (straddles && box.westDeg < x0 + ((box.southDeg - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
    }
  }
  return inside;
}

export const meetsPolygon = ({ boxes }: Filter, rings: Polygon): boolean =>
  boxes.some((box) => polygonMeetsBox(rings, box));
