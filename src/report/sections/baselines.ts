import { formatLength, formatVolume } from '../../base/quantities.js';
import type { Report } from '../report.js';
import type { Chapter } from './section.js';

export function baselinesSection({
  baselines,
  saving,
  passes,
  volumeM3,
  fenceVolumeM3,
}: Report): Chapter | undefined {
  if (!baselines || !saving) return undefined;
  const { dome, cylinder } = baselines;
  const row = (name: string, size: string, ownM3: number): string[] => [
    name,
    size,
    formatVolume(ownM3),
    ...(passes ? [] : [volumeM3, fenceVolumeM3].map((closedM3) => (closedM3 / ownM3).toPrecision(3))),
  ];
  const aside = passes
    ? ' They stand all day, for a dish that may point anywhere above its least elevation.'
    : saving.fraction < 0
      ? ` The fence is larger than the ${saving.baseline}, so its shape saves nothing here.`
      : '';
  return {
    id: 'baselines',
    title: 'Against a dome and a cylinder',
    blocks: [
      `These are the smallest dome and cylinder that meet the same limits, cut to the same airspace.${aside}`,
      {
        head: ['Shape', 'Size', 'Volume', ...(passes ? [] : ['Zone / shape', 'Fence / shape'])],
        rows: [
          row('Dome', `radius ${formatLength(dome.radiusM)}`, dome.volumeM3),
          row(
            'Cylinder',
            `radius ${formatLength(cylinder.radiusM)}, height ${formatLength(cylinder.heightM)}`,
            cylinder.volumeM3,
          ),
        ],
      },
    ],
  };
}
