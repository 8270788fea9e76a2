import { expect, test } from 'vitest';
import { FileCache } from '../../src/server/zones/file-cache.js';

test('the cache keeps the files used most recently, and neither a failure nor a file too large for it', async () => {
  const cache = new FileCache(250_000);
  const made = [];
  const get = (key, length = 100_000) =>
    cache.get(key, async () => {
      made.push(key);
      return { content: key.repeat(length), warnings: [] };
    });
  for (const key of 'abacab') expect((await get(key)).content[0]).toBe(key);
  expect(made.join('')).toBe('abcb');

  await get('d', 300_000);
  await expect(cache.get('e', () => Promise.reject(new Error('busy')))).rejects.toThrow('busy');
  for (const key of 'abde') await get(key);
  expect(made.join('')).toBe('abcbdde');
});
