import type { JSX } from 'preact';
import { formatLength } from '../../../src/base/quantities.js';
import type { Switches } from '../../cesium/index.js';
import { camera, flightHeightM, reframe, shown, shownId, switches, tab } from '../state.js';
import { Check } from '../ui/field.js';
import { baseMap } from './readings.js';

const SWITCH_LABELS: Partial<Record<keyof Switches, string>> = {
  prisms: 'Published fence',
  zone: 'Optimal zone',
  dome: 'Dome instead',
  boresight: 'Boresight',
  station: 'Stations',
  rings: 'Range rings',
  others: 'Other fences',
};

const KEYS = {
  mission: { 'leg clear': 'Clear leg', 'leg enters': 'Enters a zone', 'leg unassessed': 'Not assessed' },
  fleet: {
    'vehicle clear': 'Clear',
    'vehicle inside': 'Inside a zone',
    'vehicle unassessed': 'Not assessed',
  },
};

/** Says what each colour is, and switches it on and off. */
export function Legend(): JSX.Element {
  const show = { rings: baseMap.value !== 'tiles', ...switches.value };
  const keys = tab.value === 'mission' || tab.value === 'fleet' ? KEYS[tab.value] : undefined;
  const selected = shownId.value !== undefined;
  const domeM = shown.value?.drawing?.baselines?.dome.radiusM;
  const names = (Object.keys(SWITCH_LABELS) as (keyof Switches)[]).filter(
    (name) => name !== 'others' || (selected && !keys),
  );
  const closed = selected &&
    flightHeightM.value !== undefined && { closed: `Closed at ${formatLength(flightHeightM.value)}` };
  return (
    <details class="legend" open>
      <summary>Legend</summary>
      {names.map((name) => (
        <Check
          key={name}
          on={Boolean(show[name])}
          onSwitch={(on) => {
            switches.value = { ...switches.value, [name]: on };
            // The dome is often too large to be seen from where the fence is.
            if (name === 'dome' && selected && camera.value === undefined) reframe();
          }}
        >
          <i class={`swatch ${name}`} />
          {name === 'dome' && domeM ? `Dome instead, ${formatLength(domeM)}` : SWITCH_LABELS[name]}
        </Check>
      ))}
      {Object.entries({ ...closed, ...keys }).map(([look, label]) => (
        <p key={look} class="key">
          <span>
            <i class={look.startsWith('vehicle') ? look : `swatch ${look}`} />
          </span>
          {label}
        </p>
      ))}
    </details>
  );
}
