import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import type { VehicleEvent } from '../../../src/server/fleet/events.js';
import { askForToken, token } from '../api.js';
import { catalog } from '../state.js';
import { Failure, formatTime, Title } from '../ui/text.js';
import { events, fleet, fleetFailure, fleetFraming, type Vehicle } from './fleet.js';

const zoneName = (id: string): string => catalog.station(id)?.name ?? id;
const timeOfDay = (time: string): string => formatTime(time).slice(11);

function describeEvent({
  type,
  data: { zoneId, secondsToEntry = 0, lengthM = 0, cause },
}: VehicleEvent): string {
  const zone = zoneId === undefined ? 'any zone' : zoneName(zoneId);
  return {
    enter: `entered ${zone}`,
    exit: `left ${zone}`,
    cross: `crossed ${zone} between two reports, for ${formatLength(lengthM)}`,
    approach: `is ${Math.round(secondsToEntry)} s from ${zone}`,
    unassessed: `cannot be assessed near ${zone}: ${cause?.replaceAll('-', ' ')}`,
    lost: `stopped reporting at ${zone}`,
  }[type];
}

function Vehicles({ vehicles }: { vehicles: Vehicle[] }): JSX.Element {
  return (
    <ul class="list" aria-label="Vehicles">
      {vehicles.map((vehicle) => {
        const { vehicleId, status, inside, heightM, heightReference, time } = vehicle;
        const state = {
          inside: `Inside ${inside.map(zoneName).join(' and ')}`,
          unassessed: 'Not assessed',
          clear: 'Clear',
        }[status];
        return (
          <li key={vehicleId}>
            <button
              type="button"
              onClick={() => {
                fleetFraming.value = { vehicles: [vehicle] };
              }}
            >
              <strong>
                <i class={`vehicle ${status}`} /> {vehicleId}
              </strong>
              <span class="quiet">
                {state} · {Math.round(heightM)} m {heightReference} · {timeOfDay(time)}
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
          <p class="quiet">Positions are private. The fleet's token or the operator's shows them.</p>
          <div class="row">
            <button type="button" class="primary" onClick={() => askForToken()}>
              Enter the token
            </button>
          </div>
        </>
      ) : (
        <div class="stack columns">
          <div class="stack">
            {fleet.value && (
              <p class="quiet">
                {total === 0
                  ? 'No vehicle is reporting. They appear here once they post to /api/telemetry.'
                  : formatCount(total, 'vehicle')}
                {total > vehicles.length &&
                  `, of which ${vehicles.length} are shown: those inside a zone first`}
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
                    {timeOfDay(event.timestamp)}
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
