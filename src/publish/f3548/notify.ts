import { RefusedUrlError } from '../outbound.js';
import { type Caller, expectSuccess, retryDelayMs, ServiceError } from '../service.js';
import type { Entry, Notification } from './ledger.js';
import { NOTIFY_TIMEOUT_MS } from './limits.js';

export const SUBSCRIBER_NAME = 'a subscriber';
/** About half an hour of trying. A subscriber that missed the news still finds the constraint at the DSS. */
const MAX_FAILURES = 14;
const FORBIDDEN_HINT =
  ' (Flight Blender answers so to a correct notification, since it demands another scope)';

export interface Notifier {
  call: Caller;
  nowMs(): number;
  warn(message: string): void;
}

/** Sends an entry's notifications that are due, all at once, and leaves in it those to try again. */
export async function notify(
  entry: Entry,
  { call, nowMs, warn }: Notifier,
  signal?: AbortSignal,
): Promise<void> {
  const send = async (notification: Notification): Promise<Notification[]> => {
    if (notification.dueMs > nowMs()) return [notification];
    const { uss_base_url: baseUrl, subscriptions } = notification.subscriber;
    try {
      const reply = await call({
        method: 'POST',
        url: `${baseUrl.replace(/\/$/, '')}/uss/v1/constraints`,
        body: { constraint_id: entry.id, subscriptions, constraint: entry.constraint },
        timeoutMs: NOTIFY_TIMEOUT_MS,
        signal,
      });
      // 409: it already has this version or a later one.
      if (reply.status !== 409) expectSuccess(SUBSCRIBER_NAME, reply);
      return [];
    } catch (error) {
      if (!(error instanceof ServiceError || error instanceof RefusedUrlError)) throw error;
      const failures = notification.failures + 1;
      const again = error instanceof ServiceError && error.transient && failures < MAX_FAILURES;
      const host = URL.canParse(baseUrl) ? new URL(baseUrl).host : 'a subscriber';
      const hint = error instanceof ServiceError && error.status === 403 ? FORBIDDEN_HINT : '';
      warn(`${host} was not told of constraint ${entry.id}${again ? ' yet' : ''}: ${error.message}${hint}`);
      if (again) return [{ ...notification, failures, dueMs: nowMs() + retryDelayMs(failures) }];
      entry.undelivered++;
      return [];
    }
  };
  entry.notifications = (await Promise.all(entry.notifications.map(send))).flat();
}
