import { formatLength, formatVolume } from '../../base/quantities.js';
import type { GuardBand } from '../guard-band.js';
import { hasPapersAntenna } from '../inputs.js';
import type { Report } from '../report.js';
import { decibels, percent, volumeColumn } from '../wording.js';
import { type Block, type Chapter, present } from './section.js';

function describeFit({ target, guardBandMhz, fenceVolumeM3, reachM }: NonNullable<GuardBand['fit']>): string {
  const wanted = present([
    target.volumeM3 !== undefined && `a volume of ${formatVolume(target.volumeM3)}`,
    target.radiusM !== undefined && `a radius of ${formatLength(target.radiusM)}`,
  ]).join(' and ');
  const size =
    fenceVolumeM3 > 0
      ? `the fence takes ${formatVolume(fenceVolumeM3)} and reaches ${formatLength(reachM)}`
      : 'no fence is needed';
  return guardBandMhz === null
    ? `No guard band keeps the fence within ${wanted}. At best, ${size}.`
    : `The narrowest guard band that keeps the fence within ${wanted} is ${guardBandMhz} MHz. With it, ${size}.`;
}

export function guardBandSection({ guardBand, inputs }: Report): Chapter | undefined {
  if (!guardBand) return undefined;
  const { plan, standIn, sweep, fit } = guardBand;
  if (!fit && sweep.every(({ volumeM3 }) => volumeM3 === 0)) return undefined;
  const volume = volumeColumn(sweep.map(({ volumeM3 }) => volumeM3));
  const blocks = present<Block>([
    "A guard band between the drones' band and the receiver's gives up spectrum for airspace. The limits keep their levels throughout.",
    standIn &&
      `The scenario gives a flat emission and no mask${hasPapersAntenna(inputs) ? ", and the paper's own mask is not published" : ''}. The 5 MHz LTE mask stands in, ` +
        "scaled to give the scenario's emission without a guard band, so this section is only an illustration.",
    fit && describeFit(fit),
    {
      head: ['Guard band', 'Spectrum given up', 'Emission (dBm/MHz)', 'Zone'],
      rows: sweep.map(({ guardBandMhz, spectrumGivenUpFraction, emissionDbmPerMhz, volumeM3 }) => [
        `${guardBandMhz} MHz${guardBandMhz === plan.guardBandMhz ? ' (in use)' : ''}`,
        spectrumGivenUpFraction === null ? '-' : percent(spectrumGivenUpFraction),
        decibels(emissionDbmPerMhz),
        volumeM3 > 0 ? volume(volumeM3) : 'none',
      ]),
    },
  ]);
  return { id: 'guard-band', title: 'Guard band', blocks };
}
