import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import type { ServerContext } from '../context.js';
import { summarySchema } from './solved.js';
import { SCENARIO_BODY, SOLVE_REFUSALS } from './write-routes.js';

const previewSchema = z.object({
  zone: summarySchema,
  geojson: z.looseObject({}).describe('The fence, as it would be published.'),
  drawing: z.looseObject({}).describe('The format `drawing`.'),
});

const uploadSchema = z.object({
  terrainPath: z.string().describe('What a scenario gives as `airspace.terrainPath`.'),
  name: z.string(),
  sizeBytes: z.int(),
});

/** What an editor needs before there is anything to store. */
export function addEditingRoutes({ route, solver, uploads, options }: ServerContext): void {
  route({
    method: 'post',
    path: '/api/preview',
    operationId: 'previewScenario',
    summary: 'Solve a scenario, and store nothing',
    description: 'Closing the connection stops the solve.',
    access: 'editor',
    rawBody: SCENARIO_BODY,
    responses: { 200: { description: 'The fence and its zone.', schema: previewSchema }, ...SOLVE_REFUSALS },
    handle: async ({ bytes, signal, response }) =>
      void response.type('json').send(await solver.preview(bytes, signal)),
  });

  route({
    method: 'post',
    path: '/api/terrain',
    operationId: 'uploadTerrain',
    summary: 'Keep a terrain file in the database, for scenarios to name',
    access: 'editor',
    query: z.object({ name: z.string().min(1).max(100).describe("The file's name, such as N47E008.hgt.") }),
    rawBody: { mediaTypes: ['application/octet-stream'] },
    maxBodyBytes: options.limits.uploadBytes,
    responses: { 201: { description: 'It is kept.', schema: uploadSchema }, 413: SOLVE_REFUSALS[413] },
    async handle({ query: { name }, bytes, response }): Promise<z.infer<typeof uploadSchema>> {
      if (bytes.length === 0) throw new InputError({ reason: 'is empty; expected a terrain file' }, name);
      response.status(201);
      return { ...(await uploads.add(name, bytes)), sizeBytes: bytes.length };
    },
  });
}
