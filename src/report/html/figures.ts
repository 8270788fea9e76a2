import type { Built } from '../../build/build.js';
import type { Report } from '../report.js';
import { chooseScene } from '../scene.js';
import { present, type SectionId } from '../sections/section.js';
import { patternChart } from './charts/antenna.js';
import { budgetChart } from './charts/budget.js';
import { exceedanceChart } from './charts/exceedance.js';
import { guardBandCharts } from './charts/guard-band.js';
import { passesChart } from './charts/passes.js';
import { tradeOffChart } from './charts/trade-off.js';
import { type Figure, HALF, WIDE } from './figure.js';
import { hiddenMaps, skylineChart } from './ground-views.js';
import { locationMap } from './location-map.js';
import { planView } from './plan-view.js';
import { chooseView, densityView, shapesView, sideView } from './side-views.js';

/** The figures of each section. */
export function drawFigures(report: Report, built: Built): Partial<Record<SectionId, Figure[]>> {
  const { baselines, saving, tradeOff, passes, ground, monteCarlo, inputs } = report;
  const { model } = built;
  const scene = chooseScene(built);
  const view = scene && chooseView(scene);
  const fenced = scene && view && scene.prisms.length > 0;
  const density =
    model && view && inputs.scenario.drones?.density.type !== 'uniform' && densityView(view, model);
  const shapesWidth = tradeOff.length > 0 ? HALF : WIDE;
  return {
    summary: [locationMap(inputs.station)],
    ground: ground && scene?.model ? [skylineChart(ground, scene.model), ...hiddenMaps(scene)] : [],
    fence: fenced ? [sideView(view, scene), planView(scene)] : [],
    passes: present([passes && passesChart(passes)]),
    'monte-carlo': present([monteCarlo && exceedanceChart(monteCarlo)]),
    baselines: present([
      tradeOff.length > 0 && tradeOffChart(tradeOff),
      fenced && baselines && saving && shapesView(view, scene, baselines, shapesWidth),
    ]),
    budget: present([budgetChart(report.budgetCurve, inputs.budget.maxVertices, report.volumeM3)]),
    'guard-band': guardBandCharts(report),
    inputs: present([density, model && patternChart(model, density ? HALF : WIDE)]),
  };
}
