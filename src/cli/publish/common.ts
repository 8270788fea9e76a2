import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../base/errors.js';
import { MS_PER_HOUR } from '../../base/units.js';
import type { Geofence } from '../../fence/geofence.js';
import { loadGeofences } from '../../node/load.js';
import { Settings, type SettingTable } from '../../publish/settings.js';

export interface Flags {
  withdraw?: string[];
  dryRun?: boolean;
  retrySeconds: number;
  [settingFlag: string]: unknown;
}

export interface Request<Key extends string> {
  paths: string[];
  flags: Flags;
  settings: Settings<Key>;
}

function seconds(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number of seconds.');
}

/** The arguments that every target takes, and flags and help for its settings. */
export function defineTarget<Key extends string>(
  command: Command,
  table: SettingTable<Key>,
  run: (request: Request<Key>) => Promise<void>,
): void {
  const rows = Object.entries<SettingTable<Key>[Key]>(table).map(([key, { env, flag, help }]) => ({
    key,
    env,
    help,
    option: flag === undefined ? undefined : new Option(flag, `${help} (or $${env})`),
  }));
  command.argument('[file...]', 'scenarios, or GeoJSON from build');
  for (const { option } of rows) if (option) command.addOption(option);
  const variables = rows.flatMap(({ option, env, help }) => (option ? [] : `  ${env}\n      ${help}`));
  command
    .option('--withdraw <id>', "remove this station's zone; repeatable", (id, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .option('--retry-seconds <seconds>', 'how long to keep trying after a failure', seconds, 60)
    .option('--dry-run', 'print the requests as JSON lines, and send nothing')
    .addHelpText('after', `\nEnvironment:\n${variables.join('\n')}`)
    .action((paths: string[], flags: Flags) => {
      if (paths.length === 0 && !flags.withdraw) {
        throw new InputError({ reason: 'name a scenario or a built GeoJSON file, or give --withdraw' });
      }
      const values = rows.map(({ key, env, option }) => [
        key,
        (option && flags[option.attributeName()]) ?? process.env[env],
      ]);
      return run({ paths, flags, settings: new Settings(table, Object.fromEntries(values)) });
    });
}

/** Passes are computed in whole hours, from before now to beyond `aheadMs`, so a pass under way stays as it was sent. */
export async function loadZones(
  { paths, flags }: Omit<Request<string>, 'settings'>,
  aheadMs: number,
): Promise<Geofence[]> {
  const hourMs = Math.floor(Date.now() / MS_PER_HOUR) * MS_PER_HOUR;
  const [from, to] = [-MS_PER_HOUR, aheadMs + MS_PER_HOUR].map((afterMs) =>
    new Date(hourMs + afterMs).toISOString(),
  );
  const { geofences } = await loadGeofences(paths, { from, to });
  const both = geofences.find(({ id }) => flags.withdraw?.includes(id));
  if (both)
    throw new InputError({ place: '--withdraw', reason: `"${both.id}" is also among the zones to publish` });
  for (const { id, warnings } of geofences) warnOf(id, warnings);
  return geofences;
}

export function warnOf(id: string, warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${id}: ${warning}`);
}
