import { InputError, inFile, type Problem } from '../../base/errors.js';
import type { Question } from '../../input/register/companions/companions.js';
import { type Register, readRegister } from '../../input/register/register.js';
import { decodeText } from '../../input/text/decode.js';
import { parseDocument, withLines } from '../../input/text/document.js';
import { readInputFile } from '../../node/input-file.js';
import type { RegisterFlags } from './flags.js';

/** As a shell takes it. */
const toFlag = (entry: [string, string]): string => {
  const text = entry.join('=');
  return `--column ${/^[\w:.=/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`}`;
};

const toProblem = ({ text, answers }: Question): Problem => ({
  reason: [
    text,
    ...answers.map(({ when, columns }) => `  ${when}: ${Object.entries(columns).map(toFlag).join(' ')}`),
  ].join('\n'),
});

/** Reads a register and its template from disk. */
export async function loadRegister(path: string, flags: RegisterFlags): Promise<Register> {
  const text = await inFile(flags.template, async () => decodeText(await readInputFile(flags.template)));
  const template = await parseDocument(text, flags.template);
  const bytes = await readInputFile(path);
  const options = { template, columns: flags.column, crs: flags.crs, sheet: flags.sheet };
  const register = await withLines(text, flags.template, () => readRegister(bytes, path, options));
  if (register.incomplete === undefined) return register;
  if (register.questions.length > 0) throw new InputError(register.questions.map(toProblem), path);
  throw new InputError(
    { reason: `${register.incomplete}; name them with --column lat=HEADING --column lon=HEADING` },
    path,
  );
}
