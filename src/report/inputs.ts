import type { Built } from '../build/build.js';
import type { Budget } from '../fence/budget.js';
import type { FenceStation } from '../fence/geofence.js';
import type { Direction } from '../geo/frame.js';
import { type GroundRange, groundWithin } from '../geo/terrain.js';
import { type ResolvedProtection, resolveProtection } from '../input/scenario/protection.js';
import type { Scenario } from '../input/scenario/schema.js';

/** The scenario with its defaults filled in, and what its names and files came to. */
export interface Inputs {
  scenario: Omit<Scenario, 'files'>;
  station: FenceStation;
  boresight: Direction | null;
  pattern: {
    description: string;
    peakGainDbi: number;
    beamwidthDeg: number;
    farFieldM: number | null;
  } | null;
  limits: ResolvedProtection['limits'];
  /** As it was chosen, where the scenario says `auto`. */
  rangeM: number;
  /** More than the scenario's where the station's ground and the terrain disagree. */
  reliefM: number;
  terrain: GroundRange | null;
  budget: Budget;
}

/** Only then does the report point to the paper's figures, which mean nothing to the reader of a real station's. */
export const hasPapersAntenna = ({ scenario }: Inputs): boolean => scenario.antenna?.pattern.type === 'ula';

/** @param meanLimitDbmPerMhz The level that a limit given as a fraction came to. */
export function resolveInputs(
  { scenario: given, geofence, model, zones, budget }: Built,
  meanLimitDbmPerMhz: number | null,
): Inputs {
  const { files: _, ...scenario } = given;
  const { protection, receiver } = scenario;
  const limits: Inputs['limits'] =
    model && protection && receiver ? resolveProtection(protection, { receiver }).limits : { criteria: [] };
  const mean =
    limits.mean ??
    (meanLimitDbmPerMhz === null
      ? undefined
      : {
          dbmPerMhz: meanLimitDbmPerMhz,
          source: `what is left when a share of ${protection?.eliminatedFraction} is removed`,
        });
  const terrain = (model ?? zones[0]).airspace.terrain;
  const pattern = model?.pattern;
  return {
    scenario,
    station: geofence.station,
    boresight: geofence.boresight ?? (model?.pointing.type === 'fixed' ? model.pointing.direction : null),
    pattern: pattern
      ? {
          description: pattern.description,
          peakGainDbi: pattern.peakGainDbi,
          beamwidthDeg: pattern.beamwidthDeg,
          farFieldM: pattern.farFieldM ?? null,
        }
      : null,
    limits: {
      ...(mean && { mean }),
      ...(limits.single && { single: limits.single }),
      criteria: limits.criteria,
    },
    rangeM: geofence.airspace.rangeM,
    reliefM: geofence.airspace.reliefM,
    terrain: (terrain && groundWithin(terrain, terrain)) ?? null,
    budget,
  };
}
