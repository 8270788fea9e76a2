import type { JSX } from 'preact';
import { Select } from '../ui/field.js';
import { sentence } from '../ui/format.js';
import { labelOf } from '../ui/plain-words.js';
import { choices, choose, type Preview, progress } from './register.js';

/** What each column is read as. A correction takes the column from whichever field had it. */
export function Mapping({ preview: { headings, fields, mapping } }: { preview: Preview }): JSX.Element {
  const named = fields.map(({ field, label }): [string, string] => [field, sentence(label)]);
  return (
    <fieldset class="part" disabled={progress.value?.state === 'running'}>
      <legend>Columns</legend>
      <div class="fields">
        {[...new Set(headings)].filter(Boolean).map((heading) => {
          const { columns } = choices.value;
          const read = mapping.find((entry) => entry.heading === heading);
          const field =
            Object.keys(columns).find((key) => columns[key] === heading) ??
            (read && !(read.field in columns) ? read.field : '');
          const byKey: typeof named =
            field && !named.some(([name]) => name === field) ? [[field, labelOf(field) ?? field]] : [];
          const map = (chosen: string): void =>
            choose({
              columns: { ...columns, ...(field && { [field]: '' }), ...(chosen && { [chosen]: heading }) },
            });
          return (
            <Select
              key={heading}
              half
              label={heading}
              hint={read?.reading ? `read as ${read.reading}` : undefined}
              value={field}
              options={[['', 'Not used'], ...byKey, ...named]}
              onChoose={map}
            />
          );
        })}
      </div>
    </fieldset>
  );
}
