import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { describeColumn } from '../fence/index/describe-column.js';
import { FenceIndex } from '../fence/index/fence-index.js';
import { quote } from '../input/text/typing.js';
import { loadGeofences } from '../node/load.js';
import { readLatLon, readTimeMs, WHOLE_PASS_MS } from './arguments.js';

interface AtFlags {
  zones: string[];
  time?: number;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .usage('<lat,lon> --zones <file...> [options]')
    .argument('<lat,lon>', 'a point on the ground, such as 37.9405,-75.4621')
    .requiredOption('--zones <file...>', 'scenarios, or GeoJSON from build')
    .option(
      '--time <time>',
      'such as 2026-02-25T08:00:00Z, or "now" (default: every pass counts as under way)',
      (text) => readTimeMs(text, '--time'),
    )
    .option('--json', 'print the result as JSON')
    // A southern latitude starts with a minus sign, and so looks like an option.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(run);
}

async function run(point: string, { zones, time, json }: AtFlags, { args }: Command): Promise<void> {
  const stranger = args.find((text) => /^-[-a-z]/i.test(text)) ?? args[1];
  if (stranger !== undefined) {
    throw new InputError({
      reason: `expected one point, such as 37.94,-75.46, with --zones, --time or --json, and found ${quote(stranger)}`,
    });
  }
  const [lonDeg, latDeg] = readLatLon(point, 'lat,lon');
  const period = time === undefined ? {} : { from: new Date(time - WHOLE_PASS_MS).toISOString() };
  const { geofences } = await loadGeofences(zones, period);
  const column = new FenceIndex(geofences).column({ lonDeg, latDeg, timeMs: time });
  process.stdout.write(json ? `${JSON.stringify(column, null, 2)}\n` : describeColumn(column));
}
