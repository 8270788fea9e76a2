import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { InputError } from '../../../src/base/errors.js';
import { hasGlobe, PREVIEW_ID, shown } from '../state.js';
import { Field, Text } from '../ui/field.js';
import { readPosition } from '../ui/position.js';
import { fieldProps, NumberInput, type Props } from './controls.js';
import { edit, edits, moveStation, picking, read, rename } from './edits.js';
import { readPath } from './paths.js';
import { problems } from './preview.js';

const [LAT, LON, GROUND, DATUM] = ['latDeg', 'lonDeg', 'groundM', 'groundReference'].map(
  (key) => `station.${key}`,
);

const positionText = (): string => (read(LAT) === undefined ? '' : `${read(LAT)}, ${read(LON)}`);

export function PositionControl({ entry }: Props): JSX.Element {
  const [typed, setTyped] = useState<{ text: string; gave: string; error?: string }>();
  const current = typed?.gave === positionText() ? typed : undefined;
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
  const field = fieldProps(entry);
  return (
    <Field
      {...field}
      hint="latitude and longitude on WGS 84"
      error={current?.error ?? (positionText() ? field.error : undefined)}
    >
      {(control) => (
        <div class="joined">
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder="50.33, 8.47"
            value={current?.text ?? positionText()}
            onInput={(event) => type(event.currentTarget.value)}
          />
          {hasGlobe.value && (
            <button
              type="button"
              aria-pressed={picking.value === 'position'}
              onClick={() => {
                picking.value = picking.value === 'position' ? undefined : 'position';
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

/** A stored station's id is in other people's links, so only a new one can choose it. */
export function NameControl({ entry }: Props): JSX.Element {
  const isNew = edits.value?.etag === undefined;
  const errorAt = (key: string): string | undefined =>
    problems.value.find(({ place }) => place === key)?.reason;
  return (
    <>
      <Text
        {...fieldProps(entry)}
        half={isNew}
        error={errorAt('name')}
        value={String(read('name') ?? '')}
        onType={rename}
      />
      {isNew && (
        <Text
          label="Id"
          half
          error={errorAt('id')}
          value={String(read('id') ?? '')}
          onType={(id) => edit({ id })}
        />
      )}
    </>
  );
}

/** The changes that give the ground a height, or leave it to the terrain if there is one. */
export function groundAt(heightM: unknown, hasTerrain: boolean): Record<string, unknown> {
  const datum = read(DATUM) === 'WGS84' ? 'WGS84' : 'AMSL';
  return { [GROUND]: heightM, [DATUM]: heightM !== undefined ? datum : hasTerrain ? undefined : 'unknown' };
}

export function GroundControl({ entry }: Props): JSX.Element {
  const hasTerrain = read('airspace.terrainPath') !== undefined;
  const changed = (path: string): boolean => read(path) !== readPath(edits.value?.original, path);
  const isStale = !changed(GROUND) && [LAT, LON].some(changed);
  const solved = shown.value?.entry.id === PREVIEW_ID ? shown.value.geofence : undefined;
  const fromTerrain = hasTerrain && solved?.airspace.terrain ? solved.station.groundAmslM.toFixed(1) : '';
  const unstatedHint = hasTerrain ? 'read from the terrain' : 'needed to publish altitudes';
  const hint =
    read(GROUND) === undefined ? unstatedHint : isStale ? 'still that of the old position' : undefined;
  return (
    <Field {...fieldProps(entry)} hint={hint}>
      {(control) => (
        <NumberInput
          {...control}
          placeholder={hasTerrain ? fromTerrain : 'unknown'}
          value={read(GROUND)}
          onSet={(heightM) => edit(groundAt(heightM, hasTerrain))}
        />
      )}
    </Field>
  );
}
