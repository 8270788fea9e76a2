import { z } from 'zod';
import { CAUSES } from '../../fence/index/causes.js';
import type { FenceIndex } from '../../fence/index/fence-index.js';
import {
  type Clearance,
  type HeightReference,
  type Position,
  STATUSES,
  type Stretch,
  statusOf,
  type UnassessedCause,
  type ZoneWarnings,
} from '../../fence/index/types.js';
import { isRecord } from '../../input/text/json.js';
import { suggestForRoute } from '../../mission/suggestions/for-route.js';
import type { Suggestion } from '../../mission/suggestions/types.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import {
  invalid,
  invalidSchema,
  limitPositions,
  MAX_BATCH_BYTES,
  NO_REFERENCE,
  readBatch,
  readItem,
  requireReference,
} from './batch.js';
import type { LiveZones } from './live-zones.js';
import { Pacer } from './pacer.js';
import {
  positionCheckSchema,
  positionSchema,
  referenceSchema,
  toPosition,
  toWire,
  unassessedSchema,
  warningsSchema,
} from './positions.js';

const MAX_WORK_MS = 10_000;
const MAX_FINDINGS = 100_000;
/** A search for suggestions does not pause for other requests, so it gets only this long for each route. */
const MAX_SEARCH_MS = 1000;
const MAX_POSITIONS_TO_SUGGEST = 1000;

const routeSchema = z.strictObject({
  heightReference: referenceSchema.optional(),
  positions: z.array(positionSchema).min(2, 'expected at least 2 positions'),
});

const batchOf = <P extends z.ZodType, R extends z.ZodType>(position: P, route: R) =>
  z.strictObject({
    heightReference: referenceSchema.optional(),
    nearest: z.boolean().optional().describe('Also give the distance to the nearest fence.'),
    suggest: z.boolean().optional().describe('Also say what would clear each route that enters a fence.'),
    positions: z.array(position).default([]),
    routes: z.array(route).default([]),
  });
const batchSchema = batchOf(z.unknown(), z.unknown());

const nearestSchema = z
  .object({
    zoneId: z.string(),
    distanceM: z.number(),
    horizontalM: z.number(),
    verticalM: z.number(),
    leg: z.int(),
    share: z.number(),
    position: positionSchema,
  })
  .nullish()
  .describe('Null when no fence is in force.');

const stretchSchema = z.object({
  zoneId: z.string(),
  leg: z.int().describe('Leg n runs from position n to the next.'),
  fromShare: z.number(),
  toShare: z.number(),
  from: positionSchema,
  to: positionSchema,
  lengthM: z.number(),
});

const suggestionSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('height'),
    text: z.string(),
    legs: z.array(z.int()),
    waypoints: z.array(z.string()).describe('`position 0` and so on.'),
    maxHeightM: z.number(),
    reference: referenceSchema,
  }),
  z.object({ kind: z.literal('start'), text: z.string(), start: z.string(), latestStart: z.string() }),
]);

const answerSchema = z.object({
  revision: z.int().describe('The revision of the store that was checked against.'),
  positions: z.array(z.union([positionCheckSchema.extend({ nearest: nearestSchema }), invalidSchema])),
  routes: z.array(
    z.union([
      z.object({
        index: z.int(),
        status: z.enum(STATUSES),
        entries: z.array(stretchSchema),
        unassessed: z.array(stretchSchema.extend(unassessedSchema.shape)),
        nearest: nearestSchema,
        suggestions: z.array(suggestionSchema).optional().describe('Each has been checked.'),
      }),
      invalidSchema,
    ]),
  ),
  causes: z
    .record(z.string(), z.object({ title: z.string(), reason: z.string(), remedy: z.string() }))
    .describe('The meaning and remedy of each cause in this answer.'),
  warnings: warningsSchema,
  notes: z.array(z.string()),
});

const UNTIMED =
  'Where no time is given, time-limited fences count as in force all at once, and their periods and orbital elements are judged at the present.';
const CUT_SHORT =
  'The search for suggestions was cut short for a long route. Send its parts as routes of their own.';

/** Answers the items of one batch, within limits on time and size. */
class Checker {
  readonly #notes = new Set<string>();
  readonly #causes = new Set<UnassessedCause>();
  readonly #warnings = new Map<string, ZoneWarnings>();
  readonly #pacer = new Pacer();
  #findings = 0;

  constructor(
    private readonly fences: FenceIndex,
    private readonly batch: z.infer<typeof batchSchema>,
    private readonly nowMs: number,
    private readonly signal: AbortSignal,
  ) {}

