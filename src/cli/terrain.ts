import { dirname, join, relative, resolve } from 'node:path';
import bars from 'cli-progress';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError, inFile } from '../base/errors.js';
import { formatCount, formatLength } from '../base/quantities.js';
import { MAX_RANGE_M } from '../input/scenario/airspace.js';
import { parseScenario } from '../input/scenario/schema.js';
import { decodeText } from '../input/text/decode.js';
import { parseDocument, withLines } from '../input/text/document.js';
import { readInputFile } from '../node/input-file.js';
import { type Download, type DownloadOptions, downloadTiles, isAtSeaLevel } from '../node/tiles/download.js';
import { neededTiles } from '../node/tiles/needed.js';
import { ATTRIBUTION, ATTRIBUTION_FILE, PUBLIC_TILES_URL, tileUrl } from '../node/tiles/source.js';
import { ALLOW_HOSTS, Settings } from '../publish/settings.js';

interface Flags {
  out: string;
  url?: string;
  range?: number;
  keepDepths?: boolean;
  dryRun?: boolean;
}

const SETTINGS = {
  url: {
    flag: '--url <url>',
    env: 'BEAMFENCE_TERRAIN_URL',
    help: 'a mirror that has URL/N49/N49E011.hgt.gz',
  },
  ...ALLOW_HOSTS,
};
const LOG_INTERVAL_MS = 10_000;

function parseRange(text: string): number {
  if (Number(text) >= 1 && Number(text) <= MAX_RANGE_M) return Number(text);
  throw new InvalidArgumentError(`Expected metres, from 1 to ${MAX_RANGE_M}.`);
}

async function withProgress(names: string[], folder: string, options: DownloadOptions): Promise<Download> {
  const bar = new bars.SingleBar({
    format: '[{bar}] {percentage} % of {total} tiles, {name}',
    // A log file gets a line every few seconds in place of the bar.
    noTTYOutput: true,
    notTTYSchedule: LOG_INTERVAL_MS,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(names.length, 0, { name: names[0] });
  const onProgress = (done: number, name: string): void => bar.update(done, { name });
  return downloadTiles(names, folder, { ...options, onProgress }).finally(() => bar.stop());
}

async function run(path: string, flags: Flags): Promise<void> {
  const settings = new Settings(SETTINGS, {
    url: flags.url ?? (process.env[SETTINGS.url.env] || PUBLIC_TILES_URL),
    allowHosts: process.env[ALLOW_HOSTS.allowHosts.env],
  });
  const baseUrl = settings.baseUrl('url');
  const text = await inFile(path, async () => decodeText(await readInputFile(path)));
  const input = await parseDocument(text, path);
  const { station, airspace, tiles } = await withLines(text, path, async () => {
    const { station, airspace } = parseScenario(input);
    return { station, airspace, tiles: await neededTiles(station, flags.range ?? airspace.rangeM) };
  });
  const { names } = tiles;
  console.error(
    `The ground within ${formatLength(tiles.rangeM)} is in ${formatCount(names.length, 'tile')} of up to 26 MB, from ${new URL(baseUrl).host}.`,
  );
  if (flags.dryRun) return console.log(names.map((name) => tileUrl(baseUrl, name)).join('\n'));

  const { out, keepDepths } = flags;
  const { fetched, kept, missing } = await withProgress(names, out, {
    baseUrl,
    allow: settings.allow,
    keepsDepths: keepDepths,
  });
  console.error(
    `Downloaded ${formatCount(fetched.length, 'tile')} to ${out}, which already had ${kept.length}.`,
  );
  if (missing.length < names.length) console.error(`${ATTRIBUTION} See ${join(out, ATTRIBUTION_FILE)}.`);
  if (missing.length > 0)
    throw new Error(
      `the terrain is not whole:\n${missing.map(({ name, reason }) => `  ${name}: ${reason}`).join('\n')}`,
    );
  if (!keepDepths && station.groundM === undefined && (await isAtSeaLevel(out, tiles))) {
    const reason =
      'is missing, and the tiles put the station at or below sea level, where they were raised to 0. Give it; or, for land well below sea level, download to another folder with --keep-depths';
    throw new InputError({ place: 'station.groundM', reason }, path);
  }
  if (airspace.terrainPath === undefined || resolve(dirname(path), airspace.terrainPath) !== resolve(out))
    console.error(
      `To use them, set airspace.terrainPath in ${path} to: ${relative(dirname(path), out) || '.'}`,
    );
}

export function define(command: Command): void {
  command
    .argument('<scenario>', 'the scenario whose station and range to cover')
    .requiredOption(
      '-o, --out <folder>',
      'where to keep the tiles; those already there are not fetched again',
    )
    .option(
      SETTINGS.url.flag,
      `${SETTINGS.url.help} (default: $${SETTINGS.url.env}, or else ${PUBLIC_TILES_URL})`,
    )
    .option('--range <metres>', 'cover this distance in place of airspace.rangeM', parseRange)
    .option('--keep-depths', 'leave heights below sea level as they are, for land such as the Jordan valley')
    .option('--dry-run', 'print the addresses of the tiles, and fetch nothing')
    .action(run);
}
