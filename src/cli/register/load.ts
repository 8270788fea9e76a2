import { InputError, inFile } from '../../base/errors.js';
import { type Register, readRegister } from '../../input/register/register.js';
import { decodeText } from '../../input/text/decode.js';
import { parseDocument, withLines } from '../../input/text/document.js';
import { readInputFile } from '../../node/input-file.js';
import type { RegisterFlags } from './flags.js';

/** Reads a register and its template from disk. */
export async function loadRegister(path: string, flags: RegisterFlags): Promise<Register> {
  const text = await inFile(flags.template, async () => decodeText(await readInputFile(flags.template)));
  const template = await parseDocument(text, flags.template);
  const bytes = await readInputFile(path);
  const options = { template, columns: flags.column, crs: flags.crs, sheet: flags.sheet };
  const register = await withLines(text, flags.template, () => readRegister(bytes, path, options));
  if (register.incomplete === undefined) return register;
  throw new InputError(
    { reason: `${register.incomplete}; name them with --column lat=HEADING --column lon=HEADING` },
    path,
  );
}
