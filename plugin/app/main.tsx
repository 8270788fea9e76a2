import { render } from 'preact';
import { COLOURS } from '../cesium/index.js';
import { App } from './app.js';
import { previewDrafts } from './editor/preview.js';
import { followFleet } from './fleet/fleet.js';
import { checkMissions } from './mission/mission.js';
import { previewRegisters } from './register/register.js';
import { loadStations } from './state.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/panel.css';
import './styles/dock.css';
import './styles/map.css';
import { followUrl } from './url.js';

for (const [name, colour] of Object.entries(COLOURS))
  document.documentElement.style.setProperty(`--${name}`, colour);
followUrl();
previewDrafts();
checkMissions();
followFleet();
previewRegisters();
render(<App />, document.getElementById('app') as HTMLElement);
loadStations();
