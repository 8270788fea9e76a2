import { expect, test } from 'vitest';
import { z } from 'zod';
import { publicationSchema } from '../../../src/input/scenario/publication.js';

test('brings times with an offset to UTC', () => {
  expect(publicationSchema.parse({ validFrom: '2027-03-01T01:30:00+02:00' })).toEqual({
    validFrom: '2027-02-28T23:30:00Z',
  });
});

test.each([
  [{ validFrom: '2027-03-01' }, 'validFrom'],
  [{ validFrom: '2027-03-01T06:00:00' }, 'validFrom'],
  [{ validTo: 'soon' }, 'validTo'],
  [{ validFrom: '2027-03-01T06:00:00Z', validTo: '2027-03-01T07:00:00+01:00' }, 'validTo'],
  [{ restriction: 'conditional' }, 'conditions'],
  [{ identifier: 'TOOLONG1' }, 'identifier'],
  [{ authority: ' ' }, 'authority'],
  [{ message: 'x'.repeat(201) }, 'message'],
  [{ contact: { url: 'javascript:alert(1)' } }, 'contact.url'],
  [{ contact: { email: 'nobody' } }, 'contact.email'],
])('refuses %j at %s', (value, place) => {
  expect(publicationSchema.safeParse(value).error.issues.map(({ path }) => path.join('.'))).toEqual([place]);
});

test('can be stated as a JSON Schema that refuses unknown keys', () => {
  expect(z.toJSONSchema(publicationSchema)).toMatchObject({ additionalProperties: false });
});
