import { type Budget, chooseBudget } from '../fence/budget.js';
import type { Validity } from '../fence/geofence.js';
import { type Resources, withInlineFiles } from '../input/resources.js';
import { resolveSite, type Site } from '../input/scenario/airspace.js';
import { resolveGrid } from '../input/scenario/grid.js';
import { resolveModel } from '../input/scenario/model.js';
import { hasRadioModel, parseScenario, type Scenario } from '../input/scenario/schema.js';
import { validate } from '../input/validate.js';
import type { Model } from '../zone/model.js';
import { solveZone } from '../zone/solver.js';
import { airspaceWithMargin, modelWithin } from './margin.js';
import { type BuildOptions, buildOptionsSchema } from './options.js';
import type { SolvedParts } from './solved.js';

export interface SolvedScenario extends SolvedParts {
  scenario: Scenario;
  site: Site & { model?: Model };
  budget: Budget;
}

function publishedValidity({ publication }: Scenario): Validity | undefined {
  const { validFrom, validTo } = publication ?? {};
  return validFrom || validTo ? { ...(validFrom && { validFrom }), ...(validTo && { validTo }) } : undefined;
}

async function withChosenRange(scenario: Scenario, outside: Resources, marginM: number): Promise<Scenario> {
  if (scenario.airspace.rangeM !== 'auto') return scenario;
  const { chooseRangeM, withRange } = await import('./auto-range.js');
  return withRange(scenario, await chooseRangeM(scenario, withInlineFiles(outside, scenario.files), marginM));
}

async function solveAtSite(
  scenario: Scenario,
  outside: Resources,
  options: BuildOptions,
  marginM: number,
): Promise<[SolvedScenario['site'], SolvedParts]> {
  const resources = withInlineFiles(outside, scenario.files);
  const period = publishedValidity(scenario);
  if (scenario.zone) {
    const site = await (hasRadioModel(scenario)
      ? resolveModel(scenario, resources)
      : resolveSite(scenario.station, scenario.airspace, resources));
    const airspace = airspaceWithMargin(site.airspace, marginM);
    const zone = await resolveGrid(scenario.zone, { airspace, resources });
    return [site, { parts: [{ zone, validity: period }], period, warnings: [] }];
  }
  const stated = await resolveModel(scenario, resources);
  const model = modelWithin(stated.model, airspaceWithMargin(stated.airspace, marginM));
  const site = { ...stated, model };
  const spec = scenario.antenna?.pointing;
  if (spec?.type === 'passes') {
    const { solveSchedule } = await import('./schedule.js');
    return [
      site,
      await solveSchedule(stated.model, spec, {
        airspace: model.airspace,
        resources,
        options,
        published: period,
      }),
    ];
  }
  return [
    site,
    { parts: [{ zone: solveZone(model), validity: period }], period, pointing: model.pointing, warnings: [] },
  ];
}

/** From a scenario, as it was written, to its zones and the budget for fencing them. */
export async function solveZones(
  input: unknown,
  resources: Resources,
  given: BuildOptions = {},
): Promise<SolvedScenario> {
  const scenario = parseScenario(input);
  const options = validate(buildOptionsSchema, given);
  const budget = chooseBudget(options, scenario.fence);
  const ranged = await withChosenRange(scenario, resources, budget.marginM);
  const [site, solved] = await solveAtSite(ranged, resources, options, budget.marginM);
  return { ...solved, scenario, site, budget };
}
