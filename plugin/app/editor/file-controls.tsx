import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCount } from '../../../src/base/quantities.js';
import { fetchWithToken, mayReadDrafts, session } from '../api.js';
import { hasGlobe } from '../state.js';
import { Check, Field, FilePicker, Text } from '../ui/field.js';
import { Icon, IconButton } from '../ui/icon.js';
import { Background } from '../work/background.js';
import { fieldProps, type Props } from './controls.js';
import { cornersAt, edit, edits, picking, read, setCorners } from './edits.js';
import { baseName, carriedText, carrying, textOf } from './files.js';
import { downloadTerrain, removeTerrain, transfer, uploadTerrain } from './terrain.js';

/** What a scenario names for the elements that its server fetches. */
const FETCHED = 'fetched';
const ELEMENTS = 'antenna.pointing.tlePath';
const MAX_TICKED_SATELLITES = 30;

interface Satellite {
  name: string;
  catalogueNumber: number;
}

const background = new Background();

/** Puts a file's text into the scenario, under a key. Gives a function for that, and why it last failed. */
function useCarrying(
  key: string,
  also: Record<string, unknown> = {},
): [(files: File[]) => void, string | undefined] {
  const [failure, setFailure] = useState<string>();
  const carry = async ([file]: File[]): Promise<void> => {
    const text = await textOf(file);
    edit({ ...carrying(edits.value?.scenario, key, file.name, text), ...also });
    setFailure(undefined);
  };
  return [(files) => void carry(files).catch(({ message }) => setFailure(message)), failure];
}

export function FileControl({ entry }: Props): JSX.Element {
  const [carry, failure] = useCarrying(entry.path);
  const [field, name] = [fieldProps(entry), read(entry.path)];
  return (
    <Field {...field} error={failure ?? field.error}>
      {(control) => (
        <FilePicker look="button" control={control} onFiles={carry}>
          {name === undefined ? 'Choose a file' : baseName(String(name))}
        </FilePicker>
      )}
    </Field>
  );
}

function useFetchedSatellites(): Satellite[] {
  const [satellites, setSatellites] = useState<Satellite[]>([]);
  const allowed = !session.value.private || mayReadDrafts.value;
  useEffect(() => {
    if (!allowed) return;
    fetchWithToken('api/elements')
      .then(async (response) => setSatellites((await response.json()).satellites))
      // A file can still be chosen, and a solve that needs the server's elements says what is wrong.
      .catch(() => undefined);
  }, [allowed]);
  return satellites;
}

export function ElementsControl({ entry }: Props): JSX.Element {
  const isFetched = read(entry.path) === FETCHED;
  const isOffered = useFetchedSatellites().length > 0;
  return (
    <>
      {(isOffered || isFetched) && (
        <Check on={isFetched} onSwitch={(on) => edit({ [entry.path]: on ? FETCHED : undefined })}>
          Use the elements that the server keeps fresh
        </Check>
      )}
      {!isFetched && <FileControl entry={entry} />}
    </>
  );
}

/** A short list of elements is offered to tick. From a long one, satellites are typed. */
export function SatellitesControl({ entry }: Props): JSX.Element {
  const text = carriedText(edits.value?.scenario, ELEMENTS);
  const [inFile, setInFile] = useState<Satellite[]>([]);
  const [typed, setTyped] = useState<string>();
  useEffect(() => {
    const stale = new AbortController();
    setInFile([]);
    // The solve reports a file that cannot be read.
    if (text) background.run('satellites', text, stale.signal).then(setInFile, () => undefined);
    return () => stale.abort();
  }, [text]);
  const fetched = useFetchedSatellites();
  const offered = read(ELEMENTS) === FETCHED ? fetched : inFile;
  const chosen = [read(entry.path) ?? []].flat() as (string | number)[];
  const set = (list: typeof chosen): void => edit({ [entry.path]: list.length > 0 ? list : undefined });
  const listIn = (words: string): typeof chosen =>
    words
      .split(',')
      .map((word) => word.trim())
      .filter(Boolean)
      .map((word) => (/^\d+$/.test(word) ? Number(word) : word));
  return (
    <>
      <Text
        {...fieldProps(entry)}
        hint="names or catalogue numbers, with commas between"
        value={typed !== undefined && listIn(typed).join() === chosen.join() ? typed : chosen.join(', ')}
        onType={(words) => {
          setTyped(words);
          set(listIn(words));
        }}
      />
      {offered.length > 0 && offered.length <= MAX_TICKED_SATELLITES && (
        <div class="row">
          {offered.map(({ name, catalogueNumber }) => {
            const others = chosen.filter((given) => given !== name && given !== catalogueNumber);
            return (
              <Check
                key={catalogueNumber}
                on={others.length < chosen.length}
                onSwitch={(on) => set(on ? [...others, catalogueNumber] : others)}
              >
                {name}
              </Check>
            );
          })}
        </div>
      )}
    </>
  );
}

export function TerrainControl({ entry }: Props): JSX.Element {
  const { running, failure, attribution } = transfer.value;
  const [field, path] = [fieldProps(entry), read(entry.path)];
  return (
    <Field {...field} hint={attribution ?? field.hint} error={failure ?? field.error}>
      {(control) =>
        running ? (
          <div class="row spread progress" aria-busy="true">
            <span>{running.step}…</span>
            <progress id={control.id} value={running.share} />
            <button type="button" onClick={() => running.stop.abort()}>
              Stop
            </button>
          </div>
        ) : (
          <div class="joined">
            <FilePicker look="button" multiple control={control} onFiles={uploadTerrain}>
              {path === undefined ? 'Choose files' : baseName(String(path))}
            </FilePicker>
            {session.value.downloadsTerrain && (
              <button type="button" onClick={downloadTerrain}>
                <Icon name="download" />
                Download<span class="unseen"> terrain</span>
              </button>
            )}
            {path !== undefined && (
              <IconButton icon="remove" label="Remove the terrain" onPress={removeTerrain} />
            )}
          </div>
        )
      }
    </Field>
  );
}

export function OutlineControl({ entry }: Props): JSX.Element {
  const { path, also: [fileKey] = [] } = entry;
  const [carry, failure] = useCarrying(fileKey, { [path]: undefined });
  const corners = cornersAt(path);
  const isDrawing = typeof picking.value === 'object' && picking.value.outline === path;
  const field = fieldProps(entry);
  const draw = (): void => {
    if (!isDrawing) setCorners(path, []);
    picking.value = isDrawing ? undefined : { outline: path };
  };
  const hint =
    corners.length > 0 ? formatCount(corners.length, 'corner') : 'draw it, or choose polygons in GeoJSON';
  return (
    <Field {...field} hint={hint} error={failure ?? field.error}>
      {(control) => (
        <div class="joined">
          {hasGlobe.value && (
            <button type="button" aria-pressed={isDrawing} onClick={draw}>
              {corners.length > 0 && !isDrawing ? 'Draw again' : 'Draw on the map'}
            </button>
          )}
          <FilePicker look="button" control={control} onFiles={carry}>
            {baseName(String(read(fileKey) ?? 'Choose a file'))}
          </FilePicker>
        </div>
      )}
    </Field>
  );
}
