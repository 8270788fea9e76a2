import { effect, signal } from '@preact/signals';
import { fetchOk, RequestError } from '../cesium/source.js';

const TOKEN_KEY = 'beamfence-token';

/** Kept for this tab alone. */
export const token = signal(sessionStorage.getItem(TOKEN_KEY) ?? '');
effect(() => sessionStorage.setItem(TOKEN_KEY, token.value));

/** Set while the user is being asked for the token. */
export const tokenQuestion = signal<{ reason?: string; answer(token: string | undefined): void }>();

export function askForToken(reason?: string): Promise<boolean> {
  return new Promise((resolve) => {
    tokenQuestion.value = {
      reason,
      answer(given) {
        tokenQuestion.value = undefined;
        if (given) token.value = given;
        resolve(Boolean(given));
      },
    };
  });
}

export const zonePath = (id: string, rest = ''): string => `api/zones/${encodeURIComponent(id)}${rest}`;

export const isRefusal = (error: unknown): error is RequestError =>
  error instanceof RequestError && (error.status === 401 || error.status === 403);

interface Call extends Omit<RequestInit, 'headers'> {
  headers?: Record<string, string>;
  json?: unknown;
}

export const fetchWithToken = (path: string, { json, headers, ...init }: Call = {}): Promise<Response> =>
  fetchOk(path, {
    ...init,
    body: json === undefined ? undefined : JSON.stringify(json),
    headers: {
      ...headers,
      ...(json !== undefined && { 'Content-Type': 'application/json' }),
      Authorization: `Bearer ${token.peek()}`,
    },
  });

/** Asks the user for the token until the server takes it. Gives nothing if they give up. */
export async function fetchAsOperator(path: string, call: Call): Promise<Response | undefined> {
  let asking = token.value === '' ? askForToken() : true;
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

export function saveFile(fileName: string, content: string, mediaType: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: mediaType }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
