import { batch } from '@preact/signals';
import { RequestError } from '../../cesium/source.js';
import { fetchSignedIn, needsApproval, reasonOf, requireToken, zonePath } from '../api.js';
import { showDraft } from '../history/history.js';
import { catalog } from '../state.js';
import { closeEditor, type Edits } from './edits.js';
import { tidied } from './files.js';
import { refusedProblems } from './preview.js';

const TAKEN = [{ place: 'id', reason: 'another station has this id' }];
const CHANGED_MEANWHILE =
  'Someone has changed or deleted this station since you opened it. Download your scenario to keep your work.';

/** Never replaces a fence that the user has not seen. Gives what went wrong, unless a field shows it. */
export async function save(
  { scenario, etag }: Edits,
  asDraft: boolean,
  signal: AbortSignal,
): Promise<string | undefined> {
  const id = String(scenario.id);
  const headers: Record<string, string> = etag ? { 'If-Match': etag } : { 'If-None-Match': '*' };
  const call = { headers, json: tidied(scenario), signal };
  try {
    if (!etag && catalog.station(id)) refusedProblems.value = TAKEN;
    else if (!(await requireToken())) return undefined;
    else if (asDraft || needsApproval.value) {
      const draft = await (await fetchSignedIn('api/drafts', { ...call, method: 'POST' }))?.json();
      batch(() => {
        if (draft === undefined) return;
        closeEditor();
        showDraft(draft);
      });
    } else if (await fetchSignedIn(zonePath(id), { ...call, method: 'PUT' })) {
      await catalog.refresh();
      closeEditor(id);
    }
  } catch (error) {
    if (signal.aborted)
      return 'Stopped. If the server had just finished, the change is saved: see its history.';
    if (!(error instanceof RequestError)) return `${reasonOf(error)} The change may not be saved.`;
    if (error.status === 412 && etag) return CHANGED_MEANWHILE;
    if (error.status !== 412 && error.problems.length === 0) return error.message;
    refusedProblems.value = error.status === 412 ? TAKEN : error.problems;
  }
  return undefined;
}
