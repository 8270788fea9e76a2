// Builds real registers with the real command, from an empty cache to a file.
// BEAMFENCE_BENCH_ROWS=200 runs only that many rows of the C-band list.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { show } from './measure.js';

const root = join(import.meta.dirname, '../..');
const sources = join(root, '../shared/data/radio/stations');
const C_BAND_LIST = 'fcc_cband_incumbents_2020.csv';
const TEMPLATE = parse(readFileSync(join(root, 'samples/registers/c-band.yaml'), 'utf8'));
// Worker threads belong to the process, so this is the peak of them all together.
const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'beamfence-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Throws unless every row is built. */
function build(cwd, list, template = TEMPLATE) {
  writeFileSync(join(cwd, 'list'), list);
  writeFileSync(join(cwd, 'template.json'), JSON.stringify(template));
  const args = 'build list --template template.json --jobs 2 --cache cache --out zones.geojson'.split(' ');
  const startMs = performance.now();
  const run = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, join(root, 'dist/bin/main.js'), ...args],
    { cwd, encoding: 'utf8' },
  );
  const seconds = (performance.now() - startMs) / 1000;
  if (run.status !== 0) throw new Error(`Not every row was built:\n${run.stderr}`);
  const [, rows, reused] = /Built (\d+) stations? \((\d+) reused/
    .exec(run.stderr.replaceAll(',', ''))
    .map(Number);
  return { seconds, rows, reused, peakMb: (1024 * Number(run.stdout)) / 1e6 };
}

/** Returns the time a row, in milliseconds. */
const measureCBand = (lines, targets: { seconds?: object; msPerRow?: object }) =>
  inScratch((folder) => {
    const { seconds, rows, reused, peakMb } = build(folder, lines.join('\n'));
    if (rows !== lines.length - 1) throw new Error(`Built ${rows} of ${lines.length - 1} rows`);
    const label = `${rows.toLocaleString('en')} C-band rows`;
    show(`${label}, two threads`, seconds, 's', targets.seconds);
    show(`${label}: time a row`, (1000 * seconds) / rows, 'ms', targets.msPerRow);
    show(`${label}: share that repeats a position`, (100 * reused) / rows, '%');
    show(`${label}: peak memory`, peakMb, 'MB', { atMost: 1000 });
    show(`${label}: GeoJSON written`, statSync(join(folder, 'zones.geojson')).size / 1e6, 'MB');
    show(`${label} again, from the cache`, build(folder, lines.join('\n')).seconds, 's');
    return Number(((1000 * seconds) / rows).toPrecision(4));
  });

/** No one satellite is seen from all of their stations, so these dishes track. */
function measureOthers() {
  const antenna = { ...TEMPLATE.antenna, pointing: { type: 'tracking', minElevationDeg: 5 } };
  for (const name of readdirSync(sources).filter((other) => other !== C_BAND_LIST)) {
    const { seconds, rows } = inScratch((folder) =>
      build(folder, readFileSync(join(sources, name)), { ...TEMPLATE, antenna }),
    );
    show(`all ${rows} rows of ${name}`, seconds, 's');
  }
}

if (existsSync(sources)) {
  const lines = readFileSync(join(sources, C_BAND_LIST), 'utf8').trimEnd().split('\n');
  const onlyRows = Number(process.env.BEAMFENCE_BENCH_ROWS);
  if (onlyRows) measureCBand(lines.slice(0, onlyRows + 1), {});
  else {
    measureOthers();
    const msPerRow = measureCBand(lines.slice(0, 1001), { seconds: { atMost: 90 } });
    measureCBand(lines, { msPerRow: { atMost: msPerRow } });
  }
} else console.log('  skipped: needs the registers in ../shared/data/radio/stations');
