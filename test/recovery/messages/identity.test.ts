import { describe, expect, it } from "vitest";
import { arrivalOf } from "../../../src/messages/arrival.js";
import { MessageIntake } from "../../../src/messages/intake.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { releaseItem, retryItem } from "../../../src/service/intake/retry.js";
import { ebcdic } from "../../support/bytes.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";

const STREAM = "20263521-00000161-01";

describe("a conflicting message", () => {
  it.each([
    ["production", ""],
    ["test", "test-"],
  ])("of %s is released once, under an id of its own", async (region, mark) => {
    const { receive, records, context, database, status } = await testJournal();
    await receive([message(1), message(1, { body: "SECOND" }), message(1, { body: "THIRD" })], { region });
    const items = await listQuarantine(database, false);
    expect(await retryItem(context, items[0], {})).toBe(false);
    expect((await status()).quarantined).toBe(2);
    for (const item of [...items, ...items]) await releaseItem(context, item);
    expect((await receive([message(1, { body: "SECOND", flag: "R" })], { region })).repeats).toBe(1);
    const all = await records();
    const version = expect.stringMatching(new RegExp(`^${mark}${STREAM}-000001-v[0-9a-f]{16}$`));
    expect(all).toMatchObject([
      { id: `${mark}${STREAM}-000001`, text: "BODY 01 1" },
      { id: version, text: "SECOND", source: { region, sequenceNumber: "000001" } },
      { id: version, text: "THIRD" },
    ]);
    expect([all[1].id === all[2].id, (await status()).quarantined]).toEqual([false, 0]);
  });

  it("is released where it is known by its MQ message id", async () => {
    const { records, context, database } = await testJournal();
    const arrivals = ["ONE", "TWO"].map((text) =>
      arrivalOf({ bytes: ebcdic(text), encoding: "037", messageId: "ab12", part: 1 }),
    );
    await new MessageIntake(database, "queue", context.log, context.now).commit("queue", arrivals);
    await releaseItem(context, (await listQuarantine(database, false))[0]);
    expect(await records()).toMatchObject([
      { id: "mq-ab12-2" },
      { id: expect.stringMatching(/^mq-ab12-2-v/), text: "TWO" },
    ]);
  });

  it("is the only kind of item that can be released", async () => {
    const { ingest, context, database } = await testJournal();
    await ingest(Buffer.from("no DTC file"));
    await expect(releaseItem(context, (await listQuarantine(database, false))[0])).rejects.toThrow(/quarantine retry/);
  });
});

describe("a number that wraps past 999999", () => {
  const wrapped = (number: number, flag = "O") => message(number, { body: `AFTER ${number}`, flag });

  it.each([[[1, 2]], [[0, 1]]])("goes on as %j with no gap and no conflict", async (numbers) => {
    const { receive, records, status } = await testJournal();
    await receive([message(1), message(2)], { flow: "extra" });
    const batch = [message(999_998), message(999_999), ...numbers.map((each) => wrapped(each))];
    await receive(batch);
    expect((await receive([...batch, message(1, { flag: "R" }), wrapped(1, "R")])).repeats).toBe(6);
    expect((await records()).map(({ id }) => id.slice(STREAM.length + 1))).toEqual([
      "000001",
      "000002",
      "999998",
      "999999",
      ...numbers.map((each) => `100000${each}`),
    ]);
    expect(await status()).toMatchObject({ quarantined: 0, gaps: [] });
  });

  it("shows a gap on both sides of the wrap, which late messages fill", async () => {
    const { receive, status } = await testJournal();
    await receive([message(999_997), wrapped(3)]);
    expect((await status()).gaps).toMatchObject([
      { first: "999998", last: "999999" },
      { first: "000001", last: "000002" },
    ]);
    await receive([wrapped(1), message(999_999), wrapped(2), message(999_998), wrapped(3 + 1)]);
    expect(await status()).toMatchObject({ records: 7, quarantined: 0, gaps: [] });
    await receive([message(2, { body: "OTHER" })]);
    expect((await status()).quarantined).toBe(1);
  });

  it("is not suspected while the numbers are far from their end", async () => {
    const { receive, status } = await testJournal();
    await receive([message(1), message(900_000), message(1, { body: "OTHER" })]);
    expect(await status()).toMatchObject({ records: 2, quarantined: 1 });
  });
});
