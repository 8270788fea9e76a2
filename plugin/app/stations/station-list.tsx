import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import type { Station } from '../../cesium/index.js';
import { startNewStation } from '../editor/edits.js';
import { openScenario } from '../editor/files.js';
import { drafts, showDraft } from '../history/history.js';
import { describeDraft } from '../history/history-page.js';
import { goTo, nowMs, report, select, stationName, stations } from '../state.js';
import { FilePicker } from '../ui/field.js';
import { formatPosition } from '../ui/format.js';
import { Icon } from '../ui/icon.js';
import { Title } from '../ui/text.js';

const PAGE = 50;
const query = signal('');
const listed = signal(PAGE);

const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

export function findStations(all: Station[], text: string): Station[] {
  const words = fold(text).split(/\s+/).filter(Boolean);
  if (words.length === 0) return all;
  return all.filter(({ id, name, station }) => {
    const about = fold(`${name} ${id} ${station.country ?? ''}`);
    return words.every((word) => about.includes(word));
  });
}

export function StationRows({
  label,
  stations: rows,
  onChoose,
}: {
  label: string;
  stations: Station[];
  onChoose(id: string): void;
}): JSX.Element {
  return (
    <ul class="list wide" aria-label={label}>
      {rows.map(({ id, name, station, reachM, topAboveStationM, period }) => (
        <li key={id}>
          <button type="button" onClick={() => onChoose(id)}>
            <strong>
              {name} {Date.parse(period?.validTo ?? '') < nowMs.value && <span class="tag">Ended</span>}
            </strong>
            <span class="quiet">
              {formatPosition(station, 1)} ·{' '}
              {reachM > 0 ? `${formatLength(reachM)} out, ${formatLength(topAboveStationM)} up` : 'no fence'}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function Drafts(): JSX.Element | null {
  if (drafts.value.length === 0) return null;
  return (
    <section class="card">
      <h3>Waiting for approval</h3>
      <ul class="list" aria-label="Drafts">
        {drafts.value.slice(0, PAGE).map((draft) => (
          <li key={draft.draftId}>
            <button type="button" onClick={() => showDraft(draft)}>
              <strong>{draft.zone?.name ?? stationName(draft.zoneId)}</strong>
              <span class="quiet">{describeDraft(draft)}</span>
            </button>
          </li>
        ))}
      </ul>
      {drafts.value.length > PAGE && <p class="quiet">More follow as these are decided.</p>}
    </section>
  );
}

export function StationList(): JSX.Element {
  const all = stations.value;
  const found = findStations(all ?? [], query.value);
  const count =
    found.length === all?.length
      ? formatCount(found.length, 'station')
      : `${found.length} of ${formatCount(all?.length ?? 0, 'station')}`;
  return (
    <div class="stack">
      <div class="row spread">
        <Title>Ground stations</Title>
        <p class="quiet" role="status">
          {all === undefined ? 'Loading…' : count}
        </p>
      </div>
      <div class="joined">
        <button type="button" class="primary grow" onClick={startNewStation}>
          <Icon name="plus" />
          Add a station
        </button>
        <FilePicker look="button" multiple onFiles={(files) => openScenario(files).catch(report)}>
          Open<span class="unseen"> a scenario</span>
        </FilePicker>
        <button type="button" onClick={() => goTo('import')}>
          Import<span class="unseen"> a register</span>
        </button>
      </div>
      <Drafts />
      {all?.length === 0 && (
        <p class="card quiet">
          No stations yet. Add one on the map, open a scenario file, or import a register of many.
        </p>
      )}
      <input
        type="search"
        hidden={!all?.length}
        aria-label="Find a station"
        placeholder="Find by name, id or country code"
        value={query.value}
        onInput={(event) => {
          query.value = event.currentTarget.value;
          listed.value = PAGE;
        }}
        onKeyDown={(event) => event.key === 'Enter' && found[0] && select(found[0].id)}
      />
      <StationRows label="Stations" stations={found.slice(0, listed.value)} onChoose={select} />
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
