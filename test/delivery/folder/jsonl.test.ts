import { mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { Feed } from "../../../src/delivery/feed/feed.js";
import { JsonLinesConsumer } from "../../../src/delivery/folder/jsonl.js";
import { deliverAll, deliverOnce } from "../../../src/service/consumers/deliver.js";
import { delivered, finishedFiles, jsonLines } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";

it.each(["before", "after"])(
  "delivers once when it fails just %s each commit, and a reader takes the files",
  async (when) => {
    const { context, folder, ingest } = await testContext();
    await ingest(sample("EODMMI", { count: 5000 }));
    const out = join(folder, "out");
    const numbers: number[] = [];
    let failures = 0;
    for (let finished = false; !finished;) {
      const consumer = new JsonLinesConsumer("out", out, undefined, 1);
      const feed = await Feed.open(context.journal, consumer, () => {});
      const commit = feed.commit.bind(feed);
      let commits = 0;
      feed.commit = async (memo) => {
        const fails = memo !== undefined && ++commits === (when === "before" ? 2 : 1);
        if (!fails || when === "after") await commit(memo);
        if (fails) throw new Error("crash");
      };
      finished = await consumer.deliver(feed).then(
        () => true,
        () => !++failures,
      );
      for (const path of finishedFiles(out)) {
        numbers.push(...jsonLines(readFileSync(path, "utf8")).map(({ id }) => Number(id.split("-")[1])));
        rmSync(path);
      }
    }
    expect(failures).toBeGreaterThan(0);
    expect(numbers).toEqual(Array.from({ length: 5000 }, (_, index) => index + 1));
    expect(readdirSync(out)).toEqual([]);
  },
);

it("gives each consumer its own functions, and a broken one holds up no other", async () => {
  const consumers = [
    { name: "broken", kind: "jsonl", path: "blocked" },
    { name: "dwac", kind: "jsonl", path: "dwac", functions: ["DWAP"] },
  ];
  const { context, folder, ingest } = await testContext({ consumers });
  writeFileSync(join(folder, "blocked"), "");
  for (const name of ["OCMOPA", "DWAP07", "ELISM"]) await ingest(sample(name, { count: 2 }));
  await expect(deliverAll(context)).rejects.toMatchObject({ exitCode: 3, message: expect.stringContaining("broken") });
  expect(delivered(folder, "dwac").map((record) => record.function)).toEqual(["DWAP07", "DWAP07"]);
  rmSync(join(folder, "blocked"));
  expect(await deliverAll(context)).toMatchObject([{ records: 6 }, { records: 0 }]);
});

it("refuses a misspelt filter instead of passing over everything", async () => {
  const { context } = await testContext({
    consumers: [{ name: "a", kind: "jsonl", path: "a", functions: ["ELISMX"] }],
  });
  await expect(deliverAll(context)).rejects.toThrow(/ELISMX/);
});

it("uses no name twice after a restore, although a reader has taken the files", async () => {
  const { context, database, folder, ingest } = await testContext();
  await ingest(sample("OCMOPA"));
  await deliverAll(context);
  const [first] = finishedFiles(join(folder, "out"));
  rmSync(first);
  await database.query("DELETE FROM cursors");
  await ingest(sample("RFCMMI"));
  await deliverAll(context);
  const [second] = finishedFiles(join(folder, "out"));
  expect([second === first, basename(second)]).toEqual([false, expect.stringMatching(/^\d{12}-[0-9a-f]{8}\.jsonl$/)]);
});

it("loses nothing when two consumers reach one folder by different paths, and one dies after its commit", async () => {
  const consumers = ["OCMOPA", "RFCMMI"].map((name) => ({ name, kind: "jsonl", path: name, functions: [name] }));
  const { context, folder, ingest } = await testContext({ consumers });
  mkdirSync(join(folder, "out"));
  for (const { name } of consumers) symlinkSync("out", join(folder, name));
  for (const { name } of consumers) await ingest(sample(name));
  await dieAfterCommit(context, new JsonLinesConsumer("OCMOPA", join(folder, "OCMOPA"), ["OCMOPA"]));
  await deliverOnce(context, context.config.consumers[1]);
  for (const { name } of consumers) await ingest(sample(name, { seed: 2 }));
  await deliverAll(context);
  expect(new Set(delivered(folder).map(({ id }) => id)).size).toBe(48);
});

it.each([
  ["other records", 13],
  ["the same records", 12],
])("leaves alone a finished file that has a part's name and %s", async (what, count) => {
  const { context, folder, ingest } = await testContext();
  await ingest(sample("OCMOPA"));
  const out = join(folder, "out");
  await dieAfterCommit(context, new JsonLinesConsumer("out", out));
  const [part] = readdirSync(out);
  const finished = join(out, `${part.split(".")[1]}.jsonl`);
  const text = what === "other records" ? "{}\n" : readFileSync(join(out, part), "utf8");
  writeFileSync(finished, text);
  await deliverAll(context);
  expect([readFileSync(finished, "utf8"), delivered(folder).length]).toEqual([text, count]);
});

async function dieAfterCommit({ journal }, consumer) {
  const feed = await Feed.open(journal, consumer, () => {});
  feed.onCommit = () => {
    throw new Error("crash");
  };
  await expect(consumer.deliver(feed)).rejects.toThrow("crash");
}
