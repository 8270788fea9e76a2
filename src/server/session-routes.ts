import { z } from 'zod';
import type { ServerContext } from './context.js';
import { HttpError } from './http/problem.js';
import { ROLE_NAMES } from './http/roles.js';

const sessionSchema = z.object({
  name: z.string().optional().describe('Absent without a token that the server knows.'),
  role: z.enum(ROLE_NAMES).optional(),
  requireApproval: z.boolean(),
  private: z.boolean(),
  downloadsTerrain: z.boolean().describe('Whether the operator lets editors download terrain.'),
});

export function addSessionRoutes({ route, options, signIn }: ServerContext): void {
  route({
    method: 'get',
    path: '/api/session',
    operationId: 'getSession',
    summary: 'Whose token was sent, and the rules of this server',
    responses: { 200: { description: 'The caller and the rules.', schema: sessionSchema } },
    handle: ({ caller }): z.infer<typeof sessionSchema> => ({
      ...caller,
      requireApproval: Boolean(options.requireApproval),
      private: Boolean(options.private),
      downloadsTerrain: Boolean(options.settings.downloadTerrain?.trim()),
    }),
  });

  route({
    method: 'post',
    path: '/api/sign-in',
    operationId: 'signIn',
    summary: "Exchange the code in a sign-in link for the operator's token",
    access: 'costly',
    body: z.strictObject({ code: z.string() }),
    maxBodyBytes: 1024,
    responses: {
      200: { description: 'The token.', schema: z.object({ token: z.string() }) },
      401: { description: 'The code is unknown, used or expired.' },
    },
    handle({ body, response }) {
      if (!signIn.redeem(body.code)) {
        throw new HttpError(401, 'This link was used, or has expired. Restart the server, or give a token.');
      }
      response.set('Cache-Control', 'no-store');
      return { token: options.token };
    },
  });
}
