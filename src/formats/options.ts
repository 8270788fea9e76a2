import { InputError, type Problem } from '../base/errors.js';
import type { Airframe } from '../mission/mission.js';
import { VEHICLES, type VehicleName } from './flat/vehicles.js';

/** A file of the user's own, such as the plan to which a fence is added. */
export interface UserFile {
  name: string;
  bytes: Uint8Array;
}

/** What `writeFormat` takes. `FORMATS[name].options` lists those that a format knows, and it refuses the rest. */
export interface FormatOptions {
  /** Above the ground at the station. By default a flat fence holds the published fence at every assessed height. */
  flightCeilingM?: number;
  /** Above the ground beneath the aircraft. With `flightCeilingM` too, the flight stays below both. */
  flightCeilingAglM?: number;
  /** The greatest speed over the ground. A flat fence then leaves room to stop or turn after a breach. */
  speedMps?: number;
  /** Whether the aircraft stops or turns. By default as `vehicle` or the plan says, or else the worse of the two. */
  airframe?: Airframe;
  /** The autopilot whose storage must hold the fence. */
  vehicle?: VehicleName;
  /** Shared among all the zones in the file, and with the shapes of the `merge` file. */
  maxVertices?: number;
  /** Navigation error. A flat fence never has less than the published fence that it holds. */
  marginM?: number;
  /** A plan, fence or DJI file to which the fence is added. */
  merge?: UserFile;
  /** For readers of ED-269 and ED-318 that cannot take layers. */
  oneZonePerPrism?: boolean;
  /** `interuss` writes ED-269 as InterUSS's tools read it. */
  profile?: 'standard' | 'interuss';
  /** The heights of a ceiling map are multiples of this. By default 30. */
  stepM?: number;
}

export type OptionKey = keyof FormatOptions;

/** What a command line, a query string or a form needs to know to offer an option. */
export type OptionEntry = { flag: string; query: string; label: string; help: string } & (
  | { kind: 'number' | 'integer'; placeholder: string; min: number; max: number }
  | { kind: 'choice'; placeholder: string; choices: string[]; titles: Record<string, string> }
  | { kind: 'file'; placeholder: string }
  | { kind: 'switch' }
);

const choiceOf = <Choice extends string>(titles: Record<Choice, string>) =>
  ({ kind: 'choice', choices: Object.keys(titles), titles }) as const;

export const OPTIONS: Record<OptionKey, OptionEntry> = {
  flightCeilingM: {
    flag: '--flight-ceiling',
    query: 'flightCeilingM',
    label: 'Flight ceiling (m)',
    help: "greatest height flown, in metres above the station's ground (default: the scenario's ceiling)",
    kind: 'number',
    placeholder: 'metres',
    min: 1,
    max: 100_000,
  },
  flightCeilingAglM: {
    flag: '--flight-ceiling-agl',
    query: 'flightCeilingAglM',
    label: 'Flight ceiling above the terrain (m)',
    help: 'greatest height flown, in metres above the ground beneath, for a flight that follows the terrain',
    kind: 'number',
    placeholder: 'metres',
    min: 1,
    max: 100_000,
  },
  speedMps: {
    flag: '--speed',
    query: 'speedMps',
    label: 'Speed (m/s)',
    help: 'greatest speed over the ground, with a tailwind; adds the room to stop or turn after a breach',
    kind: 'number',
    placeholder: 'm/s',
    min: 0.1,
    max: 100,
  },
  airframe: {
    flag: '--airframe',
    query: 'airframe',
    label: 'Airframe',
    help: 'whether the aircraft stops or must turn (default: as the vehicle or your plan says, or else it turns)',
    placeholder: 'kind',
    ...choiceOf<Airframe>({ multirotor: 'Multirotor', 'fixed-wing': 'Aeroplane', vtol: 'VTOL' }),
  },
  vehicle: {
    flag: '--vehicle',
    query: 'vehicle',
    label: 'Vehicle',
    help: 'autopilot whose fence storage must hold the result (default: a fence that fits PX4 and ArduPilot)',
    placeholder: 'name',
    ...choiceOf(Object.fromEntries(Object.entries(VEHICLES).map(([name, { title }]) => [name, title]))),
  },
  maxVertices: {
    flag: '--max-vertices',
    query: 'maxVertices',
    label: 'Most vertices',
    help: 'most vertices in the whole file; a circle counts as one',
    kind: 'integer',
    placeholder: 'count',
    min: 1,
    max: 100_000,
  },
  marginM: {
    flag: '--margin',
    query: 'marginM',
    label: 'Margin (m)',
    help: "navigation error to allow for, in metres (default, and at least: the scenario's)",
    kind: 'number',
    placeholder: 'metres',
    min: 0,
    max: 10_000,
  },
  merge: {
    flag: '--merge',
    query: 'merge',
    label: 'Add to your file',
    help: 'your own .plan, fence or DJI file, to which the fence is added',
    kind: 'file',
    placeholder: 'file',
  },
  oneZonePerPrism: {
    flag: '--one-zone-per-prism',
    query: 'oneZonePerPrism',
    label: 'One zone per prism',
    help: 'write each prism as a zone of its own, for readers that cannot take layers',
    kind: 'switch',
  },
  profile: {
    flag: '--profile',
    query: 'profile',
    label: 'Profile',
    help: "the dialect of ED-269: standard (the default), or interuss for InterUSS's tools",
    placeholder: 'name',
    ...choiceOf({ standard: 'Standard', interuss: 'InterUSS' }),
  },
  stepM: {
    flag: '--step',
    query: 'stepM',
    label: 'Step (m)',
    help: 'the heights of a ceiling map are multiples of this, in metres (default: 30)',
    kind: 'number',
    placeholder: 'metres',
    min: 1,
    max: 10_000,
  },
};

