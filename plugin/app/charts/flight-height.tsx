import type { JSX } from 'preact';
import { formatNumber } from '../../../src/base/quantities.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import { prismsAtHeight, roundStep } from '../../cesium/measures.js';
import { isValidAt, prismsAt } from '../../cesium/time.js';
import { flightHeightM, timeMs } from '../state.js';
import { formatMetres } from '../ui/format.js';
import { areaUnderM2 } from './plan.js';

const formatArea = (areaM2: number): string =>
  areaM2 < 1e4 ? `${formatNumber(areaM2)} m²` : `${formatNumber(areaM2 / 1e6)} km²`;

function describe(geofence: Geofence, heightM: number, atMs: number): string {
  if (!isValidAt(geofence.period ?? {}, atMs)) return 'Not assessed at this time';
  const { ceilingAglM, terrain } = geofence.airspace;
  const prisms = prismsAtHeight(geofence, prismsAt(geofence, atMs), heightM);
  const closed = prisms.length > 0 ? `${formatArea(areaUnderM2(geofence, prisms))} closed` : undefined;
  // Over terrain the ceiling follows the ground, so any height may lie above it somewhere.
  if (terrain && ceilingAglM !== null)
    return `${closed ?? 'No fence'}; not assessed over ${ceilingAglM} m above the local ground`;
  if (heightM > (ceilingAglM ?? Infinity)) return `Above the ${ceilingAglM} m ceiling: not assessed`;
  return closed ?? 'Nothing is closed at this height';
}

export function FlightHeight({ geofence }: { geofence: Geofence }): JSX.Element {
  const heightM = flightHeightM.value;
  const topM = Math.max(geofence.topAboveStationM, 100);
  const stepM = Math.max(1, roundStep(topM / 100));
  return (
    <div class="height stack">
      <div class="row spread">
        <label for="flight-height">Flight height</label>
        {heightM !== undefined && (
          <button
            type="button"
            class="link"
            onClick={() => {
              flightHeightM.value = undefined;
            }}
          >
            Reset
          </button>
        )}
      </div>
      <p>
        {heightM === undefined ? (
          <strong class="unset">Not set</strong>
        ) : (
          <strong>{formatMetres(heightM)}</strong>
        )}
        <span class="quiet">above the {geofence.station.groundKnown ? "station's ground" : 'ground'}</span>
      </p>
      <input
        id="flight-height"
        type="range"
        min={0}
        max={Math.max(Math.ceil((1.08 * topM) / stepM) * stepM, heightM ?? 0)}
        step={stepM}
        value={heightM ?? 0}
        aria-valuetext={`${heightM ?? 0} metres`}
        onInput={(event) => {
          flightHeightM.value = event.currentTarget.valueAsNumber;
        }}
      />
      <output for="flight-height" class={heightM === undefined ? 'quiet' : 'closed'}>
        {heightM === undefined ? 'Slide to see what is closed' : describe(geofence, heightM, timeMs.value)}
      </output>
    </div>
  );
}
