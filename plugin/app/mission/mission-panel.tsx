import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatLength } from '../../../src/base/quantities.js';
import { OPTIONS } from '../../../src/formats/options.js';
import { parseNumber } from '../../../src/input/text/number.js';
import { USUAL_HEIGHT_AGL_M } from '../../cesium/measures.js';
import { Profile } from '../charts/profile.js';
import { Disclaimer } from '../help/help.js';
import { hasDock, hasGlobe, reframe } from '../state.js';
import { Contacts } from '../stations/contact.js';
import { Download } from '../ui/download.js';
import { Field, FilePicker, Select, Text, Time } from '../ui/field.js';
import { listOf, sentence } from '../ui/format.js';
import { IconButton } from '../ui/icon.js';
import { readPosition } from '../ui/position.js';
import { Prose, Title, Verdict } from '../ui/text.js';
import {
  clearRoute,
  FENCED_WITHIN_M,
  fencedStations,
  hasRoute,
  missionFile,
  openMission,
  outcome,
  routeHeightText,
  routePoints,
  setSetting,
  settingTexts,
  writeRouteFence,
} from './mission.js';
import { Findings, RouteVerdict, Suggestions } from './result.js';
import { SETTINGS, type SettingTexts } from './settings.js';

const SLIDER_TOP_M = 300;
const AROUND_POINT_M = 1000;
/** A drawn route starts and ends on the ground at its own points, so it has no use for the rest. */
const OF_A_DRAWN_ROUTE: (keyof SettingTexts)[] = ['airframe', 'turnRadiusM'];
const OF_A_FILE: (keyof SettingTexts)[] = [
  'homeAmslM',
  'home',
  'returnHeightM',
  'loiterRadiusM',
  ...OF_A_DRAWN_ROUTE,
];

const errorAt = (place: string): string | undefined =>
  outcome.value.problems?.find((problem) => problem.place === place)?.reason;

function Setting({ name }: { name: keyof SettingTexts }): JSX.Element {
  const { label, place, placeholder } = SETTINGS[name];
  const field = { label, value: settingTexts.value[name] ?? '', error: errorAt(place), half: true };
  const set = (text: string): void => setSetting(name, text);
  if (name === 'startMs') {
    return (
      <Time
        {...field}
        half={false}
        hint="in your time zone. Without it, every fence counts as in force"
        timeMs={Date.parse(field.value)}
        onSet={(timeMs) => set(timeMs === undefined ? '' : new Date(timeMs).toISOString())}
      />
    );
  }
  if (name !== 'airframe' || OPTIONS.airframe.kind !== 'choice')
    return <Text {...field} placeholder={placeholder} onType={set} />;
  return (
    <Select
      {...field}
      options={[['', 'Not specified'], ...Object.entries(OPTIONS.airframe.titles)]}
      onChoose={set}
    />
  );
}

function Height(): JSX.Element {
  const label = 'Height above the ground (m)';
  const set = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    routeHeightText.value = currentTarget.value;
  };
  return (
    <Field label={label} error={errorAt('height')}>
      {(control) => (
        <div class="joined sliding">
          <input
            {...control}
            type="text"
            inputmode="decimal"
            autocomplete="off"
            value={routeHeightText.value}
            onInput={set}
          />
          <input
            type="range"
            aria-label={`${label}, slider`}
            min={5}
            max={SLIDER_TOP_M}
            step={5}
            value={routeHeightText.value}
            onInput={set}
          />
        </div>
      )}
    </Field>
  );
}

/** For a keyboard, and for a browser that cannot draw the map. */
function TypedPoint(): JSX.Element {
  const [{ text, error }, setState] = useState<{ text: string; error?: string }>({ text: '' });
  const add = (event: SubmitEvent): void => {
    event.preventDefault();
    try {
      const { lonDeg, latDeg } = readPosition(text);
      routePoints.value = [...routePoints.value, [lonDeg, latDeg]];
      reframe({ ground: routePoints.value, roomM: AROUND_POINT_M });
      setState({ text: '' });
    } catch (thrown) {
      setState({ text, error: (thrown as Error).message });
    }
  };
  return (
    <form onSubmit={add}>
      <Field label="Add a point by its coordinates" error={error}>
        {(control) => (
          <div class="joined">
            <input
              {...control}
              type="text"
              autocomplete="off"
              placeholder="37.941, -75.47"
              value={text}
              onInput={(event) => setState({ text: event.currentTarget.value })}
            />
            <button type="submit">Add</button>
          </div>
        )}
      </Field>
    </form>
  );
}

