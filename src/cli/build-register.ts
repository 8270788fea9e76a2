import { type Command, InvalidArgumentError } from 'commander';
import type { FormatOptions } from '../formats/options.js';
import type { RegisterFlags } from './register/flags.js';

const MAX_JOBS = 256;

export function defineRegisterFlags(command: Command): void {
  command
    .optionsGroup('Registers (CSV, TSV, xlsx, a JSON list or GeoJSON points, one station a row):')
    .option('--template <scenario>', 'read the inputs as registers, whose columns override this scenario')
    .option(
      '--column <field=heading>',
      'take a field from this column, such as ground:ft=Elevation; repeatable',
      addColumn,
    )
    .option('--crs <code>', 'coordinate system of the positions, such as EPSG:25832')
    .option('--sheet <name>', 'sheet of a workbook (default: the first with positions)')
    .option('--dry-run', 'show the mapping and the bad rows, and build nothing')
    .option('--summary <file>', "write a CSV of each row's id, size and faults")
    .option('--jobs <n>', 'stations to solve at once (default: one a core)', parseJobs)
    .option('--cache <folder>', "where finished stations are kept (default: the user's cache folder)")
    .option('--no-cache', 'neither reuse nor keep finished stations');
}

/** The work is loaded only now, so that a plain `build` starts quickly. */
export async function buildRegister(
  paths: string[],
  flags: RegisterFlags,
  formatOptions: FormatOptions,
): Promise<void> {
  const { runRegister } = await import('./register/run.js');
  process.exitCode = await runRegister(paths, flags, formatOptions);
}

function addColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Expected FIELD=HEADING, or FIELD= to use no column.');
  return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1).trim() };
}

function parseJobs(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_JOBS) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MAX_JOBS}.`);
}
