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

const MAX_PER_PAGE = 1000;

export const pageLimit = wholeNumber(1)
  .optional()
  .describe(`Entries a page, up to ${MAX_PER_PAGE}, which is the default.`);
export const pageSize = (asked = MAX_PER_PAGE): number => Math.min(asked, MAX_PER_PAGE);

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
  author: z
    .string()
    .optional()
    .describe('The name of the token that made it. Files and schedules have none.'),
  approver: z.string().optional().describe('The name of the token that approved it, if it was a draft.'),
  restoredFrom: z.int().optional().describe('The earlier revision that it brought back.'),
  zone: entrySchema.optional().describe('Absent for a deletion.'),
});

export const differenceSchema = z.object({
  before: summarySchema.optional(),
  after: summarySchema.optional(),
  addedM3: z.number().describe('Airspace that only the later fence closes.'),
  removedM3: z.number().describe('Airspace that only the earlier fence closes.'),
  footprint: z.looseObject({}).describe('GeoJSON, seen from above. `change` is added, removed or kept.'),
  scenario: z.array(
    z.object({ path: z.string(), before: z.unknown().optional(), after: z.unknown().optional() }),
  ),
  notes: z.array(z.string()),
});

export const NOT_FOUND = { description: 'There is no such zone.' };

export function noSuchZone(id: string, revision?: number): HttpError {
  return new HttpError(
    404,
    `There is no zone "${id}"${revision === undefined ? '' : ` at revision ${revision}`}.`,
  );
}
