import { randomBytes } from 'node:crypto';
import { link, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import { dialectOf, IN_MEMORY } from './store/open.js';

export interface TokenFile {
  token: string;
  path: string;
  /** Removes the file if its database kept nothing either. */
  release(): Promise<void>;
}

/** The file appears whole or not at all, and of two servers that start together both read the same token. */
async function createIfAbsent(path: string): Promise<void> {
  const draft = `${path}-${randomBytes(6).toString('hex')}`;
  await writeFile(draft, `${randomBytes(32).toString('base64url')}\n`, { mode: 0o600, flush: true });
  try {
    await link(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}

/** The operator's token for a database, made at first start. It goes in a private file, and never in a log. */
export async function openTokenFile(db: string): Promise<TokenFile> {
  const scratch = db === IN_MEMORY ? await mkdtemp(join(tmpdir(), 'beamfence-')) : undefined;
  const besideDatabase = dialectOf(db) === 'sqlite' ? `${db}-token` : 'beamfence.db-token';
  const path = scratch ? join(scratch, 'token') : resolve(besideDatabase);
  const text = await readFile(path, 'utf8')
    .catch(() => createIfAbsent(path).then(() => readFile(path, 'utf8')))
    .catch(({ code }: NodeJS.ErrnoException) => {
      const reason = `cannot keep the token here (${code}); check the folder, or set BEAMFENCE_TOKEN`;
      throw new InputError({ reason }, path);
    });
  return {
    token: text.trim(),
    path,
    release: async () => void (scratch && (await rm(scratch, { recursive: true }))),
  };
}
