import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import type { Station } from '../../cesium/index.js';
import { startNewStation } from '../editor/draft.js';
import { select, stations } from '../state.js';
import { formatPlace, Title } from '../ui/text.js';

const PAGE = 50;
const query = signal('');
const listed = signal(PAGE);

const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

function find(all: Station[], text: string): Station[] {
  const words = fold(text).split(/\s+/).filter(Boolean);
  if (words.length === 0) return all;
  return all.filter(({ id, name, station }) => {
    const about = fold(`${name} ${id} ${station.country ?? ''}`);
    return words.every((word) => about.includes(word));
  });
}

export function StationList(): JSX.Element {
  const all = stations.value;
  const found = find(all ?? [], query.value);
  const count =
    found.length === all?.length
      ? formatCount(found.length, 'station')
      : `${found.length} of ${formatCount(all?.length ?? 0, 'station')}`;
  return (
    <div class="stack">
      <div class="row spread">
        <Title>Ground stations</Title>
        <button type="button" class="primary" onClick={startNewStation}>
          Add a station
        </button>
      </div>
      <input
        type="search"
        aria-label="Find a station"
        placeholder="Find by name, id or country code"
        value={query.value}
        onInput={(event) => {
          query.value = event.currentTarget.value;
          listed.value = PAGE;
        }}
        onKeyDown={(event) => event.key === 'Enter' && found[0] && select(found[0].id)}
      />
      <p class="quiet" role="status">
        {all === undefined
          ? 'Loading…'
          : all.length === 0
            ? 'No stations yet. Add one, or import a register.'
            : count}
      </p>
      <ul class="list wide" aria-label="Stations">
        {found.slice(0, listed.value).map(({ id, name, station, reachM, topAboveStationM }) => (
          <li key={id}>
            <button type="button" onClick={() => select(id)}>
              <strong>{name}</strong>
              <span class="quiet">
                {formatPlace(station, 1)} ·{' '}
                {reachM > 0 ? `${formatLength(reachM)} out, ${formatLength(topAboveStationM)} up` : 'no zone'}
              </span>
            </button>
          </li>
        ))}
      </ul>
      {found.length > listed.value && (
        <button
          type="button"
          onClick={() => {
            listed.value += PAGE;
          }}
        >
          Show more
        </button>
      )}
    </div>
  );
}
