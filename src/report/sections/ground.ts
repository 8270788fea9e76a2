import type { Report } from '../report.js';
import { percent } from '../wording.js';
import { type Chapter, present } from './section.js';

export function groundSection({ ground }: Report): Chapter | undefined {
  if (!ground) return undefined;
  const { skyline, hiddenFraction, shields } = ground;
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    pick(...skyline.map(({ elevationDeg }) => elevationDeg)).toFixed(1),
  );
  const text = present([
    `The skyline runs from ${lowest}° to ${highest}° above the horizontal.`,
    hiddenFraction !== null &&
      `The ground hides ${percent(hiddenFraction)} of the airspace from the antenna.`,
    shields
      ? 'A hidden drone is weakened, but still counted: its signal bends over the skyline, and arrives from there.'
      : 'This scenario takes no credit for that. With propagation.type set to itu-p452, the ground would shield.',
  ]);
  return { id: 'ground', title: 'What the ground hides', blocks: [text.join(' ')] };
}
