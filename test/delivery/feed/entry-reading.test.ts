import { expect, it, vi } from "vitest";
import { Feed } from "../../../src/delivery/feed/feed.js";
import * as verify from "../../../src/recovery/integrity/verify.js";
import { dayFile, dwceod } from "../../support/day-files.js";
import { flip, testJournal } from "../../support/journal.js";

vi.mock("../../../src/recovery/integrity/verify.js", { spy: true });

async function largeFile() {
  const { context, database, ingest } = await testJournal();
  await ingest(dayFile("DWCEOD", 526, Array(5000).fill(dwceod(1))));
  const [{ last }] = await database.query("SELECT MAX(first_record) AS last FROM chunks");
  expect(Number(last)).toBeGreaterThan(1);
  const proofs = vi.mocked(verify.isEntrySound).mockClear();
  /** How many records each reader is given first, or "damage". */
  const start = async (...names: string[]) => {
    const feeds = await Promise.all(names.map((name) => Feed.open(context.journal, { name }, () => {})));
    return Promise.all(feeds.map(async (feed) => (await feed.next(1))?.count ?? (feed.damage && "damage")));
  };
  return { proofs, start, spoilEnd: () => flip(database, "chunks", "bytes", `first_record = ${last}`) };
}

it("checks a large file once for readers that reach it together, and again for a later one", async () => {
  const { proofs, start } = await largeFile();
  expect(await start("a", "b", "c")).toEqual([1, 1, 1]);
  expect(proofs).toHaveBeenCalledTimes(1);
  expect(await start("d")).toEqual([1]);
  expect(proofs).toHaveBeenCalledTimes(2);
});

it("gives none of them a record once its end is damaged, though it was sound before", async () => {
  const { start, spoilEnd } = await largeFile();
  await start("a");
  await spoilEnd();
  expect(await start("b", "c")).toEqual(["damage", "damage"]);
});
