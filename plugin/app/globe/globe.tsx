import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { AppSettings } from '../../../src/server/app/settings.js';
import { fetchJson } from '../../cesium/source.js';
import { Timeline } from '../charts/timeline.js';
import { cornersAt, picking, setCorners } from '../editor/edits.js';
import { missionFile } from '../mission/mission.js';
import { chosenViewpoint, hasGlobe, reframe, shown, shownId, tab, viewpoint } from '../state.js';
import { Segments } from '../ui/field.js';
import { IconButton } from '../ui/icon.js';
import { Layers, Legend } from './legend.js';
import { baseMap, isCloseUp } from './readings.js';
import { Scale } from './scale.js';
import type { Viewer } from './viewer.js';

const VIEWPOINTS = { above: 'From above', '3d': '3D', side: 'From the side' };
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

function lookFrom(name: typeof viewpoint.value): void {
  batch(() => {
    chosenViewpoint.value = name;
    // Elsewhere the map keeps its place, which is what a pilot was looking at.
    if (tab.value === 'stations' && shownId.value !== undefined) reframe();
  });
}

function stopPicking(): void {
  picking.value = undefined;
}

/** Says what a tap will set. */
function Prompt({ tool }: { tool: NonNullable<typeof picking.value> }): JSX.Element {
  if (tool === 'position') return <p class="prompt floating">Tap the map where the dish stands</p>;
  const corners = cornersAt(tool.outline);
  return (
    <div class="prompt floating">
      Tap each corner
      <IconButton
        icon="undo"
        label="Remove the last corner"
        disabled={corners.length === 0}
        onPress={() => setCorners(tool.outline, corners.slice(0, -1))}
      />
      <button type="button" onClick={stopPicking}>
        Done
      </button>
    </div>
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
    if (event.key === 'Escape') stopPicking();
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    // Enter on a marker is the marker's.
    if (isPlain && (event.key !== 'Enter' || event.target === container.current) && viewer?.steer(event))
      event.preventDefault();
  };
  const tool = tab.value === 'stations' ? picking.value : undefined;
  const isDrawing = tool !== undefined || (tab.value === 'mission' && !missionFile.value);
  const isAboutGround = tool !== undefined || tab.value === 'fly' || tab.value === 'mission';
  const scheduled = tab.value !== 'fleet' && shown.value?.geofence.slices && shown.value;
  return (
    <section
      class={`map${isDrawing ? ' drawing' : ''}${isAboutGround && isCloseUp.value ? ' close-up' : ''}`}
      aria-label="Map"
    >
      <div
        ref={container}
        class="globe"
        role="application"
        aria-label="Globe. Arrow keys move it, with Shift they turn it, plus and minus zoom, and Enter taps its centre."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys above steer it
        tabIndex={0}
        hidden={failure !== undefined}
        onKeyDown={press}
      />
      {viewer === undefined ? (
        <p class="instead" role="status">
          {failure ? `${failure} Everything else works without it.` : 'Loading the map…'}
        </p>
      ) : (
        <div class="map-head">
          {tool ? (
            <Prompt tool={tool} />
          ) : (
            <Segments
              label="Viewpoint"
              class="floating"
              titles={VIEWPOINTS}
              value={viewpoint.value}
              onChoose={lookFrom}
            />
          )}
          <div class="stack compact">
            <Layers />
            <div class="zoom floating">
              <IconButton icon="plus" label="Zoom in" onPress={() => viewer.steer({ key: '+' })} />
              <IconButton icon="minus" label="Zoom out" onPress={() => viewer.steer({ key: '-' })} />
            </div>
          </div>
        </div>
      )}
      <div class="map-foot">
        {baseMap.value === 'failed' && (
          <p class="legend" role="status">
            Map tiles could not be loaded, so range rings show the distances.
          </p>
        )}
        {viewer && (
          <div class="readings">
            <Legend />
            <Scale />
          </div>
        )}
        {scheduled && <Timeline key={scheduled.entry.id} geofence={scheduled.geofence} />}
      </div>
    </section>
  );
}
