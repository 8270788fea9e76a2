import { z } from 'zod';

export const peakGainSchema = z.number().min(-30).max(100);

export const patternFileSchema = z.strictObject({
  type: z.literal('file').describe('An MSI/Planet or NSMA file, or measured cuts as CSV or text.'),
  path: z.string().min(1).describe('Relative to the scenario.'),
  peakGainDbi: peakGainSchema.optional().describe("Replaces the file's own. Needed when the file has none."),
  diameterM: z
    .number()
    .min(0.01)
    .max(1000)
    .optional()
    .describe('The width of the aperture, for its near field. By default, found from the peak gain.'),
  levels: z
    .enum(['dbi', 'db', 'loss-db', 'power', 'field'])
    .optional()
    .describe('What measured cuts hold, where their header does not say.'),
  boresightDeg: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe('The angle in the file at which the antenna points. By default, the peak near 0°.'),
});

export type PatternFileSpec = z.infer<typeof patternFileSchema>;
