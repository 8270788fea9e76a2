import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { MS_PER_HOUR } from '../../base/units.js';
import { packageVersion } from '../../node/package.js';
import { Outbound, RefusedUrlError } from '../../publish/outbound.js';
import { ALLOW_HOSTS, Settings } from '../../publish/settings.js';
import type { Feature, ServerContext } from '../context.js';
import type { Satellite } from './tasks.js';

/**
 * CelesTrak's usage policy asks for one download in each two-hour update at most, and that a program stop at any
 * answer but 200 and tell a person. Its sources change only two or three times a day.
 */
const HOURS = { least: 2, most: 168, fallback: 8 };
const CHECK_EVERY_MS = 5 * 60_000;
const TIMEOUT_MS = 60_000;
const MAX_REPLY_BYTES = 16 * 2 ** 20;

const SETTINGS = {
  elementsUrl: {
    flag: '--elements-url <urls>',
    env: 'BEAMFENCE_ELEMENTS_URL',
    help: 'where to fetch orbital elements, as TLE or OMM; several URLs are separated by spaces',
  },
  elementsHours: {
    flag: '--elements-hours <hours>',
    env: 'BEAMFENCE_ELEMENTS_HOURS',
    help: `how often to fetch them, at least ${HOURS.least} (default: ${HOURS.fallback})`,
  },
  ...ALLOW_HOSTS,
};

const stateSchema = z.object({
  sources: z.array(
    z.object({
      host: z.string(),
      fetchedAt: z.string().optional().describe('When it last gave elements.'),
      error: z.string().optional().describe('Why the last attempt failed.'),
      stopped: z.boolean().describe('It is not asked again until an operator resumes it.'),
    }),
  ),
  satellites: z.array(z.object({ catalogueNumber: z.int(), name: z.string(), epoch: z.string() })),
});

const listSatellites = (
  { pools }: ServerContext,
  contents: string[],
  signal?: AbortSignal,
): Promise<Satellite[]> =>
  pools.operator.run({ module: 'elements', name: 'listSatellites', input: { contents } }, signal);

/** One attempt, with no retry. A failure leaves the last good set in use. */
async function fetchFrom(
  url: string,
  context: ServerContext,
  outbound: Outbound,
  signal: AbortSignal,
): Promise<void> {
  const { elements, log } = context;
  // The rest of the URL may hold a key.
  const { host } = new URL(url);
  let stop = false;
  try {
    const headers = { 'user-agent': `Beamfence/${packageVersion()}` };
    const { status, text } = await outbound.send({
      method: 'GET',
      url,
      headers,
      timeoutMs: TIMEOUT_MS,
      signal,
    });
    stop = status !== 200;
    if (stop) throw new Error(`it answered ${status}. Check the URL, and then POST /api/elements/resume`);
    const satellites = await listSatellites(context, [text], signal);
    await elements.keep(url, text);
    log.info({ host, satellites: satellites.length }, 'fetched orbital elements');
  } catch (error) {
    if (signal.aborted && !stop) return;
    const prefix = error instanceof InputError ? 'its answer could not be read: ' : '';
    const reason = prefix + (error as Error).message.replaceAll('\0', '');
    log.error({ host, reason }, 'could not fetch orbital elements');
    await elements.noteFailure(url, reason, stop);
  }
}

function keepFetching(context: ServerContext): void {
  const { elements, options } = context;
  const settings = new Settings(SETTINGS, options.settings);
  const everyMs = MS_PER_HOUR * settings.number('elementsHours', HOURS);
  elements.urls = [...new Set(settings.optional('elementsUrl')?.split(/\s+/))];
  if (elements.urls.length === 0) return;
  const outbound = new Outbound({ allow: settings.allow, trusted: true, maxReplyBytes: MAX_REPLY_BYTES });
  context.onClose(() => outbound.close());
  try {
    for (const url of elements.urls) outbound.check(url);
  } catch (error) {
    if (error instanceof RefusedUrlError) settings.refuse('elementsUrl', error.message);
    throw error;
  }
  context.job({
    name: 'fetch-orbital-elements',
    everyMs: CHECK_EVERY_MS,
    async run(signal) {
      for (const url of elements.urls) {
        if (!signal.aborted && (await elements.takeTurn(url, everyMs)))
          await fetchFrom(url, context, outbound, signal);
      }
    },
  });
}

/** Fresh orbital elements, from URLs that the operator gives. */
export const feature: Feature = {
  settings: SETTINGS,
  start(context) {
    const { route, elements, metrics } = context;
    keepFetching(context);
    metrics.gauge(
      'element_sources_failing',
      'URLs of orbital elements whose last fetch failed.',
      async () => (await elements.states()).filter(({ state }) => state?.error).length,
    );

    let listed = { key: '', satellites: [] as Satellite[] };
    route({
      method: 'get',
      path: '/api/elements',
      operationId: 'getElements',
      summary: 'The sources of orbital elements, and the satellites that they give',
      private: true,
      responses: {
        200: { description: 'Both are empty unless the operator gave a URL.', schema: stateSchema },
      },
      async handle({ charge, signal }): Promise<z.infer<typeof stateSchema>> {
        const states = await elements.states();
        const key = states.map(({ state }) => state?.fetchedMs ?? '').join('');
        if (key !== listed.key) {
          await charge();
          const contents = states.flatMap(({ state }) => state?.content ?? []);
          listed = { key, satellites: await listSatellites(context, contents, signal) };
        }
        const sources = states.map(({ url, state }) => ({
          host: new URL(url).host,
          fetchedAt: state?.fetchedMs ? new Date(state.fetchedMs).toISOString() : undefined,
          error: state?.error ?? undefined,
          stopped: Boolean(state?.stopped),
        }));
        return { sources, satellites: listed.satellites };
      },
    });

    route({
      method: 'post',
      path: '/api/elements/resume',
      operationId: 'resumeElements',
      summary: 'Ask the sources that were stopped again, each at its next turn',
      access: 'operator',
      responses: { 204: { description: 'They are resumed.' } },
      async handle({ response }) {
        await elements.resume();
        response.status(204).end();
      },
    });
  },
};
