import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCount } from '../../../src/base/quantities.js';
import { fetchJson, RequestError, type Station } from '../../cesium/source.js';
import { zonePath } from '../api.js';
import { Prose, Remarks } from '../ui/text.js';
import { formatValidity } from './facts.js';

const STATES = {
  off: { look: 'quiet', text: 'This server does not publish to a UTM service.' },
  pending: { look: 'note warn', text: 'Waiting to be published to UTM.' },
  published: { look: 'note good', text: 'Published to UTM.' },
  failing: { look: 'note bad', text: 'Publishing to UTM is failing.' },
  refused: { look: 'note bad', text: 'This fence cannot be published to UTM.' },
  withdrawing: { look: 'note warn', text: 'Being withdrawn from UTM.' },
  unknown: { look: 'note warn', text: 'The publication state could not be read.' },
};

interface Status {
  state: keyof typeof STATES;
  coveredFrom?: string;
  coveredTo?: string;
  constraints?: unknown[];
  pendingNotifications?: number;
  failedNotifications?: number;
  error?: string;
  warnings?: string[];
}

const POLL_MS = 5000;

const readStatus = (id: string): Promise<Status> =>
  fetchJson<Status>(zonePath(id, '/publication')).catch((error) => ({
    state: error instanceof RequestError && error.status === 404 ? 'off' : 'unknown',
  }));

export function Publication({ entry }: { entry: Station }): JSX.Element | null {
  const [status, setStatus] = useState<Status>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let mounted = true;
    const poll = async (): Promise<void> => {
      const latest = await readStatus(entry.id);
      if (!mounted) return;
      setStatus(latest);
      if (latest.state !== 'off') timer = setTimeout(poll, POLL_MS);
    };
    poll();
    return () => {
      mounted = false;
      clearTimeout(timer);
    };
  }, [entry]);
  if (status === undefined) return null;

  const { constraints = [], coveredFrom, coveredTo, pendingNotifications, failedNotifications } = status;
  const details = [
    constraints.length > 0 &&
      `${formatCount(constraints.length, 'constraint')} ${formatValidity({ validFrom: coveredFrom, validTo: coveredTo })}.`,
    pendingNotifications && `${formatCount(pendingNotifications, 'notification')} to send.`,
    failedNotifications && `${formatCount(failedNotifications, 'notification')} failed.`,
    status.error,
  ];
  return (
    <section class="stack compact part" aria-labelledby="publication-title">
      <h3 id="publication-title">Publication</h3>
      <p class={STATES[status.state].look}>
        <Prose>{[STATES[status.state].text, ...details].filter(Boolean).join(' ')}</Prose>
      </p>
      <Remarks label="Warnings from UTM" look="warn" remarks={status.warnings ?? []} />
    </section>
  );
}
