import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { SqliteDatabase } from "../../src/recovery/engines/sqlite.js";
import { dtclink } from "../support/command.js";
import { testContext } from "../support/context.js";
import { afterTest, scratch } from "../support/scratch.js";
import { FOLDER, fixtures } from "./fixture-inputs.js";
import { mixedJournalTests } from "./mixed-journal.js";
import { expectWhole } from "./old-journals.js";

it.each(fixtures(".db.gz"))("opens %s whole", (path) =>
  expectWhole(scratch({ "journal.db": gunzipSync(readFileSync(path)) })),
);

it("leaves a journal in format 1, and whole, when its upgrade is killed before the commit", async () => {
  const cwd = scratch({ "state/journal.db": gunzipSync(readFileSync(`${FOLDER}format-1.db.gz`)) });
  const env = { NODE_OPTIONS: `--require ${join(import.meta.dirname, "../support/kill-at.cjs")}`, KILL_AT: "1" };
  expect(dtclink(["prune"], { cwd, env }).status).toBeNull();
  const database = await SqliteDatabase.open(join(cwd, "state"));
  expect(await database.formatVersion(database).finally(() => database.close())).toBe(1);
  await expectWhole(join(cwd, "state"));
});

it("has a fixture of each format, for each engine", async () => {
  const { database } = await testContext();
  const formats = await database.formatVersion(database);
  expect([fixtures(".db.gz").length, fixtures(".sql.gz").length]).toEqual([formats, formats]);
});

mixedJournalTests(async () => {
  const state = scratch({ "journal.db": gunzipSync(readFileSync(`${FOLDER}mixed/format-1.db.gz`)) });
  const database = await SqliteDatabase.open(state);
  afterTest(() => database.close());
  return { state, database };
});
