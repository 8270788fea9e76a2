import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { RequestError } from '../../cesium/source.js';
import { fetchAsOperator, saveFile, zonePath } from '../api.js';
import { catalog, DRAFT_ID, shown } from '../state.js';
import { Saving } from '../stations/saving.js';
import { Select } from '../ui/field.js';
import { Failure, Title, Warnings } from '../ui/text.js';
import { unclaimedProblems } from './controls.js';
import { applyPreset, closeDraft, type Draft, draftValue } from './draft.js';
import { PRESETS } from './presets.js';
import { problems, solving } from './preview.js';
import { DishFields, LimitFields, TrafficFields } from './radio-fields.js';
import { AirspaceFields, SiteFields } from './site-fields.js';

const CHANGED_MEANWHILE =
  'Someone has changed or deleted this station since you opened it. Download your scenario to keep your work.';

/** Never replaces a zone that the user has not seen. Gives what went wrong, unless a field shows it. */
async function save({ scenario, etag }: Draft): Promise<string | undefined> {
  const id = String(scenario.id);
  const taken = [{ place: 'id', reason: 'another station has this id' }];
  const headers: Record<string, string> = etag ? { 'If-Match': etag } : { 'If-None-Match': '*' };
  try {
    if (!etag && catalog.station(id)) problems.value = taken;
    else if (await fetchAsOperator(zonePath(id), { method: 'PUT', headers, json: scenario })) {
      await catalog.refresh();
      closeDraft(id);
    }
  } catch (error) {
    if (!(error instanceof RequestError)) return 'The server cannot be reached, so nothing was saved.';
    if (error.status === 412 && etag) return CHANGED_MEANWHILE;
    if (error.status !== 412 && error.problems.length === 0) return error.message;
    problems.value = error.status === 412 ? taken : error.problems;
  }
  return undefined;
}

async function download({ scenario }: Draft): Promise<void> {
  const { stringify } = await import('yaml');
  saveFile(`${scenario.id}.yaml`, stringify(scenario, { aliasDuplicateObjects: false }), 'application/yaml');
}

function cancel({ scenario, original }: Draft): void {
  if (scenario === original || confirm('Discard your changes?')) closeDraft();
}

function Outcome(): JSX.Element {
  const detail = shown.value?.entry.id === DRAFT_ID ? shown.value : undefined;
  if (draftValue('station.latDeg') === undefined)
    return <p class="card quiet">Give the station's position to see its zone.</p>;
  if (problems.value.length === 0)
    return detail ? <Saving {...detail} brief /> : <p class="card quiet waiting">Solving…</p>;
  const unclaimed = unclaimedProblems().map(({ place, reason }) =>
    [place, reason].filter(Boolean).join(': '),
  );
  const advice = unclaimed.length > 0 ? unclaimed.join('\n') : 'Correct the marked field.';
  return (
    <Failure>{`${advice}${detail ? '\nThe map shows the last fence that could be solved.' : ''}`}</Failure>
  );
}

export function Editor({ draft }: { draft: Draft }): JSX.Element {
  const [preset, setPreset] = useState(
    draft.etag || draftValue('station.latDeg') !== undefined ? '' : Object.keys(PRESETS)[0],
  );
  const [saving, setSaving] = useState<{ busy?: boolean; failure?: string }>({});
  const solvedHere = draftValue('zone') === undefined;
  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (saving.busy) return;
    setSaving({ busy: true });
    if (problems.value.length === 0 || solving.value) setSaving({ failure: await save(draft) });
    else setSaving({});
    const fault = draftValue('station.latDeg') === undefined ? 'input' : '[aria-invalid=true]';
    requestAnimationFrame(() => (event.target as HTMLElement).querySelector<HTMLElement>(fault)?.focus());
  }
  return (
    <form class="stack editor" onSubmit={submit} aria-busy={solving.value}>
      <Title>{draft.etag ? `Edit ${draft.original.name}` : 'Add a station'}</Title>
      <div class="outcome">
        <Outcome />
      </div>
      <div class="stack columns">
        <SiteFields draft={draft} />
        <div class="part">
          <Select
            label="Preset"
            hint="sets the dish, the drones and the limits; its traffic is only an example"
            value={preset}
            options={[
              ...(preset ? [] : [['', 'Choose one to start afresh'] as [string, string]]),
              ...Object.entries(PRESETS).map(([name, { label }]): [string, string] => [name, label]),
            ]}
            onChoose={(name) => {
              setPreset(name);
              applyPreset(name);
            }}
          />
        </div>
        {solvedHere && <DishFields />}
        {solvedHere && <TrafficFields />}
        {solvedHere && <LimitFields />}
        <AirspaceFields />
        {shown.value?.entry.id === DRAFT_ID && <Warnings warnings={shown.value.geofence.warnings} />}
      </div>
      <div class="actions stack">
        <Failure>{saving.failure}</Failure>
        <div class="row">
          <button type="submit" class="primary">
            {saving.busy ? 'Saving…' : 'Save'}
          </button>
          <button type="button" onClick={() => download(draft)}>
            Download scenario
          </button>
          <button type="button" onClick={() => cancel(draft)}>
            Cancel
          </button>
        </div>
      </div>
    </form>
  );
}
