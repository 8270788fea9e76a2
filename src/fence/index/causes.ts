import type { UnassessedCause } from './types.js';

/** A cause in words. Remedies name scenario keys, and no flag, so that every interface can show them. */
export interface CauseText {
  /** A few words, for a label. */
  title: string;
  reason: string;
  remedy: string;
}

/**
 * Why a position is unassessed, and what would get it assessed.
 *
 * @example
 * for (const { cause } of index.locate(position).unassessed) console.log(CAUSES[cause].remedy);
 */
export const CAUSES: Record<UnassessedCause, CauseText> = {
  'above-ceiling': {
    title: 'Above the ceiling',
    reason: 'The flight may rise above the ceiling of the assessed airspace, where nothing is known.',
    remedy: 'Fly lower, or build the zone with a higher airspace.ceilingAglM.',
  },
  'outside-period': {
    title: 'Outside the period',
    reason: 'The flight may be in range at a time for which the zone was not computed.',
    remedy: 'Give a time within the period, or build the zone for the time of the flight.',
  },
  'unknown-ground': {
    title: 'Ground height unknown',
    reason:
      "The station's ground height is unknown, so only heights above the ground can be checked against it.",
    remedy: 'Give heights above the ground, or build the zone with station.groundM.',
  },
  'invalid-position': {
    title: 'Not a position',
    reason: 'The position is not on the Earth.',
    remedy: 'Give a longitude within ±180°, a latitude within ±90°, and a height and time that are numbers.',
  },
  'below-ground': {
    title: 'Below the ground',
    reason: 'The flight is below the ground that the zone was computed for.',
    remedy:
      'Check the height reference and the home elevation. If the ground is really lower, build the zone with airspace.terrainPath or airspace.reliefM.',
  },
  'beyond-range': {
    title: 'Beyond the range',
    reason: 'The flight goes beyond the range that was assessed, where it may still interfere.',
    remedy: 'Build the zone again, with a larger airspace.rangeM.',
  },
  'stale-elements': {
    title: 'Stale orbital elements',
    reason:
      'The passes were predicted from orbital elements too far from this time, so the dish may point elsewhere.',
    remedy: 'Build the zone from current elements.',
  },
  'no-zones': {
    title: 'No zones',
    reason: 'There is no station to check against.',
    remedy: 'Load the zones of the stations near the flight.',
  },
};
