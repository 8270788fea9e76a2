import { getNodeValue, type JSONPath, type Node, parseTree, visit } from 'jsonc-parser';
import { syntaxError } from './json.js';
import { KeyLines, type ParsedDocument } from './key-lines.js';
import { plainTyping } from './typing.js';

const LENIENT = { allowTrailingComma: true };

/** JSON as people type it: comments, trailing commas and typographic signs outside strings are accepted. */
export function parseJsonDocument(source: string): ParsedDocument {
  const text = plainOutsideStrings(source);
  const lines = new KeyLines();
  const onValue = (line: number, pathOf: () => JSONPath): void => {
    const path = pathOf();
    if (typeof path.at(-1) === 'number') lines.add(path, line + 1);
  };
  visit(
    text,
    {
      onObjectProperty: (key, _offset, _length, line, _column, pathOf) =>
        lines.add([...pathOf(), key], line + 1),
      onObjectBegin: (_offset, _length, line, _column, pathOf) => onValue(line, pathOf),
      onArrayBegin: (_offset, _length, line, _column, pathOf) => onValue(line, pathOf),
      onLiteralValue: (_value, _offset, _length, line, _column, pathOf) => onValue(line, pathOf),
      onError: (code, offset, length) => {
        throw syntaxError(text, code, offset, length);
      },
    },
    LENIENT,
  );
  // Through the tree, a key named __proto__ stays a key. The clone gives its objects their usual prototype.
  return { value: structuredClone(getNodeValue(parseTree(text, [], LENIENT) as Node)), lines };
}

function plainOutsideStrings(text: string): string {
  let inString = false;
  return text.replace(/\\.|["\n]|[\u00a0-\uffff]/g, (found) => {
    if (found === '"') inString = !inString;
    else if (found === '\n') inString = false;
    return inString ? found : plainTyping(found);
  });
}
