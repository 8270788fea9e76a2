import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import { AIRFRAMES } from '../../../src/mission/mission.js';
import type { MissionCheck, MissionPosition } from '../../../src/mission/result.js';
import { chosenTimeMs } from '../state.js';
import { FileDrop, Select, sentence, Text } from '../ui/field.js';
import { Failure, Remarks, Title } from '../ui/text.js';
import { missionFile, openMission, outcome, routeFraming, settingTexts } from './mission.js';
import { SETTINGS, type SettingTexts, withFieldNames } from './settings.js';

const MAX_LISTED = 200;

const VERDICTS = {
  clear: { look: 'good', text: 'Clear: the mission enters no zone.' },
  enters: { look: 'bad', text: 'The mission enters a zone.' },
  unassessed: { look: 'warn', text: 'Not known to be clear: part of the mission could not be assessed.' },
};

function describeHeight({ heightAglM, heightAboveHomeM, heightAmslM }: MissionPosition): string {
  if (heightAglM !== null) return `${Math.round(heightAglM)} m above ground`;
  if (heightAboveHomeM !== null) return `${Math.round(heightAboveHomeM)} m above home`;
  return heightAmslM === null ? 'an unknown height' : `${Math.round(heightAmslM)} m AMSL`;
}

function Legs({ check }: { check: MissionCheck }): JSX.Element | null {
  const marked = check.legs
    .map((leg, index) => ({ ...leg, index }))
    .filter(({ verdict }) => verdict !== 'clear');
  if (marked.length === 0) return null;
  const listed = marked
    .sort((a, b) => Number(b.verdict === 'enters') - Number(a.verdict === 'enters'))
    .slice(0, MAX_LISTED);
  const show = (leg: number): void =>
    batch(() => {
      const earliest = check.entries.find((entry) => entry.leg === leg)?.time?.earliest;
      if (earliest) chosenTimeMs.value = Date.parse(earliest);
      routeFraming.value = { leg };
    });
  return (
    <>
      <ul class="list" aria-label="Legs that are not clear">
        {listed.map(({ index, name, verdict }) => (
          <li key={index}>
            <button type="button" onClick={() => show(index)}>
              <strong>
                <i class={`badge ${verdict}`}>{index + 1}</i> {sentence(name)}
              </strong>
              {check.entries
                .filter(({ leg }) => leg === index)
                .map(({ zoneName, lengthInsideM, entry }) => (
                  <span class="quiet">
                    Enters {zoneName} at {describeHeight(entry)}, for {formatLength(lengthInsideM)}
                  </span>
                ))}
              {verdict === 'unassessed' && <span class="quiet">Not assessed</span>}
            </button>
          </li>
        ))}
      </ul>
      {marked.length > listed.length && (
        <p class="quiet">And {formatCount(marked.length - listed.length, 'more leg')}.</p>
      )}
    </>
  );
}

function Result({ check }: { check: MissionCheck }): JSX.Element {
  const { verdict, format, legs, lengthM, zoneCount, clearance, unassessed, notes } = check;
  const doubts = unassessed.map(({ leg, place, reason }) =>
    withFieldNames(leg === undefined ? `${sentence(place)}: ${reason}` : reason),
  );
  return (
    <>
      <p class={`note ${VERDICTS[verdict].look}`}>
        <strong>{VERDICTS[verdict].text}</strong> {format}: {formatCount(legs.length, 'leg')},{' '}
        {formatLength(lengthM)}, checked against {formatCount(zoneCount, 'nearby zone')}.
        {clearance &&
          ` The planned path passes ${formatLength(clearance.distanceM)} from the fence of ${clearance.zoneName}.`}
      </p>
      <Legs check={check} />
      <Remarks label="What was not assessed" look="warn" remarks={doubts} />
      <Remarks label="What was assumed" look="plain" remarks={notes.map(withFieldNames)} />
    </>
  );
}

function Settings(): JSX.Element {
  const airframes = AIRFRAMES.map((name): [string, string] => [name, name]);
  return (
    <fieldset class="part">
      <legend>What the file may not say</legend>
      <div class="fields">
        {Object.entries(SETTINGS).map(([key, { label, place, placeholder }]) => {
          const value = settingTexts.value[key as keyof SettingTexts] ?? '';
          const error = outcome.value.problems?.find((problem) => problem.place === place)?.reason;
          const set = (text: string): void => {
            settingTexts.value = { ...settingTexts.value, [key]: text };
          };
          const field = { label, value, error, half: true };
          if (key === 'airframe')
            return (
              <Select key={key} {...field} options={[['', 'As in the file'], ...airframes]} onChoose={set} />
            );
          return <Text key={key} {...field} placeholder={placeholder} onType={set} />;
        })}
      </div>
    </fieldset>
  );
}

export function MissionPanel(): JSX.Element {
  const file = missionFile.value;
  const { check, problems } = outcome.value;
  const failure = problems?.map(({ place, reason }) => [place, reason].filter(Boolean).join(': ')).join('\n');
  return (
    <div class="stack">
      <Title>Check a mission</Title>
      <FileDrop
        label={file?.name ?? 'Drop a mission file here, or choose one'}
        hint={
          file
            ? 'Drop or choose another'
            : 'QGroundControl, Mission Planner, DJI, Litchi, KML, GPX or GeoJSON. It stays on this device.'
        }
        onFile={openMission}
      />
      {file && (
        <div class="stack columns">
          <div class="stack" aria-live="polite">
            {check && <Result check={check} />}
            <Failure>
              {failure && `The mission was not checked.\n${withFieldNames(sentence(failure))}`}
            </Failure>
            {!check && !failure && <p class="card quiet waiting">Checking…</p>}
          </div>
          <Settings />
        </div>
      )}
    </div>
  );
}
