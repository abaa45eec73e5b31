import { expect, it } from "vitest";
import { Feed } from "../../../src/delivery/feed/feed.js";
import { takeLines } from "../../../src/delivery/feed/lines.js";
import { inProcess } from "../../../src/delivery/in-process.js";
import { deliverAll, rewind } from "../../../src/service/consumers/deliver.js";
import { prune } from "../../../src/service/consumers/retention.js";
import { ebcdic } from "../../support/bytes.js";
import { delivered } from "../../support/command.js";
import { byHand } from "../../support/context.js";
import { dayFile, dwceod } from "../../support/day-files.js";
import { commandIn } from "../../support/in-process.js";
import { MT548 } from "../../support/iso.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";
import { scratch } from "../../support/scratch.js";

const day = (count: number, more = {}) =>
  dayFile(
    "DWCEOD",
    526,
    Array.from({ length: count }, (_, index) => dwceod(index + 1)),
    more,
  );
const EMPTY = day(0, { day: "2026-12-16" });
const OUT = { consumers: [{ name: "out", kind: "jsonl", path: "out", fileEvents: true }] };
const outline = (lines) => lines.map(({ event, source }) => (event ? "end" : (source.recordNumber ?? "message")));

/** Each batch is taken by a reader of its own, as after a crash. */
async function batches({ journal }, wishes: object, most: number) {
  const all = [];
  for (;;) {
    const feed = await Feed.open(
      journal,
      { name: JSON.stringify([wishes, most]), fileEvents: true, ...wishes },
      () => {},
    );
    const lines = await takeLines(feed, most);
    await feed.commit();
    if (lines.length === 0) return all;
    all.push(outline(lines.map(({ json }) => JSON.parse(json))));
  }
}

it("writes the event after a file's last record, with the facts of its header", async () => {
  const { ingest, records } = await testJournal(OUT);
  await ingest(day(1, { time: "19:02:03" }));
  const [first, end] = await records();
  const source = {
    name: "test",
    region: "production",
    file: "file",
    creationDate: "2026-12-17",
    loadTime: "19:02:03",
    recordCount: 1,
  };
  expect(first.source).toEqual({ ...source, recordNumber: 1 });
  expect(end).toEqual({ event: "fileEnd", function: "DWCEOD", id: first.id.replace(/-1$/, ""), source });
});

it("gives a file with no header no load time", async () => {
  const { ingest, records } = await testJournal();
  await ingest(ebcdic(dwceod(1)));
  expect(await records()).toMatchObject([{ source: { loadTime: null, recordNumber: 1, recordCount: 1 } }]);
});

it("counts an event as one of a batch, and gives it once wherever a batch ends", async () => {
  const { context, ingest, receive } = await testJournal();
  for (const file of [day(2), EMPTY]) await ingest(file);
  await receive([message(1)]);
  await ingest(day(1));
  expect(await batches(context, {}, 1)).toEqual([[1], [2], ["end"], ["end"], ["message"], [1], ["end"]]);
  expect(await batches(context, {}, 2)).toEqual([[1, 2], ["end", "end"], ["message", 1], ["end"]]);
  expect(await batches(context, {}, 3)).toEqual([[1, 2, "end"], ["end", "message", 1], ["end"]]);
  expect(await batches(context, { region: "test" }, 3)).toEqual([]);
});

it("ends a file of mixed messages only for a reader that wanted one of them", async () => {
  const { context, ingest } = await testJournal();
  await ingest(Buffer.from([MT548, MT548.replace("O548", "O578"), MT548.replace("O548", "O578")].join("\r\n")));
  expect(await batches(context, { functions: ["MT548"] }, 1)).toEqual([[1], ["end"]]);
  expect(await batches(context, { functions: ["MT578"] }, 9)).toEqual([[2, 3, "end"]]);
  expect(await batches(context, { functions: ["MT530", "DWCEOD"] }, 1)).toEqual([]);
});

it("tells a reader where a file of several chunks starts and ends", async () => {
  const { context, ingest } = await testJournal();
  await ingest(day(5));
  const feed = await Feed.open(context.journal, { name: "a", fileEvents: true }, () => {});
  const parts = [];
  for (let parcel; (parcel = await feed.next(2));) parts.push([parcel.count, parcel.file.starts, parcel.file.ends]);
  expect(parts).toEqual([
    [2, true, false],
    [2, false, false],
    [1, false, true],
  ]);
});

it("wakes a consumer for an empty file, which adds nothing to its lag", async () => {
  const { context, folder, ingest, setTime, status } = await testJournal(OUT);
  setTime("2026-12-18T12:00Z");
  const turn = await byHand(context);
  await turn();
  await ingest(EMPTY);
  await turn();
  expect(outline(delivered(folder))).toEqual(["end"]);
  expect((await status()).consumers).toMatchObject([{ lag: 0 }]);
});

it("gives no event for a file that was passed before events were asked for", async () => {
  const { context, ingest } = await testJournal({ consumers: [] });
  const given = [];
  const deliver = (fileEvents: boolean) =>
    deliverAll({
      ...context,
      handlers: [inProcess({ name: "a", fileEvents, handle: (all) => void given.push(...all) })],
    });
  await ingest(day(1));
  await deliver(false);
  await deliver(true);
  expect(outline(given)).toEqual([1]);
});

it("gives the event again in a replay, and keeps an empty file until its event is delivered", async () => {
  const { context, ingest, records, setTime } = await testJournal(OUT);
  for (const file of [EMPTY, day(1)]) await ingest(file);
  await records();
  await rewind(context, "out", { entry: 1, record: 0 });
  setTime(Date.now() + 400 * 86_400_000);
  expect(await prune(context)).toBe(0);
  expect(outline(await records())).toEqual(["end", 1, "end", "end", 1, "end"]);
  expect(await prune(context)).toBe(1);
});

it("replays from a file's id", async () => {
  const folder = scratch({ "dtclink.yaml": JSON.stringify(OUT), a: day(2), b: EMPTY });
  const dtclink = commandIn(folder);
  for (const file of ["a", "b"]) await dtclink(`ingest ${file}`);
  await dtclink(`replay --from ${delivered(folder).at(-1).id}`);
  expect(outline(delivered(folder))).toEqual([1, 2, "end", "end", "end"]);
});
