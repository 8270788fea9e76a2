/** A user's text with nothing left that could end a line. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');

/** XML 1.0 has no way to write these, not even as references. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** A user's text as XML content or an attribute value that reads back unchanged. */
export const xmlText = (text: string): string =>
  text
    .replace(NOT_XML, '\ufffd')
    .replace(/[<>&"'\t\n\r\u0085\u2028\u2029]/g, (character) => `&#${character.charCodeAt(0)};`);
