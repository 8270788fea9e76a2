import { sql } from 'kysely';
import type { Database, DialectName } from '../store/tables.js';
import { fleetTables } from './tables.js';
import { type Vehicle, vehicleStatus } from './vehicle.js';

const URGENCY = { clear: 0, unassessed: 1, inside: 2 };

export interface Versioned {
  vehicle: Vehicle;
  /** 1 for the first state of a vehicle, and one more for each that follows. */
  version: number;
}

/** A state to store. */
export interface Revised extends Versioned {
  /** From when the vehicle must be looked at, if it does not report first. */
  dueMs: number | null;
}

/** A list is a third the size of an object, and every report reads and writes one. */
export const pack = (vehicle: Vehicle) =>
  [
    vehicle.id,
    vehicle.fix.lonDeg,
    vehicle.fix.latDeg,
    vehicle.fix.heightM,
    vehicle.fix.timeMs,
    vehicle.fix.reference,
    vehicle.seenMs,
    vehicle.inside,
    vehicle.unassessed,
    vehicle.approaching,
    vehicle.hovering,
    vehicle.lagMs,
    vehicle.watched,
    vehicle.lostIn,
    vehicle.toldMs - vehicle.fix.timeMs,
  ] as const;

export type Packed = ReturnType<typeof pack>;

export function unpack(state: Packed): Vehicle {
  return {
    id: state[0],
    fix: { lonDeg: state[1], latDeg: state[2], heightM: state[3], timeMs: state[4], reference: state[5] },
    seenMs: state[6],
    inside: state[7],
    unassessed: state[8],
    approaching: state[9],
    hovering: state[10],
    // Version 0.1.0 stored none of the rest.
    lagMs: state[11] ?? 0,
    watched: state[12] ?? false,
    lostIn: state[13] ?? [],
    toldMs: state[4] + (state[14] ?? 0),
  };
}

const parse = ({ state }: { state: string }): Vehicle => unpack(JSON.parse(state));

/**
 * Vehicles in the database, so that each may report to any replica. A batch travels each way as one JSON text:
 * thousands of placeholders or rows would cost more in the driver than the query does to run.
 */
export class VehicleStore {
  constructor(
    protected readonly db: Database,
    private readonly dialect: DialectName,
  ) {}

  async read(ids: string[]): Promise<Map<string, Versioned>> {
    const list = JSON.stringify(ids);
    const among =
      this.dialect === 'postgres'
        ? sql`= any(array(select json_array_elements_text(${list}::json)))`
        : sql`in (select value from json_each(${list}))`;
    const query = sql<{ found: string | null }>`
      select string_agg('[' || version || ',' || state || ']', ',') as found from vehicles where id ${among}`;
    const { rows } = await query.execute(this.db.withoutPlugins());
    const found: [number, Packed][] = JSON.parse(`[${rows[0].found ?? ''}]`);
    return new Map(found.map(([version, state]) => [state[0], { vehicle: unpack(state), version }]));
  }

  /**
   * @returns What to call once the transaction has committed. If another replica wrote one of the vehicles since it
   * was read, there is nothing, and the transaction must be undone.
   */
  async write(transaction: Database, vehicles: Revised[]): Promise<(() => void) | undefined> {
    // Every replica locks rows in the same order, so no two can wait for each other.
    const rows = vehicles
      .toSorted((a, b) => (a.vehicle.id < b.vehicle.id ? -1 : 1))
      .map(({ vehicle, version, dueMs }) => [
        vehicle.id,
        version,
        vehicle.fix.timeMs,
        URGENCY[vehicleStatus(vehicle)],
        Number(vehicle.hovering),
        dueMs,
        pack(vehicle),
      ]);
    const list = JSON.stringify(rows);
    const source =
      this.dialect === 'postgres' ? sql`jsonb_array_elements(${list}::jsonb)` : sql`json_each(${list})`;
    const { numAffectedRows } = await sql`
      insert into vehicles (id, version, time_ms, urgency, hovering, due_ms, state)
      select value ->> 0, cast(value ->> 1 as bigint), cast(value ->> 2 as bigint),
        cast(value ->> 3 as integer), cast(value ->> 4 as integer), cast(value ->> 5 as bigint), value ->> 6
      from ${source} where true
      on conflict (id) do update set version = excluded.version, time_ms = excluded.time_ms,
        urgency = excluded.urgency, hovering = excluded.hovering, due_ms = excluded.due_ms, state = excluded.state
      where vehicles.version < excluded.version`.execute(transaction);
    return Number(numAffectedRows) === rows.length ? () => {} : undefined;
  }

  /** Brings the rows of silent vehicles up to date, in a store that lets them lag. */
  async tidy(): Promise<void> {}

  /** Removes some vehicles whose last report is from before a time, and returns them. */
  async removeSilent(transaction: Database, beforeMs: number, limit: number): Promise<Vehicle[]> {
    const db = fleetTables(transaction);
    const silent = db.selectFrom('vehicles').select('id').where('timeMs', '<', beforeMs).limit(limit);
    const rows = await db
      .deleteFrom('vehicles')
      .where('id', 'in', this.dialect === 'postgres' ? silent.forUpdate().skipLocked() : silent)
      .returning('state')
      .execute();
    return rows.map(parse);
  }

  async hoveringIds(sinceMs: number): Promise<string[]> {
    const query = fleetTables(this.db).selectFrom('vehicles').select('id');
    const rows = await query.where('hovering', '=', 1).where('timeMs', '>=', sinceMs).execute();
    return rows.map(({ id }) => id);
  }

  async dueIds(nowMs: number): Promise<string[]> {
    const rows = await fleetTables(this.db)
      .selectFrom('vehicles')
      .select('id')
      .where('dueMs', '<=', nowMs)
      .execute();
    return rows.map(({ id }) => id);
  }

  /** Those inside a zone come first, then the unassessed. */
  async list(sinceMs: number, limit: number): Promise<{ vehicles: Vehicle[]; total: number }> {
    const live = fleetTables(this.db).selectFrom('vehicles').where('timeMs', '>=', sinceMs);
    const rows = await live.select('state').orderBy('urgency', 'desc').orderBy('id').limit(limit).execute();
    const { total } = await live
      .select((row) => row.fn.countAll<number>().as('total'))
      .executeTakeFirstOrThrow();
    return { vehicles: rows.map(parse), total };
  }
}
