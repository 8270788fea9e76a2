import type { JSX } from 'preact';
import { sentence } from '../ui/format.js';
import { Icon, IconButton } from '../ui/icon.js';
import {
  ChoiceControl,
  NumberControl,
  type Props,
  SpanControl,
  TextControl,
  TimeControl,
  WayControl,
} from './controls.js';
import { edit, picking, read } from './edits.js';
import {
  ElementsControl,
  FileControl,
  OutlineControl,
  SatellitesControl,
  TerrainControl,
} from './file-controls.js';
import type { Entry } from './form/entry.js';
import { inRow, isShown } from './form/form.js';
import { GroundControl, NameControl, PositionControl } from './site-controls.js';

function ListControl({ entry: { path, label, hint, noun, row, newRow } }: Props<'list'>): JSX.Element {
  const rows = [read(path) ?? []].flat();
  const set = (next: unknown[]): void => {
    picking.value = undefined;
    edit({ [path]: next });
  };
  return (
    <fieldset class="stack compact" aria-label={label} data-path={path}>
      {rows.map((_, at) => (
        <fieldset key={at} class="card list-row" aria-label={`${sentence(noun)} ${at + 1}`}>
          <div class="row spread">
            <strong>
              {sentence(noun)} {at + 1}
            </strong>
            {rows.length > 1 && (
              <IconButton
                icon="remove"
                label={`Remove ${noun} ${at + 1}`}
                onPress={() => set(rows.toSpliced(at, 1))}
              />
            )}
          </div>
          <Fields entries={row.map((part) => inRow(part, `${path}[${at}]`))} />
        </fieldset>
      ))}
      <div class="row">
        <button type="button" onClick={() => set([...rows, newRow])}>
          <Icon name="plus" />
          Another {noun}
        </button>
        {hint && rows.length > 1 && <span class="quiet small">{sentence(hint)}</span>}
      </div>
    </fieldset>
  );
}

const CONTROLS: { [Control in Entry['control']]: (props: Props<Control>) => JSX.Element } = {
  number: NumberControl,
  span: SpanControl,
  text: TextControl,
  time: TimeControl,
  choice: ChoiceControl,
  way: WayControl,
  list: ListControl,
  name: NameControl,
  position: PositionControl,
  ground: GroundControl,
  file: FileControl,
  elements: ElementsControl,
  satellites: SatellitesControl,
  terrain: TerrainControl,
  outline: OutlineControl,
};

export function Fields({ entries }: { entries: Entry[] }): JSX.Element {
  return (
    <div class="fields">
      {entries
        .filter((entry) => isShown(entry, read))
        .map((entry) => {
          const Control = CONTROLS[entry.control] as (props: Props) => JSX.Element;
          return <Control key={entry.control + entry.path} entry={entry} />;
        })}
    </div>
  );
}
