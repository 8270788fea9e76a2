import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatLength } from '../../../src/base/quantities.js';
import { USUAL_HEIGHT_AGL_M } from '../../cesium/measures.js';
import { read } from '../editor/edits.js';
import { fleet } from '../fleet/fleet.js';
import { comparison } from '../history/history.js';
import { outcome } from '../mission/mission.js';
import {
  camera,
  type MapSwitches,
  reframe,
  shown,
  shownHeightM,
  shownId,
  switches,
  tab,
  viewpoint,
} from '../state.js';
import { Check } from '../ui/field.js';
import { Icon } from '../ui/icon.js';
import { CEILING_ALPHA, CEILING_STEPS, ceilings, isLoadingCeilings, UNTINTED_FROM_M } from './ceilings.js';
import { baseMap, metresPerPixel } from './readings.js';

const hiddenLabel = (): string =>
  `Hidden by hills at ${formatLength(shownHeightM.value ?? USUAL_HEIGHT_AGL_M)}`;

/** The switches that can change what the map shows now, with their labels. */
function offeredSwitches(): Partial<Record<keyof MapSwitches, string | false>> {
  const isStation = tab.value === 'stations';
  const hasTerrain = shown.value?.geofence.airspace.terrain !== undefined;
  const domeM = shown.value?.drawing?.baselines?.dome.radiusM;
  return {
    prisms: 'Fence',
    ceilings: 'Height limits',
    zone: isStation && 'Smooth zone',
    dome: isStation && (domeM ? `Dome instead, ${formatLength(domeM)}` : 'Dome instead'),
    boresight: isStation && 'Boresight',
    relief: hasTerrain && 'Relief',
    hiddenGround: hasTerrain && hiddenLabel(),
    station: 'Stations',
    rings: 'Range rings',
    others: isStation && shownId.value !== undefined && 'Other fences',
  };
}

export function Layers(): JSX.Element {
  const [open, setOpen] = useState(false);
  const show = { rings: baseMap.value !== 'tiles', ...switches.value };
  const offered = Object.entries(offeredSwitches()).filter(([, label]) => label) as [
    keyof MapSwitches,
    string,
  ][];
  return (
    <div class="layers">
      <button
        type="button"
        class="square floating"
        aria-label="Layers"
        title="Layers"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <Icon name={open ? 'close' : 'layers'} />
      </button>
      {open && (
        <fieldset class="floating" aria-label="Layers">
          {offered.map(([name, label]) => (
            <Check
              key={name}
              on={Boolean(show[name])}
              onSwitch={(on) => {
                switches.value = { ...switches.value, [name]: on };
                // The dome is often too large to be seen from where the fence is.
                if (name === 'dome' && shownId.value !== undefined && camera.value === undefined) reframe();
              }}
            >
              <i class={`swatch ${name}`} />
              {label}
            </Check>
          ))}
        </fieldset>
      )}
    </div>
  );
}

const hasLeg = (wanted: string): boolean | undefined =>
  tab.value === 'mission' && outcome.value.check?.legs.some(({ verdict }) => verdict === wanted);
const hasVehicle = (wanted: string): boolean | undefined =>
  fleet.value?.vehicles.some(({ status }) => status === wanted);

/** What each colour on the map now means. */
function keysInUse(): Record<string, string | false | undefined> {
  if (comparison.value.difference)
    return { 'swatch added': 'Newly closed', 'swatch removed': 'Opened', 'swatch kept': 'Unchanged' };
  const [show, isFlat] = [switches.value, viewpoint.value === 'above'];
  const isStation = tab.value === 'stations' && shownId.value !== undefined;
  const hasFence = show.prisms && !(isFlat && ceilings.value);
  return {
    'swatch grounded': hasFence && isFlat && 'Closed',
    'swatch overhead': hasFence && isFlat && 'Fence overhead',
    'swatch prisms': hasFence && !isFlat && 'Fence',
    'swatch zone': isStation && show.zone && !isFlat && 'Smooth zone',
    'swatch closed': shownHeightM.value !== undefined && `Closed at ${formatLength(shownHeightM.value)}`,
    'swatch hiddenGround': show.hiddenGround && shown.value?.geofence.airspace.terrain && hiddenLabel(),
    'swatch traffic': isStation && read('drones.density.type') === 'areas' && 'Traffic area',
    'swatch leg clear': hasLeg('clear') && 'Clear',
    'swatch leg enters': hasLeg('enters') && 'Enters',
    'swatch leg unassessed': hasLeg('unassessed') && 'Not assessed',
    'vehicle clear': hasVehicle('clear') && 'Clear',
    'vehicle inside': hasVehicle('inside') && 'Inside',
    'vehicle unassessed': hasVehicle('unassessed') && 'Not assessed',
  };
}

function CeilingKey(): JSX.Element {
  if (isLoadingCeilings.value) return <p class="waiting">Loading the height limits…</p>;
  if (ceilings.value === undefined) return <p>Zoom in to see height limits</p>;
  return (
    <p class="ramp">
      Fly up to
      {CEILING_STEPS.map(([heightM, colour]) => (
        <span
          key={heightM}
          style={{ borderColor: `color-mix(in srgb, ${colour} ${100 * CEILING_ALPHA}%, #0000)` }}
        >
          {heightM}
        </span>
      ))}
      <span>{UNTINTED_FROM_M}+ m</span>
    </p>
  );
}

export function Legend(): JSX.Element | null {
  const keys = metresPerPixel.value ? Object.entries(keysInUse()).filter(([, label]) => label) : [];
  if (keys.length === 0 && !switches.value.ceilings) return null;
  return (
    <section class="legend" aria-label="Legend">
      {switches.value.ceilings && <CeilingKey />}
      {keys.map(([look, label]) => (
        <p key={look}>
          <i class={look} />
          {label}
        </p>
      ))}
    </section>
  );
}
