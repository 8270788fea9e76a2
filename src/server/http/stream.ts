import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

/** Nothing is sent until the first text is at hand, so a refusal before then is still answered as one. */
export async function sendTexts(
  response: Response,
  texts: AsyncGenerator<string>,
  signal: AbortSignal,
): Promise<void> {
  const first = await texts.next();
  response.write(first.value);
  await pipeline(texts, response, { signal }).catch((error) => {
    // A reader who leaves is no fault of the server's.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
