// `beamfence build` as a whole process, on 1″ terrain and on a day of passes.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { referenceScenario, samplePath } from '../support/samples.js';
import { writeHgt } from '../support/terrain.js';
import { median, show } from './measure.js';
import { measureCommand } from './whole-process.js';

function measure(label, path, mostSeconds, memoryTarget = {}) {
  const runs = Array.from({ length: 3 }, () => measureCommand(['build', path]));
  show(label, median(runs.map(({ seconds }) => seconds)), 's', { atMost: mostSeconds });
  show(`${label}, peak memory`, Math.max(...runs.map(({ peakMb }) => peakMb)), 'MB', memoryTarget);
}

const hills = (lon, lat) =>
  600 + 250 * Math.sin(40 * lon) * Math.cos(55 * lat) + 40 * Math.sin(310 * lon + 200 * lat);
const folder = mkdtempSync(join(tmpdir(), 'beamfence-bench-'));
try {
  const [terrainPath] = writeHgt(folder, hills, [[8, 46]], 3601);
  for (const id of ['wallops', 'fairbanks', 'hrpt-tracking']) {
    const scenario = referenceScenario(id);
    scenario.station = { lonDeg: 8.5, latDeg: 46.5, antennaHeightM: scenario.station.antennaHeightM };
    scenario.airspace = { ...scenario.airspace, rangeM: 30_000, terrainPath };
    if (id !== 'hrpt-tracking')
      scenario.antenna.pointing = {
        type: 'fixed',
        azimuthDeg: 170,
        elevationDeg: id === 'wallops' ? 46 : 15,
      };
    writeFileSync(join(folder, 'scenario.json'), JSON.stringify(scenario));
    measure(`the ${id} dish, 30 m terrain over 30 km`, join(folder, 'scenario.json'), 5, { atMost: 500 });
  }
} finally {
  rmSync(folder, { recursive: true });
}
measure('a day of passes of two satellites', samplePath('fairbanks-passes'), 10);
