import type { JSX } from 'preact';
import type { Station } from '../../cesium/index.js';
import { fetchJson } from '../../cesium/source.js';
import { session, zonePath } from '../api.js';
import { StationCharts } from '../charts/station-charts.js';
import { startEditing } from '../editor/edits.js';
import { drafts, withdraw } from '../history/history.js';
import { HistoryPage } from '../history/history-page.js';
import { hasDock, report, STATION_PAGES, select, shown, stationPage, stations } from '../state.js';
import { Download, type Writer } from '../ui/download.js';
import { Segments } from '../ui/field.js';
import { formatPosition } from '../ui/format.js';
import { IconButton } from '../ui/icon.js';
import { Remarks, Title } from '../ui/text.js';
import { Contact } from './contact.js';
import { StationFacts } from './facts.js';
import { Publication } from './publication.js';
import { ReportLink } from './report-link.js';
import { Saving } from './saving.js';

const writerFor =
  (id: string): Writer =>
  (format, { merge, ...options }) => {
    const query = new URLSearchParams({ format, envelope: 'true', ...(options as Record<string, string>) });
    if (!(merge instanceof File)) return fetchJson(zonePath(id, `?${query}`));
    query.set('merge', merge.name);
    const headers = { 'Content-Type': 'application/octet-stream' };
    return fetchJson(zonePath(id, `/export?${query}`), { method: 'POST', headers, body: merge });
  };

const editorOf = (id: string) => (path?: string) => void startEditing(id, path).catch(report);

function Overview({ entry }: { entry: Station }): JSX.Element | null {
  const detail = shown.value;
  if (detail === undefined) return <p class="card quiet waiting">Loading…</p>;
  const warnings = [entry.extensionError ?? [], detail.geofence.warnings].flat();
  return (
    <div class="stack columns">
      <Saving {...detail} />
      <StationFacts geofence={detail.geofence} />
      <Remarks label="Warnings" look="warn" remarks={warnings} onField={editorOf(entry.id)} />
      <div class="joined">
        <ReportLink path={zonePath(entry.id, '/report')} needsToken={session.value.private} />
        <p class="quiet small">The evidence that this fence protects the station</p>
      </div>
      {!hasDock.value && <StationCharts />}
      <Contact geofence={detail.geofence} />
      <Publication entry={entry} />
      <div class="row part">
        <button type="button" class="danger" onClick={() => withdraw(entry).catch(report)}>
          Withdraw the fence
        </button>
      </div>
    </div>
  );
}

export function StationPanel({ id }: { id: string }): JSX.Element {
  const entry = stations.value?.find((station) => station.id === id);
  const proposed = drafts.value.find(({ zoneId }) => zoneId === id)?.zone;
  const page = stationPage.value;
  const turnTo = (next: typeof page): void => {
    stationPage.value = next;
  };
  const unlisted = page === 'history' ? id : 'No such station';
  return (
    <div class="stack">
      <div class="joined heading">
        <IconButton icon="back" label="All stations" onPress={() => select(undefined)} />
        <div class="grow">
          <Title>{(entry ?? proposed)?.name ?? (stations.value ? unlisted : 'Loading…')}</Title>
          {stations.value && (
            <p class="quiet small">
              {entry ? formatPosition(entry.station) : 'No fence is published under this id.'}
            </p>
          )}
        </div>
        {entry && (
          <button type="button" class="primary" onClick={() => editorOf(id)()}>
            Edit
          </button>
        )}
      </div>
      {entry && <Segments label="Page" titles={STATION_PAGES} value={page} onChoose={turnTo} />}
      {entry && page === 'overview' && <Overview entry={entry} />}
      {entry && page === 'download' && <Download write={writerFor(id)} onField={editorOf(id)} />}
      {stations.value && page === 'history' && <HistoryPage id={id} />}
      {stations.value && !entry && page !== 'history' && (
        <button type="button" onClick={() => turnTo('history')}>
          Look for its history
        </button>
      )}
    </div>
  );
}
