import type { Budget } from '../fence/budget.js';
import { fenceZone } from '../fence/fence-zone.js';
import type { Geofence, Prism, Validity } from '../fence/geofence.js';
import { measurePrisms } from '../fence/measure.js';
import type { Resources } from '../input/resources.js';
import type { Scenario } from '../input/scenario/schema.js';
import type { Model } from '../zone/model.js';
import type { DecidedBy, Zone } from '../zone/zone.js';
import { exposureOf, reachesRange } from './exposure.js';
import type { BuildOptions } from './options.js';
import { solveZones } from './solve.js';

export type { BuildOptions };

/** A scenario's geofence, with all that it was made from. */
export interface Built {
  scenario: Scenario;
  geofence: Geofence;
  /** What the prisms were made for: one zone, or one for each time slice. A direct fence need not hold it. */
  zones: Zone[];
  /** The radio model, if the scenario has one. A dish that follows passes is taken here as tracking. */
  model?: Model;
  budget: Budget;
}

function decidingLimit(zones: Zone[]): DecidedBy {
  const limits = [...new Set(zones.map(({ decidedBy }) => decidedBy))].filter((limit) => limit !== 'none');
  return limits.length > 1 ? 'both' : (limits[0] ?? 'none');
}

/** From a scenario, as it was written, to its geofence. */
export async function buildScenario(
  input: unknown,
  resources: Resources,
  given: BuildOptions = {},
): Promise<Built> {
  const solved = await solveZones(input, resources, given);
  const { scenario, budget, site, parts, period, pointing } = solved;
  const { station, airspace, warnings, model } = site;

  // The antenna may stand anywhere within its accuracy, and its zone moves with it.
  const grown = { ...budget, marginM: budget.marginM + (station.accuracyM ?? 0) };
  const covered = parts.map((part) => {
    const prisms = fenceZone(part.zone, grown, station.groundKnown).map(
      (prism): Prism => ({ ...prism, ...part.validity }),
    );
    return { ...part, prisms, size: measurePrisms(airspace.frame, prisms) };
  });
  const prisms = covered.flatMap((part) => part.prisms);
  const zones = parts.map(({ zone }) => zone);
  const largest = covered.toSorted((a, b) => b.size.volumeM3 - a.size.volumeM3).at(0);
  const topEllipsoidM = prisms.reduce(
    (top, prism) => Math.max(top, prism.upperEllipsoidM),
    station.groundEllipsoidM,
  );
  const terrain =
    airspace.terrain && (await import('../geo/stored-terrain.js')).storeTerrain(airspace.terrain);
  const spec = scenario.antenna?.pointing;
  // A direct fence can end short of a zone that the range cut off, so its prisms do not tell.
  const holdsZone = ({ demands }: Zone): boolean => budget.method === 'cover' || !demands?.totals;
  const cutOff = covered
    .filter((part) => !holdsZone(part.zone) || reachesRange(part.prisms, part.size.reachM, airspace))
    .map(({ zone }) => zone);

  const geofence: Geofence = {
    id: scenario.id,
    name: scenario.name,
    station,
    ...(pointing?.type === 'fixed' && { boresight: pointing.direction }),
    ...(spec && 'minElevationDeg' in spec && !scenario.zone && { minElevationDeg: spec.minElevationDeg }),
    airspace: {
      rangeM: airspace.rangeM,
      ceilingAglM: scenario.airspace.ceilingAglM ?? null,
      reliefM: airspace.reliefM,
      ...(terrain && { terrain }),
      ...(budget.marginM > 0 && { headroomM: budget.marginM }),
      exposure: exposureOf(model, { standing: pointing, cutOff, rangeM: airspace.rangeM }),
    },
    ...(period && { period }),
    ...(spec?.type === 'passes' &&
      !scenario.zone && {
        slices: covered.map(({ validity, tracks = [], zone, size }) => ({
          ...(validity as Required<Validity>),
          tracks,
          volumeM3: zone.volumeM3,
          fenceVolumeM3: size.volumeM3,
        })),
      }),
    ...(solved.elements && { elements: solved.elements }),
    prisms,
    volumeM3: largest?.zone.volumeM3 ?? 0,
    fenceVolumeM3: largest?.size.volumeM3 ?? 0,
    reachM: Math.max(0, ...covered.map(({ size }) => size.reachM)),
    topAboveStationM: topEllipsoidM - station.groundEllipsoidM,
    marginM: budget.marginM,
    // A zone that was solved elsewhere comes without its limits, so it can only be covered.
    method: scenario.zone ? 'cover' : budget.method,
    decidedBy: prisms.length > 0 ? decidingLimit(zones) : 'none',
    warnings: [...new Set([...zones.flatMap((zone) => zone.warnings), ...solved.warnings, ...warnings])],
    ...(scenario.publication && { publication: scenario.publication }),
  };
  return { scenario, geofence, zones, model, budget };
}
