import { describe, expect, it } from "vitest";
import { parseCopybook } from "../../../src/copybook/index.js";
import { checksumOf } from "../../../src/recovery/integrity/checksums.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { rewind } from "../../../src/service/consumers/deliver.js";
import { prune } from "../../../src/service/consumers/retention.js";
import { search } from "../../../src/service/consumers/search.js";
import { keepLayouts } from "../../../src/service/context.js";
import { retryItem } from "../../../src/service/intake/retry.js";
import { acceptLoss, verify } from "../../../src/service/journal/verify.js";
import { metricsOf } from "../../../src/service/status/metrics.js";
import { collect, ebcdic } from "../../support/bytes.js";
import { delivered } from "../../support/command.js";
import { byHand } from "../../support/context.js";
import { ocmopa, sample } from "../../support/dtc-files.js";
import { flip, testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";

const DAMAGED = { exitCode: 1, message: expect.stringContaining("is damaged in the journal") };

it("keeps the rule for checksums that journals rely on", () => {
  // Python: zlib.crc32(b'[7,1,[4],[2]]' + bytes([0, 0, 0, 2]) + b'AB')
  expect(
    checksumOf("chunks", { content: 7, first_record: 1, ends: Buffer.of(0, 0, 0, 2), bytes: Buffer.from("AB") }),
  ).toBe(2869047976);
});

it("finds nothing wrong with names that an engine stores in its own way", async () => {
  const { bring, context } = await testJournal();
  for (const bytes of [sample("OCMOPA"), sample("RFCMMI", { count: 0 }), Buffer.alloc(0)])
    await bring("a\0b\ud800 é", bytes);
  expect(await verify(context)).toMatchObject({ ok: true, entries: 2, records: 12 });
});

describe("a file with one bit flipped", () => {
  const [before, file, after] = [
    sample("RFCMMI", { count: 1 }),
    sample("DRSPRO", { count: 3 }),
    sample("OCMOPA", { count: 1 }),
  ];
  async function threeFiles() {
    const test = await testJournal();
    for (const each of [before, file, after]) await test.ingest(each);
    return test;
  }
  const seen = (records) => records.map(({ id, fields, source }) => ({ id, fields, source }));

  it.each([
    ["chunks", "bytes", "content = 2"],
    ["chunks", "ends", "content = 2"],
    ["chunks", "first_record", "content = 2"],
    ["chunks", "checksum", "content = 2"],
    ["entries", "encoding", "position = 2"],
    ["entries", "record_count", "position = 2"],
    ["entries", "region", "position = 2"],
    ["files", "id", "entry = 2"],
    ["files", "function", "entry = 2"],
    ["files", "content", "entry = 2"],
    ["files", "digest", "entry = 2"],
    ["files", "creation_date", "entry = 2"],
    ["files", "region", "entry = 2"],
  ])("in %s.%s is not delivered, raises an alarm, and is repaired by a good copy", async (table, column, where) => {
    const { database, folder, context, ingest, records, alarms } = await threeFiles();
    await flip(database, table, column, where);
    await expect(records()).rejects.toMatchObject(DAMAGED);
    expect([delivered(folder).map((each) => each.function), await alarms()]).toEqual([["RFCMMI"], ["damage"]]);
    expect(await verify(context)).toMatchObject({ ok: false, damaged: [{ kind: "entry", key: "2" }] });
    expect((await ingest(file)).files).toMatchObject([{ entry: 2, duplicate: true, repaired: true }]);
    expect(await alarms()).toEqual([]);
    expect(seen(await records())).toEqual(seen(await (await threeFiles()).records()));
    expect((await verify(context)).ok).toBe(true);
  });

  it("gives none of its records when the bit is in its last chunk, and is repaired by a copy in another form", async () => {
    const { database, folder, ingest, records } = await testJournal();
    await ingest(sample("EODMMI", { count: 2500 }));
    await flip(
      database,
      "chunks",
      "bytes",
      "first_record = (SELECT MAX(first_record) FROM chunks) AND first_record > 1",
    );
    await expect(records()).rejects.toMatchObject(DAMAGED);
    expect(delivered(folder)).toEqual([]);
    await ingest(sample("EODMMI", { count: 2500, form: "ftp" }));
    expect((await records()).filter(({ problems }) => !problems)).toHaveLength(2500);
  });

  it("is repaired before anything has noticed", async () => {
    const { database, ingest, records } = await threeFiles();
    await flip(database, "chunks", "bytes", "content = 2");
    await ingest(file);
    expect(await records()).toHaveLength(5);
  });

  it("shows in the service's log once, and in the metrics", async () => {
    const { database, context, logged, status, setTime } = await threeFiles();
    await flip(database, "chunks", "bytes", "content = 2");
    const turn = await byHand(context);
    for (const minute of ["00", "01"]) await (setTime(`2026-12-18T12:${minute}Z`), turn());
    expect(logged.filter((line) => line.includes('"alarm":"damage"'))).toHaveLength(1);
    expect(await metricsOf(await status(), true).metrics()).toContain('dtclink_alarms{kind="damage"} 1');
  });

  it("is left out of a search, which says so and writes nothing", async () => {
    const { database, context, alarms } = await threeFiles();
    await flip(database, "chunks", "bytes", "content = 2");
    const damaged = [];
    expect(await collect(search(context, {}, (entries) => damaged.push(...entries)))).toHaveLength(2);
    expect([damaged, await alarms()]).toEqual([[2], []]);
  });

  it("is waited for when the bit has moved its entry out of its place", async () => {
    const { database, folder, context, records } = await threeFiles();
    await database.query("UPDATE entries SET position = 66 WHERE position = 2");
    await expect(records()).rejects.toMatchObject(DAMAGED);
    expect(delivered(folder).map((each) => each.function)).toEqual(["RFCMMI"]);
    expect((await verify(context)).damaged).toContainEqual(expect.objectContaining({ kind: "entry", key: "2" }));
  });

  it("is passed over once its loss is accepted", async () => {
    const { database, context, records, alarms } = await threeFiles();
    await flip(database, "chunks", "bytes", "content = 2");
    const [{ id }] = (await verify(context)).damaged;
    expect([await acceptLoss(context, id + 1), await acceptLoss(context, id)]).toEqual([false, true]);
    expect([(await records()).map((each) => each.function), await alarms()]).toEqual([["RFCMMI", "OCMOPA"], []]);
    expect(await verify(context)).toMatchObject({ ok: true, damaged: [{ accepted: true }] });
  });
});

describe("messages with one bit flipped", () => {
  it.each(["bytes", "ends", "envelopes"])("in their %s are not delivered", async (column) => {
    const { database, folder, receive, records, alarms } = await testJournal();
    await receive([message(1), message(2)]);
    await flip(database, "messages", column);
    await expect(records()).rejects.toMatchObject(DAMAGED);
    expect([delivered(folder), await alarms()]).toEqual([[], ["damage"]]);
  });

  it.each([
    ["data", -1, "R"],
    ["prefix", -12, "O"],
  ])("in their %s are repaired when that message comes again", async (_, at, flag) => {
    const { database, context, receive, records, alarms } = await testJournal();
    await receive([message(1), message(2)]);
    await flip(database, "messages", "bytes", "entry = 1", at);
    await verify(context);
    await receive([message(1, { flag })]);
    expect(await alarms()).toEqual(["damage"]);
    await receive([message(2, { flag })]);
    expect([await alarms(), (await records()).map(({ text }) => text)]).toEqual([[], ["BODY 01 1", "BODY 01 2"]]);
  });

  async function heldAndDamaged(column: string) {
    const test = await testJournal();
    await test.receive(
      [2, 3, 4].map((each) => message(each)),
      { flow: "mailbox" },
    );
    await flip(test.database, "held", column, "sequence = 3");
    expect((await verify(test.context)).damaged).toMatchObject([{ kind: "held", key: "20263521-00000161-01-000003" }]);
    await test.receive([message(1)], { flow: "extra" });
    const numbers = async () => (await test.records()).map(({ text }) => Number(text.at(-1)));
    expect([await numbers(), await test.alarms()]).toEqual([
      [1, 2],
      ["damage", "held"],
    ]);
    return { ...test, numbers };
  }

  it.each(["bytes", "envelope", "encoding", "checksum"])(
    "in the %s of a held one wait until it comes again",
    async (column) => {
      const { receive, numbers, alarms } = await heldAndDamaged(column);
      await receive([message(3, { flag: "R" })], { flow: "extra" });
      expect([await numbers(), await alarms()]).toEqual([[1, 2, 3, 4], []]);
    },
  );

  it("in a held one go on without it once its loss is accepted", async () => {
    const { context, numbers, alarms } = await heldAndDamaged("bytes");
    await acceptLoss(context, 1);
    expect([await numbers(), await alarms()]).toEqual([[1, 2, 4], []]);
  });
});

it.each([
  ["chunks", "bytes"],
  ["quarantine", "details"],
])("takes nothing from quarantine with a bit of %s.%s flipped, until the bytes come again", async (table, column) => {
  const { database, context, ingest, alarms, records } = await testJournal();
  await ingest(ebcdic(ocmopa(1)));
  await flip(database, table, column);
  const retry = async () => retryItem(context, (await listQuarantine(database, false))[0], { function: "OCMOPA" });
  await expect(retry()).rejects.toMatchObject(DAMAGED);
  expect([await alarms(), (await verify(context)).damaged]).toMatchObject([
    ["damage", "quarantine"],
    [{ kind: "quarantine" }],
  ]);
  expect((await ingest(ebcdic(ocmopa(1)))).quarantined.id).toBe(1);
  expect([await retry(), await alarms(), await records()]).toMatchObject([true, [], [{ fields: { increase: "10" } }]]);
});

it("delivers nothing under a damaged layout, takes files in meanwhile, and goes on once it is stored again", async () => {
  const { database, context, ingest, records, alarms } = await testJournal();
  const layout = parseCopybook("01 R. 05 AGENT PIC X(4). 05 FILLER PIC X(66).", { name: "OCMOPA" });
  await keepLayouts(context, [layout]);
  await flip(database, "layouts", "definition", "1 = 1", 12);
  await ingest(sample("OCMOPA", { count: 1 }));
  await expect(records()).rejects.toMatchObject(DAMAGED);
  expect([await alarms(), (await verify(context)).damaged]).toMatchObject([
    ["damage"],
    [{ kind: "layout", key: "OCMOPA" }],
  ]);
  await keepLayouts(context, [layout]);
  expect([await alarms(), Object.keys((await records())[0].fields)]).toEqual([[], ["agent"]]);
});

it.each(["consumer", "entry", "record", "memo"])(
  "delivers and prunes nothing by a cursor with a bit of its %s flipped, until a replay sets it",
  async (column) => {
    const { database, context, folder, receive, records, alarms, setTime } = await testJournal();
    for (const number of [1, 2]) await receive([message(number)]);
    await records();
    for (const number of [3, 4]) await receive([message(number)]);
    await flip(database, "cursors", column, "consumer = 'out'");
    await expect(records()).rejects.toMatchObject(DAMAGED);
    setTime("2099-01-01");
    expect([delivered(folder).length, await prune(context), await alarms()]).toEqual([2, 0, ["damage"]]);
    expect(await verify(context)).toMatchObject({ ok: false, damaged: [{ kind: "cursor" }] });
    await rewind(context, "out", { entry: 3, record: 0 });
    expect([(await records()).map(({ text }) => text.at(-1)).join(""), await alarms()]).toEqual(["1234", []]);
  },
);

it.each([
  ["identities", "stream", "identity"],
  ["identities", "last", "identity"],
  ["identities", "digests", "identity"],
  ["positions", "highest", "position"],
  ["held", "turn", "held"],
])("finds a bit flipped in %s.%s", async (table, column, kind) => {
  const { database, context, receive } = await testJournal();
  await receive([message(2)], { flow: "mailbox" });
  await flip(database, table, column);
  expect(await verify(context)).toMatchObject({ ok: false, damaged: [{ kind }] });
});

it("drops a repeat although the start of its run of identities is damaged", async () => {
  const { database, receive } = await testJournal();
  await receive([message(1), message(2)]);
  await database.query("UPDATE identities SET first = 65");
  expect(await receive([message(1), message(2)])).toMatchObject({ stored: 0, repeats: 2 });
});
