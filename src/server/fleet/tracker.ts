import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FenceIndex } from '../../fence/index/fence-index.js';
import type { PositionCheck, ZoneWarnings } from '../../fence/index/types.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { appendEvents } from './event-log.js';
import type { VehicleEvent } from './events.js';
import type { LiveZones } from './live-zones.js';
import { withLag } from './motion.js';
import { Pacer } from './pacer.js';
import { dueMsOf, lookAt, lose } from './silence.js';
import { advance, type Outlook, type Report, type Step, type Vehicle } from './vehicle.js';
import type { Revised, VehicleStore } from './vehicle-store.js';

/** Batches that are waiting share one transaction, up to about this many reports. */
const GROUP_REPORTS = 2000;
/** While PostgreSQL stores one group, this process is free to work out the next. SQLite runs on this thread. */
const LANES = { postgres: 2, sqlite: 1 };
const MAX_WAITING_REPORTS = 100_000;
const MAX_ATTEMPTS = 20;
const PAGE = 500;

export const IGNORED = ['repeated', 'out-of-order', 'too-old'] as const;

export interface Outcome {
  check: PositionCheck;
  /** Why the report raised no event and did not move the vehicle. */
  ignored?: (typeof IGNORED)[number];
  events: VehicleEvent[];
}

export interface Receipt {
  /** One for each report. */
  outcomes: Outcome[];
  events: (VehicleEvent & { id: number })[];
  warnings: ZoneWarnings[];
}

interface Waiting {
  reports: Report[];
  resolve(receipt: Receipt): void;
  reject(error: unknown): void;
}

/** Some vehicles, as one attempt at a transaction changes them. */
interface Draft {
  get(id: string): Vehicle | undefined;
  take(step: Step): void;
}

class Overtaken extends Error {}

const busy = (detail: string): HttpError => new HttpError(503, detail, { headers: { 'Retry-After': '1' } });

/** Turns reports into events. A vehicle's new state and its events are committed together, or not at all. */
export class Tracker {
  readonly #waiting: Waiting[] = [];
  #waitingReports = 0;
  readonly #lanes = new Set<Promise<void>>();
  /** Vehicles in the groups under way. Their next reports wait, and so keep their order. */
  readonly #busyIds = new Set<string>();

  constructor(
    private readonly context: ServerContext,
    private readonly parts: {
      zones: LiveZones;
      store: VehicleStore;
      ttlMs: number;
      lostAfterMs: number;
      onEvents(): void;
    },
  ) {}

