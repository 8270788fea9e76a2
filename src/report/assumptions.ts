import { formatLength } from '../base/quantities.js';
import type { Inputs } from './inputs.js';

function radioAssumptions({ scenario, pattern }: Inputs): (string | false | undefined)[] {
  const { antenna, drones, propagation } = scenario;
  return [
    'Drones form a Poisson process of the stated density. Each transmits all the time and equally in every direction, and their powers add.',
    drones?.emission.type === 'mask' &&
      'Each drone uses one resource block at random and emits all that its mask allows. The zone and the strongest drone are for the emission averaged over the blocks; the percentiles are for each drone in its own block.',
    `Path loss is ${propagation?.type === 'free-space' ? 'that of free space' : 'a power law'}, without fading, polarisation loss or a receive filter. ` +
      'Nothing shields: not the ground, not buildings and not the horizon.',
    antenna?.pattern.type === 'file'
      ? 'The cuts in the pattern file say nothing of the planes between them, so each direction gets the greatest gain that any cut has at its angle off the boresight.'
      : 'The gain depends only on the angle off the boresight.',
    typeof pattern?.farFieldM === 'number' &&
      `The pattern is used at every range, although it holds only in the far field, beyond ${formatLength(pattern.farFieldM)}.`,
    antenna?.pointing.type === 'tracking' &&
      'Each direction gets the greatest gain of any pointing, all at once. No real pointing receives more.',
    antenna?.pointing.type === 'passes' &&
      'Within a time slice, each direction gets the greatest gain over the whole track. No instant of the slice receives more.',
    antenna?.pointing.type === 'passes' &&
      !antenna.pointing.standingZone &&
      'The receiver needs no protection between passes.',
  ];
}

/** What the result rests on beyond the inputs themselves. */
export function listAssumptions(inputs: Inputs): string[] {
  const { scenario, pattern, reliefM, terrain, budget } = inputs;
  const { rangeM, ceilingAglM } = scenario.airspace;
  const ground = terrain
    ? 'The ground follows the terrain file'
    : "The ground is level with the station's foot and curves with the Earth";
  return [
    scenario.zone &&
      'The zone was solved elsewhere. Between the nodes of its grid, the range is the greatest of the four round about.',
    ...(pattern ? radioAssumptions(inputs) : []),
    `Drones farther than ${rangeM === 'auto' ? 'the range' : formatLength(rangeM)} from the antenna are not counted` +
      (ceilingAglM === undefined
        ? '.'
        : `, nor are those more than ${formatLength(ceilingAglM)} above the ground. The air above that is unassessed, not clear.`),
    `${ground}${reliefM > 0 ? `, give or take ${formatLength(reliefM)}` : ''}.`,
    `Every drone keeps out of the fence${budget.marginM > 0 ? `, which allows ${formatLength(budget.marginM)} for navigation error` : '. It has no margin for navigation error'}.`,
  ].filter((assumption) => typeof assumption === 'string');
}
