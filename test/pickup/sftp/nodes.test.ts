/** One node fails with a file in its spool, and another takes over. `npm run test:services` runs these on PostgreSQL. */
import { readdirSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { NotNowError } from "../../../src/errors.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { pickUp } from "../../../src/service/intake/sources.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, scratch } from "../../support/scratch.js";
import { mailboxSource } from "../../support/sftp-source.js";

async function failedNode(once: string) {
  const first = await mailboxSource({ once });
  const { box, context, database, source } = first;
  box.add("OCMOPA", sample("OCMOPA"));
  box.before = (request) =>
    request === "READ" && vi.spyOn(database, "transaction").mockRejectedValue(new NotNowError("away"));
  await expect(first.fetch()).rejects.toThrow("away");
  box.before = () => {};
  vi.restoreAllMocks();
  const session = database.session();
  afterTest(() => session.close());
  const other = { ...context, journal: { ...context.journal, database: session } };
  return { ...first, takeOver: (spool: string) => pickUp(other, { ...source, spool }, {}) };
}

it("takes a spent file from the spool that both share, once", async () => {
  const { takeOver, fetch, source, status } = await failedNode("open");
  expect(await takeOver(source.spool)).toMatchObject({ records: 12, quarantined: 0 });
  expect(await fetch()).toMatchObject({ records: 0, repeats: 0, quarantined: 0 });
  expect([(await status()).alarms, readdirSync(source.spool)]).toEqual([[], []]);
});

it("raises one alarm for a spent file in a spool that it cannot see, and takes the file if that comes back", async () => {
  const { takeOver, fetch, database } = await failedNode("open");
  const spool = scratch();
  expect(await takeOver(spool)).toMatchObject({ records: 0, quarantined: 1 });
  expect(await takeOver(spool)).toMatchObject({ quarantined: 0 });
  expect(await listQuarantine(database, false)).toMatchObject([
    { name: "OCMOPA", reason: expect.stringContaining("none of it is in the spool") },
  ]);
  expect(await fetch()).toMatchObject({ records: 12 });
});

it("needs no shared spool for a file that is still on offer", async () => {
  const { takeOver, fetch } = await failedNode("close");
  expect(await takeOver(scratch())).toMatchObject({ records: 12, quarantined: 0 });
  expect(await fetch()).toMatchObject({ records: 0, quarantined: 0 });
});

it("names each spent file of which nothing came", async () => {
  const { box, fetch, database } = await mailboxSource({ once: "open" });
  for (const name of ["A", "B"]) box.add(name, sample("OCMOPA"), { fault: { kind: "cut", at: 0 } });
  await expect(fetch()).rejects.toMatchObject({ exitCode: 3 });
  expect((await listQuarantine(database, false)).map(({ name }) => name)).toEqual(["A", "B"]);
});
