import { batch, computed, effect, signal } from '@preact/signals';
import type { z } from 'zod';
import type { Geofence } from '../../../src/fence/geofence.js';
import { readCollection } from '../../../src/input/geofence-collection.js';
import type { ZoneDraft } from '../../../src/server/drafts/store.js';
import type { FenceDifference } from '../../../src/server/zones/difference.js';
import type { differenceSchema, revisionSchema } from '../../../src/server/zones/schemas.js';
import type { Station } from '../../cesium/index.js';
import {
  fetchPrivate,
  fetchSignedIn,
  fetchWithToken,
  mayReadDrafts,
  needsApproval,
  reasonOf,
  requireToken,
  zonePath,
} from '../api.js';
import { edits } from '../editor/edits.js';
import { catalog, goTo, report, select, selectedId, stationPage, stations, tab } from '../state.js';

export type { ZoneDraft };
export type Revision = z.infer<typeof revisionSchema>;
export type Difference = Omit<z.infer<typeof differenceSchema>, 'footprint'> &
  Pick<FenceDifference, 'footprint'>;

/** A draft, which is compared with the published fence, or a revision, which is compared with another. */
export type Subject = { draft: ZoneDraft } | { revision: Revision; other?: Revision };

export const drafts = signal<ZoneDraft[]>([]);
export const subject = signal<Subject>();
/** Neither a difference nor a failure: it is being worked out. */
export const comparison = signal<{
  difference?: Difference;
  earlier?: Geofence;
  later?: Geofence;
  failure?: string;
}>({});

const POLL_MS = 10_000;
const draftsChanged = signal({});
const draftPath = ({ draftId }: ZoneDraft, rest = ''): string =>
  `api/drafts/${encodeURIComponent(draftId)}${rest}`;
export const draftReportPath = (draft: ZoneDraft): string => draftPath(draft, '/report');

/** The station whose history is on show. */
const openId = computed(() =>
  tab.value === 'stations' && stationPage.value === 'history' && !edits.value ? selectedId.value : undefined,
);

export function showDraft(draft: ZoneDraft): void {
  batch(() => {
    goTo('stations');
    select(draft.zoneId);
    stationPage.value = 'history';
    if (!drafts.value.some(({ draftId }) => draftId === draft.draftId))
      drafts.value = [...drafts.value, draft];
    subject.value = { draft };
  });
}

async function afterChange(): Promise<void> {
  subject.value = undefined;
  draftsChanged.value = {};
  await catalog.refresh();
}

export async function approve(draft: ZoneDraft): Promise<void> {
  if (await fetchSignedIn(draftPath(draft, '/approve'), { method: 'POST' })) await afterChange();
}

export async function discard(draft: ZoneDraft): Promise<void> {
  if (!confirm('Discard this draft?')) return;
  if (await fetchSignedIn(draftPath(draft), { method: 'DELETE' })) await afterChange();
}

/** Makes a change at once if the user may, and otherwise makes a draft of it. */
async function change(
  path: string,
  question: string,
  { etag, ...call }: { method: string; etag?: string; json?: object },
): Promise<void> {
  if (!(await requireToken())) return;
  const asDraft = needsApproval.value;
  if (!asDraft && !confirm(question)) return;
  const response = await fetchSignedIn(asDraft ? `${path}?draft=true` : path, {
    ...call,
    headers: etag ? { 'If-Match': etag } : {},
  });
  if (response) await (asDraft ? showDraft(await response.json()) : afterChange());
}

export const restore = ({ id, revision }: Revision): Promise<void> =>
  change(
    zonePath(id, '/restore'),
    `Publish revision ${revision} again, to everyone who follows this server?`,
    {
      method: 'POST',
      etag: catalog.station(id)?.etag,
      json: { revision },
    },
  );

export async function withdraw({ id, name, etag }: Station): Promise<void> {
  const question = `Withdraw the fence of “${name}” from everyone who follows this server? Its history is kept.`;
  await change(zonePath(id), question, { method: 'DELETE', etag });
  if (!catalog.station(id)) stationPage.value = 'history';
}

async function compare(chosen: Subject, signal: AbortSignal): Promise<typeof comparison.value> {
  const get = async (path: string) =>
    (await ('draft' in chosen ? fetchSignedIn : fetchPrivate)(path, { signal }))?.json();
  const fence = async (path: string | false | undefined): Promise<Geofence | undefined> => {
    const collection = path && (await get(path));
    return collection ? readCollection(collection)[0] : undefined;
  };
  if ('draft' in chosen) {
    const { draft } = chosen;
    const difference = await get(draftPath(draft, '/difference'));
    const earlier = await fence(difference?.before && zonePath(draft.zoneId));
    return { difference, earlier, later: await fence(draft.zone && draftPath(draft, '/fence')) };
  }
  if (chosen.other === undefined) return {};
  const [from, to] = [chosen.revision, chosen.other].sort((a, b) => a.revision - b.revision);
  const difference = await get(zonePath(from.id, `/difference?from=${from.revision}&to=${to.revision}`));
  const [earlier, later] = await Promise.all(
    [from, to].map(({ id, revision, zone }) => fence(zone && zonePath(id, `?revision=${revision}`))),
  );
  return { difference, earlier, later };
}

/** Keeps the list of drafts, and the comparison of whatever is chosen in a station's history. */
export function followDrafts(): void {
  effect(() => {
    // Read so that a change to either asks again.
    [draftsChanged.value, stations.value];
    if (!mayReadDrafts.value) drafts.value = [];
    if (!mayReadDrafts.value || tab.value !== 'stations') return undefined;
    const stale = new AbortController();
    const load = async (): Promise<void> => {
      drafts.value = (await (await fetchWithToken('api/drafts', { signal: stale.signal })).json()).drafts;
    };
    load().catch((error) => stale.signal.aborted || report(error));
    // The list of stations says when the server is away.
    const timer = setInterval(() => load().catch(() => undefined), POLL_MS);
    return () => {
      clearInterval(timer);
      stale.abort();
    };
  });
  effect(() => {
    const chosen = subject.value;
    comparison.value = {};
    if (chosen === undefined) return undefined;
    if (('draft' in chosen ? chosen.draft.zoneId : chosen.revision.id) !== openId.value) {
      subject.value = undefined;
      return undefined;
    }
    const stale = new AbortController();
    compare(chosen, stale.signal)
      .catch((error) => ({ failure: reasonOf(error) }))
      .then((result) => {
        if (!stale.signal.aborted) comparison.value = result;
      });
    return () => stale.abort();
  });
}
