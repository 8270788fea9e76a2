import { z } from 'zod';
import { sliceSecondsSchema } from '../input/scenario/pointing.js';
import { fenceSchema } from '../input/scenario/schema.js';
import { instantSchema } from '../input/text/instant.js';

/** Each takes the place of the scenario's own value. The last three concern a dish that follows passes. */
export const buildOptionsSchema = z.object({
  ...fenceSchema.shape,
  from: instantSchema.optional(),
  to: instantSchema.optional(),
  sliceSeconds: sliceSecondsSchema.optional(),
});

/** What a caller may set for one build, in place of the scenario's own values. */
export type BuildOptions = z.infer<typeof buildOptionsSchema>;
