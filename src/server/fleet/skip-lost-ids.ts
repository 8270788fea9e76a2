import { sql } from 'kysely';
import type { Migration } from '../store/tables.js';

/**
 * A failover or a restore can lose events, and their ids must not be used again: a reader that resumed after one
 * would miss others, and a webhook would drop them as repeats. So on PostgreSQL the ids jump when the timeline
 * has changed (a promotion) or the table has (a restored dump), and every reader is told of the gap. It is a
 * trigger so that no writer, on any replica, can come first.
 */
export const skipLostIds: Migration = async (db, dialect) => {
  if (dialect !== 'postgres') return;
  await db.schema.alterTable('eventHead').addColumn('origin', 'text').execute();
  await sql`
    create function skip_lost_event_ids() returns trigger language plpgsql as $$
    begin
      begin
        new.origin := tg_relid || ' ' || left(pg_walfile_name(pg_current_wal_lsn()), 8);
      exception when others then
        -- Some hosted services do not tell their timeline.
        new.origin := tg_relid;
      end;
      if new.origin <> old.origin then
        new.last_id := new.last_id + 1000000000;
      end if;
      return new;
    end $$`.execute(db);
  await sql`
    create trigger skip_lost_event_ids before update on event_head
    for each row execute function skip_lost_event_ids()`.execute(db);
  await sql`update event_head set last_id = last_id`.execute(db);
};
