import { createHash } from 'node:crypto';
import type { Geofence } from '../../fence/geofence.js';
import { packageVersion } from '../../node/package.js';
import type { Database } from '../store/tables.js';
import { unpackGeofence } from './packed.js';

interface Named {
  id: string;
  etag: string;
}

const RELEASE = packageVersion();

/** It fails for a copy that is damaged, of another revision, or by a release that may read GeoJSON differently. */
const checksumOf = (etag: string, content: string): string =>
  createHash('sha256').update(`${RELEASE} ${etag} `).update(content).digest('base64');

export async function saveCopies(db: Database, copies: (Named & { content: string })[]): Promise<void> {
  if (copies.length === 0) return;
  await db
    .insertInto('packedFences')
    .values(
      copies.map(({ id, etag, content }) => ({ zoneId: id, checksum: checksumOf(etag, content), content })),
    )
    .onConflict((conflict) =>
      conflict.column('zoneId').doUpdateSet(({ ref }) => ({
        checksum: ref('excluded.checksum'),
        content: ref('excluded.content'),
      })),
    )
    .execute();
}

/** Gives a function that unpacks the copy of each zone asked for, or gives nothing if there is no good one. */
export async function loadCopies(
  db: Database,
  zones: Named[],
): Promise<(zone: Named) => Geofence | undefined> {
  const ids = zones.map(({ id }) => id);
  const rows = await db.selectFrom('packedFences').selectAll().where('zoneId', 'in', ids).execute();
  const byId = new Map(rows.map((row) => [row.zoneId, row]));
  return ({ id, etag }) => {
    const row = byId.get(id);
    return row && row.checksum === checksumOf(etag, row.content) ? unpackGeofence(row.content) : undefined;
  };
}
