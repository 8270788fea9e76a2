import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { needsApproval } from '../api.js';
import { StationCharts } from '../charts/station-charts.js';
import { hasDock, report } from '../state.js';
import { type Option, Segments, Select } from '../ui/field.js';
import { Icon, IconButton } from '../ui/icon.js';
import { Failure, Title } from '../ui/text.js';
import { placedProblems } from './controls.js';
import {
  applyPreset,
  closeEditor,
  type Edits,
  mayDiscard,
  page,
  picking,
  read,
  reveal,
  revealed,
} from './edits.js';
import { Fields } from './fields.js';
import { downloadScenario } from './files.js';
import { FORM, type Page } from './form/form.js';
import { Outcome } from './outcome.js';
import { PRESETS } from './presets.js';
import { problems, solving } from './preview.js';
import { save } from './save.js';

const PAGES = Object.keys(FORM) as Page[];

function Preset(): JSX.Element {
  const options = Object.entries(PRESETS).map(([name, { label }]): Option => [name, label]);
  return (
    <Select
      label="Preset"
      value=""
      options={[['', 'Set the dish, drones and limits from…'], ...options]}
      onChoose={applyPreset}
    />
  );
}

function turnTo(next: Page): void {
  page.value = next;
  picking.value = undefined;
}

function Pages(): JSX.Element {
  const isPlaced = read('station.latDeg') !== undefined;
  const isFaulty = (name: Page): boolean =>
    isPlaced && placedProblems.value.some(({ field }) => field?.page === name);
  const titles = PAGES.map((name) => [
    name,
    <span class={isFaulty(name) ? 'faulty' : undefined}>{name}</span>,
  ]);
  return (
    <Segments
      label="Part of the scenario"
      class="tabs"
      titles={Object.fromEntries(titles)}
      value={page.value}
      onChoose={turnTo}
    />
  );
}

export function Editor({ edits }: { edits: Edits }): JSX.Element {
  const body = useRef<HTMLDivElement>(null);
  const [saving, setSaving] = useState<{ stop?: AbortController; failure?: string }>({});
  useEffect(() => body.current?.scrollTo(0, 0), [page.value]);
  useEffect(() => {
    if (revealed.value === undefined) return;
    const field = body.current?.querySelector(`[data-path="${CSS.escape(revealed.value.path)}"]`);
    revealed.value = undefined;
    // The warnings would otherwise keep the field out of view.
    body.current?.parentElement?.querySelector('.outcome details')?.removeAttribute('open');
    field?.scrollIntoView({ block: 'center' });
    field?.querySelector<HTMLElement>('input, select')?.focus({ preventScroll: true });
  }, [revealed.value]);

  async function submit(asDraft: boolean): Promise<void> {
    const stop = new AbortController();
    setSaving({ stop });
    const isSound = problems.value.length === 0 || solving.value;
    setSaving({ failure: isSound ? await save(edits, asDraft, stop.signal) : undefined });
    const [first] = problems.value;
    if (first?.place) reveal(first.place);
  }

  const next = PAGES[PAGES.indexOf(page.value) + 1];
  return (
    <section class="editor" aria-label="Editor" aria-busy={solving.value !== undefined}>
      <div class="row spread">
        <Title>{edits.etag ? String(edits.original.name) : 'Add a station'}</Title>
        <IconButton icon="close" label="Close the editor" onPress={() => mayDiscard() && closeEditor()} />
      </div>
      <Outcome />
      <Pages />
      <div ref={body} class="stack editor-body">
        {page.value === 'Dish' && <Preset />}
        <Fields entries={FORM[page.value]} />
        {page.value === 'Fence' && !hasDock.value && <StationCharts />}
        {next && (
          <button type="button" class="link onward" onClick={() => turnTo(next)}>
            Next: {next}
            <Icon name="next" />
          </button>
        )}
      </div>
      <div class="actions stack compact">
        <Failure>{saving.failure}</Failure>
        {saving.stop ? (
          <div class="row spread progress">
            <span role="status">Saving…</span>
            <progress aria-label="Saving" />
            <button type="button" onClick={() => saving.stop?.abort()}>
              Stop
            </button>
          </div>
        ) : (
          <div class="joined">
            <button type="button" class="primary grow" onClick={() => submit(false)}>
              {needsApproval.value ? 'Send for approval' : 'Publish'}
            </button>
            {!needsApproval.value && (
              <button type="button" class="grow" onClick={() => submit(true)}>
                Save as a draft
              </button>
            )}
            <IconButton
              icon="download"
              label="Download the scenario"
              onPress={() => downloadScenario(edits.scenario).catch(report)}
            />
          </div>
        )}
      </div>
    </section>
  );
}
