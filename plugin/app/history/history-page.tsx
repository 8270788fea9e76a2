import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatVolume } from '../../../src/base/quantities.js';
import {
  askForToken,
  fetchPrivate,
  mayReadDrafts,
  needsApproval,
  reasonOf,
  session,
  zonePath,
} from '../api.js';
import { StationCharts } from '../charts/station-charts.js';
import { hasDock, report, stations } from '../state.js';
import { ReportLink } from '../stations/report-link.js';
import { Select } from '../ui/field.js';
import { formatTime } from '../ui/format.js';
import { Failure } from '../ui/text.js';
import { DifferenceView } from './difference.js';
import {
  approve,
  comparison,
  discard,
  draftReportPath,
  drafts,
  type Revision,
  restore,
  subject,
  type ZoneDraft,
} from './history.js';

const PAGE = 20;
const CAUSES: Record<string, string> = { schedule: 'by its schedule of passes', import: 'from a register' };

function describeRevision({ action, cause, author, approver, restoredFrom, zone }: Revision): string {
  const what =
    action === 'delete' ? 'Withdrawn' : restoredFrom ? `Revision ${restoredFrom} restored` : 'Published';
  const how = author ? `by ${author}` : (CAUSES[cause] ?? 'from a file');
  return `${what} ${how}${approver ? `, approved by ${approver}` : ''}${zone ? ` · ${formatVolume(zone.fenceVolumeM3)}` : ''}`;
}

export function describeDraft({ action, author, restoredFrom, note }: ZoneDraft): string {
  const what =
    action === 'delete' ? 'A withdrawal' : restoredFrom ? `A return to revision ${restoredFrom}` : 'A change';
  return `${what} by ${author}${note ? `: ${note}` : ''}`;
}

interface StepProps {
  title: string;
  badge?: string;
  time: string;
  about: string;
  open: boolean;
  onOpen(): void;
  children: ComponentChildren;
}

function Step({ title, badge, time, about, open, onOpen, children }: StepProps): JSX.Element {
  const close = (): void => {
    subject.value = undefined;
  };
  return (
    <li class={open ? 'open' : undefined}>
      <button type="button" aria-expanded={open} onClick={open ? close : onOpen}>
        <strong>
          {title} {badge && <span class="tag">{badge}</span>}
        </strong>
        <span class="quiet">{formatTime(time)}</span>
        <span class="quiet">{about}</span>
      </button>
      {open && <div class="stack">{children}</div>}
    </li>
  );
}

function Comparison(): JSX.Element {
  const { difference, failure } = comparison.value;
  if (difference === undefined)
    return failure ? <Failure>{failure}</Failure> : <p class="quiet waiting">Comparing…</p>;
  return (
    <>
      <DifferenceView difference={difference} />
      {!hasDock.value && <StationCharts />}
    </>
  );
}

function DraftStep({ draft }: { draft: ZoneDraft }): JSX.Element {
  const chosen = subject.value;
  const { name, role, requireApproval } = session.value;
  const obstacle = draft.outdated
    ? 'The station was changed after this draft was made, so it cannot be approved. Make the change again.'
    : (role !== 'operator' || (requireApproval && name === draft.author)) &&
      `It waits for ${role === 'operator' ? 'another' : 'an'} operator to approve it. Fleets and UTM do not see it.`;
  return (
    <Step
      title="Draft"
      badge={draft.outdated ? 'Out of date' : 'Waiting'}
      time={draft.time}
      about={describeDraft(draft)}
      open={chosen !== undefined && 'draft' in chosen && chosen.draft.draftId === draft.draftId}
      onOpen={() => {
        subject.value = { draft };
      }}
    >
      <Comparison />
      {obstacle && <p class="note warn">{obstacle}</p>}
      <div class="row">
        {!obstacle && (
          <button type="button" class="primary" onClick={() => approve(draft).catch(report)}>
            Approve
          </button>
        )}
        {draft.zone && <ReportLink path={draftReportPath(draft)} needsToken />}
        <button type="button" onClick={() => discard(draft).catch(report)}>
          Discard
        </button>
      </div>
    </Step>
  );
}

function RevisionStep({ revision, all }: { revision: Revision; all: Revision[] }): JSX.Element {
  const chosen = subject.value && 'revision' in subject.value ? subject.value : undefined;
  const others = all.filter((other) => other !== revision);
  const isLatest = revision === all[0];
  const compareWith = (other: Revision | undefined): void => {
    subject.value = { revision, other };
  };
  return (
    <Step
      title={`Revision ${revision.revision}`}
      badge={isLatest && revision.zone ? 'In force' : undefined}
      time={revision.time}
      about={describeRevision(revision)}
      open={chosen?.revision.revision === revision.revision}
      onOpen={() => compareWith(others[0])}
    >
      {others.length === 0 ? (
        <p class="quiet">There is no other revision to compare it with.</p>
      ) : (
        <>
          <Select
            label="Compared with"
            hint="changes are shown from the earlier to the later"
            value={String(chosen?.other?.revision)}
            options={others.map((other) => [String(other.revision), `Revision ${other.revision}`])}
            onChoose={(number) => compareWith(others.find((other) => String(other.revision) === number))}
          />
          <Comparison />
        </>
      )}
      {!isLatest && revision.zone && (
        <button type="button" onClick={() => restore(revision).catch(report)}>
          {needsApproval.value ? 'Propose to restore it' : 'Restore this revision'}
        </button>
      )}
    </Step>
  );
}

/** A station's drafts and revisions. It has them even after it is withdrawn, or before it is first published. */
export function HistoryPage({ id }: { id: string }): JSX.Element {
  const [limit, setLimit] = useState(PAGE);
  const [loaded, setLoaded] = useState<{ revisions?: Revision[]; more?: boolean; failure?: string }>({});
  const etag = stations.value?.find((station) => station.id === id)?.etag;
  const waiting = drafts.value.filter(({ zoneId }) => zoneId === id).toReversed();
  const isUnborn =
    etag === undefined && waiting.some(({ action, restoredFrom }) => action === 'put' && !restoredFrom);
  useEffect(() => {
    if (isUnborn) return setLoaded({ revisions: [] });
    const stale = new AbortController();
    fetchPrivate(zonePath(id, `/revisions?limit=${limit}`), { signal: stale.signal })
      .then(
        (response) =>
          response?.json() ?? { failure: 'This server shows its history only to those signed in.' },
      )
      .catch((error) => ({ failure: reasonOf(error) }))
      .then((answer) => stale.signal.aborted || setLoaded(answer));
    return () => stale.abort();
  }, [id, etag, limit]);
  const { revisions, more, failure } = loaded;
  return (
    <div class="stack">
      <Failure>{failure}</Failure>
      {!revisions && !failure && <p class="quiet waiting">Loading…</p>}
      <ol class="steps" aria-label="History">
        {waiting.map((draft) => (
          <DraftStep key={draft.draftId} draft={draft} />
        ))}
        {revisions?.map((revision) => (
          <RevisionStep key={revision.revision} revision={revision} all={revisions} />
        ))}
      </ol>
      {more && (
        <button type="button" onClick={() => setLimit(limit + PAGE)}>
          Show earlier revisions
        </button>
      )}
      {!mayReadDrafts.value && (
        <p class="quiet">
          <button type="button" class="link" onClick={() => askForToken()}>
            Sign in
          </button>{' '}
          to see drafts.
        </p>
      )}
    </div>
  );
}
