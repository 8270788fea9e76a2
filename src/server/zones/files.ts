import type { Response } from 'express';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import type { Written } from '../../formats/format.js';
import { type FormatOptions, OPTIONS, parseOptions } from '../../formats/options.js';
import { FORMATS, findFormat } from '../../formats/table.js';
import type { ServerContext } from '../context.js';
import { refusal } from '../http/problem.js';
import type { RouteCall } from '../http/route.js';
import type { StoredFence } from './revision.js';

/** The report is one file with inline styles and drawings, and no script. */
const REPORT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";
/** Proxies refuse an answer whose headers pass 4 KB. */
const WARNINGS_HEADER_LENGTH = 2500;

const formatsTaking = (key: string): string[] =>
  Object.keys(FORMATS).filter((name) => FORMATS[name].options.some((taken) => taken === key));

export const exportQuery = z.object({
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

export const FENCE_RESPONSES = {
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

/** Sets the headers that go with a file. */
export function describeFile(
  response: Response,
  file: { fileName: string; mediaType: string; warnings: string[] },
): void {
  response.attachment(file.fileName).type(`${file.mediaType}; charset=utf-8`);
  // The name is for whoever saves it. A browser that can show it still may.
  response.set(
    'Content-Disposition',
    String(response.get('Content-Disposition')).replace('attachment', 'inline'),
  );
  if (file.warnings.length > 0) response.set('Beamfence-Warnings', warningsHeader(file.warnings));
}

/** A file option's value in the query is the name of the file in the body. */
export function readOptions(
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

/** Answers with a fence in the format that the query asks for. `load` gives nothing if it has answered itself. */
export async function sendFence(
  { solver }: ServerContext,
  call: RouteCall<unknown, z.infer<typeof exportQuery> & { revision?: number }, unknown>,
  load: () => Promise<StoredFence | undefined>,
): Promise<unknown> {
  const { format, envelope, revision: _, ...given } = call.query;
  const options = readOptions(format, given, call.request.method === 'POST' ? call.bytes : undefined);
  const fence = await load();
  if (fence === undefined) return undefined;
  const written: Written =
    format === 'geojson'
      ? { content: fence.geojson, warnings: [] }
      : await solver.write(fence, format, options, call);
  const { mediaType, extension } = FORMATS[format];
  const file = { ...written, mediaType, fileName: written.fileName ?? fence.id + extension };
  if (envelope === 'true') return file;
  describeFile(call.response, file);
  return void call.response.send(file.content);
}

export async function sendReport(
  { solver }: ServerContext,
  { signal, response }: RouteCall<unknown, unknown, unknown>,
  fence: StoredFence,
): Promise<void> {
  const { content } = await solver.report(fence, signal);
  response.set('Content-Security-Policy', REPORT_POLICY).type('html').send(content);
}
