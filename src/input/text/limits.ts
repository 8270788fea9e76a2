import { InputError } from '../../base/errors.js';

const MIB = 2 ** 20;

/** The most that any reader takes. Each lies well above real files; docs/files.md states them. */
export const LIMITS = {
  fileBytes: 256 * MIB,
  /** A scenario, with the files that it carries inline. */
  documentBytes: 16 * MIB,
  /** Keys and values in a scenario. */
  documentValues: 200_000,
  /** Levels of JSON, YAML or XML. */
  nesting: 64,
  keyLength: 256,
  yamlAliases: 100,
  xmlElements: 3_000_000,
  rows: 2_000_000,
  columns: 16_384,
  /** All that is read from one archive. */
  unzippedBytes: 256 * MIB,
  zipEntries: 10_000,
  registerBytes: 64 * MIB,
  registerRows: 200_000,
} as const;

export function checkSize(sizeBytes: number, limitBytes: number = LIMITS.fileBytes): void {
  if (sizeBytes <= limitBytes) return;
  throw new InputError({
    reason: `holds ${Math.ceil(sizeBytes / MIB)} MiB, and the limit is ${limitBytes / MIB} MiB`,
  });
}

/** The refusal of more `things` than `limit`, found at `line`. */
export const tooMany = (things: string, limit: number, line?: number): InputError =>
  new InputError({
    place: line === undefined ? undefined : `line ${line}`,
    reason: `has more than ${limit.toLocaleString('en')} ${things}, which is the limit`,
  });

export const tooDeep = (line: number): InputError => tooMany('levels of nesting', LIMITS.nesting, line);
