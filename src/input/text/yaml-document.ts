import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  type Scalar,
} from 'yaml';
import { InputError } from '../../base/errors.js';
import { KeyLines, type ParsedDocument } from './key-lines.js';
import { LIMITS, tooDeep, tooMany } from './limits.js';
import { parseNumber } from './number.js';
import { plainTyping, quote } from './typing.js';

/** Lexemes that a value may take, with its key, punctuation, spaces and comment. */
const LEXEMES_PER_VALUE = 4;

export function parseYamlDocument(source: string): ParsedDocument {
  // Text pasted from a web page is indented with no-break spaces, which YAML would take as part of a key.
  const text = source.replace(/^[ \u00a0]+|[:-]\u00a0/gm, plainTyping);
  const counter = new LineCounter();
  const lineOf = (offset = 0): number => counter.linePos(offset).line;

  const composer = new Composer({
    merge: true,
    uniqueKeys: false,
    logLevel: 'error',
    resolveKnownTags: false,
  });
  const [document, ...others] = composer.compose(tokenise(text, counter), true, text.length);
  const [error] = document.errors;
  if (error) refuse(lineOf(error.pos[0]), `is not valid YAML: ${error.message.slice(0, 200)}`);
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second) refuse(lineOf(second.range[0]), 'starts a second document; keep one to a file');

  const lines = new KeyLines();
  const aliasLines: number[] = [];
  const walk = (node: unknown, path: (string | number)[], parents: unknown[]): void => {
    const line = lineOf((node as Node | null)?.range?.[0]);
    if (isScalar(node) && node.type === 'PLAIN') retype(node, line);
    else if (isAlias(node)) {
      if (aliasLines.push(line) > LIMITS.yamlAliases) throw tooMany('aliases', LIMITS.yamlAliases, line);
      const target = node.resolve(document);
      if (!target) refuse(line, `the alias ${quote(node.source)} has no anchor before it`);
      if (parents.includes(target)) refuse(line, `the alias ${quote(node.source)} refers to itself`);
    } else if (isSeq(node)) {
      node.items.forEach((item, index) => {
        lines.add([...path, index], lineOf((item as Node).range?.[0]));
        walk(item, [...path, index], [...parents, node]);
      });
    } else if (isMap(node)) {
      for (const { key, value } of node.items) {
        if (!isScalar(key)) refuse(line, 'has a key that is not plain text');
        const keyLine = lineOf(key.range?.[0]);
        // In {latDeg: 37,94} the comma starts a new key.
        if (node.flow && value === null && typeof key.value === 'number') refuse(keyLine, COMMA_IN_NUMBER);
        const keyPath = [...path, key.source ?? ''];
        lines.add(keyPath, keyLine);
        walk(value, keyPath, [...parents, node]);
      }
    }
  };
  walk(document.contents, [], []);

  try {
    return { value: document.toJS({ maxAliasCount: LIMITS.yamlAliases }), lines };
  } catch (cause) {
    const reason =
      cause instanceof ReferenceError
        ? `its aliases expand to more than ${LIMITS.yamlAliases} copies, which is the limit`
        : `is not valid YAML: ${(cause as Error).message}`;
    return refuse(aliasLines.at(-1) ?? 1, reason);
  }
}

const COMMA_IN_NUMBER = 'a number has a comma in it; use a decimal point and no thousands separator';

function refuse(line: number, reason: string): never {
  throw new InputError({ place: `line ${line}`, reason });
}

/** The composer recurses, so depth and size are checked while the tokens are made. */
function* tokenise(text: string, counter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(counter.addNewLine);
  counter.addNewLine(0);
  let lexemes = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    const line = counter.lineStarts.length;
    if (parser.stack.length > LIMITS.nesting + 2) throw tooDeep(line);
    if (++lexemes > LEXEMES_PER_VALUE * LIMITS.documentValues)
      throw tooMany('values', LIMITS.documentValues, line);
  }
  yield* parser.end();
}

/** Gives an unquoted value the meaning that it would have had without a word processor's help. */
function retype(scalar: Scalar, line: number): void {
  if (typeof scalar.value !== 'string') return;
  const plain = plainTyping(scalar.value).trim();
  if (/^[-+]?\d+(,\d+)+(\.\d+)?$/.test(plain.slice(0, 80))) {
    throw new InputError({
      place: `line ${line}`,
      reason: `${quote(plain)}: ${COMMA_IN_NUMBER}, or quote it if it is text`,
    });
  }
  const number = plain === scalar.value || /[ ,']/.test(plain) ? undefined : parseNumber(plain);
  scalar.value = number ?? /^[“„‘]([^“”„]*)[”“’]$/.exec(scalar.value)?.[1] ?? scalar.value;
}
