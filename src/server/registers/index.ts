import { InputError } from '../../base/errors.js';
import type { Register } from '../../input/register/register.js';
import type { Feature, ServerContext } from '../context.js';
import { requirePublisher } from '../zones/write-routes.js';
import { importStations } from './import.js';
import { toPreview } from './preview.js';
import { runTask } from './run-task.js';
import { eventSchema, type ImportRequest, importSchema, previewSchema } from './schemas.js';

const NDJSON = 'application/x-ndjson';
const REFUSALS = {
  413: { description: 'The body is too large.' },
  422: { description: 'The file, the template or the mapping is at fault.' },
  429: { description: 'Too many solves are waiting.' },
};

export const feature: Feature = {
  start(context) {
    context.route({
      method: 'post',
      path: '/api/registers/preview',
      operationId: 'previewRegister',
      summary: 'Show how a station register would be read, and store nothing',
      access: 'editor',
      body: importSchema,
      responses: {
        200: { description: 'The mapping and the bad rows.', schema: previewSchema },
        ...REFUSALS,
      },
      async handle({ body, signal }) {
        const register = await read(body, context, signal);
        return toPreview(register, new Map((await context.zones.list()).map(({ id, name }) => [id, name])));
      },
    });

    context.route({
      method: 'post',
      path: '/api/registers',
      operationId: 'importRegister',
      summary: 'Solve and store a zone for each row of a station register',
      description:
        'Closing the connection stops the import, and the zones reported so far stay. Only a whole import has an `end` line.',
      access: 'editor',
      body: importSchema,
      responses: {
        200: { description: 'Progress, one event a line.', schema: eventSchema, mediaTypes: [NDJSON] },
        ...REFUSALS,
      },
      async handle(call) {
        const { body, response, signal, caller } = call;
        if (!body.draft) requirePublisher(context, call, 'add "draft": true');
        const register = await read(body, context, signal);
        requireComplete(register);
        // The second header keeps nginx from holding the progress back.
        response.set({ 'Content-Type': NDJSON, 'X-Accel-Buffering': 'no', 'Cache-Control': 'no-store' });
        try {
          for await (const event of importStations(register, context, {
            signal,
            author: String(caller?.name),
            draft: body.draft,
          }))
            response.write(`${JSON.stringify(event)}\n`);
        } catch (err) {
          if (!signal.aborted) context.log.error({ err }, 'a register import failed');
        }
        response.end();
      },
    });
  },
};

function requireComplete({ incomplete, questions }: Register): void {
  if (incomplete === undefined) return;
  const asked = questions.map(
    ({ text, answers }) =>
      `${text} Add, ${answers.map(({ when, columns }) => `${when}, ${JSON.stringify(columns)}`).join('; ')}`,
  );
  throw new InputError(
    (asked.length > 0 ? asked : [incomplete]).map((reason) => ({ place: 'columns', reason })),
  );
}

async function read(request: ImportRequest, context: ServerContext, signal: AbortSignal): Promise<Register> {
  let { template } = request;
  if (request.templateZone !== undefined) {
    const zone = await context.zones.read(request.templateZone);
    if (!zone)
      throw new InputError({ place: 'templateZone', reason: `there is no zone "${request.templateZone}"` });
    template = JSON.parse(zone.scenario);
  }
  return runTask(context, 'read', { ...request, template }, signal);
}
