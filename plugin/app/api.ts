import { computed, effect, signal } from '@preact/signals';
import type { Bounds } from '../../src/geo/bounds.js';
import { unwrapLonDeg } from '../../src/geo/ellipsoid.js';
import type { Role } from '../../src/server/http/roles.js';
import { fetchOk, RequestError } from '../cesium/source.js';

const TOKEN_KEY = 'beamfence-token';

/** Who holds the token, and the rules of the server. */
export interface Session {
  name?: string;
  role?: Role;
  requireApproval?: boolean;
  private?: boolean;
  downloadsTerrain?: boolean;
}

/** Kept for this tab alone. */
export const token = signal(sessionStorage.getItem(TOKEN_KEY) ?? '');
effect(() => sessionStorage.setItem(TOKEN_KEY, token.value));

export const session = signal<Session>({});
export const mayReadDrafts = computed(() => (session.value.role ?? 'fleet') !== 'fleet');
/** Whether a change must wait as a draft until an operator approves it. */
export const needsApproval = computed(
  () => Boolean(session.value.requireApproval) || session.value.role === 'editor',
);

/** Set while the user is being asked for a token. */
export const tokenQuestion = signal<{ reason?: string; answer(signedIn: boolean): void }>();

export const zonePath = (id: string, rest = ''): string => `api/zones/${encodeURIComponent(id)}${rest}`;

/** A box as a query gives it: rounded outward, and with its west greater than its east if it lies across 180°. */
export function bboxOf({ westDeg, southDeg, eastDeg, northDeg }: Bounds): string {
  const [west, east] =
    eastDeg - westDeg >= 359 ? [-180, 180] : [westDeg, eastDeg].map((deg) => unwrapLonDeg(deg, 0));
  const [down, up] = [Math.floor, Math.ceil].map(
    (round) => (deg: number) => (round(deg * 1e5) / 1e5).toFixed(5),
  );
  return [down(west), down(southDeg), up(east), up(northDeg)].join();
}

export const isRefusal = (error: unknown): error is RequestError =>
  error instanceof RequestError && (error.status === 401 || error.status === 403);

/** Words for a failed request. A browser's own, such as "Failed to fetch", tell a user nothing. */
export const reasonOf = (error: unknown): string =>
  error instanceof TypeError ? 'The server cannot be reached.' : String((error as Error)?.message ?? error);

interface Call extends Omit<RequestInit, 'headers'> {
  headers?: Record<string, string>;
  json?: unknown;
}

export const fetchWithToken = (
  path: string,
  { json, headers, ...init }: Call = {},
  bearer = token.peek(),
): Promise<Response> =>
  fetchOk(path, {
    ...init,
    ...(json !== undefined && { body: JSON.stringify(json) }),
    headers: {
      ...headers,
      ...(json !== undefined && { 'Content-Type': 'application/json' }),
      ...(bearer && { Authorization: `Bearer ${bearer}` }),
    },
  });

let signingIn: Promise<unknown> = Promise.resolve();

/** Takes up a token if the server knows it, and says whether it does. No token signs out. */
export function signIn(given: string): Promise<boolean> {
  const attempt = async (): Promise<boolean> => {
    const answer: Session = await (await fetchWithToken('api/session', {}, given)).json();
    const known = answer.role !== undefined;
    if (known || given === '' || given === token.peek()) {
      token.value = known ? given : '';
      session.value = answer;
    }
    return known;
  };
  const result = signingIn.then(attempt);
  signingIn = result.catch(() => undefined);
  return result;
}

/** The link that `serve` prints holds a code, which buys the token once. */
export async function redeemCode(code: string): Promise<void> {
  const bought = fetchWithToken('api/sign-in', { method: 'POST', json: { code } }, '');
  await signIn((await (await bought).json()).token);
}

export function askForToken(reason?: string): Promise<boolean> {
  tokenQuestion.peek()?.answer(false);
  return new Promise((resolve) => {
    tokenQuestion.value = {
      reason,
      answer(signedIn) {
        tokenQuestion.value = undefined;
        resolve(signedIn);
      },
    };
  });
}

export async function requireToken(): Promise<boolean> {
  await signingIn;
  return token.peek() !== '' || askForToken();
}

/** Asks the user for a token until the server takes it. Gives nothing if they give up. */
export async function fetchSignedIn(path: string, call: Call = {}): Promise<Response | undefined> {
  let asking = requireToken();
  while (await asking) {
    try {
      return await fetchWithToken(path, call);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      asking = askForToken(error.message);
    }
  }
  return undefined;
}

/** For what a server may keep to itself: scenarios, reports and history. */
export async function fetchPrivate(path: string, call: Call = {}): Promise<Response | undefined> {
  await signingIn;
  return session.peek().private ? fetchSignedIn(path, call) : fetchWithToken(path, call);
}

/** The lines of a stream, as they arrive. */
export async function* linesOf(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  try {
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop() ?? '';
      yield* lines;
    }
  } finally {
    reader?.cancel().catch(() => undefined);
  }
}

export function saveFile(fileName: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
