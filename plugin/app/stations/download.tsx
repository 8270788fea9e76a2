import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError, type Problem } from '../../../src/base/errors.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { OPTIONS, type OptionEntry, parseOptions } from '../../../src/formats/options.js';
import { FORMATS, findFormat } from '../../../src/formats/table.js';
import { fetchJson } from '../../cesium/source.js';
import { saveFile, zonePath } from '../api.js';
import { Check, Field, Select, sentence, Text } from '../ui/field.js';
import { Failure, Warnings } from '../ui/text.js';

type Value = string | File | undefined;

interface Envelope {
  content: string;
  fileName: string;
  mediaType: string;
  warnings: string[];
}

/** Kept from one station to the next. */
const formatName = signal('geojson');

async function fetchFormat(id: string, name: string, values: Record<string, Value>): Promise<Envelope> {
  const format = findFormat(name);
  const query: Record<string, string> = {};
  const files: Record<string, string> = {};
  let body: File | undefined;
  for (const { query: key } of format.options.map((option) => OPTIONS[option])) {
    const value = values[key];
    if (value instanceof File) [files[key], body] = [value.name, value];
    else if (value?.trim()) query[key] = value.trim();
  }
  parseOptions(query, format, 'query');
  const search = new URLSearchParams({ format: name, envelope: 'true', ...query, ...files });
  if (body === undefined) return fetchJson(zonePath(id, `?${search}`));
  const headers = { 'Content-Type': 'application/octet-stream' };
  return fetchJson(zonePath(id, `/export?${search}`), { method: 'POST', headers, body });
}

function Option({
  entry,
  value,
  error,
  onSet,
}: {
  entry: OptionEntry;
  value: Value;
  error?: string;
  onSet(value: Value): void;
}): JSX.Element {
  const field = { label: entry.label, hint: entry.help, error };
  const text = typeof value === 'string' ? value : '';
  switch (entry.kind) {
    case 'switch':
      return (
        <Check on={text === 'true'} onSwitch={(on) => onSet(on ? 'true' : undefined)}>
          {entry.label}
        </Check>
      );
    case 'choice':
      return (
        <Select
          {...field}
          value={text}
          onChoose={onSet}
          options={[['', 'Default'], ...entry.choices.map((choice): [string, string] => [choice, choice])]}
        />
      );
    case 'file':
      return (
        <Field {...field}>
          {(control) => (
            <input {...control} type="file" onChange={(event) => onSet(event.currentTarget.files?.[0])} />
          )}
        </Field>
      );
    default:
      return <Text {...field} value={text} placeholder={entry.placeholder} onType={onSet} />;
  }
}

export function Download({ geofence }: { geofence: Geofence }): JSX.Element {
  const [values, setValues] = useState<Record<string, Value>>({});
  const [outcome, setOutcome] = useState<{
    busy?: boolean;
    saved?: Envelope;
    failure?: string;
    problems?: Problem[];
  }>({});
  const options = FORMATS[formatName.value].options.map((key) => OPTIONS[key]);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    setOutcome({ busy: true });
    try {
      const saved = await fetchFormat(geofence.id, formatName.value, values);
      saveFile(saved.fileName, saved.content, saved.mediaType);
      setOutcome({ saved });
    } catch (error) {
      setOutcome(
        error instanceof InputError ? { problems: error.problems } : { failure: (error as Error).message },
      );
    }
  }

  return (
    <form class="stack part" aria-labelledby="download-title" onSubmit={submit}>
      <h3 id="download-title">Download the fence</h3>
      <Select
        label="Format"
        value={formatName.value}
        options={Object.entries(FORMATS).map(([name, { description }]) => [name, sentence(description)])}
        onChoose={(name) => {
          formatName.value = name;
          // A file chosen for one format is of no use to another.
          setValues(
            Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === 'string')),
          );
          setOutcome({});
        }}
      />
      {options.map((entry) => (
        <Option
          key={formatName.value + entry.query}
          entry={entry}
          value={values[entry.query]}
          error={outcome.problems?.find(({ place }) => place === entry.query)?.reason}
          onSet={(value) => setValues((old) => ({ ...old, [entry.query]: value }))}
        />
      ))}
      <div class="row">
        <button type="submit">Download</button>
        <span class="quiet" role="status">
          {outcome.busy ? 'Writing…' : outcome.saved && `Saved ${outcome.saved.fileName}`}
        </span>
      </div>
      <Failure>{outcome.failure}</Failure>
      <Warnings warnings={outcome.saved?.warnings ?? []} />
    </form>
  );
}
