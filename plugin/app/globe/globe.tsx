import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { AppSettings } from '../../../src/server/app/settings.js';
import { fetchJson } from '../../cesium/source.js';
import { placing } from '../editor/draft.js';
import { hasGlobe, reframe, shownId, tab, viewpoint } from '../state.js';
import { Legend } from './legend.js';
import { PrismCard } from './prism-card.js';
import { baseMap } from './readings.js';
import { Scale } from './scale.js';
import type { Viewer } from './viewer.js';

const VIEWPOINTS = { '3d': '3D', above: 'From above', side: 'From the side' };
const NO_WEBGL = 'This browser has no WebGL, so it cannot draw the map.';

function hasWebGl(): boolean {
  const context =
    document.createElement('canvas').getContext('webgl2') ??
    document.createElement('canvas').getContext('webgl');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

/** Cesium is by far the largest part of the page, so the rest does not wait for it. */
async function loadViewer(container: HTMLElement): Promise<Viewer> {
  if (!hasWebGl()) throw new Error(NO_WEBGL);
  Object.assign(globalThis, { CESIUM_BASE_URL: new URL('cesium/', location.href).href });
  const [{ startViewer }, settings] = await Promise.all([
    import('./viewer.js'),
    fetchJson<AppSettings>('settings.json'),
  ]);
  return startViewer(container, settings);
}

function Viewpoints(): JSX.Element {
  const look = (name: typeof viewpoint.value): void =>
    batch(() => {
      viewpoint.value = name;
      reframe();
    });
  return (
    <fieldset class="viewpoints buttons" aria-label="Viewpoint">
      {(Object.keys(VIEWPOINTS) as (keyof typeof VIEWPOINTS)[]).map((name) => (
        <button key={name} type="button" aria-pressed={viewpoint.value === name} onClick={() => look(name)}>
          {VIEWPOINTS[name]}
        </button>
      ))}
    </fieldset>
  );
}

export function Globe(): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const [{ viewer, failure }, setState] = useState<{ viewer?: Viewer; failure?: string }>({});
  useEffect(() => {
    loadViewer(container.current as HTMLElement).then(
      (started) => {
        hasGlobe.value = true;
        setState({ viewer: started });
      },
      ({ message }) =>
        setState({ failure: message === NO_WEBGL ? message : `The map could not be loaded: ${message}.` }),
    );
  }, []);
  const press = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') placing.value = false;
    if (!event.ctrlKey && !event.metaKey && !event.altKey && viewer?.steer(event)) event.preventDefault();
  };
  const isPlacing = placing.value && tab.value === 'stations';
  return (
    <section class={isPlacing ? 'map placing' : 'map'} aria-label="Map">
      <div
        ref={container}
        class="globe"
        role="application"
        aria-label="Globe. Arrow keys move it, with Shift they turn it, and plus and minus zoom."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys above steer it
        tabIndex={0}
        hidden={failure !== undefined}
        onKeyDown={press}
      />
      {viewer === undefined ? (
        <p class="instead" role="status">
          {failure
            ? `${failure} The list, the side section, editing, checks and downloads all work without it.`
            : 'Loading the map…'}
        </p>
      ) : (
        <>
          {shownId.value !== undefined && !isPlacing && <Viewpoints />}
          {isPlacing && <p class="prompt">Click the map where the dish stands</p>}
          <div class="zoom buttons">
            <button type="button" aria-label="Zoom in" onClick={() => viewer.steer({ key: '+' })}>
              +
            </button>
            <button type="button" aria-label="Zoom out" onClick={() => viewer.steer({ key: '-' })}>
              −
            </button>
          </div>
          {baseMap.value === 'failed' && (
            <p class="tiles-failed" role="status">
              Map tiles could not be loaded, so range rings show the distances.
            </p>
          )}
          <Legend />
          <PrismCard />
          <Scale />
        </>
      )}
    </section>
  );
}
