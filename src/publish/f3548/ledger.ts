import type { Constraint, Subscriber } from './messages.js';
import type { TimeSpan } from './plan.js';

export interface Notification {
  subscriber: Subscriber;
  failures: number;
  dueMs: number;
}

/**
 * All that is known of one constraint. It is saved before each request to the DSS, so that after a crash or a
 * lost reply there is never a constraint without an entry. The span and digest are those last sent.
 */
export interface Entry extends TimeSpan {
  id: string;
  zoneId: string;
  /** Counts saves, so that a replica which has lost its turn cannot overwrite its successor. */
  serial: number;
  whole: boolean;
  digest: string;
  /** Set while the outcome of a request is unknown. */
  sentMs?: number;
  /** When the DSS last answered for it. */
  confirmedMs: number;
  /** The last version that the DSS confirmed, which is the one to serve. */
  constraint?: Constraint;
  /** It is gone from the DSS, and stays here until its subscribers are told. */
  deleted?: boolean;
  /** As the DSS last listed them. */
  subscribers: Subscriber[];
  notifications: Notification[];
  /** Subscribers that were never told of the last change. */
  undelivered: number;
}

export interface Ledger {
  entriesOf(zoneId: string): Promise<Entry[]>;
  /** Adds one to `serial`. It throws if someone else has saved or removed the entry meanwhile. */
  save(entry: Entry): Promise<void>;
  remove(entry: Entry): Promise<void>;
}

export const isSettled = (entry: Entry | undefined): entry is Entry & { constraint: Constraint } =>
  entry?.constraint !== undefined && entry.sentMs === undefined;
