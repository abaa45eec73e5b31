/**
 * The items of each list in turn. It behaves as `for await (const list of lists) yield* list` would, which takes
 * longer over its promises than a record takes to decode.
 */
export function oneByOne<T>(lists: AsyncGenerator<readonly T[], void>): AsyncGenerator<T> {
  let list: readonly T[] = [];
  let index = 0;
  /** Calls that are queued in `slowly`. Until they have been answered, later ones must queue too. */
  let waiting = 0;
  async function* slowly(): AsyncGenerator<T> {
    for await (list of lists) for (index = 0; index < list.length;) yield list[index++]!;
  }
  const generator = slowly();
  const queued =
    <A>(method: (argument: A) => Promise<IteratorResult<T>>, ends: boolean) =>
    (argument?: A): Promise<IteratorResult<T>> => {
      waiting++;
      return method(argument as A).finally(() => {
        waiting--;
        if (ends) list = [];
      });
    };
  const next = queued(generator.next.bind(generator), false);
  return Object.assign(generator, {
    next: (): Promise<IteratorResult<T>> =>
      waiting === 0 && index < list.length ? Promise.resolve({ done: false, value: list[index++]! }) : next(),
    return: queued(generator.return.bind(generator), true),
    throw: queued(generator.throw.bind(generator), true),
  });
}
