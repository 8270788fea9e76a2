import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Geofence } from '../../../src/fence/geofence.js';
import { boresightsAt, isValidAt } from '../../cesium/time.js';
import { chosenTimeMs, nowMs, timeMs } from '../state.js';
import { formatTime } from '../ui/format.js';
import { IconButton } from '../ui/icon.js';
import { middleMs, type Pass, passesOf } from './schedule.js';

const SPEED_UP = 60;
const TICK_MS = 100;

function describe(geofence: Geofence, atMs: number): string {
  if (!isValidAt(geofence.period ?? {}, atMs)) return 'Outside the computed period: not assessed';
  const slices = geofence.slices?.filter((slice) => isValidAt(slice, atMs)) ?? [];
  const satellites = new Set(slices.flatMap(({ tracks }) => tracks.map(({ satellite }) => satellite)));
  if (satellites.size === 0) return 'No pass';
  const [direction] = boresightsAt(geofence, atMs);
  const aim = direction
    ? `, azimuth ${direction.azimuthDeg.toFixed(0)}°, elevation ${direction.elevationDeg.toFixed(0)}°`
    : '';
  return [...satellites].join(' and ') + aim;
}

/** Plays the passes one after another, skipping the waits between them. */
function usePlayback(passes: Pass[]): [boolean, (playing: boolean) => void] {
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing) return undefined;
    const timer = setInterval(() => {
      const nextMs = timeMs.value + SPEED_UP * TICK_MS;
      const pass = passes.find(({ toMs }) => toMs >= nextMs);
      chosenTimeMs.value = pass ? Math.max(nextMs, pass.fromMs) : passes[0]?.fromMs;
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [playing, passes]);
  return [playing, setPlaying];
}

export function Timeline({ geofence }: { geofence: Geofence }): JSX.Element {
  const passes = useMemo(() => passesOf(geofence.slices), [geofence]);
  const [playing, setPlaying] = usePlayback(passes);
  const atMs = timeMs.value;
  const [fromMs, toMs] = [geofence.period?.validFrom, geofence.period?.validTo].map((end) =>
    end ? Date.parse(end) : atMs,
  );
  const percent = (lengthMs: number): string => `${(100 * lengthMs) / (toMs - fromMs)}%`;
  const hasEnded = toMs < nowMs.value;
  const goTo = (pass: Pass | undefined): void => {
    chosenTimeMs.value = pass && middleMs(pass);
  };
  if (hasEnded && atMs === nowMs.value) {
    return (
      <div class="timeline ended row spread" role="status">
        <p>
          <strong>This schedule ended on {formatTime(toMs)}.</strong>
          <span>The air round the station is not assessed now.</span>
        </p>
        <button type="button" disabled={passes.length === 0} onClick={() => goTo(passes[0])}>
          Replay it
        </button>
      </div>
    );
  }
  const [previous, next] = [
    passes.findLast((pass) => pass.toMs < atMs),
    passes.find((pass) => pass.fromMs > atMs),
  ];
  return (
    <div class="timeline">
      <p>
        <strong>
          {atMs !== nowMs.value && <span class="tag">{atMs < nowMs.value ? 'Replay' : 'Ahead'}</span>}{' '}
          {formatTime(atMs)}
        </strong>
        <span class="quiet">{describe(geofence, atMs)}</span>
      </p>
      <button
        type="button"
        class="link"
        disabled={chosenTimeMs.value === undefined}
        onClick={() => {
          setPlaying(false);
          goTo(undefined);
        }}
      >
        Now
      </button>
      <div class="row">
        <IconButton icon="back" label="Previous pass" disabled={!previous} onPress={() => goTo(previous)} />
        <IconButton
          icon={playing ? 'pause' : 'play'}
          label={playing ? 'Pause' : 'Play'}
          disabled={passes.length === 0}
          onPress={() => setPlaying(!playing)}
        />
        <IconButton icon="next" label="Next pass" disabled={!next} onPress={() => goTo(next)} />
      </div>
      <div class="track">
        <div aria-hidden="true">
          {passes.map((pass) => (
            <i
              key={pass.fromMs}
              style={{ left: percent(pass.fromMs - fromMs), width: percent(pass.toMs - pass.fromMs) }}
            />
          ))}
        </div>
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={formatTime(atMs)}
          min={fromMs}
          max={toMs}
          step={30_000}
          value={atMs}
          onInput={(event) => {
            chosenTimeMs.value = event.currentTarget.valueAsNumber;
          }}
        />
      </div>
    </div>
  );
}
