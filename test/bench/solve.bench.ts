// Solve plus cover in a warm process, and `beamfence build` as a whole one.
import { fileURLToPath } from 'node:url';
import { buildGeofence } from '../../dist/index.js';
import { referenceIds, referenceResults, referenceScenario } from '../support/samples.js';
import { median, show, timeMs } from './measure.js';
import { measureCommand } from './whole-process.js';

const mediansMs = [];
for (const id of referenceIds) await buildGeofence(referenceScenario(id));
for (const id of referenceIds) {
  const timesMs = [];
  for (let run = 0; run < 7; run++) timesMs.push(await timeMs(() => buildGeofence(referenceScenario(id))));
  mediansMs.push(median(timesMs));
  const { volumeM3, fenceVolumeM3 } = await buildGeofence(referenceScenario(id));
  const expected = referenceResults[id];
  show(`${id}: solve and cover`, median(timesMs), 'ms');
  show(`${id}: error in the zone's volume`, 100 * Math.abs(volumeM3 / expected.volumeM3 - 1), '%', {
    atMost: 0.5,
  });
  show(`${id}: fence over the best 8 layers`, fenceVolumeM3 / expected.bestStackVolumeM3[8], '×', {
    atMost: 1.1,
  });
}
show('solve and cover, median of the scenarios', median(mediansMs), 'ms', { atMost: 150 });

for (const id of referenceIds) {
  const path = fileURLToPath(new URL(`../fixtures/scenarios/${id}.json`, import.meta.url));
  const runs = Array.from({ length: 5 }, () => measureCommand(['build', path]));
  show(`beamfence build ${id}`, median(runs.map(({ seconds }) => seconds)), 's', { atMost: 1 });
  show(`beamfence build ${id}, peak memory`, Math.max(...runs.map(({ peakMb }) => peakMb)), 'MB', {
    atMost: 200,
  });
}
