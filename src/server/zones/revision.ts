import { createHash } from 'node:crypto';
import type { Action, Cause } from '../store/tables.js';
import type { StorableGeofence, ZoneSummary } from './solved.js';

/**
 * A point in the store's history. A failover or a restore can lose writes, whose numbers are then used again. So
 * a writer gives the store a new id unless the latest revision is its own, and no pair ever names two histories.
 */
export interface Head {
  id: string;
  revision: number;
}

/** Before the first revision of any store. */
export const BEGINNING: Head = { id: '', revision: 0 };

export const isSameHead = (a: Head, b: Head): boolean =>
  a.revision === b.revision && (a.revision === 0 || a.id === b.id);

export interface Provenance {
  /** The name of the token that made the change. Files and pass schedules have none. */
  author?: string;
  /** The name of the token that published it, if it was a draft. */
  approver?: string;
  /** The earlier revision that it brings back. */
  restoredFrom?: number;
}

/** One change to one zone. Revisions are numbered across the whole store, from 1 and without gaps. */
export interface Revision {
  revision: number;
  id: string;
  action: Action;
  cause: Cause;
  time: string;
  /** With its quotation marks. */
  etag: string;
}

export interface ZoneEntry extends ZoneSummary {
  revision: number;
  etag: string;
  updatedAt: string;
  /** Why the pass schedule could not be extended, while that lasts. */
  extensionError?: string;
}

/** A revision as lists give it. A deletion has no `zone`. */
export type ListedRevision = Revision & Provenance & { zone?: ZoneEntry };

/** What files and reports are made from: a revision, or a draft. */
export type StoredFence = Pick<Revision, 'id' | 'etag'> &
  Partial<Pick<Revision, 'revision'>> &
  Pick<StorableGeofence, 'scenario' | 'geojson' | 'folder'>;

export type StoredZone = Revision & StoredFence;

/** The folder in which a zone's `terrainPath` is found. */
export interface TerrainHome {
  id: string;
  folder: string;
  terrainPath: string;
}

/** In an ETag it keeps tags apart when numbers repeat, and shows whether the stored text is still as written. */
export const digestOfFence = (fence: Pick<StoredFence, 'scenario' | 'geojson'> | undefined): string =>
  createHash('sha256')
    .update(fence?.scenario ?? '')
    .update(fence?.geojson ?? '')
    .digest('hex')
    .slice(0, 12);
