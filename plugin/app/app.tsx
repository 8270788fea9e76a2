import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Profile } from './charts/profile.js';
import { StationCharts } from './charts/station-charts.js';
import { Editor } from './editor/editor.js';
import { edits, picking } from './editor/edits.js';
import { openScenario } from './editor/files.js';
import { FleetPanel } from './fleet/fleet-panel.js';
import { FlyPanel } from './fly/fly-panel.js';
import { Globe } from './globe/globe.js';
import { Help, helpOpen } from './help/help.js';
import logo from './logo.svg';
import { hasRoute, openMission } from './mission/mission.js';
import { MissionPanel } from './mission/mission-panel.js';
import { ImportPanel } from './register/import-panel.js';
import { openRegister } from './register/register.js';
import {
  goTo,
  hasDock,
  hasGlobe,
  notice,
  report,
  selectedId,
  sheetRaised,
  shownId,
  type Tab,
  tab,
} from './state.js';
import { StationList } from './stations/station-list.js';
import { StationPanel } from './stations/station-panel.js';
import { Icon, IconButton } from './ui/icon.js';
import { TokenDialog } from './ui/token-dialog.js';

function Stations(): JSX.Element {
  if (edits.value) return <Editor edits={edits.value} />;
  return selectedId.value === undefined ? (
    <StationList />
  ) : (
    <StationPanel key={selectedId.value} id={selectedId.value} />
  );
}

const PANELS: Record<Tab, () => JSX.Element> = {
  fly: FlyPanel,
  mission: MissionPanel,
  stations: Stations,
  fleet: FleetPanel,
  import: ImportPanel,
};

const TASKS = { fly: 'Fly', mission: 'Route', stations: 'Stations', fleet: 'Fleet' };

/** A file dropped anywhere is a mission, unless it is YAML or the user is importing a register. */
function drop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  if (tab.value === 'import') openRegister(files[0]);
  else if (files.some(({ name }) => /\.ya?ml$/i.test(name))) openScenario(files).catch(report);
  else openMission(files[0]);
}

function Navigation(): JSX.Element {
  const current = tab.value === 'import' ? 'stations' : tab.value;
  return (
    <header>
      <h1>
        <img src={logo} alt="" />
        Beamfence
      </h1>
      <nav aria-label="Tasks">
        {(Object.keys(TASKS) as (keyof typeof TASKS)[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-current={current === name ? 'page' : undefined}
            onClick={() => goTo(name)}
          >
            <Icon name={name} />
            {TASKS[name]}
          </button>
        ))}
        <button
          type="button"
          onClick={() => {
            helpOpen.value = true;
          }}
        >
          <Icon name="help" />
          Help
        </button>
      </nav>
    </header>
  );
}

const SWIPE_PX = 16;

/** Raises the panel over the map and lowers it again, by a press or a swipe. */
function Handle(): JSX.Element {
  const pressedY = useRef(0);
  return (
    <button
      type="button"
      class="handle"
      aria-label="Enlarge the panel"
      aria-expanded={sheetRaised.value}
      onPointerDown={({ clientY, currentTarget, pointerId }) => {
        pressedY.current = clientY;
        currentTarget.setPointerCapture(pointerId);
      }}
      onPointerUp={({ clientY }) => {
        const upPx = pressedY.current - clientY;
        sheetRaised.value = Math.abs(upPx) < SWIPE_PX ? !sheetRaised.value : upPx > 0;
      }}
      onClick={({ detail: presses }) => {
        // From a keyboard, which moves no pointer.
        if (presses === 0) sheetRaised.value = !sheetRaised.value;
      }}
    />
  );
}

/** It takes its room before its charts are ready, so that the map is not resized while the camera flies. */
function Dock(): JSX.Element | null {
  const charts =
    tab.value === 'mission'
      ? (hasRoute.value || hasGlobe.value) && <Profile />
      : tab.value === 'stations' && shownId.value !== undefined && <StationCharts />;
  return hasDock.value && charts ? (
    <section class="dock" aria-label="Heights">
      {charts}
    </section>
  ) : null;
}

export function App(): JSX.Element {
  const Panel = PANELS[tab.value];
  const editing = tab.value === 'stations' && edits.value !== undefined;
  const mode = editing ? (picking.value && hasGlobe.value ? 'picking' : 'editing') : tab.value;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: each panel also has a file input
    <div class="app" data-mode={mode} onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <Navigation />
      <main class={sheetRaised.value ? 'sheet raised' : 'sheet'}>
        <Handle />
        {notice.value && (
          <p class="note bad notice" role="alert">
            {notice.value}
            <IconButton
              icon="close"
              label="Dismiss"
              onPress={() => {
                notice.value = undefined;
              }}
            />
          </p>
        )}
        <div class="panel">
          <Panel />
        </div>
      </main>
      <Globe />
      <Dock />
      <Help />
      <TokenDialog />
    </div>
  );
}
