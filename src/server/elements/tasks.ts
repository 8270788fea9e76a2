import { InputError, inFile } from '../../base/errors.js';
import { RAD_PER_DEG } from '../../base/units.js';
import { epochMs, type Orbit } from '../../geo/orbit.js';
import { chooseOrbits } from '../../input/orbits/choose.js';
import { isOrbit } from '../../input/orbits/elements.js';
import { readOrbits } from '../../input/orbits/read.js';
import { type Resources, withInlineFiles } from '../../input/resources.js';
import { parseScenario } from '../../input/scenario/schema.js';

/** As a `tlePath`, it lets a scenario start from the server's elements, with none of its own. */
const FETCHED = 'fetched';
const MINUTES_A_DAY = 1440;

export interface Satellite {
  catalogueNumber: number;
  name: string;
  epoch: string;
}

const readAll = async (contents: string[]): Promise<Orbit[]> =>
  (await Promise.all(contents.map((text) => readOrbits(new TextEncoder().encode(text)))))
    .flat()
    .filter(isOrbit);

const epochOf = (orbit: Orbit): string => new Date(Math.round(epochMs(orbit))).toISOString();

/** Runs in a worker thread, since a catalogue can hold tens of thousands. It throws if a text holds no elements. */
export async function listSatellites({ contents }: { contents: string[] }): Promise<Satellite[]> {
  const oldestFirst = (await readAll(contents)).sort((a, b) => epochMs(a) - epochMs(b));
  return [...new Map(oldestFirst.map((orbit) => [orbit.catalogueNumber, orbit])).values()]
    .map((orbit) => ({ catalogueNumber: orbit.catalogueNumber, name: orbit.name, epoch: epochOf(orbit) }))
    .sort((a, b) => a.catalogueNumber - b.catalogueNumber);
}

/** Twelve digits drop the noise of converting units, and keep every digit that a catalogue gives. */
const rounded = (value: number): number => Number(value.toPrecision(12));

const toOmm = (orbit: Orbit, name: string): object => ({
  OBJECT_NAME: name,
  NORAD_CAT_ID: orbit.catalogueNumber,
  EPOCH: epochOf(orbit).slice(0, -1),
  MEAN_MOTION: rounded((orbit.record.nokozai * MINUTES_A_DAY) / (2 * Math.PI)),
  ECCENTRICITY: orbit.record.ecco,
  INCLINATION: rounded(orbit.record.inclo / RAD_PER_DEG),
  RA_OF_ASC_NODE: rounded(orbit.record.nodeo / RAD_PER_DEG),
  ARG_OF_PERICENTER: rounded(orbit.record.argpo / RAD_PER_DEG),
  MEAN_ANOMALY: rounded(orbit.record.mo / RAD_PER_DEG),
  BSTAR: orbit.record.bstar,
});

/**
 * The scenario, with the fetched elements of its satellites in its `files` wherever their epochs are nearer to
 * `timeMs` than those of its own. So a stored scenario always holds the very elements that gave its fence.
 * A pointing that states its own period keeps its own elements.
 */
export async function withFetchedElements(
  input: unknown,
  { contents, resources, timeMs }: { contents: string[]; resources: Resources; timeMs: number },
): Promise<unknown> {
  const { antenna, zone, files = {} } = parseScenario(input);
  const spec = antenna?.pointing;
  if (zone || spec?.type !== 'passes') return input;
  const { tlePath } = spec;
  const hasOwn = tlePath !== FETCHED || Object.hasOwn(files, FETCHED);
  if (hasOwn && (contents.length === 0 || spec.from || spec.to)) return input;
  if (contents.length === 0) {
    const reason =
      'this server has fetched no orbital elements; give it --elements-url, or send a file of them';
    throw new InputError({ place: 'antenna.pointing.tlePath', reason });
  }
  const fetched = await readAll(contents);
  const bytes = hasOwn && (await withInlineFiles(resources, files).readFile(tlePath));
  const own = chooseOrbits(bytes ? await inFile(tlePath, () => readOrbits(bytes)) : fetched, spec, timeMs);
  // Epochs are written to the millisecond, so the same set can seem a little nearer than itself.
  const isNearer = (a: Orbit, b: Orbit): boolean =>
    Math.abs(epochMs(a) - timeMs) < Math.abs(epochMs(b) - timeMs) - 1000;
  const best = own.map((orbit) =>
    fetched
      .filter(({ catalogueNumber }) => catalogueNumber === orbit.catalogueNumber)
      .reduce((nearest, other) => (isNearer(other, nearest) ? other : nearest), orbit),
  );
  if (hasOwn && best.every((orbit, index) => orbit === own[index])) return input;
  // Each keeps the name by which the scenario may know it.
  const messages = best.map((orbit, index) => toOmm(orbit, own[index].name));
  return { ...(input as object), files: { ...files, [tlePath]: JSON.stringify(messages, null, 1) } };
}
