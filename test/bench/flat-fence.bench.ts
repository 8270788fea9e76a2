// How closely 63 vertices follow each reference scenario's shadow, and how long a shared budget takes to spend.
import { areaM2 } from '../formats/planners/judges.js';
import { prismsBelow, shadowAreaM2 } from '../formats/planners/prisms.js';
import { build, dish, exported } from '../formats/planners/stations.js';
import { buildSample, referenceIds, referenceScenario } from '../support/samples.js';
import { show, timeMs } from './measure.js';

for (const id of referenceIds) {
  const built = await build(referenceScenario(id));
  const { areas } = await exported('qgc-plan', built, { maxVertices: 63 });
  const ratio = areaM2(areas) / shadowAreaM2(built.geofence.prisms);
  show(`${id}: 63 vertices / the prisms' shadow`, ratio, '×', { atMost: 1.05 });
}

// The hardest shape among the samples: near the ground, a day of passes is a star.
const passes = await buildSample('fairbanks-passes');
for (const flightCeilingM of [30, 60, 120]) {
  const { areas } = await exported('qgc-plan', passes, { flightCeilingM, maxVertices: 63 });
  const ratio = areaM2(areas) / shadowAreaM2(prismsBelow(passes.geofence, flightCeilingM));
  show(
    `a day of passes, below ${flightCeilingM} m`,
    ratio,
    '×',
    flightCeilingM >= 120 ? { atMost: 1.05 } : {},
  );
}

const stations = await Promise.all(
  Array.from({ length: 10 }, (_, at) =>
    build(dish({ id: `dish-${at}`, lonDeg: at / 5, azimuthDeg: 36 * at })),
  ),
);
show('one zone into a PX4 plan', await timeMs(() => exported('qgc-plan', stations[0])), 'ms');
show('ten zones sharing a PX4 plan', await timeMs(() => exported('qgc-plan', stations)), 'ms');
