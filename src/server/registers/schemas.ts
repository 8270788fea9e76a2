import { z } from 'zod';

export const importSchema = z
  .strictObject({
    fileName: z.string().max(255).default('register').describe('Used only in messages.'),
    content: z.string().describe('The bytes of a CSV, TSV, xlsx, JSON or GeoJSON file, in base64.'),
    template: z
      .union([z.record(z.string(), z.unknown()), z.string()])
      .optional()
      .describe('The scenario that the rows override: an object, or JSON or YAML as text.'),
    templateZone: z
      .string()
      .max(255)
      .optional()
      .describe('The id of a stored zone whose scenario is the template.'),
    columns: z
      .record(z.string(), z.string())
      .optional()
      .describe(
        'Headings by field, where the usual ones are wrong. An empty heading leaves the field unused.',
      ),
    crs: z.string().optional().describe('The coordinate system of the positions, such as EPSG:25832.'),
    draft: z.boolean().optional().describe('Make a draft of each row, and publish nothing.'),
    sheet: z.string().optional().describe('The sheet of a workbook. By default, the first with positions.'),
  })
  .refine(({ template, templateZone }) => (template === undefined) !== (templateZone === undefined), {
    path: ['template'],
    error: 'give either template or templateZone',
  });

export type ImportRequest = z.infer<typeof importSchema>;

const failureSchema = z.object({ place: z.string(), reason: z.string() });
const mappingSchema = z.array(
  z.object({ field: z.string(), label: z.string(), heading: z.string(), reading: z.string() }),
);

export const previewSchema = z.object({
  headings: z.array(z.string()),
  fields: z.array(z.object({ field: z.string(), label: z.string() })).describe('All that `columns` can map.'),
  mapping: mappingSchema,
  unused: z.array(z.string()),
  notes: z.array(z.string()),
  rows: z.int(),
  stationCount: z.int(),
  stations: z
    .array(
      z.object({
        id: z.string(),
        name: z.string(),
        place: z.string(),
        latDeg: z.number(),
        lonDeg: z.number(),
        groundKnown: z.boolean(),
      }),
    )
    .describe('The first 100. Ground that is to come from terrain counts as known.'),
  replaces: z.int().describe('How many stored zones have the id of a row.'),
  replaced: z.array(z.object({ id: z.string(), name: z.string() })).describe('The first 100 of them.'),
  failedCount: z.int(),
  failures: z.array(failureSchema).describe('The first 1,000.'),
  warnings: z.array(failureSchema).describe('The first 1,000 warnings about rows that will be built.'),
  questions: z
    .array(
      z.object({
        text: z.string(),
        answers: z.array(z.object({ when: z.string(), columns: z.record(z.string(), z.string()) })),
      }),
    )
    .describe('What the file does not tell of its columns. Add the `columns` of one answer to each.'),
  incomplete: z
    .string()
    .optional()
    .describe('Why no row was read: a position must first be mapped, or a question answered.'),
});

const progress = { done: z.int(), total: z.int(), place: z.string() };

export const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('start'), total: z.int(), mapping: mappingSchema, notes: z.array(z.string()) }),
  z.object({
    type: z.literal('station'),
    ...progress,
    id: z.string(),
    revision: z.int().optional().describe('Absent for a draft.'),
    draftId: z.string().optional(),
    replaced: z.boolean(),
    warnings: z.array(z.string()),
  }),
  z.object({ type: z.literal('failure'), ...progress, reason: z.string() }),
  z.object({ type: z.literal('end'), stored: z.int(), failed: z.int() }),
]);

export type ImportEvent = z.infer<typeof eventSchema>;
