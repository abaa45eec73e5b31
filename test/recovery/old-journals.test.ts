import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { testContext } from "../support/context.js";
import { scratch } from "../support/scratch.js";
import { expectWhole, fixtures } from "./old-journals.js";

it.each(fixtures(".db.gz"))("opens %s whole", (path) =>
  expectWhole(scratch({ "journal.db": gunzipSync(readFileSync(path)) })),
);

it("has a fixture of each format, for each engine", async () => {
  const { database } = await testContext();
  const formats = await database.formatVersion(database);
  expect([fixtures(".db.gz").length, fixtures(".sql.gz").length]).toEqual([formats, formats]);
});
