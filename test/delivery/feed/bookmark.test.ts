import { expect, it } from "vitest";
import { Feed } from "../../../src/delivery/feed/feed.js";
import { rewind } from "../../../src/service/consumers/deliver.js";
import { prune } from "../../../src/service/consumers/retention.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";

/** A journal of three files, with one, two and three records. */
async function start() {
  const { context, ingest, setTime } = await testContext({ consumers: [{ name: "a", kind: "jsonl", path: "out" }] });
  for (const count of [1, 2, 3]) await ingest(sample("OCMOPA", { count }));
  const pruned = [];
  const open = async (bookmark?: string) => {
    const feed = await Feed.open(context.journal, { name: "a" }, () => {});
    feed.onPruned = async ({ first, last }) => void pruned.push(`${first}-${last}`);
    await feed.resume(bookmark);
    return feed;
  };
  const feed = await open();
  const bookmarks = [];
  while (await feed.next()) bookmarks.push(await feed.bookmark());
  const rest = async (bookmark?: string) => {
    const [again, counts] = [await open(bookmark), []];
    for (let parcel; (parcel = await again.next());) counts.push(parcel.count);
    await again.commit();
    return counts;
  };
  const age = () => (setTime(Date.now() + 40 * 86_400_000), prune(context));
  return { context, feed, bookmarks, rest, open, age, pruned };
}

it("goes on from a bookmark that is ahead of the cursor, or behind it", async () => {
  const { bookmarks, rest } = await start();
  expect(await rest(bookmarks[1])).toEqual([3]);
  expect(await rest(bookmarks[0])).toEqual([2, 3]);
  expect(await rest(undefined)).toEqual([1, 2, 3]);
});

it("lets a replay outweigh the bookmark once, even one to where a crash left the cursor", async () => {
  const { context, bookmarks, rest } = await start();
  await rewind(context, "a", { entry: 0, record: 0 });
  expect(await rest(bookmarks[2])).toEqual([1, 2, 3]);
  expect(await rest(bookmarks[2])).toEqual([]);
});

it("skips nothing for a bookmark of another journal, of entries that a restore has undone, or of no sense", async () => {
  const { bookmarks, rest } = await start();
  expect(await rest(bookmarks[1].replace(/\d{4}-\d\d-\d\dT/, "1999-01-01T"))).toEqual([1, 2, 3]);
  expect(await rest(`other${bookmarks[2]}`)).toEqual([1, 2, 3]);
  expect(await rest("3")).toEqual([1, 2, 3]);
});

it("trusts the cursor, for a bookmark that a restore has undone, only if that is the later of the two", async () => {
  const { context, rest } = await start();
  const undone = (year: number) => `${context.journal.id} 9 2 ${year}-01-01T00:00:00.000Z/ab`;
  await rest();
  expect(await rest(undone(2999))).toEqual([]);
  expect(await rest(undone(1999))).toEqual([1, 2, 3]);
});

it.each([
  [0, ["2-2"]],
  [1, []],
  [2, []],
  [undefined, ["1-2"]],
])("tells of what has been pruned after bookmark %s", async (index, expected) => {
  const { bookmarks, rest, age, pruned } = await start();
  await rest();
  expect(await age()).toBe(2);
  await rest(bookmarks[index]);
  expect([...new Set(pruned)]).toEqual(expected);
});

it("has nothing to tell a new consumer of what has been pruned", async () => {
  const { context, rest, age } = await start();
  await rest();
  expect(await age()).toBe(2);
  const feed = await Feed.open(context.journal, { name: "new" }, () => {});
  feed.onPruned = () => expect.unreachable();
  await feed.resume(undefined);
  expect((await feed.next()).count).toBe(3);
});

it("holds retention back as soon as it sees that the target has been restored", async () => {
  const { bookmarks, rest, open, age } = await start();
  await rest();
  await open(bookmarks[0]);
  expect(await age()).toBe(0);
});
