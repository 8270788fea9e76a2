// How closely 63 vertices follow each reference scenario's shadow, and how long a shared budget takes to spend.
import { areaM2 } from '../formats/planners/judges.js';
import { shadowAreaM2 } from '../formats/planners/prisms.js';
import { build, dish, exported } from '../formats/planners/stations.js';
import { referenceIds, referenceScenario } from '../support/samples.js';
import { show, timeMs } from './measure.js';

for (const id of referenceIds) {
  const built = await build(referenceScenario(id));
  const { areas } = await exported('qgc-plan', built, { maxVertices: 63 });
  const ratio = areaM2(areas) / shadowAreaM2(built.geofence.prisms);
  show(`${id}: 63 vertices / the prisms' shadow`, ratio, '×', { atMost: 1.05 });
}

const stations = await Promise.all(
  Array.from({ length: 10 }, (_, at) =>
    build(dish({ id: `dish-${at}`, lonDeg: at / 5, azimuthDeg: 36 * at })),
  ),
);
show('one zone into a PX4 plan', await timeMs(() => exported('qgc-plan', stations[0])), 'ms');
show('ten zones sharing a PX4 plan', await timeMs(() => exported('qgc-plan', stations)), 'ms');
