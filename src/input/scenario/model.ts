import { InputError } from '../../base/errors.js';
import type { Model } from '../../zone/model.js';
import { type Resources, withInlineFiles } from '../resources.js';
import { resolveSite, type Site } from './airspace.js';
import { resolveDensity } from './density.js';
import { resolveEmission } from './emission.js';
import { resolvePattern } from './pattern.js';
import { resolvePointing } from './pointing.js';
import { resolvePropagation } from './propagation.js';
import { resolveProtection } from './protection.js';
import type { Scenario } from './schema.js';

/** Where another choice of model would close less air, and keep the same promise. */
function cautionWarnings({ antenna, airspace, propagation, protection }: Scenario): string[] {
  const warnings: string[] = [];
  if (airspace.terrainPath && propagation?.type !== 'itu-p452') {
    warnings.push(
      'Terrain sets the floor and ceiling of the airspace, and shields nothing: a drone behind a hill still counts. Set propagation.type to itu-p452 for shielding.',
    );
  }
  const moves = antenna?.pointing.type === 'tracking' || antenna?.pointing.type === 'passes';
  if (moves && (protection?.mean ?? protection?.meanDbmPerMhz) !== undefined) {
    warnings.push(
      'A limit on the mean takes a dish that moves to point at every drone at once. protection.criteria takes one pointing at a time, and would close less.',
    );
  }
  return warnings;
}

/** A scenario's names and files turned into numbers. A dish that follows passes is taken as tracking. */
export async function resolveModel(scenario: Scenario, outside: Resources): Promise<Site & { model: Model }> {
  const { antenna, receiver, drones, propagation, protection } = scenario;
  if (!antenna || !receiver || !drones || !propagation || !protection) {
    throw new InputError({
      place: 'zone',
      reason: 'was solved elsewhere, so the scenario has no radio model',
    });
  }
  const resources = withInlineFiles(outside, scenario.files);
  const site = await resolveSite(scenario.station, scenario.airspace, resources);
  const { airspace } = site;
  const pattern = await resolvePattern(antenna.pattern, { frequencyMhz: receiver.frequencyMhz, resources });
  const limits = resolveProtection(protection, {
    receiver,
    isGeostationary: antenna.pointing.type === 'geostationary',
  });
  const emission = resolveEmission(drones.emission, { receiver });
  return {
    ...site,
    warnings: [
      ...site.warnings,
      ...pattern.warnings,
      ...emission.warnings,
      ...limits.warnings,
      ...cautionWarnings(scenario),
    ],
    model: {
      airspace,
      pattern,
      pointing: resolvePointing(antenna.pointing, airspace.frame),
      pointingErrorDeg: antenna.pointingErrorDeg,
      emissionDbmPerMhz: emission.dbmPerMhz,
      blockRatios: emission.blockRatios,
      density: await resolveDensity(drones.density, airspace, resources),
      propagation: resolvePropagation(propagation, receiver.frequencyMhz),
      protection: limits.protection,
    },
  };
}
