import { z } from 'zod';
import { plainTyping } from './typing.js';

const TYPED = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|([-+]\d\d)(?::?(\d\d))?)$/i;

/** The forms in which people and databases write a time with its zone, in RFC 3339. Other text is kept. */
function inRfc3339(text: string): string {
  const match = TYPED.exec(plainTyping(text).trim());
  if (!match) return text;
  const [, date, time, seconds = ':00', offsetHours, offsetMinutes = '00'] = match;
  return `${date}T${time}${seconds}${offsetHours ? `${offsetHours}:${offsetMinutes}` : 'Z'}`;
}

/** A time without a zone is refused: it could be local or UTC. */
export const instantSchema = z
  .string()
  .overwrite(inRfc3339)
  .check(
    z.iso.datetime({
      offset: true,
      abort: true,
      error: ({ input }) =>
        `expected a time with its zone, such as 2026-02-25T00:00:00Z, got ${JSON.stringify(input)}`,
    }),
  );
