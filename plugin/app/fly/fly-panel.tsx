import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatLength } from '../../../src/base/quantities.js';
import type { Column } from '../../../src/fence/index/types.js';
import { Disclaimer } from '../help/help.js';
import { chosenTimeMs, hasGlobe, select, selectedId, stationName, stations, switches } from '../state.js';
import { Contacts } from '../stations/contact.js';
import { findStations, StationRows } from '../stations/station-list.js';
import { Check, Time } from '../ui/field.js';
import { formatPosition, formatTime, sentence } from '../ui/format.js';
import { IconButton } from '../ui/icon.js';
import { readPosition } from '../ui/position.js';
import { Facts, Failure, Remarks, Title, Verdict } from '../ui/text.js';
import { answer, locateDevice, type Spot, spot, visit } from './column.js';
import { causesOf, describeBand, headlineOf, reasonFor, zonesOf } from './wording.js';

const MAX_MATCHES = 5;
const MAX_SUGGESTED = 12;
/** A satellite fix is better than this. A position from a network may be kilometres out. */
const GOOD_FIX_M = 20;

function showStation(id: string): void {
  spot.value = undefined;
  select(id);
}

function Search(): JSX.Element {
  const [text, setText] = useState('');
  const [state, setState] = useState<{ locating?: boolean; failure?: string }>({});
  const matches = text.trim() ? findStations(stations.value ?? [], text).slice(0, MAX_MATCHES) : [];
  const choose = (id: string): void => {
    setText('');
    showStation(id);
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    // This puts a phone's keyboard away, which would cover the answer.
    if (matchMedia('(pointer: coarse)').matches) (document.activeElement as HTMLElement | null)?.blur();
    try {
      visit(readPosition(text));
      setText('');
    } catch (error) {
      if (matches.length > 0) choose(matches[0].id);
      else setState({ failure: `No station has this name. ${sentence((error as Error).message)}.` });
    }
  };
  const locate = (): void => {
    setState({ locating: true });
    locateDevice().then(
      () => setState({}),
      ({ message }) => setState({ failure: message }),
    );
  };
  return (
    <form class="stack" onSubmit={submit}>
      <div class="joined">
        <input
          type="search"
          enterkeyhint="go"
          autocomplete="off"
          aria-label="Coordinates or station"
          placeholder="Coordinates or station"
          value={text}
          onInput={(event) => {
            setText(event.currentTarget.value);
            setState({});
          }}
        />
        <IconButton icon="locate" label="Use my position" disabled={state.locating} onPress={locate} />
      </div>
      {matches.length > 0 && <StationRows label="Matching stations" stations={matches} onChoose={choose} />}
      <Failure>{state.failure}</Failure>
    </form>
  );
}

function Bands({ column: { bands } }: { column: Column }): JSX.Element {
  const rows = bands.map((band, at) => ({ ...band, ...describeBand(bands, at, stationName) }));
  return (
    <ol class="bands" aria-label="Heights, from the ground up">
      {rows.map(({ fromAglM, status, heights, title, detail }) => (
        <li key={fromAglM} class={status}>
          <strong>{title}</strong>
          <span>{heights}</span>
          {detail && <span class="quiet">{detail}</span>}
        </li>
      ))}
    </ol>
  );
}

/** What must be read with the verdict, since it may change it. */
function Cautions({ column, point }: { column: Column; point: Spot }): JSX.Element {
  const { accuracyM = 0 } = point;
  return (
    <>
      {chosenTimeMs.value !== undefined && (
        <p class="note warn row spread">
          This is for {formatTime(chosenTimeMs.value)}.
          <button
            type="button"
            class="link"
            onClick={() => {
              chosenTimeMs.value = undefined;
            }}
          >
            Back to now
          </button>
        </p>
      )}
      {column.nextChange && <p class="note warn">This changes on {formatTime(column.nextChange)}.</p>}
      {accuracyM > GOOD_FIX_M && (
        <p class="note warn">
          The answer is for the pin, and you may be {formatLength(accuracyM)} from it. Tap the map where you
          stand.
        </p>
      )}
    </>
  );
}

function Answer({ point }: { point: Spot }): JSX.Element {
  const { column, failure } = answer.value;
  const { title, qualifier } = column ? headlineOf(column) : { title: 'No answer' };
  const lowest = column?.bands[0];
  return (
    <>
      <section class="stack" aria-label="Answer" aria-live="polite">
        {column || failure ? (
          <Verdict
            look={lowest?.status ?? 'unassessed'}
            title={
              <>
                {title}
                {qualifier && <small> {qualifier}</small>}
              </>
            }
          >
            {column ? reasonFor(column, stationName) : `${failure} Do not take this place as clear.`}
          </Verdict>
        ) : (
          <p class="verdict waiting">Asking…</p>
        )}
        {column && <Cautions column={column} point={point} />}
      </section>
      <div class="stack columns">
        {column && column.bands.length > 1 && <Bands column={column} />}
        {lowest?.status === 'unassessed' && (
          <Remarks
            label="What would get it assessed"
            look="plain"
            remarks={causesOf(lowest).map(({ remedy }) => remedy)}
          />
        )}
        {column && <Contacts zoneIds={column.bands.flatMap(zonesOf)} />}
        <Facts
          facts={{
            Position: formatPosition(point, 5),
            'Next change': column && !column.nextChange && 'None is scheduled',
          }}
        />
        <Time
          label="Ask about another time"
          timeMs={chosenTimeMs.value}
          onSet={(timeMs) => {
            chosenTimeMs.value = timeMs;
          }}
        />
        <Remarks
          label="What the fences assume"
          look="plain"
          folded
          remarks={
            column?.warnings.flatMap(({ zoneId, warnings }) =>
              warnings.map((text) => `${zoneId}: ${text}`),
            ) ?? []
          }
        />
        <Disclaimer />
      </div>
    </>
  );
}

function Welcome(): JSX.Element {
  const all = stations.value ?? [];
  const near = all.find(({ id }) => id === selectedId.value);
  return (
    <>
      <div class="stack compact">
        <p class="lead">How high may I fly here?</p>
        <p>
          {near
            ? `This is the fence of ${near.name}.`
            : 'Satellite dishes need drones kept out of their beams.'}{' '}
          {hasGlobe.value ? 'Tap the map' : 'Type coordinates'} to see what is open at any place.
        </p>
        <Disclaimer />
      </div>
      {hasGlobe.value && (
        <Check
          on={Boolean(switches.value.ceilings)}
          onSwitch={(on) => {
            switches.value = { ...switches.value, ceilings: on };
          }}
        >
          Show height limits on the map
        </Check>
      )}
      {all.length > 0 && all.length <= MAX_SUGGESTED && (
        <section class="stack compact part">
          <h3>Go to a station</h3>
          <StationRows label="Stations" stations={all} onChoose={showStation} />
        </section>
      )}
    </>
  );
}

export function FlyPanel(): JSX.Element {
  return (
    <div class="stack">
      <Title unseen>Fly</Title>
      <Search />
      {spot.value ? <Answer point={spot.value} /> : <Welcome />}
    </div>
  );
}
