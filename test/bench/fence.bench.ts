// The published fence: its size beside the least possible and the best dome or cylinder, and what `auto` costs.
import { countVertices } from '../../dist/fence/geofence.js';
import { buildGeofence } from '../../dist/index.js';
import { buildScenarioFile } from '../../dist/node/load.js';
import { findBaselines } from '../../dist/zone/baselines.js';
import { solveZone } from '../../dist/zone/solver.js';
import { referenceIds, referenceScenario, sampleIds, samplePath } from '../support/samples.js';
import { median, show } from './measure.js';

const LEAST = { layers: 'auto', method: 'direct' };
/** The least direct fence of 8 layers over the zone, by an independent search with unlimited vertices. */
const LEAST_DIRECT = { paper: 1.059, 'svalbard-low-beam': 1.001, 'hrpt-tracking': 1.003 };

const overZone = async (id, options) => {
  const { fenceVolumeM3, volumeM3 } = await buildGeofence(referenceScenario(id), options);
  return fenceVolumeM3 / volumeM3;
};
for (const [id, least] of Object.entries(LEAST_DIRECT)) {
  const ratio = (await overZone(id, { layers: 8, method: 'direct' })) / least;
  show(`${id}: 8 direct layers over the least`, ratio, '×', { atMost: 1.05 });
}
show('wallops: auto over its zone', await overZone('wallops', { layers: 'auto' }), '×', { atMost: 1.15 });

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function cpuMs(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
for (const id of referenceIds) {
  const build = (options) => cpuMs(() => buildGeofence(referenceScenario(id), options));
  const [coverMs, leastMs] = [[], []];
  await build(LEAST);
  for (let run = 0; run < 5; run++) {
    coverMs.push(await build({}));
    leastMs.push(await build(LEAST));
  }
  show(`${id}: auto and direct`, median(leastMs), 'ms');
  show(`${id}: over the default cover`, median(leastMs) / median(coverMs), '×', { atMost: 5 });
}

const km3 = (volumeM3) => Number((volumeM3 / 1e9).toPrecision(3));
console.log(
  '\n| Sample | Set by | Layers | Vertices | Fence, km³ | Best dome or cylinder, km³ | Fence ÷ that |',
);
console.log('|---|---|---|---|---|---|---|');
for (const id of sampleIds) {
  // A baseline has no margin, and stands all day. So it is set beside the fence without one, at its largest.
  const { geofence, zones, model } = await buildScenarioFile(samplePath(id), { marginM: 0 });
  const { solution } = geofence.slices ? solveZone(model) : zones[0];
  const { dome, cylinder } = findBaselines(solution);
  const [shape, best] = dome.volumeM3 < cylinder.volumeM3 ? ['dome', dome] : ['cylinder', cylinder];
  const slice = geofence.slices?.find(({ fenceVolumeM3 }) => fenceVolumeM3 === geofence.fenceVolumeM3);
  const prisms = geofence.prisms.filter(({ validFrom }) => !slice || validFrom === slice.validFrom);
  const cells = [
    id,
    geofence.decidedBy,
    new Set(prisms.map(({ layer }) => layer)).size,
    countVertices(prisms.map(({ rings }) => rings)),
    km3(geofence.fenceVolumeM3),
    `${km3(best.volumeM3)} (${shape})`,
    Number((geofence.fenceVolumeM3 / best.volumeM3).toPrecision(3)),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
