import type { JSX } from 'preact';
import { Dock } from './dock/dock.js';
import { draft } from './editor/draft.js';
import { Editor } from './editor/editor.js';
import { FleetPanel } from './fleet/fleet-panel.js';
import { Globe } from './globe/globe.js';
import logo from './logo.svg';
import { openMission } from './mission/mission.js';
import { MissionPanel } from './mission/mission-panel.js';
import { ImportPanel } from './register/import-panel.js';
import { openRegister } from './register/register.js';
import { notice, selectedId, TABS, type Tab, tab } from './state.js';
import { StationList } from './stations/station-list.js';
import { StationPanel } from './stations/station-panel.js';
import { TokenDialog } from './ui/token-dialog.js';

function Stations(): JSX.Element {
  if (draft.value) return <Editor draft={draft.value} />;
  return selectedId.value === undefined ? (
    <StationList />
  ) : (
    <StationPanel key={selectedId.value} id={selectedId.value} />
  );
}

const PANELS: Record<Tab, () => JSX.Element> = {
  stations: Stations,
  mission: MissionPanel,
  fleet: FleetPanel,
  import: ImportPanel,
};

/** A file dropped anywhere is a mission, unless the user is importing a register. */
function drop(event: DragEvent): void {
  const [file] = event.dataTransfer?.files ?? [];
  if (file === undefined) return;
  event.preventDefault();
  if (tab.value === 'import') openRegister(file);
  else openMission(file);
}

export function App(): JSX.Element {
  const Panel = PANELS[tab.value];
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: each panel also has a file input
    <div class="app" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <header>
        <h1>
          <img src={logo} alt="" /> Beamfence
        </h1>
        <nav aria-label="Tasks">
          {(Object.keys(TABS) as Tab[]).map((name) => (
            <button
              key={name}
              type="button"
              aria-current={tab.value === name ? 'page' : undefined}
              onClick={() => {
                tab.value = name;
              }}
            >
              {TABS[name]}
            </button>
          ))}
        </nav>
      </header>
      <main class="panel" tabIndex={-1}>
        {notice.value && (
          <p class="note bad notice" role="alert">
            {notice.value}
            <button
              type="button"
              class="link"
              onClick={() => {
                notice.value = undefined;
              }}
            >
              Dismiss
            </button>
          </p>
        )}
        <Panel />
      </main>
      <Globe />
      <Dock />
      <TokenDialog />
    </div>
  );
}
