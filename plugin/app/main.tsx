import { render } from 'preact';
import { App } from './app.js';
import { loadStations } from './state.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/panel.css';
import './styles/map.css';
import { followUrl } from './url.js';

followUrl();
render(<App />, document.getElementById('app') as HTMLElement);
loadStations();
