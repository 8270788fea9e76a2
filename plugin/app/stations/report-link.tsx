import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fetchSignedIn, saveFile } from '../api.js';
import { report } from '../state.js';

/** A link cannot carry a token, so a report that needs one is fetched first. */
export function ReportLink({ path, needsToken }: { path: string; needsToken?: boolean }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const save = async (): Promise<void> => {
    setBusy(true);
    const page = await (await fetchSignedIn(path))?.blob();
    // By now the press is too long ago for a browser to let a new tab open.
    if (page) saveFile('report.html', page);
  };
  return needsToken ? (
    <button
      type="button"
      disabled={busy}
      onClick={() =>
        save()
          .catch(report)
          .finally(() => setBusy(false))
      }
    >
      {busy ? 'Writing…' : 'Report'}
    </button>
  ) : (
    <a class="button" href={path} target="_blank" rel="noopener">
      Report
    </a>
  );
}
