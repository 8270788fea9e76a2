import { readNumber } from '../text/number.js';
import { childNamed, type XmlElement } from '../text/xml.js';

export const placeOf = ({ line, name }: XmlElement): string => `line ${line}: ${name}`;

/** The text of a child. An empty element is as good as none. */
export const textOf = (parent: XmlElement | undefined, name: string): string | undefined =>
  childNamed(parent, name)?.text.trim() || undefined;

export function numberOf(parent: XmlElement | undefined, name: string): number | undefined {
  const child = childNamed(parent, name);
  return child?.text.trim() ? readNumber(child.text, placeOf(child)) : undefined;
}
