import fc from 'fast-check';
import { InputError } from '../../src/base/errors.js';

/** Random bytes, random runs of `pieces`, and `samples` with bytes changed, cut out or cut off. */
export function damagedBytes(samples, pieces = []) {
  const encode = (sample) => (typeof sample === 'string' ? new TextEncoder().encode(sample) : sample);
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('\n', '"', ',', '-', '1e999', ...pieces).map(encode),
  );
  const edit = fc.record({ at: fc.nat(100_000), remove: fc.nat(6), insert: piece });
  const edited = fc
    .tuple(fc.constantFrom(...samples).map(encode), fc.array(edit, { maxLength: 4 }))
    .map(([sample, edits]) =>
      edits.reduce((bytes, { at, remove, insert }) => {
        const start = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
      }, sample),
    );
  return fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.array(piece, { maxLength: 40, size: 'max' }).map((parts) => Buffer.concat(parts)),
    { arbitrary: edited, weight: 3 },
    fc.tuple(edited, fc.nat(100_000)).map(([bytes, end]) => bytes.subarray(0, end % (bytes.length + 1))),
  );
}

/** Asserts that `read` gives a value or an input error for every input. */
export const assertValueOrInputError = (inputs, read, numRuns = 500) =>
  fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      try {
        await read(input);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 9, numRuns },
  );
