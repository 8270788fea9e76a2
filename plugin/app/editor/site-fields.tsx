import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { InputError } from '../../../src/base/errors.js';
import { valueAt } from '../../../src/input/register/template.js';
import { hasGlobe } from '../state.js';
import { Field, Text } from '../ui/field.js';
import { Choice, Group, Quantity, useProblem } from './controls.js';
import { type Draft, draftValue, edit, moveStation, placing, rename } from './draft.js';
import { readPosition } from './position.js';

const [LAT, LON, GROUND, DATUM] = ['latDeg', 'lonDeg', 'groundM', 'groundReference'].map(
  (key) => `station.${key}`,
);

const positionText = (): string =>
  draftValue(LAT) === undefined ? '' : `${draftValue(LAT)}, ${draftValue(LON)}`;

function Position(): JSX.Element {
  const [typed, setTyped] = useState<{ text: string; gave: string; error?: string }>();
  const current = typed?.gave === positionText() ? typed : undefined;
  const problem = useProblem(LAT, LON);
  const type = (text: string): void => {
    let error: string | undefined;
    try {
      moveStation(readPosition(text));
    } catch (thrown) {
      error = (thrown as InputError).problems[0].reason;
      // The last position that could be read must not be saved in place of what the field shows.
      edit({ [LAT]: undefined });
    }
    setTyped({ text, gave: positionText(), error });
  };
  const hint =
    hasGlobe.value && placing.value
      ? 'click the map, or paste coordinates'
      : 'latitude and longitude on WGS 84';
  return (
    <Field label="Position" hint={hint} error={current?.error ?? (positionText() ? problem : undefined)}>
      {(control) => (
        <div class="joined">
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder="50.33, 8.47 or 50°20′N 8°28′E"
            value={current?.text ?? positionText()}
            onInput={(event) => type(event.currentTarget.value)}
          />
          {hasGlobe.value && (
            <button
              type="button"
              aria-pressed={placing.value}
              onClick={() => {
                placing.value = !placing.value;
              }}
            >
              Pick on map
            </button>
          )}
        </div>
      )}
    </Field>
  );
}

function setGround(heightM: unknown): void {
  const unstated = draftValue('airspace.terrainPath') === undefined ? 'unknown' : undefined;
  const datum = draftValue(DATUM) === 'WGS84' ? 'WGS84' : 'AMSL';
  edit({ [GROUND]: heightM, [DATUM]: heightM === undefined ? unstated : datum });
}

function groundHint({ original }: Draft): string | undefined {
  const changed = (path: string): boolean => draftValue(path) !== valueAt(original, path);
  if (draftValue(GROUND) === undefined)
    return draftValue(DATUM) === 'unknown' ? 'needed to publish altitudes' : 'read from the terrain';
  return !changed(GROUND) && [LAT, LON].some(changed) ? 'still that of the old position' : undefined;
}

export function SiteFields({ draft }: { draft: Draft }): JSX.Element {
  const text = (path: string): string => String(draftValue(path) ?? '');
  const idProblem = useProblem('id');
  return (
    <Group title="Site">
      <Position />
      <Text label="Name" half={!draft.etag} value={text('name')} error={useProblem('name')} onType={rename} />
      {!draft.etag && (
        <Text label="Id" half value={text('id')} error={idProblem} onType={(id) => edit({ id })} />
      )}
      <Quantity path="station.antennaHeightM" label="Antenna above ground (m)" />
      <Quantity
        path={GROUND}
        label="Ground height (m)"
        placeholder="unknown"
        hint={groundHint(draft)}
        onSet={setGround}
      />
      {draftValue(GROUND) !== undefined && (
        <Choice
          path={DATUM}
          label="Ground height is above"
          options={[
            ['AMSL', 'Sea level (EGM96)'],
            ['WGS84', 'The WGS 84 ellipsoid'],
          ]}
        />
      )}
    </Group>
  );
}

export function AirspaceFields(): JSX.Element {
  return (
    <Group title="Airspace and fence">
      <Quantity path="airspace.ceilingAglM" label="Drones fly up to (m)" placeholder="no ceiling" />
      <Quantity path="airspace.rangeM" label="Count them within (m)" />
      <Quantity path="airspace.reliefM" label="Ground varies by (m)" placeholder="0" />
      <Quantity path="fence.marginM" label="Navigation margin (m)" placeholder="0" />
      <Quantity path="fence.layers" label="Most layers" placeholder="8" />
      <Quantity path="fence.maxVertices" label="Most vertices" placeholder="1000" />
    </Group>
  );
}
