import type { Report } from '../report.js';
import { volumeColumn } from '../wording.js';
import type { Chapter } from './section.js';

export function budgetSection({ budgetCurve, inputs }: Report): Chapter | undefined {
  if (budgetCurve.length < 2) return undefined;
  const volume = volumeColumn(budgetCurve.map(({ fenceVolumeM3 }) => fenceVolumeM3));
  return {
    id: 'budget',
    title: 'Choosing a budget',
    blocks: [
      'More vertices give a smaller fence and a larger file. Every fence here meets the same limits; fence.maxVertices chooses one.',
      {
        head: ['Vertices allowed', 'Vertices used', 'Layers used', 'Fence'],
        rows: budgetCurve.map(({ maxVertices, vertices, layers, fenceVolumeM3 }) => [
          `${maxVertices}${maxVertices === inputs.budget.maxVertices ? ' (in use)' : ''}`,
          String(vertices),
          String(layers),
          volume(fenceVolumeM3),
        ]),
      },
    ],
  };
}
