import type { Polygon } from 'geojson';
import { z } from 'zod';
import { MS_PER_DAY } from '../../base/units.js';
import type { Validity } from '../../fence/geofence.js';
import type { Bounds } from '../../geo/bounds.js';
import { bboxPolygon, booleanIntersects } from '../../vendor/turf.js';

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

/** A date alone stands for the whole of that day, in UTC. */
function spanOf(text: string): [fromMs: number, toMs: number] {
  if (text === '' || text === '..') return [-Infinity, Infinity];
  // A plus sign that a client did not escape arrives as a space.
  const instant = text.toUpperCase().replace(' ', '+');
  const startMs = instantSchema.safeParse(instant).success ? Date.parse(instant) : Number.NaN;
  return [startMs, instant.includes('T') ? startMs : startMs + MS_PER_DAY - 1];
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

const EVERYWHERE: Bounds[] = [{ westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 }];

export function makeFilter(bbox?: number[], datetime = '..'): Filter {
  const interval = readInterval(datetime);
  if (!bbox)
    return { boxes: EVERYWHERE, lowestEllipsoidM: -Infinity, highestEllipsoidM: Infinity, ...interval };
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
  return { boxes, lowestEllipsoidM, highestEllipsoidM, ...interval };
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

/** Edges are straight in longitude and latitude. */
export function polygonTest({ boxes }: Filter): (geometry: Polygon) => boolean {
  if (boxes === EVERYWHERE) return () => true;
  const shapes = boxes.map((box) => bboxPolygon([box.westDeg, box.southDeg, box.eastDeg, box.northDeg]));
  return (geometry) => shapes.some((shape) => booleanIntersects(shape, geometry));
}
