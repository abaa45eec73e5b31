import { expect, it } from "vitest";
import { deliverAll, rewind } from "../../../src/service/consumers/deliver.js";
import { search } from "../../../src/service/consumers/search.js";
import { collect, join } from "../../support/bytes.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";
import { SETTLEMENT } from "../../support/settlement.js";

const all = Object.values(SETTLEMENT);
const messages = all.map(({ bytes }, index) => join(message(index + 1, { body: "" }), bytes));
const folder = (name: string, more = {}) => ({ name, kind: "jsonl", path: name, ...more });
const notices = (logged: string[]) => logged.filter((line) => line.includes("catalog: 2"));

it("leaves messages unknown without the key, says so once, and decodes them on a replay with it", async () => {
  const before = await testJournal({ consumers: [folder("out"), folder("other")] });
  await before.receive([message(1, { destination: "02" })]);
  await before.records();
  expect(notices(before.logged)).toEqual([]);
  await before.receive(messages);
  const unknown = (await before.records()).slice(1);
  expect(unknown.map(({ raw }) => raw)).toEqual(all.map(({ bytes }) => bytes.toString("base64")));
  expect(notices(before.logged)).toHaveLength(1);

  const context = { ...before.context, config: { ...before.context.config, catalog: 2 } };
  await rewind(context, "out", { entry: 0, record: 0 });
  await deliverAll(context);
  expect((await before.records()).slice(-all.length)).toEqual(
    unknown.map(({ source, receivedAt, id }, index) => ({ ...all[index].record, source, receivedAt, id })),
  );
  expect(notices(before.logged)).toHaveLength(1);
});

it("filters and searches by the messages' functions", async () => {
  const consumers = [folder("out", { functions: ["po", "SETA"] }), folder("rest", { functions: ["unknown"] })];
  const { receive, records, context } = await testJournal({ catalog: 2, consumers });
  await receive([...messages, message(10)]);
  expect((await records()).map(({ type }) => type)).toEqual(["security", "premium", "acats", "detail"]);
  expect((await records("rest")).map(({ text }) => text)).toEqual(["BODY 01 10"]);
  const found = await collect(search(context, { functions: ["DROP"], cusip: "037833100" }, () => {}));
  expect(found.map(({ record }) => record.type)).toEqual(["deliverOrder", "pledge"]);
});

it("refuses a filter that would pass over every order for want of the key", async () => {
  const { records } = await testJournal({ consumers: [folder("out", { functions: ["DO"] })] });
  await expect(records()).rejects.toThrow(/"DO".*catalog: 2/);
});

it("takes a file of messages only with the key, and gives each its prefix", async () => {
  expect((await (await testJournal()).ingest(join(messages))).quarantined.reason).toContain("catalog: 2");
  const { ingest, records } = await testJournal({ catalog: 2, consumers: [folder("out", { functions: ["RAD"] })] });
  await ingest(join(messages));
  expect(await records()).toMatchObject([
    { ...SETTLEMENT.notice.record, source: { file: "file", account: "00000161", sequenceNumber: "000008" } },
  ]);
});
