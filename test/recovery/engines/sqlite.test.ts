import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SqliteDatabase } from "../../../src/recovery/engines/sqlite.js";
import { openJournal } from "../../../src/recovery/journal.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, scratch } from "../../support/scratch.js";
import { databaseContract } from "./database-contract.js";

databaseContract(async () => {
  const folder = scratch();
  const both = [await SqliteDatabase.open(folder), await SqliteDatabase.open(folder)];
  afterTest(() => Promise.all(both.map((each) => each.close())));
  return both;
});

it("is in WAL mode, syncs in full, and is private to the user", async () => {
  const { database, folder, ingest } = await testContext();
  await ingest(sample("OCMOPA"));
  expect([...(await database.query("PRAGMA journal_mode")), ...(await database.query("PRAGMA synchronous"))]).toEqual([
    { journal_mode: "wal" },
    { synchronous: 2 },
  ]);
  const state = join(folder, "state");
  for (const name of [".", ...readdirSync(state)]) expect(statSync(join(state, name)).mode & 0o077, name).toBe(0);
});

it("refuses a journal of a later format, and a file that is no journal", async () => {
  const { database, context } = await testContext();
  await database.setFormatVersion(database, 99);
  await expect(openJournal(context.config.state)).rejects.toThrow(/format 99.*Upgrade/);
  await expect(openJournal(scratch({ "journal.db": "x".repeat(4096) }))).rejects.toThrow(/Restore it from a backup/);
});

it("takes nothing when the disk is full, and everything once it is not", async () => {
  const { database, ingest } = await testContext();
  const file = sample("EODMMI", { count: 2000 });
  await database.query("PRAGMA max_page_count = 60");
  await expect(ingest(file)).rejects.toMatchObject({ exitCode: 3 });
  await database.query("PRAGMA max_page_count = 100000");
  expect((await ingest(file)).files).toMatchObject([{ records: 2000, duplicate: false }]);
});

it("keeps others out after the files of its locks have been removed, and lets a lock go only once", async () => {
  const folder = scratch();
  const [first, second] = [await SqliteDatabase.open(folder), await SqliteDatabase.open(folder)];
  afterTest(() => Promise.all([first.close(), second.close()]));
  const earlier = await first.tryLock("a");
  await earlier.release();
  rmSync(join(folder, "locks"), { recursive: true });
  await (await second.tryLock("a")).release();
  expect(await first.tryLock("a")).toBeDefined();
  await earlier.release();
  expect(await second.tryLock("a")).toBeUndefined();
});
