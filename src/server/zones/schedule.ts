import { InputError } from '../../base/errors.js';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';

const CHECK_EVERY_MS = 60_000;
const RETRY_AFTER_MS = 15 * 60_000;

/** The zone changed while its extension was being solved, and the newer revision stands. */
class ExtensionOvertaken extends Error {}

async function extend(
  context: ServerContext,
  id: string,
  revision: number,
  signal: AbortSignal,
): Promise<void> {
  const { zones, solver, log, db, clock } = context;
  try {
    const zone = await zones.read(id, revision);
    if (zone === undefined) return;
    const solved = await solver.extend(zone, signal);
    if (solved.scenario === zone.scenario && solved.geojson === zone.geojson) {
      // Fresh elements made it due, and none of them was its own.
      const settled = { extendAtMs: solved.extendAtMs ?? null, extensionError: null };
      await db.updateTable('zones').set(settled).where('revision', '=', revision).execute();
      return;
    }
    await zones.put(solved, 'schedule', (current) => {
      if (current?.etag !== zone.etag) throw new ExtensionOvertaken();
    });
    log.info({ zone: id, until: solved.summary.period?.validTo }, 'extended a pass schedule');
  } catch (error) {
    if (error instanceof ExtensionOvertaken || signal.aborted) return;
    log.error({ zone: id, err: error }, 'could not extend a pass schedule');
    const readable = error instanceof InputError || error instanceof HttpError;
    const extensionError = readable
      ? error.message.replaceAll('\0', '')
      : "The solve failed. The server's log says why.";
    await db
      .updateTable('zones')
      .set({ extensionError, extendAtMs: clock.nowMs() + RETRY_AFTER_MS })
      .where('revision', '=', revision)
      .execute();
  }
}

/**
 * Solves zones that follow satellite passes again before their period ends. If that keeps failing, the period
 * runs out, after which a position in range is unassessed.
 */
export function keepSchedulesAhead(context: ServerContext): void {
  context.job({
    name: 'extend-pass-schedules',
    everyMs: CHECK_EVERY_MS,
    exclusive: true,
    async run(signal) {
      const due = await context.db
        .selectFrom('zones')
        .select(['id', 'revision'])
        .where('extendAtMs', '<=', context.clock.nowMs())
        .orderBy('extendAtMs')
        .execute();
      for (const { id, revision } of due) {
        if (!signal.aborted) await extend(context, id, revision, signal);
      }
    },
  });
}
