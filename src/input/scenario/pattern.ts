import { z } from 'zod';
import type { Pattern } from '../../radio/pattern.js';
import { dishPattern } from '../../radio/patterns/envelope.js';
import { DISH_PATTERNS, type DishPatternName } from '../../radio/patterns/table.js';
import { uniformLinearArray } from '../../radio/patterns/ula.js';
import type { Resources } from '../resources.js';

const peakGainDbi = z.number().min(-30).max(100);

const dishSchema = z
  .strictObject({
    type: z.enum(Object.keys(DISH_PATTERNS) as DishPatternName[]).describe('A reference pattern for dishes.'),
    diameterM: z.number().min(0.01).max(1000).optional().describe('By default, found from the peak gain.'),
    peakGainDbi: peakGainDbi.optional().describe('By default, found from the diameter.'),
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

const fileSchema = z.strictObject({
  type: z.literal('file').describe('An MSI/Planet file, or measured cuts as CSV or text.'),
  path: z.string().min(1).describe('Relative to the scenario.'),
  peakGainDbi: peakGainDbi.optional().describe("Replaces the file's own. Needed when the file has none."),
  levels: z
    .enum(['dbi', 'db', 'loss-db', 'power', 'field'])
    .optional()
    .describe('What measured cuts hold, where their header does not say.'),
  boresightDeg: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe('The angle in measured cuts at which the antenna points. By default, the peak near 0°.'),
});

export const patternSchema = z
  .discriminatedUnion('type', [dishSchema, arraySchema, fileSchema])
  .describe("The antenna's gain by angle off its boresight.");

export type PatternFileSpec = z.infer<typeof fileSchema>;

export async function resolvePattern(
  spec: z.infer<typeof patternSchema>,
  { frequencyMhz, resources }: { frequencyMhz: number; resources: Resources },
): Promise<Pattern> {
  if (spec.type === 'ula') return uniformLinearArray(spec.elements, spec.spacingWavelengths);
  if (spec.type !== 'file') return dishPattern(DISH_PATTERNS[spec.type], spec, frequencyMhz);
  const { readPatternFile } = await import('../pattern/read.js');
  return readPatternFile(await resources.readFile(spec.path), spec, frequencyMhz);
}
