// How the journal writes a vehicle. Most fly on with nothing said of them, and take half the room.
import type { HeightReference } from '../../fence/index/types.js';
import { NONE, namesAZone } from './vehicle.js';
import { type Packed, pack, type Revised, unpack } from './vehicle-store.js';

type FullLine = [version: number, dueMs: number | null, inRow: 0 | 1, state: Packed];
type ShortLine = [
  id: string,
  version: number,
  lonDeg: number,
  latDeg: number,
  heightM: number,
  reference: HeightReference,
  timeBeforeEntryMs: number,
  seenBeforeEntryMs: number,
  lagMs: number,
];
export type JournalLine = FullLine | ShortLine;

/** @param inRow The vehicle's own row holds this state too. */
export function writeLine(
  { vehicle, version, dueMs }: Revised,
  inRow: boolean,
  entryMs: number,
): JournalLine {
  const { id, fix, seenMs, lagMs } = vehicle;
  const isFlyingOn = !vehicle.hovering && !vehicle.watched && vehicle.toldMs === fix.timeMs;
  if (inRow || dueMs !== null || namesAZone(vehicle) || !isFlyingOn)
    return [version, dueMs, inRow ? 1 : 0, pack(vehicle)];
  const { lonDeg, latDeg, heightM, reference, timeMs } = fix;
  return [id, version, lonDeg, latDeg, heightM, reference, entryMs - timeMs, entryMs - seenMs, lagMs];
}

const isFull = (line: JournalLine): line is FullLine => typeof line[0] === 'number';

export function readLine(line: JournalLine, entryMs: number): Revised & { inRow: boolean } {
  if (isFull(line))
    return { vehicle: unpack(line[3]), version: line[0], dueMs: line[1], inRow: line[2] === 1 };
  const [id, version, lonDeg, latDeg, heightM, reference, timeBeforeMs, seenBeforeMs, lagMs] = line;
  const place = [lonDeg, latDeg, heightM, entryMs - timeBeforeMs, reference] as const;
  const vehicle = unpack([
    id,
    ...place,
    entryMs - seenBeforeMs,
    NONE,
    NONE,
    NONE,
    false,
    lagMs,
    false,
    NONE,
    0,
  ]);
  return { vehicle, version, dueMs: null, inRow: false };
}
