import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatLength, formatVolume } from '../../../src/base/quantities.js';
import { PREVIEW_ID, shown } from '../state.js';
import { savingOf } from '../stations/saving.js';
import { Failure, Remarks } from '../ui/text.js';
import { placedProblems } from './controls.js';
import { read, reveal } from './edits.js';
import { cancelled, solveAgain, solving } from './preview.js';

const TICK_MS = 250;
/** A solve that ends sooner than this needs no more notice than its dimmed figures. */
const SLOW_MS = 700;

function Progress({ step, startedMs, cancel }: NonNullable<typeof solving.value>): JSX.Element | null {
  const [nowMs, setNowMs] = useState(startedMs);
  useEffect(() => {
    const timer = setInterval(() => setNowMs(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  if (nowMs - startedMs < SLOW_MS) return null;
  return (
    <div class="note plain row spread progress">
      <span>
        {step}… {Math.round((nowMs - startedMs) / 1000)} s
      </span>
      <progress aria-label={step} />
      <button type="button" class="link" onClick={cancel}>
        Stop
      </button>
    </div>
  );
}

/** The size of the fence and all that is wrong with it. It stays in view while the fields scroll. */
export function Outcome(): JSX.Element | null {
  if (read('station.latDeg') === undefined && read('station.crs') === undefined) return null;
  const detail = shown.value?.entry.id === PREVIEW_ID ? shown.value : undefined;
  const { geofence, drawing } = detail ?? {};
  const saving = geofence && savingOf(geofence, drawing);
  const figures = {
    Closes: geofence && (geofence.prisms.length > 0 ? formatVolume(geofence.fenceVolumeM3) : 'Nothing'),
    Reaches: geofence && formatLength(geofence.reachM),
    [saving ? `Against a ${saving.baseline}` : 'Against a dome']: saving?.brief,
  };
  const problems = placedProblems.value;
  const isStale = problems.length > 0 || cancelled.value || solving.value !== undefined;
  const faults = problems.map(({ place, reason, field }) =>
    [field?.exact ? field.path : place, reason].filter(Boolean).join(': '),
  );
  return (
    <section class="outcome stack compact" aria-label="Outcome">
      <dl class={isStale ? 'figures stale' : 'figures'}>
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value ?? '–'}</dd>
          </div>
        ))}
      </dl>
      {solving.value && <Progress {...solving.value} />}
      {cancelled.value && (
        <p class="note warn row spread">
          Stopped. The map does not show these edits.
          <button type="button" class="link" onClick={solveAgain}>
            Solve
          </button>
        </p>
      )}
      <Failure onField={reveal}>{faults.join('\n')}</Failure>
      {problems.length === 0 && (
        <Remarks label="Warnings" look="warn" folded remarks={geofence?.warnings ?? []} onField={reveal} />
      )}
    </section>
  );
}
