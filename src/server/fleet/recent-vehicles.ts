// A state lives for about a second, which is just long enough for V8 to copy it twice and then sweep it. With a
// large fleet that took about a fifth of the server's time. Numbers in one array cost the collector nothing.
import { HEIGHT_REFERENCES } from '../../fence/index/types.js';
import { NONE, namesAZone, type Vehicle } from './vehicle.js';
import type { Revised } from './vehicle-store.js';

/** A vehicle whose newest state is in the journal. */
export interface Journalled extends Revised {
  entryId: number;
  /** What its own row holds, if that is known. */
  row: (Pick<Revised, 'version' | 'dueMs'> & { timeMs: number; hovering: boolean }) | undefined;
}

type ZoneLists = Pick<Vehicle, 'inside' | 'unassessed' | 'approaching' | 'lostIn'>;
const NO_LISTS: ZoneLists = { inside: NONE, unassessed: NONE, approaching: NONE, lostIn: NONE };

const SLOT = 16;
const [LON, LAT, HEIGHT, TIME, REFERENCE, SEEN, LAG, TOLD] = [0, 1, 2, 3, 4, 5, 6, 7];
const [FLAGS, VERSION, DUE, ENTRY, ROW_VERSION, ROW_DUE, ROW_TIME] = [8, 9, 10, 11, 12, 13, 14];
const [HOVERING, WATCHED, ROW_KNOWN, ROW_HOVERING] = [1, 2, 4, 8];

const orNull = (timeMs: number): number | null => (Number.isNaN(timeMs) ? null : timeMs);

/** The journal's newest line for each vehicle. What is read from it is a copy. */
export class RecentVehicles {
  readonly #slots = new Map<string, number>();
  readonly #freeSlots: number[] = [];
  readonly #lists: ZoneLists[] = [];
  #numbers = new Float64Array(1024 * SLOT);

  get(id: string): Journalled | undefined {
    const slot = this.#slots.get(id);
    return slot === undefined ? undefined : this.#read(id, slot);
  }

  set({ vehicle, version, dueMs, entryId, row }: Journalled): void {
    const { id, fix, inside, unassessed, approaching, lostIn } = vehicle;
    const slot = this.#slots.get(id) ?? this.#add(id);
    this.#lists[slot] = namesAZone(vehicle) ? { inside, unassessed, approaching, lostIn } : NO_LISTS;
    const numbers = this.#numbers;
    const at = SLOT * slot;
    numbers[at + LON] = fix.lonDeg;
    numbers[at + LAT] = fix.latDeg;
    numbers[at + HEIGHT] = fix.heightM;
    numbers[at + TIME] = fix.timeMs;
    numbers[at + REFERENCE] = HEIGHT_REFERENCES.indexOf(fix.reference);
    numbers[at + SEEN] = vehicle.seenMs;
    numbers[at + LAG] = vehicle.lagMs;
    numbers[at + TOLD] = vehicle.toldMs;
    numbers[at + FLAGS] =
      (vehicle.hovering ? HOVERING : 0) |
      (vehicle.watched ? WATCHED : 0) |
      (row ? ROW_KNOWN : 0) |
      (row?.hovering ? ROW_HOVERING : 0);
    numbers[at + VERSION] = version;
    numbers[at + DUE] = dueMs ?? Number.NaN;
    numbers[at + ENTRY] = entryId;
    if (!row) return;
    numbers[at + ROW_VERSION] = row.version;
    numbers[at + ROW_DUE] = row.dueMs ?? Number.NaN;
    numbers[at + ROW_TIME] = row.timeMs;
  }

  /** Those whose newest line is in this entry or an earlier one. */
  upTo(entryId: number): Journalled[] {
    const found: Journalled[] = [];
    this.#slots.forEach((slot, id) => {
      if (this.#numbers[SLOT * slot + ENTRY] <= entryId) found.push(this.#read(id, slot));
    });
    return found;
  }

  forgetUpTo(entryId: number): void {
    for (const { vehicle } of this.upTo(entryId)) {
      this.#freeSlots.push(this.#slots.get(vehicle.id) as number);
      this.#slots.delete(vehicle.id);
    }
  }

  #add(id: string): number {
    const slot = this.#freeSlots.pop() ?? this.#slots.size;
    this.#slots.set(id, slot);
    if (SLOT * slot === this.#numbers.length) {
      const larger = new Float64Array(2 * this.#numbers.length);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    return slot;
  }

  #read(id: string, slot: number): Journalled {
    const numbers = this.#numbers;
    const at = SLOT * slot;
    const flags = numbers[at + FLAGS];
    const { inside, unassessed, approaching, lostIn } = this.#lists[slot];
    const fix = {
      lonDeg: numbers[at + LON],
      latDeg: numbers[at + LAT],
      heightM: numbers[at + HEIGHT],
      timeMs: numbers[at + TIME],
      reference: HEIGHT_REFERENCES[numbers[at + REFERENCE]],
    };
    const vehicle = {
      id,
      fix,
      seenMs: numbers[at + SEEN],
      lagMs: numbers[at + LAG],
      inside,
      unassessed,
      approaching,
      hovering: (flags & HOVERING) !== 0,
      watched: (flags & WATCHED) !== 0,
      toldMs: numbers[at + TOLD],
      lostIn,
    };
    const row =
      flags & ROW_KNOWN
        ? {
            version: numbers[at + ROW_VERSION],
            dueMs: orNull(numbers[at + ROW_DUE]),
            timeMs: numbers[at + ROW_TIME],
            hovering: (flags & ROW_HOVERING) !== 0,
          }
        : undefined;
    const [version, entryId] = [numbers[at + VERSION], numbers[at + ENTRY]];
    return { vehicle, version, dueMs: orNull(numbers[at + DUE]), entryId, row };
  }
}
