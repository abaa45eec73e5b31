import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { Feed } from "../../../src/delivery/feed/feed.js";
import { arrivalOf } from "../../../src/messages/arrival.js";
import { MessageIntake } from "../../../src/messages/intake.js";
import { deliverAll, deliverOnce, rewind } from "../../../src/service/consumers/deliver.js";
import { consumerFor } from "../../../src/service/consumers/kinds.js";
import { byHand } from "../../support/context.js";
import { dayFile } from "../../support/day-files.js";
import { ocmopa, sample } from "../../support/dtc-files.js";
import { duck } from "../../support/duckdb.js";
import { testJournal } from "../../support/journal.js";
import { KINDS, filesIn, idOf, receiptsIn, rowsAt, rowsIn, testLake } from "../../support/lake.js";
import { message } from "../../support/mdh.js";
import { consumerContract } from "../contract.js";

/** One delivery, with the feed in the test's hands. */
async function deliverWith({ config, journal }, meddle) {
  const consumer = await consumerFor(config.consumers[0]);
  const feed = await Feed.open(journal, consumer, () => {});
  meddle(feed);
  await consumer.deliver(feed);
}

function crash() {
  throw new Error("crash");
}

const dieAt = (step: string, context) =>
  expect(deliverWith(context, (feed) => (feed[step] = crash))).rejects.toThrow("crash");
const dieAfterCommit = (context) => dieAt("onCommit", context);

const hidden = (root: string) => readdirSync(root).filter((name) => name.startsWith("."));

