import type { Response } from 'express';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import type { Written } from '../../formats/format.js';
import { type FormatOptions, OPTIONS, parseOptions } from '../../formats/options.js';
import { FORMATS, findFormat } from '../../formats/table.js';
import type { ServerContext } from '../context.js';
import { refusal } from '../http/problem.js';
import type { Call } from '../http/route.js';
import { isUnchanged } from './conditions.js';
import { NOT_FOUND, noSuchZone, revisionQuery, zoneParams } from './schemas.js';
import type { StoredZone } from './store.js';

/** The report is one file with inline styles and drawings, and no script. */
const REPORT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";
/** Proxies refuse an answer whose headers pass 4 KB. */
const WARNINGS_HEADER_LENGTH = 2500;

const formatsTaking = (key: string): string[] =>
  Object.keys(FORMATS).filter((name) => FORMATS[name].options.some((taken) => taken === key));

const exportQuery = revisionQuery.extend({
  format: z.enum(Object.keys(FORMATS)).default('geojson'),
  envelope: z
    .enum(['true', 'false'])
    .optional()
    .describe('Wrap the file in JSON, with its name and warnings.'),
  ...Object.fromEntries(
    Object.entries(OPTIONS).map(([key, { query, help, kind }]) => {
      const about = kind === 'file' ? `With POST, the name of the file in the body: ${help}` : help;
      return [
        query,
        z
          .string()
          .optional()
          .describe(`${about}. For ${formatsTaking(key).join(', ')}.`),
      ];
    }),
  ),
});

type ZoneCall<Query = { revision?: number }> = Call<{ id: string }, Query, unknown>;

const CONDITIONAL = {
  headers: { 'If-None-Match': 'Answer 304 if the zone still has this ETag.' },
  responses: { 304: { description: 'The zone has not changed.' }, 404: NOT_FOUND },
};
const FILE_RESPONSES = {
  200: {
    description: 'The file. The header Beamfence-Warnings lists what its user must know, as JSON.',
    mediaTypes: [...new Set(Object.values(FORMATS).map(({ mediaType }) => mediaType))],
  },
  422: { description: 'The zone cannot be written in this format with these options.' },
};

/** JSON in ASCII, which is all that a header can hold. */
function warningsHeader(warnings: string[]): string {
  const inAscii = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  for (let count = warnings.length; ; count--) {
    const left = count < warnings.length ? [`${warnings.length - count} more: ask with envelope=true.`] : [];
    const header = JSON.stringify([...warnings.slice(0, count), ...left]).replace(/[^ -~]/g, inAscii);
    if (header.length <= WARNINGS_HEADER_LENGTH) return header;
  }
}

function sendFile(response: Response, file: Required<Written> & { mediaType: string }): void {
  response.attachment(file.fileName).type(`${file.mediaType}; charset=utf-8`);
  // The name is for whoever saves it. A browser that can show it still may.
  response.set(
    'Content-Disposition',
    String(response.get('Content-Disposition')).replace('attachment', 'inline'),
  );
  if (file.warnings.length > 0) response.set('Beamfence-Warnings', warningsHeader(file.warnings));
  response.send(file.content);
}

/** A file option's value in the query is the name of the file in the body. */
function readOptions(
  format: string,
  given: Record<string, unknown>,
  bytes: Uint8Array | undefined,
): FormatOptions {
  const entry = findFormat(format);
  const files = Object.values(OPTIONS).filter(({ kind }) => kind === 'file');
  try {
    const named = files.find(({ query }) => query in given)?.query;
    if (named !== undefined && bytes === undefined) {
      throw new InputError({ place: named, reason: 'send the file as the body of a POST to …/export' });
    }
    if (named === undefined && bytes !== undefined && bytes.length > 0) {
      throw new InputError({ reason: `name the file in the body, as in ${files[0].query}=mission.plan` });
    }
    return parseOptions(named ? { ...given, [named]: { name: given[named], bytes } } : given, entry, 'query');
  } catch (error) {
    throw error instanceof InputError ? refusal(400, error) : error;
  }
}

export function addReadRoutes({ route, zones, solver }: ServerContext): void {
  /** Gives nothing if the client already has this revision, and has been told so. */
  async function readZone({ params, query, request, response }: ZoneCall): Promise<StoredZone | undefined> {
    const zone = await zones.read(params.id, query.revision);
    if (zone === undefined) throw noSuchZone(params.id, query.revision);
    response.set('Beamfence-Revision', String(zone.revision));
    if (request.method === 'POST') return zone;
    response.set('ETag', zone.etag);
    if (!isUnchanged(request, zone.etag)) return zone;
    response.status(304).end();
    return undefined;
  }

  async function exportZone(
    call: ZoneCall<z.infer<typeof exportQuery>>,
    bytes?: Uint8Array,
  ): Promise<unknown> {
    const { format, envelope, revision: _, ...given } = call.query;
    const options = readOptions(format, given, bytes);
    const zone = await readZone(call);
    if (zone === undefined) return undefined;
    const written: Written =
      format === 'geojson'
        ? { content: zone.geojson, warnings: [] }
        : await solver.write(zone, format, options, call.signal);
    const { mediaType, extension } = FORMATS[format];
    const file = { ...written, mediaType, fileName: written.fileName ?? zone.id + extension };
    return envelope === 'true' ? file : sendFile(call.response, file);
  }

  route({
    method: 'get',
    path: '/api/zones/{id}',
    operationId: 'getZone',
    summary: "A zone's fence, in any format",
    params: zoneParams,
    query: exportQuery,
    headers: CONDITIONAL.headers,
    responses: { ...FILE_RESPONSES, ...CONDITIONAL.responses },
    handle: (call) => exportZone(call),
  });

  route({
    method: 'post',
    path: '/api/zones/{id}/export',
    operationId: 'exportZone',
    summary: "A zone's fence, added to a file of your own",
    access: 'costly',
    params: zoneParams,
    query: exportQuery,
    rawBody: { mediaTypes: ['application/octet-stream'] },
    responses: { ...FILE_RESPONSES, 404: NOT_FOUND },
    handle: (call) => exportZone(call, call.bytes),
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/scenario',
    operationId: 'getScenario',
    summary: 'The scenario that a zone was solved from, with its files inlined',
    params: zoneParams,
    query: revisionQuery,
    headers: CONDITIONAL.headers,
    responses: {
      200: { description: 'The scenario.', mediaTypes: ['application/json'] },
      ...CONDITIONAL.responses,
    },
    async handle(call) {
      const zone = await readZone(call);
      if (zone) call.response.type('json').send(zone.scenario);
    },
  });

  route({
    method: 'get',
    path: '/api/zones/{id}/report',
    operationId: 'getReport',
    summary: 'The evidence that a fence protects its station',
    access: 'costly',
    params: zoneParams,
    query: revisionQuery,
    headers: CONDITIONAL.headers,
    responses: { 200: { description: 'A page.', mediaTypes: ['text/html'] }, ...CONDITIONAL.responses },
    async handle(call) {
      const zone = await readZone(call);
      if (zone === undefined) return;
      const { content } = await solver.report(zone, call.signal);
      call.response.set('Content-Security-Policy', REPORT_POLICY).type('html').send(content);
    },
  });
}
