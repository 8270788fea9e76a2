// How closely 63 vertices follow each reference scenario's shadow, and how long a shared budget takes to spend.
import { areaM2 } from '../formats/planners/judges.js';
import { build, dish, exported } from '../formats/planners/stations.js';
import { trueShadow } from '../formats/planners/true-shadow.js';
import { referenceIds, referenceScenario } from '../support/samples.js';
import { show, timeMs } from './measure.js';

for (const id of referenceIds) {
  const scenario = referenceScenario(id);
  const { areas } = await exported('qgc-plan', await build(scenario), { maxVertices: 63 });
  const ratio = areaM2(areas) / trueShadow(scenario, Infinity, 1440).areaM2;
  show(`${id}: 63 vertices / true shadow`, ratio, '×', { atMost: 1.05 });
}

const stations = await Promise.all(
  Array.from({ length: 10 }, (_, at) =>
    build(dish({ id: `dish-${at}`, lonDeg: at / 5, azimuthDeg: 36 * at })),
  ),
);
show('one zone into a PX4 plan', await timeMs(() => exported('qgc-plan', stations[0])), 'ms');
show('ten zones sharing a PX4 plan', await timeMs(() => exported('qgc-plan', stations)), 'ms');
