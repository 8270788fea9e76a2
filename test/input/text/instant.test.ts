import { expect, test } from 'vitest';
import { instantSchema } from '../../../src/input/text/instant.js';

test.each([
  '2026-02-25T08:30:00Z',
  '2026-02-25t08:30z',
  '2026-02-25 08:30:00.000 UTC',
  '2026-02-25 14:00+05:30',
  '2026-02-25T14:00:00+0530',
  '2026-02-24 23:30:00−09',
])('%s is half past eight in UTC', (text) => {
  expect(Date.parse(instantSchema.parse(text))).toBe(Date.UTC(2026, 1, 25, 8, 30));
});

test.each([
  '2026-02-25 08:30',
  '2026-02-25',
  '02/03/2026 08:30 UTC',
  '2026-02-30 08:30Z',
  '2026-02-25 08:30 EST',
])('%s is refused', (text) =>
  expect(instantSchema.safeParse(text).error.issues[0].message).toContain('a time with its zone'),
);
