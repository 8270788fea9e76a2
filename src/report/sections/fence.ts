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

/** More layers than this are listed in groups. */
const MAX_ROWS = 10;

/** One row for some layers that lie on each other. Layers count from 1 wherever people read them. */
function layersRow(layers: Layer[], volume: (volumeM3: number) => string): string[] {
  const [first, last] = [layers[0], layers[layers.length - 1]];
  const total = (key: 'vertices' | 'volumeM3'): number => layers.reduce((sum, layer) => sum + layer[key], 0);
  return present([
    present([
      first === last ? String(first.layer + 1) : `${first.layer + 1} to ${last.layer + 1}`,
      layers.some(({ fromSurface }) => fromSurface) && 'from surface',
      layers.some(({ toCeiling }) => toCeiling) && 'to ceiling',
    ]).join(', '),
    heights(first.lowerM, last.upperM),
    first.amslM && last.amslM && heights(first.amslM[0], last.amslM[1]),
    String(total('vertices')),
    formatLength(Math.max(...layers.map(({ reachM }) => reachM))),
    volume(total('volumeM3')),
  ]);
}

const PROMISES: Record<Report['method'], string> = {
  cover: 'It holds every point of the zone',
  direct:
    'The limits hold outside it. It holds all the air where one drone would pass its limit, and need not hold the rest of the smooth zone',
};

export function fenceSection({
  layers,
  volumeM3,
  fenceVolumeM3,
  method,
  passes,
  inputs,
}: Report): Chapter | undefined {
  if (layers.length === 0) return undefined;
  const total = (key: 'prisms' | 'vertices'): number => layers.reduce((sum, layer) => sum + layer[key], 0);
  const volume = volumeColumn(layers.map((layer) => layer.volumeM3));
  const size = Math.ceil(layers.length / MAX_ROWS);
  const groups = Array.from({ length: Math.ceil(layers.length / size) }, (_, group) =>
    layers.slice(group * size, (group + 1) * size),
  );
  return {
    id: 'fence',
    title: passes ? 'The fence of the largest time slice' : 'The fence',
    blocks: [
      `The fence is ${formatCount(total('prisms'), 'prism')} in ${formatCount(layers.length, 'layer')}, with ${formatCount(total('vertices'), 'vertex', 'vertices')}. ` +
        `${PROMISES[method]}. It takes ${formatVolume(fenceVolumeM3)} to the zone's ${formatVolume(volumeM3)}.`,
      {
        head: present([
          'Layer',
          'Above station (m)',
          inputs.station.groundKnown && 'AMSL (m)',
          'Vertices',
          'Reach',
          'Volume',
        ]),
        rows: groups.toReversed().map((group) => layersRow(group, volume)),
      },
    ],
  };
}
