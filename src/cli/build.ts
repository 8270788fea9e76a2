import { stat } from 'node:fs/promises';
import { basename, extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import type { Geofence } from '../fence/geofence.js';
import { marginPassesCeiling } from '../formats/flat/ceiling.js';
import {
  type FormatOptions,
  OPTIONS,
  type OptionKey,
  parseOptions,
  rethrowWithFlags,
  withFlags,
} from '../formats/options.js';
import { FORMATS, type FormatEntry, findFormat, writeFormat } from '../formats/table.js';
import { oneLine } from '../formats/text.js';
import { readInputFile } from '../node/input-file.js';
import { loadGeofences } from '../node/load.js';
import { writeOutput } from '../node/output.js';
import { BUILD_FLAGS, defineBuildFlags, flagValue, readBuildFlags } from './build-flags.js';
import { buildRegister, defineRegisterFlags } from './build-register.js';
import type { RegisterFlags } from './register/flags.js';
import { summarise } from './summary.js';

type Format = FormatEntry & { name: string };
type Flags = Partial<Omit<RegisterFlags, 'build'>>;

const REGISTER_FILE = /\.(csv|tsv|xlsx)$/i;
const REGISTER_FLAGS = ['--column', '--crs', '--sheet', '--dry-run', '--jobs'];

export function define(command: Command): void {
  command
    .argument(
      '<file...>',
      'scenarios in YAML or JSON, GeoJSON from an earlier build, or registers with --template',
    )
    .option('-f, --format <name>', 'one of the formats below (default: by the name after --out, or geojson)')
    .option('-o, --out <path>', 'file to write, or a folder to write it in (default: standard output)');
  defineBuildFlags(command);
  command.optionsGroup('Options of some formats:');
  for (const option of Object.values(OPTIONS).filter(({ flag }) => !BUILD_FLAGS.includes(flag))) {
    command.option(
      option.kind === 'switch' ? option.flag : `${option.flag} <${option.placeholder}>`,
      option.kind === 'choice' ? `${option.help}; one of ${option.choices.join(', ')}` : option.help,
    );
  }
  defineRegisterFlags(command);
  const formats = Object.entries(FORMATS).map(
    ([name, { description }]) => `  ${name.padEnd(17)} ${description}`,
  );
  command.addHelpText('after', ['', 'Formats:', ...formats].join('\n')).action(run);
}

/** The format whose extension a path has; the longest counts, as in `.flat.kml`. */
function formatOfPath(path = ''): string | undefined {
  const matches = Object.entries(FORMATS).filter(([, { extension }]) =>
    path.toLowerCase().endsWith(extension),
  );
  return matches.sort(([, a], [, b]) => b.extension.length - a.extension.length)[0]?.[0];
}

async function readFormatFlags(command: Command, format: Format): Promise<FormatOptions> {
  const given: Record<string, unknown> = {};
  for (const [key, { flag, kind }] of Object.entries(OPTIONS)) {
    // A format that has no budget of its own leaves these to the cover.
    if (BUILD_FLAGS.includes(flag) && !format.options.includes(key as OptionKey)) continue;
    const value = flagValue(command, flag);
    given[flag] =
      kind === 'file' && typeof value === 'string'
        ? { name: value, bytes: await readInputFile(value) }
        : value;
  }
  return parseOptions(given, format, 'flag');
}

function refuseMisuse(paths: string[], { out, template }: Flags, command: Command): void {
  const overwritten = [...paths, template].find((path) => path && out && resolve(path) === resolve(out));
  if (overwritten)
    throw new InputError({ place: '--out', reason: `would overwrite ${overwritten}, which is an input` });
  if (template !== undefined) return;
  const register = paths.find((path) => REGISTER_FILE.test(path));
  if (register)
    throw new InputError(
      { reason: 'looks like a register of stations, which needs --template SCENARIO' },
      register,
    );
  const place = REGISTER_FLAGS.find((flag) => flagValue(command, flag) !== undefined);
  if (place) throw new InputError({ place, reason: 'is for registers, and has no use without --template' });
}

/**
 * A flat fence's margin can carry a flight above the airspace that its published fence was solved for. The
 * scenario is then solved again with that margin, and the flat fence holds the prisms of both.
 */
async function withMarginAboveCeiling(
  geofences: Geofence[],
  options: FormatOptions,
  solveAgain: () => Promise<{ geofences: Geofence[] }>,
): Promise<Geofence[]> {
  const passes = geofences.map((geofence) => marginPassesCeiling(geofence, options));
  if (!passes.includes(true)) return geofences;
  return (await solveAgain()).geofences.map((wider, at) =>
    passes[at] ? { ...wider, prisms: [...geofences[at].prisms, ...wider.prisms] } : geofences[at],
  );
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const named = flags.format ?? formatOfPath(flags.out);
  const format = findFormat(named ?? 'geojson');
  const formatOptions = await readFormatFlags(command, format);
  const build = readBuildFlags(command, format.options);
  refuseMisuse(paths, flags, command);
  const isFolder = flags.out !== undefined && (await stat(flags.out).catch(() => undefined))?.isDirectory();
  const extension = extname(flags.out ?? '').toLowerCase();
  if (named === undefined && !isFolder && extension !== '' && extension !== '.json')
    console.error(
      `warning: No format ends in ${oneLine(extension)}, so the file is GeoJSON. --format chooses another.`,
    );
  const { template } = flags;
  if (template !== undefined)
    return buildRegister(paths, { ...flags, template, format: format.name, build }, formatOptions);

  const { geofences, zonesOf } = await loadGeofences(paths, build);
  const coverFlag = Object.keys(build)[0];
  for (const geofence of coverFlag ? geofences : []) {
    if (await zonesOf(geofence)) continue;
    throw new InputError({
      reason: `${geofence.id} is already built, so its budget and period cannot change; give its scenario`,
    });
  }
  const fenced = await withMarginAboveCeiling(geofences, formatOptions, () =>
    loadGeofences(paths, { ...build, marginM: formatOptions.marginM }),
  );
  const { content, warnings, fileName } = await writeFormat(
    format.name,
    fenced,
    formatOptions,
    zonesOf,
  ).catch(rethrowWithFlags);
  const ownName = fileName ?? `${geofences.length === 1 ? geofences[0].id : 'zones'}${format.extension}`;
  const out = isFolder ? join(flags.out ?? '', ownName) : flags.out;
  await writeOutput(out, content);

  for (const geofence of geofences) console.error(summarise(geofence));
  for (const warning of warnings) console.error(`warning: ${oneLine(withFlags(warning))}`);
  if (fileName && basename(out ?? '') !== fileName)
    console.error(`warning: The file must be named ${fileName}.`);
  if (out) console.error(`Wrote ${out}`);
}
