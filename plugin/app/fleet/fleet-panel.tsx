import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import { CAUSES } from '../../../src/fence/index/causes.js';
import type { VehicleEvent } from '../../../src/server/fleet/events.js';
import { askForToken, token } from '../api.js';
import { stationName } from '../state.js';
import { formatClock, formatTime } from '../ui/format.js';
import { Failure, Title } from '../ui/text.js';
import { events, fleet, fleetFailure, showVehicles, type Vehicle } from './fleet.js';

const DATUMS = { AGL: 'above the ground', AMSL: 'above sea level', WGS84: 'above the ellipsoid' };

function describeEvent({
  type,
  data: { zoneId, secondsToEntry = 0, lengthM = 0, cause },
}: VehicleEvent): string {
  const zone = zoneId ? stationName(zoneId) : 'any station';
  return {
    enter: `entered ${zone}`,
    exit: `left ${zone}`,
    cross: `crossed ${zone} between two reports, for ${formatLength(lengthM)}`,
    approach: `is ${Math.round(secondsToEntry)} s from ${zone}`,
    unassessed: `cannot be assessed near ${zone}: ${cause ? CAUSES[cause].title.toLowerCase() : 'no cause is given'}`,
    lost: `stopped reporting at ${zone}`,
  }[type];
}

function Vehicles({ vehicles }: { vehicles: Vehicle[] }): JSX.Element {
  return (
    <ul class="list" aria-label="Vehicles">
      {vehicles.map((vehicle) => {
        const { vehicleId, status, inside, heightM, heightReference, time, lost } = vehicle;
        const state = {
          inside: `Inside ${inside.map(stationName).join(' and ')}`,
          unassessed: 'Not assessed',
          clear: 'Clear',
        }[status];
        return (
          <li key={vehicleId}>
            <button type="button" onClick={() => showVehicles([vehicle])}>
              <strong>
                <i class={`vehicle ${status}`} /> {vehicleId} {lost && <span class="tag">Silent</span>}
              </strong>
              <span class="quiet">
                {state} · {Math.round(heightM)} m {DATUMS[heightReference]} · {formatClock(time)}
              </span>
            </button>
          </li>
        );
      })}
    </ul>
  );
}

export function FleetPanel(): JSX.Element {
  const { total = 0, vehicles = [] } = fleet.value ?? {};
  const failure = fleetFailure.value;
  const locked = token.value === '' || failure?.refused;
  return (
    <div class="stack">
      <Title>Live vehicles</Title>
      <Failure>{failure?.reason}</Failure>
      {locked ? (
        <>
          <p class="quiet">
            Vehicles that report to this server appear here, with every fence that they approach or enter.
            Their positions are private.
          </p>
          <div class="row">
            <button type="button" class="primary" onClick={() => askForToken()}>
              Sign in
            </button>
          </div>
        </>
      ) : (
        <div class="stack columns">
          <div class="stack">
            {fleet.value && (
              <p class="quiet">
                {total === 0
                  ? 'No vehicle is reporting. They appear here once they send their positions to this server.'
                  : formatCount(total, 'vehicle')}
                {total > vehicles.length &&
                  `, of which ${vehicles.length} are shown: those inside a fence first`}
              </p>
            )}
            <Vehicles vehicles={vehicles} />
          </div>
          <section class="stack part" aria-labelledby="events-title">
            <h3 id="events-title">Events</h3>
            {events.value.length === 0 && <p class="quiet">None so far.</p>}
            <div class="events" role="log" aria-label="Events">
              {events.value.map((event) => (
                <p key={event.id}>
                  <time class="quiet" title={formatTime(event.timestamp)}>
                    {formatClock(event.timestamp)}
                  </time>
                  <span>
                    <strong>{event.data.vehicleId}</strong> {describeEvent(event)}
                  </span>
                </p>
              ))}
            </div>
          </section>
        </div>
      )}
    </div>
  );
}
