import { formatLength } from '../base/quantities.js';
import type { Inputs } from './inputs.js';

type Assumption = string | false | undefined;

/** P.452 is written for antennas on the ground, which is commonly taken to mean up to a few hundred metres. */
const P452_MAX_HEIGHT_M = 300;

function p452Assumptions({ scenario: { airspace, propagation }, terrain }: Inputs): Assumption[] {
  if (propagation?.type !== 'itu-p452') return [];
  const { ceilingAglM = Infinity } = airspace;
  const { maxShieldingDb } = propagation;
  return [
    `Path loss is that of ITU-R P.452-18 in clear air, over ${terrain ? 'the terrain' : 'a smooth Earth'}, with no credit for gases, clutter or a receive filter. ` +
      'A criterion takes every path at its own share of time, as if the same weather lay on all of them.',
    'P.452 is stretched here: it is written for two fixed antennas on the ground and for shares of a year, and drones move. ' +
      (ceilingAglM > P452_MAX_HEIGHT_M
        ? `Drones more than about ${P452_MAX_HEIGHT_M} m up are beyond its purpose, and it is used for them all the same. `
        : '') +
      'It leaves out the reflection off the ground near the station, which can add up to 6 dB on a path in sight.',
    'P.452 follows one profile to each drone. It has no reflection off hillsides or buildings, no path round the side of a hill, and here no scatter by rain. ' +
      (maxShieldingDb === undefined
        ? 'Those matter most where shielding is deepest, and propagation.maxShieldingDb can cap it.'
        : `For that reason no path is given more than ${maxShieldingDb} dB of shielding.`),
    terrain !== null && 'Gaps in the terrain never shield.',
  ];
}

function pointingAssumptions({ scenario: { antenna }, limits }: Inputs): Assumption[] {
  const pointing = antenna?.pointing;
  if (pointing?.type !== 'tracking' && pointing?.type !== 'passes') return [];
  const each = pointing.type === 'passes' ? "pointing along a time slice's track" : 'pointing';
  return [
    limits.criteria.length > 0 && `Each criterion must hold at every ${each}, as if the dish stayed there.`,
    limits.mean &&
      `For the mean, each direction gets the greatest gain of any ${each}, all at once. No real pointing receives more.`,
    pointing.type === 'passes' &&
      !pointing.standingZone &&
      'The receiver needs no protection between passes.',
  ];
}

function radioAssumptions(inputs: Inputs): Assumption[] {
  const { scenario, pattern } = inputs;
  const { antenna, drones, propagation } = scenario;
  return [
    'Drones form a Poisson process of the stated density. Each transmits all the time and equally in every direction, and their powers add.',
    drones?.emission.type === 'mask' &&
      'Each drone uses one resource block at random and emits all that its mask allows. One drone alone is judged in its worst block.',
    propagation?.type !== 'itu-p452' &&
      `Path loss is ${propagation?.type === 'free-space' ? 'that of free space' : 'a power law'}, without fading, polarisation loss or a receive filter. ` +
        'Nothing shields: not the ground, not buildings and not the horizon.',
    ...p452Assumptions(inputs),
    antenna?.pattern.type === 'file'
      ? 'The cuts in the pattern file say nothing of the planes between them, so each direction gets the greatest gain that any cut has at its angle off the boresight.'
      : 'The gain depends only on the angle off the boresight.',
    typeof pattern?.farFieldM === 'number' &&
      `Within ${formatLength(pattern.farFieldM)} the beam is a column as wide as the dish, which the fence holds wherever one drone in it could pass its limit. Elsewhere the far-field pattern is used.`,
    ...pointingAssumptions(inputs),
  ];
}

/** What the result rests on beyond the inputs themselves. */
export function listAssumptions(inputs: Inputs): string[] {
  const { scenario, pattern, rangeM, reliefM, terrain, budget } = inputs;
  const { ceilingAglM } = scenario.airspace;
  const ground = terrain
    ? 'The ground follows the terrain file'
    : "The ground is level with the station's foot and curves with the Earth";
  return [
    scenario.zone &&
      'The zone was solved elsewhere. Between the nodes of its grid, the range is the greatest of the four round about.',
    ...(pattern ? radioAssumptions(inputs) : []),
    `Drones farther than ${formatLength(rangeM)} from the antenna are not counted` +
      (ceilingAglM === undefined
        ? '.'
        : `, nor are those more than ${formatLength(ceilingAglM)} above the ground. The air above that is unassessed, not clear.`),
    `${ground}${reliefM > 0 ? `, give or take ${formatLength(reliefM)}` : ''}.`,
    `Every drone keeps out of the fence${budget.marginM > 0 ? `, which allows ${formatLength(budget.marginM)} for navigation error` : '. It has no margin for navigation error'}.`,
  ].filter((assumption) => typeof assumption === 'string');
}