function PlannerFence(): JSX.Element {
  const names = fencedStations.value.map(({ name }) => name);
  const heightM = missionFile.value ? 0 : (parseNumber(routeHeightText.value) ?? 0);
  const within = `within ${formatLength(FENCED_WITHIN_M)} of the route`;
  return (
    <section class="stack part" aria-labelledby="planner-title">
      <h3 id="planner-title">A fence for your planner</h3>
      {outcome.value.check && (
        <p class="quiet small">
          {names.length > 0
            ? `It holds every fence ${within}: ${listOf(names)}.`
            : `There is no fence ${within}.`}
        </p>
      )}
      {/* Only hidden, so that what was typed outlasts a new check. */}
      <div hidden={names.length === 0}>
        <Download forPlanner write={writeRouteFence} ceilingAglM={Math.max(USUAL_HEIGHT_AGL_M, heightM)} />
      </div>
    </section>
  );
}

function Heading(): JSX.Element {
  const file = missionFile.value;
  return (
    <div class="joined">
      <div class="grow">
        <Title>{file?.name ?? (hasRoute.value ? 'Your route' : 'Check a route')}</Title>
      </div>
      {routePoints.value.length > 0 && (
        <IconButton
          icon="undo"
          label="Remove the last point"
          onPress={() => {
            routePoints.value = routePoints.value.slice(0, -1);
          }}
        />
      )}
      {hasRoute.value && (
        <IconButton
          icon="remove"
          label={file ? 'Close this mission' : 'Remove the route'}
          onPress={clearRoute}
        />
      )}
    </div>
  );
}

function Outcome(): JSX.Element {
  const { check, problems } = outcome.value;
  const failure = problems?.map(({ place, reason }) => [place, reason].filter(Boolean).join(': ')).join('\n');
  return (
    <section class="stack compact" aria-label="Verdict" aria-live="polite">
      {check && <RouteVerdict check={check} />}
      {failure && (
        <Verdict look="unassessed" title="Not checked">
          <Prose>{sentence(failure)}</Prose>
        </Verdict>
      )}
      {!check && !failure && <p class="verdict waiting">Checking…</p>}
    </section>
  );
}

export function MissionPanel(): JSX.Element {
  const [file, { check, profile }] = [missionFile.value, outcome.value];
  return (
    <div class="stack">
      <Heading />
      {hasRoute.value ? (
        <Outcome />
      ) : (
        <p>
          {hasGlobe.value ? 'Tap the map to draw a route, point by point' : 'Type the points of a route'}, or
          open a mission from your planner.
        </p>
      )}
      <div class="stack columns">
        {hasRoute.value && !file && <Height />}
        {check && <Suggestions check={check} />}
        {profile && !hasDock.value && <Profile />}
        {check && <Findings check={check} />}
        {!hasRoute.value && (
          <FilePicker look="drop" onFiles={([chosen]) => openMission(chosen)}>
            <strong>Open a mission file</strong>{' '}
            <span class="quiet small">
              QGroundControl, Mission Planner, DJI, Litchi, KML, GPX or GeoJSON. It stays on this device.
            </span>
          </FilePicker>
        )}
        {!file && <TypedPoint key="typed" />}
        {hasRoute.value && (
          <>
            <fieldset class="part">
              <legend>{file ? 'What the file may not say' : 'The flight'}</legend>
              <div class="fields">
                {(['startMs', 'speedMps', ...(file ? OF_A_FILE : OF_A_DRAWN_ROUTE)] as const).map((name) => (
                  <Setting key={name} name={name} />
                ))}
              </div>
            </fieldset>
            <PlannerFence />
            <Contacts zoneIds={check?.entries.map(({ zoneId }) => zoneId) ?? []} />
            <Disclaimer />
          </>
        )}
      </div>
    </div>
  );
}
