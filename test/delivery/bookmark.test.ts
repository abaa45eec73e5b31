import { expect, it } from "vitest";
import { Feed } from "../../src/delivery/feed.js";
import { rewind } from "../../src/service/consumers/deliver.js";
import { testContext } from "../support/context.js";
import { sample } from "../support/dtc-files.js";

/** A journal of three files, with one, two and three records. */
async function start() {
  const { context, ingest } = await testContext();
  for (const count of [1, 2, 3]) await ingest(sample("OCMOPA", { count }));
  const open = async (bookmark?: string) => {
    const feed = await Feed.open(context.journal, { name: "a" }, () => {});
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
  return { context, feed, bookmarks, rest };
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
