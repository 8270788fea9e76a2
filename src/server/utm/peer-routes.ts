import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { PROCESSING_SCOPE, referenceSchema } from '../../publish/f3548/messages.js';
import type { ServerContext } from '../context.js';
import type { RouteCall } from '../http/route.js';
import type { Authenticator } from './callers.js';
import { readConstraint } from './store.js';

const MAX_LOGGED_LENGTH = 500;

const errorSchema = z.object({ message: z.string() });
const reportSchema = z.looseObject({
  exchange: z.looseObject({ url: z.string(), method: z.string(), problem: z.string().nullish() }),
});

const REFUSALS = {
  401: { description: 'The access token is missing or not valid.', schema: errorSchema },
  403: { description: 'The access token lacks the scope.', schema: errorSchema },
};

type Answer = [status: number, body: object];

/** What F3548 asks of a constraint manager. Its errors have F3548's shape, and are not problem documents. */
export function addPeerRoutes({ route, db, log }: ServerContext, authenticate: Authenticator): void {
  const guarded =
    <Params>(
      scope: string,
      answer: (call: RouteCall<Params, unknown, unknown>, subject: string) => Promise<Answer>,
    ) =>
    async (call: RouteCall<Params, unknown, unknown>): Promise<object> => {
      const verdict = await authenticate(call.request.headers.authorization);
      const [status, body] =
        'status' in verdict
          ? [verdict.status, { message: verdict.message }]
          : verdict.scopes.some((each) =>
                scope.endsWith('*') ? each.startsWith(scope.slice(0, -1)) : each === scope,
              )
            ? await answer(call, verdict.subject)
            : [403, { message: `The access token needs the scope ${scope}.` }];
      if (status === 401) call.response.set('WWW-Authenticate', 'Bearer');
      if (status === 500) log.error(body, 'a UTM provider could not be served');
      call.response.status(status);
      return body;
    };

  route({
    method: 'get',
    path: '/uss/v1/constraints/{id}',
    operationId: 'getConstraintDetails',
    summary: 'The details of an F3548 constraint',
    description: `It takes a UTM access token with the scope ${PROCESSING_SCOPE}.`,
    params: z.object({ id: z.string() }),
    responses: {
      200: {
        description: 'The last version that the DSS confirmed.',
        schema: z.object({
          constraint: z.object({ reference: referenceSchema, details: z.looseObject({}) }),
        }),
      },
      ...REFUSALS,
      404: { description: 'No such constraint.', schema: errorSchema },
    },
    handle: guarded<{ id: string }>(PROCESSING_SCOPE, async ({ params }) => {
      const constraint = await readConstraint(db, params.id.toLowerCase());
      return constraint ? [200, { constraint }] : [404, { message: 'There is no such constraint.' }];
    }),
  });

  route({
    method: 'post',
    path: '/uss/v1/reports',
    operationId: 'makeUssReport',
    summary: 'Report a problem with an F3548 exchange',
    description: 'It takes an access token with any UTM scope. The report goes to the log.',
    rawBody: { mediaTypes: ['application/json'], schema: reportSchema },
    maxBodyBytes: 2 ** 20,
    responses: {
      201: { description: 'The report, with its id.', schema: reportSchema },
      400: { description: 'It is not an error report.', schema: errorSchema },
      ...REFUSALS,
    },
    handle: guarded('utm.*', async ({ bytes }, subject) => {
      const report = reportSchema.safeParse(
        await new Response(new Uint8Array(bytes)).json().catch(() => undefined),
      ).data;
      if (!report) return [400, { message: 'Expected an ErrorReport as JSON.' }];
      // The recorded headers and bodies may hold tokens, so they are not logged.
      const [url, problem] = [report.exchange.url.split('?')[0], report.exchange.problem].map((text) =>
        text?.slice(0, MAX_LOGGED_LENGTH),
      );
      const reportId = randomUUID();
      log.warn({ reportId, from: subject, url, problem }, 'a UTM provider reported a problem');
      return [201, { ...report, report_id: reportId }];
    }),
  });
}
