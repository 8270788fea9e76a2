import { z } from 'zod';
import { InputError, type Problem } from '../../base/errors.js';
import { isRecord } from '../../input/text/json.js';
import { HttpError } from '../http/problem.js';

const MAX_POSITIONS = 10_000;
export const MAX_BATCH_BYTES = 4 * 2 ** 20;
const MAX_PROBLEMS = 5;

export const NO_REFERENCE = 'a height needs its reference: give heightReference as WGS84, AMSL or AGL';

export const invalidSchema = z.object({ index: z.int(), status: z.literal('invalid'), error: z.string() });
export type Invalid = z.infer<typeof invalidSchema>;

const problemsOf = ({ issues }: z.ZodError): Problem[] =>
  issues.slice(0, MAX_PROBLEMS).map(({ path, message }) => ({
    place: path.map(String).join('.') || undefined,
    reason: message.slice(0, 200),
  }));

export const invalid = (index: number, problems: Problem | Problem[]): Invalid => ({
  index,
  status: 'invalid',
  error: new InputError(problems).message.replaceAll('\n', '; '),
});

/** Python writes NaN and Infinity bare. Read as null, they spoil one item and not the whole batch. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    let inString = false;
    const mended = text.replace(/\\.|"|NaN|-?Infinity/gs, (token) => {
      if (token === '"') inString = !inString;
      return inString || token === '"' ? token : 'null';
    });
    return JSON.parse(mended);
  }
}

/** Checks a batch's own keys. Its items are left for `readItem`, so that each fails alone. */
export function readBatch<Batch>(bytes: Uint8Array, schema: z.ZodType<Batch>): Batch {
  let body: unknown;
  try {
    body = parseLeniently(new TextDecoder().decode(bytes));
  } catch {
    throw new HttpError(400, 'The body is not JSON.');
  }
  const result = schema.safeParse(body);
  if (!result.success) throw new InputError(problemsOf(result.error));
  return result.data;
}

export function readItem<Item>(
  value: unknown,
  index: number,
  schema: z.ZodType<Item>,
): { item: Item } | Invalid {
  const result = schema.safeParse(value);
  return result.success ? { item: result.data } : invalid(index, problemsOf(result.error));
}

export function limitPositions(count: number): void {
  if (count > MAX_POSITIONS) {
    throw new HttpError(413, `The batch has ${count} positions; the limit is ${MAX_POSITIONS}. Split it.`);
  }
}

/** A batch that names no reference anywhere is refused whole: the fault lies in the client, not in an item. */
export function requireReference(parts: unknown[], positionCount: number): void {
  if (positionCount > 0 && !parts.some((part) => isRecord(part) && part.heightReference !== undefined)) {
    throw new InputError({ place: 'heightReference', reason: NO_REFERENCE });
  }
}
