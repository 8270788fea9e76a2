import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.js';
import { LIMITS, tooDeep, tooMany } from './limits.js';

/** Names have no namespace prefix, since programs differ in the prefixes that they use and forget to declare. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text directly inside, CDATA included, untrimmed. */
  text: string;
  line: number;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/**
 * The root element. Entities are never expanded or fetched.
 * `take` sees each element as it ends, and returns true to keep it out of the tree: that bounds the memory.
 */
export function parseXml(text: string, take?: (element: XmlElement) => boolean): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '', line: 1 }];
  // A blank line before the declaration is an error in XML, and harmless.
  const start = Math.max(0, text.search(/\S/));
  const line = (): number => parser.line + skippedLines;
  const skippedLines = text.slice(0, start).split('\n').length - 1;
  const refuse = (reason: string): never => {
    throw new InputError({ place: `line ${line()}`, reason });
  };
  const addText = (content: string): void => {
    open[open.length - 1].text += content;
  };
  let held = 0;
  const heldBefore: number[] = [];

  parser.on('error', ({ message }) =>
    refuse(`is not valid XML: ${message.replace(/^\d+:\d+: /, '').slice(0, 200)}`),
  );
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) refuse('declares XML entities, which are not accepted');
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    if (open.length > LIMITS.nesting) throw tooDeep(line());
    heldBefore.push(held);
    if (++held > LIMITS.xmlElements) throw tooMany('XML elements', LIMITS.xmlElements, line());
    const attributes = Object.fromEntries(
      Object.entries(tag.attributes).map(([name, value]) => [localName(name), value]),
    );
    open.push({ name: localName(tag.name), attributes, children: [], text: '', line: line() });
  });
  parser.on('closetag', () => {
    const element = open.pop() as XmlElement;
    const before = heldBefore.pop() as number;
    if (open.length > 1 && take?.(element)) held = before;
    else open[open.length - 1].children.push(element);
  });
  parser.write(text.slice(start)).close();
  return open[0].children[0];
}

export const childNamed = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => child.name === name);

export const childrenNamed = (element: XmlElement | undefined, name: string): XmlElement[] =>
  element?.children.filter((child) => child.name === name) ?? [];

/** In document order. A match is not searched further. */
export const descendantsNamed = (element: XmlElement, name: string): XmlElement[] =>
  element.children.flatMap((child) => (child.name === name ? [child] : descendantsNamed(child, name)));
