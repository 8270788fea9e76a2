import { z } from 'zod';
import { HttpError } from '../http/problem.js';
import { CAUSES } from '../store/tables.js';
import { summarySchema } from './solved.js';

export const zoneParams = z.object({ id: z.string().describe("The id in the zone's scenario.") });

/** A whole number in a query. */
export const wholeNumber = (least: number): z.ZodType<number> =>
  z.preprocess(
    (text) => (/^\d+$/.test(String(text)) ? Number(text) : text),
    z.int({ error: `expected a whole number, at least ${least}` }).min(least),
  );

export const revisionQuery = z.object({
  revision: wholeNumber(1)
    .optional()
    .describe('An earlier revision of the zone. By default, the present one.'),
});

export const entrySchema = summarySchema.extend({
  revision: z.int(),
  etag: z.string(),
  updatedAt: z.string(),
  extensionError: z.string().optional().describe('Why the pass schedule could not be extended.'),
});

export const revisionSchema = z.object({
  revision: z.int(),
  id: z.string(),
  action: z.enum(['put', 'delete']),
  cause: z.enum(CAUSES),
  time: z.string(),
  etag: z.string(),
  zone: entrySchema.optional().describe('Absent for a deletion.'),
});

export const NOT_FOUND = { description: 'There is no such zone.' };

export function noSuchZone(id: string, revision?: number): HttpError {
  return new HttpError(
    404,
    `There is no zone "${id}"${revision === undefined ? '' : ` at revision ${revision}`}.`,
  );
}
