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
              <span class="joined">
                <i class={`vehicle ${status}`} />
                <strong class="grow">
                  {vehicleId} {lost && <span class="tag">Silent</span>}
                </strong>
                <time class="quiet">{formatClock(time)}</time>
              </span>
              <span class="quiet">
                {state} · {Math.round(heightM)} m {DATUMS[heightReference]}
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
      <div class="row spread">
        <Title>Live vehicles</Title>
        {total > 0 && <p class="quiet">{formatCount(total, 'vehicle')}</p>}
      </div>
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
            {fleet.value && total === 0 && (
              <p class="card quiet">
                No vehicle is reporting. They appear here once they send their positions to this server.
              </p>
            )}
            {total > vehicles.length && (
              <p class="quiet">The first {vehicles.length} are shown, starting with those inside a fence.</p>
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