describe.each(KINDS)("the %s consumer", (kind) => {
  consumerContract(
    kind,
    (folder) => {
      const path = join(folder, "lake");
      const recordOf = (row) => {
        const of = (key: string, name: string) => row[`source.${key}`] ?? row[`source_${name}`];
        const number = (text) => text && Number(text);
        const source = {
          region: of("region", "region"),
          loadTime: of("loadTime", "load_time"),
          recordNumber: number(of("recordNumber", "record_number")),
          recordCount: number(of("recordCount", "record_count")),
        };
        const fields = { referenceId: row.referenceId ?? row.reference_id ?? null };
        return { function: null, text: null, raw: null, ...row, id: idOf(row), source, fields };
      };
      return {
        config: { kind, path },
        read: async () => [...(await rowsIn(path, kind)).map(recordOf), ...receiptsIn(path)],
        spoil: () => (writeFileSync(path, ""), () => rmSync(path)),
      };
    },
    { parks: false, replay: "again", ordered: false, events: "always" },
  );

  it("gives each DTC file its own files, by function, type and date, and a receipt that lists them", async () => {
    const { ingest, deliver, root, files } = await testLake(kind);
    for (const seed of [1, 2]) await ingest(sample("DWAP07", { seed }));
    await ingest(sample("MTNEID", { day: "2026-12-21", count: 30 }));
    await ingest(dayFile("OCMOPA", 80, []));
    await deliver();
    const receipts = receiptsIn(root);
    expect(receipts.map(({ function: name, source, paths }) => [name, source.recordCount, paths.length > 1])).toEqual([
      ["DWAP07", 12, false],
      ["DWAP07", 12, false],
      ["MTNEID", 30, true],
      ["OCMOPA", 0, false],
    ]);
    expect(receipts.flatMap(({ paths }) => paths).sort()).toEqual(files());
    for (const { id, function: name, source, paths } of receipts) {
      const rows = (await Promise.all(paths.map((path) => rowsAt(join(root, path))))).flat();
      const ids = Array.from({ length: source.recordCount }, (_, index) => `${id}-${index + 1}`);
      expect(rows.map(idOf).sort()).toEqual(ids.sort());
      const shape = `^function=${name}/type=\\w+/date=${source.creationDate}/\\d{12}-[0-9a-f]{8}-${id}\\.${kind}$`;
      for (const path of paths) expect(path).toMatch(new RegExp(shape));
    }
    expect(filesIn(root, ".json")[3]).toMatch(/^_files\/function=OCMOPA\/date=2026-12-17\//);
    const all = `read_${kind}('${root}/**/*.${kind}', hive_partitioning = true, union_by_name = true)`;
    expect(await duck(`SELECT count(*) AS n FROM ${all} WHERE date = DATE '2026-12-21'`)).toEqual([{ n: "30" }]);
  });

  it("dates a message by its control number, and a file with no header by the day in New York on which it came", async () => {
    const { ingest, receive, deliver, files, setTime } = await testLake(kind);
    setTime("2027-01-05T03:00:00Z");
    await ingest(Buffer.from(`${ocmopa(100)}\n${ocmopa(200)}\n`), { function: "OCMOPA" });
    await receive([message(1)]);
    await deliver();
    expect(files().map(dirname)).toEqual([
      "function=OCMOPA/type=movement/date=2027-01-04",
      "function=__HIVE_DEFAULT_PARTITION__/type=unknown/date=2026-12-18",
    ]);
  });

  it("never puts the two regions in one file", async () => {
    const { receive, deliver, files, root } = await testLake(kind);
    for (const region of ["production", "test"]) await receive([message(1), message(2)], { region, source: region });
    await deliver();
    expect(files().map((path) => /[0-9a-f]{8}-(\D+)\.\w+$/.exec(path)[1])).toEqual(["messages", "test-messages"]);
    expect((await rowsAt(join(root, files()[1]))).map((row) => idOf(row).slice(0, 5))).toEqual(["test-", "test-"]);
  });

  it("lets messages gather in the service, and holds no file back", async () => {
    const { context, ingest, receive, files, rows, setTime } = await testLake(kind, { gatherSeconds: 30 });
    const turn = await byHand(context);
    const began = Date.now();
    const at = async (seconds: number) => (setTime(began + seconds * 1000), await turn(), files().length);
    await at(0);
    for (const number of [1, 2, 3]) {
      await receive([message(number)]);
      expect(await at(number * 8)).toBe(0);
    }
    expect([await at(30), (await rows()).length]).toEqual([1, 3]);
    await ingest(sample("OCMOPA"));
    expect(await at(31)).toBe(2);
    await receive([message(4)]);
    expect([await at(32), await at(61)]).toEqual([2, 3]);
  });

  it("leaves nothing of a file that it is stopped in, and then writes it whole", async () => {
    const { context, ingest, receive, deliver, root, rows } = await testLake(kind);
    await receive([message(1)]);
    await ingest(sample("EODMMI", { count: 3000 }));
    await deliverWith(context, (feed) => {
      const stopping = new AbortController();
      const next = feed.next.bind(feed);
      feed.signal = stopping.signal;
      feed.next = () => next(1000).then((parcel) => (parcel?.file && stopping.abort(), parcel));
    });
    expect(readdirSync(root)).toEqual([]);
    expect(await deliver()).toMatchObject([{ records: 3001 }]);
    expect([new Set((await rows()).map(idOf)).size, receiptsIn(root).length]).toEqual([3001, 1]);
  });

  it.each(["before", "after"])("delivers once when it fails just %s a commit", async (when) => {
    const { context, ingest, deliver, root, rows, files } = await testLake(kind);
    await ingest(sample("MTNEID"));
    await dieAt(when === "after" ? "onCommit" : "commit", context);
    expect([files(), hidden(root).length > 2]).toEqual([[], true]);
    await deliver();
    expect([(await rows()).length, receiptsIn(root).length, hidden(root)]).toEqual([12, 1, []]);
  });

  it("gives no receipt until every file of it is in place, and repeats none that a reader has taken", async () => {
    const { ingest, deliver, root, rows, files, folder, context } = await testLake(kind);
    await ingest(sample("MTNEID"));
    await dieAfterCommit(context);
    const [{ memo }] = await context.journal.database.query("SELECT memo FROM cursors");
    const blocked = join(root, dirname(memo.split("\n")[1].split("\t")[1]));
    mkdirSync(dirname(blocked), { recursive: true });
    writeFileSync(blocked, "");
    await expect(deliver()).rejects.toThrow(/cannot take records/);
    const taken = await rows();
    expect([files().length, receiptsIn(root)]).toEqual([1, []]);
    rmSync(join(folder, "lake/function=MTNEID"), { recursive: true });
    await deliver();
    const ids = [...taken, ...(await rows())].map(idOf);
    expect([ids.length, new Set(ids).size, receiptsIn(root).length]).toEqual([12, 12, 1]);
  });

  it("drops a part that a restored folder holds beside the file that it became", async () => {
    const { context, ingest, deliver, root, rows, files, folder } = await testLake(kind);
    await ingest(sample("OCMOPA"));
    await dieAfterCommit(context);
    const [part] = hidden(root).sort();
    copyFileSync(join(root, part), join(folder, "kept"));
    await deliver();
    copyFileSync(join(folder, "kept"), join(root, part));
    await deliver();
    expect([files().length, (await rows()).length, hidden(root)]).toEqual([1, 12, []]);
  });

  it("writes over nothing after a replay or a restore, and the latest receipt sorts last", async () => {
    const { context, database, ingest, deliver, root, files } = await testLake(kind);
    await ingest(sample("OCMOPA"));
    await deliver();
    const [first] = files();
    const bytes = readFileSync(join(root, first));
    await rewind(context, "lake", { entry: 0, record: 0 });
    await deliver();
    const [, second] = files();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await database.query("DELETE FROM cursors");
    await deliver();
    expect(files()).toEqual([first, second, expect.any(String)]);
    expect(receiptsIn(root).flatMap(({ paths }) => paths)).toEqual(files());
    expect(readFileSync(join(root, first))).toEqual(bytes);
  });

  it("gives no receipt for a replay that starts inside a file", async () => {
    const { context, ingest, deliver, root, rows } = await testLake(kind);
    await ingest(sample("OCMOPA"));
    await deliver();
    await rewind(context, "lake", { entry: 1, record: 9 });
    await deliver();
    expect([(await rows()).length, receiptsIn(root).length]).toEqual([15, 1]);
  });

  it("loses nothing when two consumers share a folder, and one dies after its commit", async () => {
    const consumers = ["OCMOPA", "RFCMMI"].map((name) => ({ name, kind, path: name, functions: [name] }));
    const { context, folder, ingest } = await testJournal({ consumers });
    mkdirSync(join(folder, "lake"));
    for (const { name } of consumers) symlinkSync("lake", join(folder, name));
    for (const { name } of consumers) await ingest(sample(name));
    await dieAfterCommit(context);
    await deliverOnce(context, context.config.consumers[1]);
    await deliverAll(context);
    const ids = (await rowsIn(join(folder, "lake"), kind)).map(idOf);
    expect([ids.length, new Set(ids).size]).toEqual([24, 24]);
  });

  it("refuses a config that gives its folder another use", async () => {
    const consumers = [kind, "jsonl"].map((each) => ({ name: each, kind: each, path: "lake" }));
    await expect(testJournal({ consumers })).rejects.toThrow(/used twice/);
  });
});

it("commits a backlog of messages in several steps when it needs many files", async () => {
  const { context, database, files, rows } = await testLake("csv");
  const intake = new MessageIntake(database, "queue", context.log, context.now, "production");
  for (let day = 101; day <= 170; day++)
    await intake.commit("queue", [arrivalOf({ bytes: message(1), encoding: "037", controlNumber: `2026${day}1` })]);
  const committed = [];
  await deliverWith(context, (feed) => (feed.onCommit = () => committed.push(feed.delivered)));
  expect([committed, files().length, new Set((await rows()).map(idOf)).size]).toEqual([[64, 70], 70, 70]);
});

it("answers the manual's queries, after a correction and a replay", async () => {
  const { context, ingest, deliver, folder } = await testLake("parquet");
  await ingest(sample("ELISMD", { count: 5, time: "19:00:00" }));
  await ingest(sample("ELISMD", { count: 3, time: "18:00:00" }));
  await deliver();
  await rewind(context, "lake", { entry: 0, record: 0 });
  await deliver();
  const counts = [];
  for (const [, sql] of readFileSync("docs/guides/parquet-and-csv.md", "utf8").matchAll(/```sql\n([^`]+)```/g))
    counts.push((await duck(sql.replaceAll("'lake/", `'${folder}/lake/`)))[0]["count_star()"]);
  expect(counts).toEqual(["16", "5", "8"]);
});
