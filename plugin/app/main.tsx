import '@fontsource-variable/inter';
import { render } from 'preact';
import { COLOURS } from '../cesium/index.js';
import { signIn, token } from './api.js';
import { App } from './app.js';
import { previewEdits } from './editor/preview.js';
import { followFleet } from './fleet/fleet.js';
import { followSpot } from './fly/column.js';
import { CHANGE_COLOURS, TRAFFIC_COLOUR } from './globe/readings.js';
import { followDrafts } from './history/history.js';
import { checkMissions } from './mission/mission.js';
import { previewRegisters } from './register/register.js';
import { loadStations } from './state.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/panel.css';
import './styles/verdict.css';
import './styles/editor.css';
import './styles/charts.css';
import './styles/map.css';
import { followUrl } from './url.js';

for (const [name, colour] of Object.entries({ ...COLOURS, ...CHANGE_COLOURS, traffic: TRAFFIC_COLOUR }))
  document.documentElement.style.setProperty(`--${name}`, colour);
// If the server is away, the list of stations says so.
signIn(token.value).catch(() => undefined);
followUrl();
followSpot();
followDrafts();
previewEdits();
checkMissions();
followFleet();
previewRegisters();
render(<App />, document.getElementById('app') as HTMLElement);
loadStations();
