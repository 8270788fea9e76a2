import { InputError } from '../base/errors.js';
import { formatLength } from '../base/quantities.js';
import type { Resources } from '../input/resources.js';
import { AUTO_TERRAIN_RANGE_M, MAX_RANGE_M, resolveSite } from '../input/scenario/airspace.js';
import { resolveModel } from '../input/scenario/model.js';
import { resolvePointing } from '../input/scenario/pointing.js';
import { hasRadioModel, type Scenario } from '../input/scenario/schema.js';
import { leastRangesM } from '../zone/least-range.js';
import { airspaceWithMargin } from './margin.js';

const MIN_RANGE_M = 1000;
/** The range is this many times the zone's reach, so that the fence ends short of it too. */
const ZONE_ROOM = 1.1;
/** The terrain is read a little past the range. */
const COVERED_SHARE = 0.98;

const refuse = (reason: string): InputError => new InputError({ place: 'airspace.rangeM', reason });

export const withRange = (scenario: Scenario, rangeM: number): Scenario => ({
  ...scenario,
  airspace: { ...scenario.airspace, rangeM },
});

/** Up to two significant digits. */
function roundUp(lengthM: number): number {
  const unitM = 10 ** (Math.floor(Math.log10(lengthM)) - 1);
  return unitM * Math.ceil(lengthM / unitM - 1e-9);
}

/** The range that a scenario needs, as far as a trial out to its own range shows. */
async function neededM(trial: Scenario, resources: Resources, marginM: number): Promise<number> {
  const { model } = await resolveModel(trial, resources);
  const airspace = airspaceWithMargin(model.airspace, marginM);
  const spec = trial.antenna?.pointing;
  const standing = spec?.type === 'passes' && spec.standingZone;
  const pointings = [
    model.pointing,
    ...(standing ? [resolvePointing(standing, airspace.frame, 'antenna.pointing.standingZone')] : []),
  ];
  const rangesM = pointings.flatMap((pointing) => {
    const { zoneM, totalsM } = leastRangesM({ ...model, airspace, pointing });
    return [ZONE_ROOM * zoneM + marginM, totalsM];
  });
  return roundUp(Math.max(MIN_RANGE_M, ...rangesM));
}

/**
 * `rangeM: auto`. A trial says nothing of the air beyond its own range, so its answer counts only if it is well
 * within that: the rest of the trial then shows the drones to have stopped mattering.
 */
export async function chooseRangeM(
  scenario: Scenario,
  resources: Resources,
  marginM: number,
): Promise<number> {
  const { propagation, protection, station, airspace } = scenario;
  if (scenario.zone || !hasRadioModel(scenario))
    throw refuse('cannot be auto for a zone that was solved elsewhere; expected a number');
  const remedy =
    'Give a number, or set propagation.type to itu-p452 without maxShieldingDb, so that the horizon shields';
  const hasMean = [protection?.mean, protection?.meanDbmPerMhz, protection?.eliminatedFraction].some(
    (limit) => limit !== undefined,
  );
  if (hasMean && propagation?.type === 'free-space')
    throw refuse(
      `cannot be auto for a mean in free space, which never settles: each doubling of the range adds as much as the last. ${remedy}`,
    );

  for (const farthestM of airspace.terrainPath ? [AUTO_TERRAIN_RANGE_M, MAX_RANGE_M] : [MAX_RANGE_M]) {
    const { coveredRangeM = Infinity } = await resolveSite(
      station,
      { ...airspace, rangeM: farthestM },
      resources,
      MIN_RANGE_M,
    );
    const isCovered = coveredRangeM >= farthestM;
    const trialM = isCovered ? farthestM : Math.floor(COVERED_SHARE * coveredRangeM);
    const rangeM = await neededM(withRange(scenario, trialM), resources, marginM);
    if (rangeM <= trialM / 2) return rangeM;
    if (isCovered) continue;
    throw refuse(
      `cannot be chosen, since drones matter out to ${formatLength(Math.min(rangeM, trialM))} or more, and the terrain ends at ${formatLength(coveredRangeM)}. ` +
        `Add terrain out to at least ${formatLength(2 * rangeM)} to airspace.terrainPath, or give a number`,
    );
  }
  const canShield = propagation?.type === 'itu-p452' && propagation.maxShieldingDb === undefined;
  throw refuse(
    `cannot be auto, since drones still matter beyond ${formatLength(MAX_RANGE_M / 2)}. ${canShield ? 'Give a number' : remedy}`,
  );
}
