import { open, rm, stat } from 'node:fs/promises';
import type { Outbound } from '../../publish/outbound.js';
import { packageVersion } from '../package.js';

const TIMEOUT_MS = 20 * 60_000;

/** An answer that asking again would not change. */
export class RefusedTileError extends Error {}

export interface FetchSetting {
  outbound: Outbound;
  signal?: AbortSignal;
  /** Of the file, from 0 to 1. */
  onShare(share: number): void;
}

function checkStatus(status: number, url: string): void {
  if (status === 200 || status === 206) return;
  const cause =
    status >= 300 && status < 400 ? '; redirects are not followed, so give the address that it leads to' : '';
  const Kind = status >= 500 || status === 408 || status === 416 ? Error : RefusedTileError;
  throw new Kind(`${new URL(url).host} answered ${status}${cause}`);
}

/** One attempt to complete the file at `path`, from where an earlier one stopped. What arrives is kept. */
export async function fetchRest(
  url: string,
  path: string,
  { outbound, signal, onShare }: FetchSetting,
): Promise<void> {
  const heldBytes = (await stat(path).catch(() => undefined))?.size ?? 0;
  const { status, headers, body } = await outbound.open({
    method: 'GET',
    url,
    headers: {
      'user-agent': `Beamfence/${packageVersion()}`,
      ...(heldBytes > 0 && { range: `bytes=${heldBytes}-` }),
    },
    timeoutMs: TIMEOUT_MS,
    signal,
  });
  try {
    const resumes = status === 206 && String(headers['content-range']).startsWith(`bytes ${heldBytes}-`);
    const startsAgain = status === 416 || (status === 206 && !resumes);
    if (startsAgain) await rm(path, { force: true });
    checkStatus(startsAgain ? 416 : status, url);
    let doneBytes = resumes ? heldBytes : 0;
    const totalBytes = doneBytes + Number(headers['content-length'] ?? Infinity);
    const file = await open(path, resumes ? 'a' : 'w');
    try {
      for await (const chunk of body) {
        await file.appendFile(chunk);
        doneBytes += chunk.length;
        onShare(doneBytes / totalBytes);
      }
    } finally {
      await file.close();
    }
  } finally {
    body.on('error', () => undefined).destroy();
  }
}
