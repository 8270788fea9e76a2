import { open } from 'node:fs/promises';
import { InputError, inFile } from '../base/errors.js';
import { checkSize } from '../input/text/limits.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'is a folder; expected a file',
  EEXIST: 'is a file; expected a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ELOOP: 'is a loop of links',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'is not a valid path',
};

/** Runs `work`, and turns a failure that the path explains into an input error. */
export async function atPath<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await inFile(path, work);
  } catch (error) {
    const reason = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason ? new InputError({ reason }, path) : error;
  }
}

/** The bytes of a user's file. It may be a pipe, whose size shows only as it is read. */
export const readInputFile = (path: string): Promise<Uint8Array> =>
  atPath(path, async () => {
    const file = await open(path);
    try {
      const stats = await file.stat();
      checkSize(stats.size);
      if (stats.isFile()) return await file.readFile();
      const chunks: Buffer[] = [];
      let sizeBytes = 0;
      for await (const chunk of file.createReadStream({ autoClose: false })) {
        sizeBytes += chunk.length;
        checkSize(sizeBytes);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  });
