import type { JSX } from 'preact';
import type { Station } from '../../cesium/index.js';
import { fetchAsOperator, zonePath } from '../api.js';
import { startEditing } from '../editor/draft.js';
import { catalog, report, select, shown, stations } from '../state.js';
import { formatPlace, Title, Warnings } from '../ui/text.js';
import { Download } from './download.js';
import { Facts } from './facts.js';
import { Publication } from './publication.js';
import { Saving } from './saving.js';

async function remove({ id, name, etag = '*' }: Station): Promise<void> {
  if (!confirm(`Delete “${name}”? Its fence will be withdrawn from everyone who follows this server.`))
    return;
  if (!(await fetchAsOperator(zonePath(id), { method: 'DELETE', headers: { 'If-Match': etag } }))) return;
  select(undefined);
  await catalog.refresh();
}

export function StationPanel({ id }: { id: string }): JSX.Element {
  const entry = stations.value?.find((station) => station.id === id);
  const detail = shown.value;
  return (
    <div class="stack">
      <div>
        <button type="button" class="link back" onClick={() => select(undefined)}>
          All stations
        </button>
        <Title>{entry?.name ?? (stations.value ? 'No such station' : 'Loading…')}</Title>
        {stations.value && (
          <p class="quiet">
            {entry ? formatPlace(entry.station) : `The server has no station with the id “${id}”.`}
          </p>
        )}
      </div>
      {entry && (
        <div class="row">
          <button type="button" class="primary" onClick={() => startEditing(id).catch(report)}>
            Edit
          </button>
          <a class="button" href={zonePath(id, '/report')} target="_blank" rel="noopener">
            Open the report
          </a>
          <button type="button" onClick={() => remove(entry).catch(report)}>
            Delete
          </button>
        </div>
      )}
      {entry && detail && (
        <div class="stack columns">
          <Saving {...detail} />
          <Facts geofence={detail.geofence} />
          <Warnings warnings={[entry.extensionError ?? [], detail.geofence.warnings].flat()} />
          <Download geofence={detail.geofence} />
          <Publication entry={entry} />
        </div>
      )}
    </div>
  );
}
