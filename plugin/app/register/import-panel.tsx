import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount } from '../../../src/base/quantities.js';
import { needsApproval } from '../api.js';
import { PRESETS } from '../editor/presets.js';
import { goTo, select, selectedId, stations } from '../state.js';
import { Field, FilePicker, Select, Text } from '../ui/field.js';
import { formatPosition, sentence } from '../ui/format.js';
import { IconButton } from '../ui/icon.js';
import { Failure, Remarks, Title } from '../ui/text.js';
import { Mapping } from './mapping.js';
import {
  choices,
  choose,
  importRegister,
  openRegister,
  type Preview,
  type Progress,
  progress,
  reading,
} from './register.js';

const MAX_TEMPLATE_ZONES = 100;
const MAX_ROWS = 50;
const SAMPLE_ROWS = 3;

function listRows(rows: { place: string; reason: string }[], count = rows.length): string[] {
  const listed = rows.slice(0, MAX_ROWS).map(({ place, reason }) => `${sentence(place)}: ${reason}`);
  return count > listed.length ? [...listed, `And ${count - listed.length} more.`] : listed;
}

function Template(): JSX.Element {
  const { template } = choices.value;
  const own = template instanceof File;
  const zones = (stations.value ?? []).filter(
    ({ id }, index) => index < MAX_TEMPLATE_ZONES || id === selectedId.value,
  );
  const options: [string, string][] = [
    ...(own ? [['', template.name] as [string, string]] : []),
    ...Object.entries(PRESETS).map(([name, { label }]): [string, string] => [`preset:${name}`, label]),
    ...zones.map(({ id, name }): [string, string] => [`zone:${id}`, `Like ${name}`]),
  ];
  const hint =
    !own && template.startsWith('preset:')
      ? 'with 10 m masts and drones up to 3 km. Unless its row says where a dish points, it may point anywhere above 5°'
      : undefined;
  return (
    <>
      <Select
        label="Template for what the rows leave out"
        hint={hint}
        value={own ? '' : template}
        options={options}
        onChoose={(chosen) => choose({ template: chosen })}
      />
      <Field label="Or a scenario file as the template">
        {(control) => (
          <FilePicker look="button" control={control} onFiles={([chosen]) => choose({ template: chosen })}>
            {own ? template.name : 'Choose a file'}
          </FilePicker>
        )}
      </Field>
    </>
  );
}

/** What the file does not tell of its columns. Nothing is imported on a guess. */
function Questions({ questions, ready }: { questions: Preview['questions']; ready: boolean }): JSX.Element {
  return (
    <>
      {questions.map(({ text, answers }) => (
        <fieldset key={text} class="note warn stack compact" aria-label={text} disabled={!ready}>
          <strong>{text}</strong>
          {answers.map(({ when, columns }) => (
            <button
              key={when}
              type="button"
              class="answer"
              onClick={() => choose({ columns: { ...choices.value.columns, ...columns } })}
            >
              {when === 'if so' ? 'Yes' : sentence(when.replace(/^if /, ''))}
            </button>
          ))}
        </fieldset>
      ))}
    </>
  );
}

function Rows({ preview, ready }: { preview: Preview; ready: boolean }): JSX.Element {
  const {
    incomplete,
    stations: first,
    stationCount,
    replaces,
    replaced,
    failures,
    failedCount,
    warnings,
    notes,
  } = preview;
  if (preview.questions.length > 0) return <Questions questions={preview.questions} ready={ready} />;
  if (incomplete) return <Failure>{`${sentence(incomplete)}. Choose them under Columns.`}</Failure>;
  return (
    <>
      <ul class="card sample" aria-label="The first stations">
        {first.slice(0, SAMPLE_ROWS).map((station) => (
          <li key={station.id}>
            <strong>{station.name}</strong>{' '}
            <span class="quiet">
              {formatPosition(station)}
              {!station.groundKnown && ', ground height unknown'}
            </span>
          </li>
        ))}
        {stationCount > SAMPLE_ROWS && (
          <li class="quiet">and {formatCount(stationCount - SAMPLE_ROWS, 'more station')}</li>
        )}
      </ul>
      <Remarks
        label="Stations that it replaces"
        look="warn"
        remarks={[
          ...replaced.map(({ id, name }) => `${name} (${id})`),
          ...(replaces > replaced.length ? [`And ${replaces - replaced.length} more.`] : []),
        ]}
      />
      <Remarks label="Rows that will be left out" look="bad" remarks={listRows(failures, failedCount)} />
      <Remarks label="Warnings" look="warn" remarks={[...notes, ...listRows(warnings)]} />
      <div class="row">
        <button
          type="button"
          class="primary"
          disabled={!ready || stationCount === 0}
          onClick={importRegister}
        >
          Import {formatCount(stationCount, 'station')}
          {needsApproval.value && ' for approval'}
        </button>
      </div>
    </>
  );
}

function Running({ state, total, stored, failures, stop }: Progress): JSX.Element {
  const tally = `${formatCount(stored, 'station')} ${needsApproval.value ? 'sent for approval' : 'stored'}${failures.length > 0 ? `, ${formatCount(failures.length, 'row')} failed` : ''}.`;
  const showAll = (): void =>
    batch(() => {
      select(undefined);
      goTo('stations');
    });
  return (
    <>
      {state === 'running' && <progress aria-label="Import" max={total} value={stored + failures.length} />}
      <p
        class={{ running: 'quiet', done: 'note good', stopped: 'note warn' }[state]}
        role={state === 'running' ? undefined : 'status'}
      >
        {{ running: 'Solving…', done: 'Done:', stopped: 'Stopped before the end:' }[state]} {tally}
      </p>
      <Remarks label="Rows that failed" look="bad" remarks={listRows(failures)} />
      <div class="row">
        {state === 'running' ? (
          <button type="button" onClick={stop}>
            Stop
          </button>
        ) : (
          <button type="button" class="primary" onClick={showAll}>
            Show the stations
          </button>
        )}
      </div>
    </>
  );
}

export function ImportPanel(): JSX.Element {
  const { file, crs, sheet } = choices.value;
  const { preview, failure, busy } = reading.value;
  return (
    <div class="stack">
      <div class="joined heading">
        <IconButton icon="back" label="Back to the stations" onPress={() => goTo('stations')} />
        <Title>Import a register</Title>
      </div>
      <FilePicker look="drop" onFiles={([chosen]) => openRegister(chosen)}>
        <strong>{file?.name ?? 'Open a list of stations'}</strong>{' '}
        <span class="quiet small">CSV, TSV, xlsx, JSON or GeoJSON points, one station a row</span>
      </FilePicker>
      <div class="stack columns">
        {file && (
          <div class="stack">
            <Failure>{failure}</Failure>
            {progress.value ? (
              <Running {...progress.value} />
            ) : (
              preview && !failure && <Rows preview={preview} ready={!busy} />
            )}
            {busy && !preview && <p class="card quiet waiting">Reading…</p>}
          </div>
        )}
        <fieldset class="part" disabled={progress.value?.state === 'running'}>
          <legend>How to read it</legend>
          <div class="fields">
            <Template />
            {file && (
              <Text
                label="Coordinate system"
                value={crs}
                placeholder="WGS 84, or a code such as EPSG:25832"
                onType={(text) => choose({ crs: text })}
              />
            )}
            {file && /\.xls.$/i.test(file.name) && (
              <Text
                label="Sheet"
                value={sheet}
                placeholder="first with positions"
                onType={(text) => choose({ sheet: text })}
              />
            )}
          </div>
        </fieldset>
        {preview && <Mapping preview={preview} />}
      </div>
    </div>
  );
}
