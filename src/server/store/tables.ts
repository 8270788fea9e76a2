import type { Kysely } from 'kysely';
import type { Role } from '../http/roles.js';

export type Action = 'put' | 'delete';
/** What made a revision: a request, a register, the command line, or the extension of a pass schedule. */
export const CAUSES = ['request', 'import', 'file', 'schedule'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Tables {
  /**
   * One row. Every writer updates it first, so revisions are committed in the order of their numbers. The two
   * values together name one state of the zones for ever: see `Head`.
   */
  store: { id: string; revision: number };
  /** Rows are only ever added. The last four columns are null for a deletion. */
  revisions: {
    revision: number;
    zoneId: string;
    action: Action;
    cause: Cause;
    time: string;
    etag: string;
    /** Where a scenario from the command line finds its terrain. It is never sent to a client. */
    folder: string | null;
    summary: string | null;
    scenario: string | null;
    /** The fence as published. Its `beamfence.version` member tells later releases how to read it. */
    geojson: string | null;
  };
  /** The latest revision of every zone there has been, deleted ones included. */
  zones: {
    id: string;
    revision: number;
    /** Null once deleted. A copy, so that a list never touches the large rows of `revisions`. */
    summary: string | null;
    /** When a pass schedule is next due to be extended. */
    extendAtMs: number | null;
    extensionError: string | null;
  };
  /** Who made each revision. It is a table of its own because SQLite reads a wide row from its start. */
  provenance: {
    revision: number;
    /** The store's id from this revision on. Revision 0 has the first, for databases older than this table. */
    store: string;
    author: string | null;
    approver: string | null;
    restoredFrom: number | null;
  };
  /** A copy of each zone's present fence that is quick to read. One that fails its checksum is not used. */
  packedFences: { zoneId: string; checksum: string; content: string };
  /** A revoked token stays, so that its name never comes to mean someone else. */
  tokens: { name: string; role: Role; digest: string; createdMs: number; revokedMs: number | null };
  /** Changes that are not published. A row never changes. The parts of the fence are null for a deletion. */
  drafts: {
    id: string;
    zoneId: string;
    author: string;
    time: string;
    note: string | null;
    /** The ETag of the zone's last edit when the draft was made, or null if it had none. */
    baseEtag: string | null;
    restoredFrom: number | null;
    digest: string;
    extendAtMs: number | null;
    folder: string | null;
    summary: string | null;
    scenario: string | null;
    geojson: string | null;
  };
  /** Terrain files that were sent over HTTP, in parts of base64. */
  uploads: { digest: string; part: number; name: string; content: string };
  /** One row for each URL that orbital elements are fetched from. */
  elementSources: {
    /** A digest of the URL, which may hold a key. */
    id: string;
    triedMs: number;
    fetchedMs: number | null;
    error: string | null;
    /** 1 once the source has answered anything but 200, until an operator resumes it. */
    stopped: number;
    /** The last answer that held elements. */
    content: string | null;
  };
  /** Written to find out whether writing works. */
  probes: { id: number; content: string };
  leases: { name: string; holder: string; expiresMs: number };
  migrations: { feature: string; applied: number };
}

/** The database, or a transaction on it. Names are in camel case here and in snake case in SQL. */
export type Database = Kysely<Tables>;

export type DialectName = 'sqlite' | 'postgres';

/** One step in the life of a feature's tables. A list of them only ever grows at its end. */
export type Migration = (db: Database, dialect: DialectName) => Promise<void>;
