import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { describeColumn } from '../fence/index/describe-column.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { quote } from '../input/text/typing.js';
import { Sites } from '../mission/sites.js';
import { loadGeofences } from '../node/load.js';
import { defineZonesFlag, readLatLon, readTimeMs, WHOLE_PASS_MS } from './arguments.js';

interface AtFlags {
  zones: string[];
  time?: number;
  json?: boolean;
}

export function define(command: Command): void {
  defineZonesFlag(command)
    .usage('<lat,lon> --zones <file...> [options]')
    .argument('<lat,lon>', 'a point on the ground, such as 37.9405,-75.4621')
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
  const sites = new Sites(geofences);
  const column = sites.index.column({ lonDeg, latDeg, timeMs: time });
  process.stdout.write(json ? `${JSON.stringify(column, null, 2)}\n` : describeColumn(column));
  warnIfOutOfRange([lonDeg, latDeg], sites);
}

/** Far from every station the air is clear, which is also the answer to the wrong file or a swapped point. */
function warnIfOutOfRange([lonDeg, latDeg]: LonLat, sites: Sites): void {
  if (sites.isEmpty || sites.inRange([[lonDeg, latDeg]]).length > 0) return;
  const [ifSwapped] = Math.abs(lonDeg) <= 90 ? sites.inRange([[latDeg, lonDeg]]) : [];
  const hint = ifSwapped
    ? `With latitude and longitude swapped, it is in range of ${ifSwapped.geofence.id}: give the latitude first.`
    : 'The answer says nothing of other stations.';
  console.error(`warning: The point is out of range of every station in --zones. ${hint}`);
}
