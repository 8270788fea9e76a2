import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError, type Problem } from '../../../src/base/errors.js';
import type { Written } from '../../../src/formats/format.js';
import { OPTIONS, type OptionEntry, type OptionKey, parseOptions } from '../../../src/formats/options.js';
import { FORMATS, type FormatEntry, findFormat } from '../../../src/formats/table.js';
import { USUAL_HEIGHT_AGL_M } from '../../cesium/measures.js';
import { reasonOf, saveFile } from '../api.js';
import { Check, Field, FilePicker, type Option, Select, Text } from './field.js';
import { Icon } from './icon.js';
import { Failure, Remarks } from './text.js';

type Value = string | File | undefined;
/** By the names that a query has for them. */
export type OptionValues = Record<string, string | File>;
export type Writer = (format: string, values: OptionValues) => Promise<Required<Written>>;

const AUDIENCES: Record<FormatEntry['audience'], string> = {
  utm: 'For UTM',
  planner: 'For flight planners',
  map: 'For maps',
  fleet: 'For fleet trackers',
  data: 'The smooth zone',
};
/** The rest are under "More options". */
const MAIN_OPTIONS: OptionKey[] = ['flightCeilingAglM', 'speedMps', 'vehicle'];

/** Kept from one station to the next. */
const chosenFormats = { any: signal('ed318'), planner: signal('qgc-plan') };

function OptionField({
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
  const field = { label: entry.label, hint: entry.help.replace(/ \(default.*/, ''), error };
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
          options={[['', 'Not specified'], ...Object.entries(entry.titles)]}
        />
      );
    case 'file':
      return (
        <Field {...field}>
          {(control) => (
            <FilePicker look="button" control={control} onFiles={([file]) => onSet(file)}>
              {value instanceof File ? value.name : 'Choose a file'}
            </FilePicker>
          )}
        </Field>
      );
    default:
      return <Text {...field} value={text} onType={onSet} />;
  }
}

interface DownloadProps {
  write: Writer;
  /** Offers only the formats of flight planners. */
  forPlanner?: boolean;
  /** The flight ceiling, until the user gives one. */
  ceilingAglM?: number;
  onField?(path: string): void;
}

export function Download({
  write,
  forPlanner,
  ceilingAglM = USUAL_HEIGHT_AGL_M,
  onField,
}: DownloadProps): JSX.Element {
  const [given, setGiven] = useState<Record<string, Value>>({});
  const [outcome, setOutcome] = useState<{
    busy?: boolean;
    saved?: Required<Written>;
    failure?: string;
    problems?: Problem[];
  }>({});
  const formatName = chosenFormats[forPlanner ? 'planner' : 'any'];
  const format = findFormat(formatName.value);
  const values: Record<string, Value> = { [OPTIONS.flightCeilingAglM.query]: String(ceilingAglM), ...given };

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    setOutcome({ busy: true });
    const filled = format.options
      .map((key) => OPTIONS[key].query)
      .map(
        (key) => [key, values[key] instanceof File ? values[key] : String(values[key] ?? '').trim()] as const,
      )
      .filter(([, value]) => value);
    try {
      parseOptions(
        Object.fromEntries(filled.filter(([, value]) => typeof value === 'string')),
        format,
        'query',
      );
    } catch (error) {
      return setOutcome({ problems: (error as InputError).problems });
    }
    try {
      const saved = await write(format.name, Object.fromEntries(filled));
      saveFile(saved.fileName, new Blob([saved.content], { type: format.mediaType }));
      setOutcome({ saved });
    } catch (error) {
      setOutcome({ failure: error instanceof InputError ? error.message : reasonOf(error) });
    }
  }

  const fields = (keys: OptionKey[]): JSX.Element[] =>
    keys.map((key) => {
      const { query } = OPTIONS[key];
      const error = outcome.problems?.find(({ place }) => place === query)?.reason;
      const set = (value: Value): void => setGiven((old) => ({ ...old, [query]: value }));
      return <OptionField key={key} entry={OPTIONS[key]} value={values[query]} error={error} onSet={set} />;
    });
  const others = format.options.filter((key) => !MAIN_OPTIONS.includes(key));
  const formats = Object.entries(AUDIENCES).flatMap(([audience, group]) =>
    Object.entries(FORMATS)
      .filter(([, entry]) => entry.audience === audience && (!forPlanner || audience === 'planner'))
      .map(([name, { title }]): Option => [name, title, forPlanner ? undefined : group]),
  );
  return (
    <form class="stack" aria-label="Download the fence" onSubmit={submit}>
      <Select
        label="Format"
        hint={format.description}
        value={format.name}
        options={formats}
        onChoose={(name) => {
          formatName.value = name;
          // A file chosen for one format is of no use to another.
          setGiven({ ...given, [OPTIONS.merge.query]: undefined });
          setOutcome({});
        }}
      />
      {fields(MAIN_OPTIONS.filter((key) => format.options.includes(key)))}
      {others.length > 0 && (
        <details
          class="more"
          open={
            others.some((key) => outcome.problems?.some(({ place }) => place === OPTIONS[key].query)) ||
            undefined
          }
        >
          <summary>More options</summary>
          <div class="stack">{fields(others)}</div>
        </details>
      )}
      <div class="row">
        <button type="submit" class="primary">
          <Icon name="download" />
          Download the fence
        </button>
        <span class="quiet small" role="status">
          {outcome.busy ? 'Writing…' : outcome.saved && `Saved ${outcome.saved.fileName}`}
        </span>
      </div>
      <Failure onField={onField}>{outcome.failure}</Failure>
      <Remarks
        label="Before you use it"
        look="warn"
        remarks={outcome.saved?.warnings ?? []}
        onField={onField}
      />
    </form>
  );
}