  /** Resolves once the events are in the store. A batch that fails can safely be sent again. */
  async report(reports: Report[]): Promise<Receipt> {
    if (reports.length === 0) return { outcomes: [], events: [], warnings: [] };
    if (this.#waitingReports > MAX_WAITING_REPORTS) throw busy('Too many reports are waiting.');
    this.#waitingReports += reports.length;
    return new Promise((resolve, reject) => {
      this.#waiting.push({ reports, resolve, reject });
      if (this.#lanes.size >= LANES[this.context.dialect]) return;
      const lane: Promise<void> = this.#drain(() => this.#lanes.delete(lane));
      this.#lanes.add(lane);
    });
  }

  /** Raises the events that a change of zones means for hovering vehicles, without waiting for a report. */
  async reviewHovering(signal: AbortSignal): Promise<void> {
    const ids = await this.parts.store.hoveringIds(this.context.clock.nowMs() - this.parts.ttlMs);
    await this.#lookAt(ids, signal, (before, after) => before.watched !== after.watched);
  }

  /** Raises the events that time alone brings: a pass round a hovering vehicle, and the loss of a silent one. */
  async watchSilent(signal: AbortSignal): Promise<void> {
    const { store, lostAfterMs } = this.parts;
    const nowMs = this.context.clock.nowMs();
    const isSettled = (vehicle: Vehicle): boolean => (dueMsOf(vehicle, lostAfterMs) ?? Infinity) > nowMs;
    await this.#lookAt(await store.dueIds(nowMs), signal, (_, after) => isSettled(after));
  }

  /** A vehicle that raises no event is stored again only if `mustStore` says so. */
  async #lookAt(
    ids: string[],
    signal: AbortSignal,
    mustStore: (before: Vehicle, after: Vehicle) => boolean,
  ): Promise<void> {
    for (let first = 0; first < ids.length && !signal.aborted; first += PAGE) {
      const page = ids.slice(first, first + PAGE);
      await this.#update(page, async (vehicles, outlook) => {
        for (const before of page.flatMap((id) => vehicles.get(id) ?? [])) {
          const step = lookAt(before, outlook, this.parts.lostAfterMs);
          if (step.events.length > 0 || mustStore(before, step.vehicle)) vehicles.take(step);
        }
      });
      await nextTurn();
    }
  }

  /** Forgets some of the vehicles that have fallen silent. It says whether there may be more. */
  async expire(): Promise<boolean> {
    await this.parts.store.tidy();
    const nowMs = this.context.clock.nowMs();
    const removed = await this.context.db.transaction().execute(async (transaction) => {
      const vehicles = await this.parts.store.removeSilent(transaction, nowMs - this.parts.ttlMs, PAGE);
      const events = vehicles.flatMap((vehicle) => lose(vehicle, nowMs).events);
      if (events.length > 0) await appendEvents(transaction, events, nowMs);
      return vehicles.length;
    });
    if (removed > 0) this.parts.onEvents();
    return removed === PAGE;
  }

  async close(): Promise<void> {
    await Promise.all(this.#lanes);
  }

  /** A lane that finds nothing to take can end: any lane that is in its way looks again when it has finished. */
  async #drain(onEnd: () => void): Promise<void> {
    for (;;) {
      // Requests that have already arrived get to join the group.
      await nextTurn();
      const group = this.#takeGroup();
      if (group.length === 0) return onEnd();
      const reports = group.flatMap((batch) => batch.reports);
      const ids = reports.map(({ vehicleId }) => vehicleId);
      const held = LANES[this.context.dialect] > 1 ? ids : [];
      for (const id of held) this.#busyIds.add(id);
      await this.#commit(group, reports, ids).catch((error) => {
        for (const { reject } of group) reject(error);
      });
      for (const id of held) this.#busyIds.delete(id);
      this.#waitingReports -= reports.length;
    }
  }

  #takeGroup(): Waiting[] {
    let count = 0;
    let size = 0;
    for (const { reports } of this.#waiting) {
      if (count >= GROUP_REPORTS || reports.some(({ vehicleId }) => this.#busyIds.has(vehicleId))) break;
      count += reports.length;
      size++;
    }
    return this.#waiting.splice(0, size);
  }

  async #commit(group: Waiting[], reports: Report[], ids: string[]): Promise<void> {
    const inTimeOrder = reports
      .map((_, at) => at)
      .sort((a, b) => reports[a].fix.timeMs - reports[b].fix.timeMs);
    const outcomes = new Array<Outcome>(reports.length);
    let judgedBy: FenceIndex | undefined;
    const eventIds = await this.#update(ids, async (vehicles, outlook) => {
      const { index, nowMs, ttlMs } = outlook;
      judgedBy = index;
      const pacer = new Pacer();
      for (const at of inTimeOrder) {
        const report = reports[at];
        const { vehicleId, fix, lagMs } = report;
        const check = index.locate(withLag(fix, lagMs), { reference: fix.reference });
        const before = vehicles.get(vehicleId);
        const ignored = whyIgnored(fix.timeMs, before, nowMs - ttlMs);
        const step = ignored ? undefined : advance(before, report, check, outlook);
        outcomes[at] = { check, ignored, events: step?.events ?? [] };
        if (step) vehicles.take(step);
        if (pacer.due) await pacer.pause();
      }
    });
    for (const batch of group) {
      const own = outcomes.splice(0, batch.reports.length);
      const events = own
        .filter((outcome) => outcome.events.length > 0)
        .flatMap((outcome) => outcome.events)
        .map((event) => ({ id: eventIds.get(event) as number, ...event }));
      const warnings = judgedBy?.warningsAt(batch.reports.map(({ fix }) => fix)) ?? [];
      batch.resolve({ outcomes: own, events: events.sort((a, b) => a.id - b.id), warnings });
    }
  }

  /** Reads vehicles, works out their steps and stores them. If another replica got there first, it starts again. */
  async #update(
    ids: string[],
    work: (vehicles: Draft, outlook: Outlook) => Promise<void>,
  ): Promise<Map<VehicleEvent, number>> {
    const { store, zones, ttlMs, lostAfterMs, onEvents } = this.parts;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const known = await store.read(ids);
      // Read second, the zones are at least as new as those by which any replica judged these vehicles.
      const outlook = { ...(await zones.current()), nowMs: this.context.clock.nowMs(), ttlMs };
      const revised: Revised[] = [];
      const events: VehicleEvent[] = [];
      const draft: Draft = {
        get: (id) => known.get(id)?.vehicle,
        take({ vehicle, events: raised }) {
          const before = known.get(vehicle.id);
          const dueMs = dueMsOf(vehicle, lostAfterMs);
          if (before && 'isRevised' in before) Object.assign(before, { vehicle, dueMs });
          else {
            const after = { vehicle, version: (before?.version ?? 0) + 1, dueMs, isRevised: true };
            known.set(vehicle.id, after);
            revised.push(after);
          }
          for (const event of raised) events.push(event);
        },
      };
      await work(draft, outlook);
      if (revised.length === 0) return new Map();
      try {
        const { onCommit, firstId } = await this.context.db.transaction().execute(async (transaction) => {
          const written = await store.write(transaction, revised);
          if (!written) throw new Overtaken();
          const nowMs = this.context.clock.nowMs();
          return {
            onCommit: written,
            firstId: events.length > 0 ? await appendEvents(transaction, events, nowMs) : 0,
          };
        });
        onCommit();
        if (events.length > 0) onEvents();
        return new Map(events.map((event, i) => [event, firstId + i]));
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
      }
    }
    throw busy('Other replicas keep updating the same vehicles.');
  }
}

/** A report from before `oldestMs` may be a repeat of one that has been forgotten, so it never counts. */
function whyIgnored(timeMs: number, vehicle: Vehicle | undefined, oldestMs: number): Outcome['ignored'] {
  if (timeMs < oldestMs) return 'too-old';
  if (!vehicle || timeMs > vehicle.fix.timeMs) return undefined;
  return timeMs === vehicle.fix.timeMs ? 'repeated' : 'out-of-order';
}
