import { z } from 'zod';
import { packageVersion } from '../../node/package.js';
import { PROBLEM_TYPE, problemSchema } from './problem.js';
import { grants, isRole, ROLE_NAMES, ROLES, type Role } from './roles.js';
import type { ResponseSpec, Route } from './route.js';

/** Version 3.0, because that is the one that OGC API Features and its clients read. */
export const OPENAPI_TYPE = 'application/vnd.oai.openapi+json;version=3.0';

type JsonObject = Record<string, unknown>;
type Io = 'input' | 'output';

/** Collects the definitions that recursive schemas refer to, which OpenAPI wants in one place. */
class Schemas {
  readonly components: JsonObject = {};
  private converted = 0;

  convert(schema: z.ZodType, io: Io): JsonObject {
    const prefix = `Part${++this.converted}`;
    const text = JSON.stringify(
      z.toJSONSchema(schema, { target: 'openapi-3.0', io, unrepresentable: 'any' }),
    );
    const { definitions = {}, ...rest } = JSON.parse(
      text.replaceAll('"$ref":"#/definitions/', `"$ref":"#/components/schemas/${prefix}`),
    );
    for (const [name, value] of Object.entries(definitions)) this.components[prefix + name] = value;
    return rest;
  }

  content({ schema, mediaTypes }: Omit<ResponseSpec, 'description'>, io: Io): JsonObject | undefined {
    const types = mediaTypes ?? (schema && ['application/json']);
    const entry = { schema: schema && this.convert(schema, io) };
    return types && Object.fromEntries(types.map((type) => [type, entry]));
  }

  parameters(schema: z.ZodType | undefined, place: 'path' | 'query'): JsonObject[] {
    if (schema === undefined) return [];
    const { properties = {}, required = [] } = this.convert(schema, 'input') as {
      properties?: Record<string, JsonObject>;
      required?: string[];
    };
    return Object.entries(properties).map(([name, { description, ...rest }]) => ({
      name,
      in: place,
      description,
      required: required.includes(name),
      ...(place === 'query' && { style: 'form', explode: false }),
      schema: rest,
    }));
  }
}

/** An empty requirement says that the token is optional. */
function securityOf({ access, private: isPrivate }: Route): JsonObject[] {
  const holders = (needed: Role): JsonObject[] =>
    ROLE_NAMES.filter((role) => grants(role, needed)).map((role) => ({ [role]: [] }));
  if (isRole(access)) return holders(access);
  return isPrivate ? [{}, ...holders('reader')] : [];
}

function describeOperation(route: Route, schemas: Schemas): JsonObject {
  const { operationId, summary, description, headers = {} } = route;
  const body = route.rawBody ?? (route.body && { schema: route.body });
  const problem = { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } };
  const responses = Object.entries(route.responses).map(([status, spec]) => [
    status,
    {
      description: spec.description,
      content: Number(status) >= 400 ? problem : schemas.content(spec, 'output'),
    },
  ]);
  return {
    operationId,
    summary,
    description,
    security: securityOf(route),
    parameters: [
      ...schemas.parameters(route.params, 'path'),
      ...schemas.parameters(route.query, 'query'),
      ...Object.entries(headers).map(([name, about]) => ({
        name,
        in: 'header',
        description: about,
        schema: { type: 'string' },
      })),
    ],
    requestBody: body && { required: true, content: schemas.content(body, 'input') },
    responses: { ...Object.fromEntries(responses), default: { description: 'A problem.', content: problem } },
  };
}

function describeApi(routes: Route[]): JsonObject {
  const schemas = new Schemas();
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    paths[route.path] = { ...paths[route.path], [route.method]: describeOperation(route, schemas) };
  }
  return {
    openapi: '3.0.3',
    info: {
      title: 'Beamfence',
      description: 'Geofences that protect satellite ground stations from drone interference.',
      version: packageVersion(),
    },
    paths,
    components: {
      schemas: { Problem: schemas.convert(problemSchema, 'output'), ...schemas.components },
      securitySchemes: Object.fromEntries(
        ROLE_NAMES.map((role) => [
          role,
          { type: 'http', scheme: 'bearer', description: `May ${ROLES[role].may}.` },
        ]),
      ),
    },
  };
}

/** Serves the document for a list of routes, which may grow until the first request. */
export function openApiRoute(routes: Route[], root = ''): Pick<Route, 'method' | 'responses' | 'handle'> {
  let document: JsonObject | undefined;
  return {
    method: 'get',
    responses: { 200: { description: 'OpenAPI 3.0.', mediaTypes: [OPENAPI_TYPE] } },
    handle({ baseUrl, response }) {
      document ??= describeApi(routes);
      // Express would add a charset to text, and clients compare this type letter for letter.
      response.setHeader('Content-Type', OPENAPI_TYPE);
      response.send(Buffer.from(JSON.stringify({ ...document, servers: [{ url: baseUrl + root }] })));
    },
  };
}
