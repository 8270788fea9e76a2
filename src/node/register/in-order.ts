/** Yields the results of `work` in the order of `items`, with at most `ahead` of them running or waiting. */
export async function* mapInOrder<Item, Result>(
  items: Item[],
  ahead: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<[Item, Result]> {
  const pending: Promise<Result>[] = [];
  let started = 0;
  for (const item of items) {
    while (pending.length < ahead && started < items.length) {
      const result = work(items[started++]);
      // A failure surfaces when its turn comes, and must not count as unhandled before that.
      result.catch(() => undefined);
      pending.push(result);
    }
    yield [item, await (pending.shift() as Promise<Result>)];
  }
}
