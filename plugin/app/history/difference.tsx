import type { JSX } from 'preact';
import { formatVolume } from '../../../src/base/quantities.js';
import { isRecord } from '../../../src/input/text/json.js';
import { FORM } from '../editor/form/form.js';
import { labelOf } from '../ui/plain-words.js';
import { Remarks } from '../ui/text.js';
import type { Difference } from './history.js';

/** A value as the editor shows it: a choice by its title, and a row of a list by its labels. */
function describeValue(path: string, value: unknown): string {
  if (value === undefined) return 'not set';
  if (Array.isArray(value)) return value.map((row) => describeValue(path, row)).join('; ');
  if (isRecord(value)) {
    const parts = Object.keys(value).map((key) => [`${path}.${key}`, value[key]] as const);
    return parts.map(([key, part]) => `${labelOf(key) ?? ''} ${describeValue(key, part)}`.trim()).join(', ');
  }
  const entry = Object.values(FORM)
    .flat()
    .find((each) => each.path === path.replace(/\.type$/, ''));
  const [name, titles] = [String(value), entry?.control === 'choice' ? entry.titles : {}];
  return (
    (entry?.control === 'way' ? entry.ways[name]?.[0] : titles[name]) ?? name.replace(/^upload-\w+\//, '')
  );
}

export function DifferenceView({ difference }: { difference: Difference }): JSX.Element {
  const { addedM3, removedM3, scenario, notes, before, after } = difference;
  // A new or a withdrawn station differs in every key, which says nothing.
  const changes = before && after ? scenario : [];
  return (
    <>
      <dl class="figures">
        <div>
          <dt>
            <i class="swatch added" /> Newly closed
          </dt>
          <dd>{formatVolume(addedM3)}</dd>
        </div>
        <div>
          <dt>
            <i class="swatch removed" /> Opened
          </dt>
          <dd>{formatVolume(removedM3)}</dd>
        </div>
      </dl>
      {changes.length > 0 && (
        <ul class="changes" aria-label="Changes to the scenario">
          {changes.map((change) => (
            <li key={change.path}>
              <span class="quiet">
                {labelOf(change.path) ?? change.path.replace(/^files\./, 'The file ')}
              </span>
              <span>
                <del>{describeValue(change.path, change.before)}</del> →{' '}
                <ins>{describeValue(change.path, change.after)}</ins>
              </span>
            </li>
          ))}
        </ul>
      )}
      <Remarks label="How they were compared" look="plain" remarks={notes} />
    </>
  );
}
