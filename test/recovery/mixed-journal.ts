/**
 * fixtures/mixed holds a format 1 journal with all that format 1 got wrong: a test region's file, and its messages 1 and
 * 2, which put production's in quarantine; files taken in under copybooks; and MDH messages held behind a gap.
 */
import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.js";
import { arrivalsSince } from "../../src/recovery/files/arrivals.js";
import { closeGap } from "../../src/recovery/messages/gaps.js";
import { releaseHeld } from "../../src/recovery/messages/held.js";
import { listQuarantine } from "../../src/recovery/quarantine.js";
import { rewind } from "../../src/service/consumers/deliver.js";
import { lookWith } from "../../src/service/context.js";
import { retryItem } from "../../src/service/intake/retry.js";
import { verify } from "../../src/service/journal/verify.js";
import { readStatus } from "../../src/service/status/read.js";
import { flip, testJournal } from "../support/journal.js";
import { message } from "../support/mdh.js";
import { scratch } from "../support/scratch.js";
import { MIXED_FILES, MIXED_SOURCES } from "./fixture-inputs.js";

/** `restore` gives the `state` of a fresh copy of the fixture, and a plain connection to it. */
export function mixedJournalTests(restore: () => Promise<{ state: string; database }>) {
  const open = (state: string) => testJournal({ state, sources: MIXED_SOURCES });
  const duplicates = ({ files }) => files.map(({ duplicate }) => duplicate);

  it("keeps production's ids, and adds nothing when files that came under copybooks come again", async () => {
    const { state, database } = await restore();
    const ids = (await database.query("SELECT id FROM files ORDER BY entry")).map(({ id }) => id);
    const { context, ingest, records } = await open(state);
    await database.query("DELETE FROM layouts WHERE name = 'ELISM'");
    for (const name of ["elism.dat", "elism-ftp.dat", "dwap.dat"])
      expect(duplicates(await ingest(MIXED_FILES[name])), name).toEqual([true]);
    await rewind(context, "out", { entry: 0, record: 0 });
    expect((await records()).slice(0, 3).map(({ id }) => id)).toEqual([
      `test-${ids[0]}-1`,
      `${ids[1]}-1`,
      `${ids[2]}-1`,
    ]);
    expect((await verify(context)).damaged).toEqual([]);
  });

  it("knows a file that came under a copybook even if its records had been pruned", async () => {
    const { state, database } = await restore();
    await database.query("DELETE FROM entries WHERE position <= 3");
    const { ingest } = await open(state);
    for (const name of ["elism.dat", "dwap.dat"])
      expect(duplicates(await ingest(MIXED_FILES[name])), name).toEqual([true]);
  });

  it.each([
    ["its own config", MIXED_SOURCES],
    ["no config", []],
    ["a config with only some of its sources", MIXED_SOURCES.slice(0, 2)],
  ])("gives production back what the test region had taken, when it is upgraded under %s", async (_, sources) => {
    const { state } = await restore();
    await testJournal({ state, sources });
    const { context, database, bring, receive, records, status } = await open(state);
    expect(await arrivalsSince(database, "")).toMatchObject([
      { function: "OCMOPA", region: "test", signon: "0161" },
      { function: "ELISM", region: "production" },
      { function: "DWAP07", region: "production" },
    ]);
    for (const item of await listQuarantine(database, false)) expect(await retryItem(context, item, {})).toBe(true);
    expect((await receive([message(2, { body: "TEST" })], { region: "test" })).repeats).toBe(1);
    expect((await receive([message(3)])).repeats).toBe(1);
    const file = MIXED_FILES["trial/ocmopa.dat"];
    expect([...duplicates(await bring("trial-files", file)), ...duplicates(await bring("ingest", file))]).toEqual([
      true,
      false,
    ]);
    expect(await records()).toMatchObject([
      { id: "20263521-00000161-01-000001", text: "BODY 01 1" },
      { id: "20263521-00000161-01-000002", text: "BODY 01 2" },
      { function: "OCMOPA", source: { region: "production" } },
    ]);
    expect([(await status()).quarantined, (await verify(context)).damaged]).toEqual([0, []]);
    expect((await status()).sources[1].positions).toMatchObject([{ sequenceNumber: "000002" }]);
  });

  it("keeps the messages that were held", async () => {
    const { database, records, status } = await open((await restore()).state);
    await closeGap(database, (await status()).gaps[0].id, "accepted", "");
    await releaseHeld(database);
    expect((await records()).map(({ source }) => source.sequenceNumber)).toEqual(["000001", "000003", "000004"]);
  });

  it.each([
    ["chunks", "content = 1", "entry"],
    ["chunks", "content = (SELECT MIN(content) FROM quarantine)", "quarantine"],
    ["messages", "entry = 4", "entry"],
    ["held", "sequence = 3", "held"],
  ])("does not vouch for a bit that was flipped in format 1's %s (%s)", async (table, where, kind) => {
    const { state, database } = await restore();
    await flip(database, table, "bytes", where, table === "held" ? 25 : -1);
    expect((await verify((await open(state)).context)).damaged).toMatchObject([{ kind }]);
  });

  it("upgrades all else when the name of a code page is damaged", async () => {
    const { state, database } = await restore();
    await flip(database, "entries", "encoding", "position = 4");
    expect((await verify((await open(state)).context)).damaged).toMatchObject([{ kind: "entry", key: "4" }]);
  });

  it.each([true, false])(
    "stays in format 1, and open to writers, while a command looks (glance: %s)",
    async (glance) => {
      const { state, database } = await restore();
      const config = parseConfig({ state, sources: MIXED_SOURCES }, scratch(), "config");
      const look = async (context) => {
        await database.transaction((sql) => sql.query("UPDATE cursors SET memo = NULL"));
        return readStatus(context);
      };
      const status = await lookWith(config, console, look, glance);
      expect([status.files, status.quarantined, await database.formatVersion(database)]).toEqual([3, 2, 1]);
      expect({ ...status, at: "" }).toEqual({ ...(await (await open(state)).status()), at: "" });
    },
  );

  it("takes no more records from a format 1 dtclink that is still running", async () => {
    const { state, database } = await restore();
    await open(state);
    await expect(database.query("INSERT INTO entries VALUES (99, 'queue', '', '037', 1, 1)")).rejects.toThrow();
    const moveCursor = `INSERT INTO cursors (consumer, entry, record, memo) VALUES ('out', 1, 0, NULL)
      ON CONFLICT (consumer) DO UPDATE SET entry = excluded.entry`;
    await expect(database.query(moveCursor)).rejects.toThrow();
  });
}
