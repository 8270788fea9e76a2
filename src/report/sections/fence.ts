import { formatCount, formatLength, formatVolume } from '../../base/quantities.js';
import type { Layer } from '../layers.js';
import type { Report } from '../report.js';
import { volumeColumn } from '../wording.js';
import { type Chapter, present } from './section.js';

/** Outward to a tenth of a metre, as the prisms themselves are rounded outward. */
const heights = (lowerM: number, upperM: number): string =>
  [Math.floor(lowerM * 10 + 1e-6), Math.ceil(upperM * 10 - 1e-6)]
    .map((dm) => (dm / 10).toFixed(1))
    .join(' to ');

const layerRow = ({
  layer,
  fromSurface,
  toCeiling,
  lowerM,
  upperM,
  amslM,
  vertices,
  reachM,
}: Layer): string[] =>
  present([
    present([String(layer), fromSurface && 'from surface', toCeiling && 'to ceiling']).join(', '),
    heights(lowerM, upperM),
    amslM && heights(...amslM),
    String(vertices),
    formatLength(reachM),
  ]);

export function fenceSection({
  layers,
  volumeM3,
  fenceVolumeM3,
  passes,
  inputs,
}: Report): Chapter | undefined {
  if (layers.length === 0) return undefined;
  const total = (key: 'prisms' | 'vertices'): number => layers.reduce((sum, layer) => sum + layer[key], 0);
  const volume = volumeColumn(layers.map((layer) => layer.volumeM3));
  return {
    id: 'fence',
    title: passes ? 'The fence of the largest time slice' : 'The fence',
    blocks: [
      `The fence is ${formatCount(total('prisms'), 'prism')} in ${formatCount(layers.length, 'layer')}, with ${formatCount(total('vertices'), 'vertex', 'vertices')}. ` +
        `It holds every point of the zone, and takes ${formatVolume(fenceVolumeM3)} to the zone's ${formatVolume(volumeM3)}.`,
      {
        head: present([
          'Layer',
          'Above station (m)',
          inputs.station.groundKnown && 'AMSL (m)',
          'Vertices',
          'Reach',
          'Volume',
        ]),
        rows: layers.toReversed().map((layer) => [...layerRow(layer), volume(layer.volumeM3)]),
      },
    ],
  };
}