  /** What is said once for the whole batch. */
  get summary(): Pick<z.infer<typeof answerSchema>, 'causes' | 'warnings' | 'notes'> {
    return {
      causes: Object.fromEntries([...this.#causes].map((cause) => [cause, CAUSES[cause]])),
      warnings: [...this.#warnings.values()],
      notes: [...this.#notes],
    };
  }

  async position(value: unknown, index: number): Promise<object> {
    const read = readItem(value, index, positionSchema);
    if (!('item' in read)) return read;
    const reference = read.item.heightReference ?? this.batch.heightReference;
    if (!reference) return invalid(index, { reason: NO_REFERENCE });
    const position = toPosition(read.item);
    if (position.timeMs === undefined) this.#notes.add(UNTIMED);
    const check = this.fences.locate(position, { reference, nowMs: this.nowMs });
    const nearest = this.batch.nearest
      ? wireClearance(this.fences.nearest(position, { reference }), reference)
      : undefined;
    await this.#account(check.inside.length, check.unassessed, this.fences.warningsAt([position]));
    return { index, ...check, nearest };
  }

  async route(value: unknown, index: number): Promise<object> {
    const read = readItem(value, index, routeSchema);
    if (!('item' in read)) return read;
    const { positions, heightReference = this.batch.heightReference } = read.item;
    const reference = positions[0].heightReference ?? heightReference;
    if (!reference) return invalid(index, { place: 'positions.0', reason: NO_REFERENCE });
    const timed = positions[0].time !== undefined;
    for (const [i, position] of positions.entries()) {
      const place = `positions.${i}`;
      if ((position.heightReference ?? heightReference) !== reference) {
        return invalid(index, {
          place,
          reason: `expected heightReference ${reference}, as at the route's start`,
        });
      }
      if ((position.time !== undefined) !== timed) {
        return invalid(index, {
          place,
          reason: 'expected a time at every position of the route, or at none',
        });
      }
    }
    if (!timed) this.#notes.add(UNTIMED);
    return { index, ...(await this.#fly(positions.map(toPosition), reference)) };
  }

  async #fly(positions: Position[], reference: HeightReference): Promise<object> {
    const entries: object[] = [];
    const unassessed: object[] = [];
    let nearest: Clearance | undefined;
    for (let leg = 0; leg + 1 < positions.length; leg++) {
      const ends = positions.slice(leg, leg + 2);
      const check = this.fences.checkRoute(ends, { reference, nowMs: this.nowMs });
      const wire = (stretch: Stretch): object => ({
        ...stretch,
        leg,
        from: toWire(stretch.from, reference),
        to: toWire(stretch.to, reference),
      });
      entries.push(...check.entries.map(wire));
      unassessed.push(...check.unassessed.map(wire));
      const nearer =
        this.batch.nearest && this.fences.nearest(ends, { reference, withinM: nearest?.distanceM });
      if (nearer) nearest = { ...nearer, leg };
      await this.#account(check.entries.length, check.unassessed, this.fences.warningsNear(ends));
    }
    return {
      status: statusOf(entries, unassessed),
      entries,
      unassessed,
      nearest: this.batch.nearest ? wireClearance(nearest, reference) : undefined,
      suggestions: this.batch.suggest ? await this.#suggest(positions, reference, entries.length) : undefined,
    };
  }

  async #suggest(positions: Position[], reference: HeightReference, entries: number): Promise<Suggestion[]> {
    if (entries === 0) return [];
    const endMs = performance.now() + MAX_SEARCH_MS;
    const hasTime = (): boolean => {
      const within = positions.length <= MAX_POSITIONS_TO_SUGGEST && performance.now() < endMs;
      if (!within) this.#notes.add(CUT_SHORT);
      return within;
    };
    const options = { reference, nowMs: this.nowMs, hasTime };
    const suggestions = hasTime() ? suggestForRoute(this.fences, positions, options) : [];
    await this.#account(0, [], []);
    return suggestions;
  }

  async #account(
    entries: number,
    unassessed: { cause: UnassessedCause }[],
    warnings: ZoneWarnings[],
  ): Promise<void> {
    for (const { cause } of unassessed) this.#causes.add(cause);
    for (const zone of warnings) this.#warnings.set(zone.zoneId, zone);
    this.#findings += entries + unassessed.length;
    if (this.#findings > MAX_FINDINGS || this.#pacer.spentMs > MAX_WORK_MS) {
      const limits = `${MAX_WORK_MS / 1000} s of work or ${MAX_FINDINGS} findings`;
      throw new HttpError(422, `The batch takes more than ${limits}. Split it.`);
    }
    if (this.#pacer.due) await this.#pacer.pause();
    this.signal.throwIfAborted();
  }
}

const wireClearance = (clearance: Clearance | undefined, reference: HeightReference): object | null =>
  clearance ? { ...clearance, position: toWire(clearance.position, reference) } : null;

export function addCheckRoute(context: ServerContext, zones: LiveZones): void {
  context.route({
    method: 'post',
    path: '/api/check',
    operationId: 'check',
    summary: 'Check positions and routes against every zone',
    description: 'A bad item is answered with the status `invalid`, and the others as usual.',
    rawBody: { mediaTypes: ['application/json'], schema: batchOf(positionSchema, routeSchema) },
    maxBodyBytes: MAX_BATCH_BYTES,
    responses: {
      200: { description: 'An answer for each item, in order.', schema: answerSchema },
      503: { description: 'The zones cannot be proved current. Try again.' },
    },
    async handle({ bytes, signal }) {
      const batch = readBatch(bytes, batchSchema);
      const inRoutes = batch.routes.flatMap((route) =>
        isRecord(route) && Array.isArray(route.positions) && route.positions.length > 0
          ? route.positions
          : [route],
      );
      const positions = [...batch.positions, ...inRoutes];
      limitPositions(positions.length);
      requireReference([batch, ...batch.routes, ...positions], positions.length);
      const { index, revision } = await zones.current();
      const checker = new Checker(index, batch, context.clock.nowMs(), signal);
      const answers: Record<'positions' | 'routes', object[]> = { positions: [], routes: [] };
      for (const [i, item] of batch.positions.entries())
        answers.positions.push(await checker.position(item, i));
      for (const [i, item] of batch.routes.entries()) answers.routes.push(await checker.route(item, i));
      return { revision, ...answers, ...checker.summary };
    },
  });
}