/** How a message names an option: by its label, which a form shows and the command turns into a flag. */
export const nameOption = (key: OptionKey): string => `“${OPTIONS[key].label.replace(/ \(.*\)$/, '')}”`;

/** A message as the command prints it. */
export const withFlags = (message: string): string =>
  (Object.keys(OPTIONS) as OptionKey[]).reduce(
    (text, key) => text.replaceAll(nameOption(key), OPTIONS[key].flag),
    message,
  );

/** Throws an error again as the command prints it. */
export function rethrowWithFlags(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(
    error.problems.map((problem) => ({ ...problem, reason: withFlags(problem.reason) })),
    error.file,
  );
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SWITCH_WORDS = new Map([
  ['', true],
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/**
 * Checks the options given for a format, as text or as values, and refuses any that it does not take.
 * `naming` says what the keys of `given` are, and so what the messages call them.
 */
export function parseOptions(
  given: object,
  format: { name: string; options: readonly OptionKey[] },
  naming: 'key' | 'flag' | 'query',
): FormatOptions {
  const nameOf = (key: OptionKey): string => (naming === 'key' ? key : OPTIONS[key][naming]);
  const options: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const [place, raw] of Object.entries(given)) {
    if (raw === undefined) continue;
    const key = format.options.find((candidate) => nameOf(candidate) === place);
    if (key === undefined) {
      const taken = format.options.map(nameOf).join(', ') || 'none';
      problems.push({ place, reason: `not an option of the ${format.name} format, which takes ${taken}` });
      continue;
    }
    const { value, expected } = readValue(OPTIONS[key], raw);
    if (value === undefined) problems.push({ place, reason: `expected ${expected}, got ${describe(raw)}` });
    options[key] = value;
  }
  if (problems.length > 0) throw new InputError(problems);
  return options;
}

function readValue(entry: OptionEntry, raw: unknown): { value: unknown; expected: string } {
  const word = typeof raw === 'string' ? raw.trim().toLowerCase() : undefined;
  switch (entry.kind) {
    case 'number':
    case 'integer': {
      const value = word !== undefined && word.length < 40 && DECIMAL.test(word) ? Number(word) : raw;
      const whole = entry.kind === 'integer';
      const inRange = typeof value === 'number' && value >= entry.min && value <= entry.max;
      return {
        value: inRange && (!whole || Number.isInteger(value)) ? value : undefined,
        expected: `a ${whole ? 'whole ' : ''}number from ${entry.min} to ${entry.max}`,
      };
    }
    case 'choice':
      return {
        value: entry.choices.find((choice) => choice === word),
        expected: `one of ${entry.choices.join(', ')}`,
      };
    case 'switch':
      return {
        value: typeof raw === 'boolean' ? raw : SWITCH_WORDS.get(word ?? 'neither'),
        expected: 'true or false',
      };
    case 'file': {
      const file = raw as Partial<UserFile> | null;
      return {
        value: typeof file?.name === 'string' && file.bytes instanceof Uint8Array ? raw : undefined,
        expected: "a file's name and bytes",
      };
    }
  }
}

function describe(raw: unknown): string {
  if (typeof raw === 'string') return JSON.stringify(raw.slice(0, 40));
  if (Array.isArray(raw)) return 'several values';
  return typeof raw === 'object' && raw !== null ? 'an object' : String(raw);
}
