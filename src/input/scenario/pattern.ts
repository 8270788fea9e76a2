import { z } from 'zod';
import type { Pattern } from '../../radio/pattern.js';
import { apertureOf, dishPattern, usualDiameterM } from '../../radio/patterns/envelope.js';
import { DISH_PATTERNS, type DishPatternName } from '../../radio/patterns/table.js';
import { uniformLinearArray } from '../../radio/patterns/ula.js';
import { patternFileSchema, peakGainSchema } from '../pattern/spec.js';
import type { Resources } from '../resources.js';

const dishSchema = z
  .strictObject({
    type: z.enum(Object.keys(DISH_PATTERNS) as DishPatternName[]).describe('A reference pattern for dishes.'),
    diameterM: z.number().min(0.01).max(1000).optional().describe('By default, found from the peak gain.'),
    peakGainDbi: peakGainSchema.optional().describe('By default, found from the diameter.'),
    efficiency: z
      .number()
      .min(0.01)
      .max(1)
      .optional()
      .describe('Aperture efficiency, which links diameter and peak gain.'),
  })
  .refine((dish) => dish.diameterM !== undefined || dish.peakGainDbi !== undefined, {
    path: ['diameterM'],
    error: 'is missing; give it, or peakGainDbi, or both',
  })
  .refine((dish) => [dish.diameterM, dish.peakGainDbi, dish.efficiency].includes(undefined), {
    path: ['efficiency'],
    error: 'follows from diameterM and peakGainDbi; give at most two of the three',
  });

const arraySchema = z.strictObject({
  type: z.literal('ula').describe('A uniform linear array.'),
  elements: z.int().min(1).max(256).describe('Number of elements, which is also the peak gain as a ratio.'),
  spacingWavelengths: z.number().min(0.01).max(4).describe('Distance between elements.'),
});

export const patternSchema = z
  .discriminatedUnion('type', [dishSchema, arraySchema, patternFileSchema])
  .describe("The antenna's gain by angle off its boresight.");

export async function resolvePattern(
  spec: z.infer<typeof patternSchema>,
  { frequencyMhz, resources }: { frequencyMhz: number; resources: Resources },
): Promise<Pattern> {
  if (spec.type === 'ula') return uniformLinearArray(spec.elements, spec.spacingWavelengths);
  if (spec.type !== 'file') return dishPattern(DISH_PATTERNS[spec.type], spec, frequencyMhz);
  const { readPatternFile } = await import('../pattern/read.js');
  const pattern = await readPatternFile(await resources.readFile(spec.path), spec, frequencyMhz);
  const diameterM = spec.diameterM ?? usualDiameterM(pattern.peakGainDbi, frequencyMhz);
  return { ...pattern, ...apertureOf(diameterM, frequencyMhz) };
}
