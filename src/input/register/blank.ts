import { plainTyping } from '../text/typing.js';

/** Ways of writing that a value is not known. */
const BLANK = /^(-+|\?|n\/?a|#n\/a|null|none|nan|unknown)?$/i;

export const isBlank = (cell: string): boolean => BLANK.test(plainTyping(cell));
