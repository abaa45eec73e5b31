import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { Feed } from "../../src/delivery/feed/feed.js";
import { Session } from "../../src/delivery/postgres/session.js";
import { lagOf } from "../../src/recovery/cursors.js";
import { deliverAll, deliverHeld, rewind } from "../../src/service/consumers/deliver.js";
import { consumerFor } from "../../src/service/consumers/kinds.js";
import { prune } from "../../src/service/consumers/retention.js";
import { sample } from "../support/dtc-files.js";
import { message } from "../support/mdh.js";
import { afterTest, scratch } from "../support/scratch.js";
import { newDatabase, program } from "../support/servers.js";
import { consumerAt, expectRows, newRole, warehouse } from "../support/warehouse.js";

const LARGE = 30_000;
const day = (seed: number, count = 12) => sample("OCMOPA", { seed, count });
/** A row that is written again gets a new `xmin`. */
const VERSIONS = "SELECT record_id, xmin::text FROM ocmopa_movement ORDER BY 1";

/** Runs `step` after the first call of a method that `when` picks. */
function after(prototype: object, method: string, when: (result, ...values) => unknown, step: () => unknown) {
  const original = prototype[method];
  const spy = vi.spyOn(prototype, method).mockImplementation(async function (...values) {
    const result = await original.apply(this, values);
    if (when(result, ...values)) await (spy.mockRestore(), step.call(this));
    return result;
  });
  afterTest(() => spy.mockRestore());
}
const midFile = (step: () => unknown) =>
  after(Feed.prototype, "next", (parcel) => parcel?.file?.ends === false && parcel.runs[0].firstNumber > 1, step);

it("gives each file a row, an empty day too, and slices one table", async () => {
  const { ingest, deliver, sql, count } = await warehouse();
  await deliver();
  expect(await count("dtclink_files")).toBe(0);
  for (const file of [
    sample("EODMMI", { count: 0 }),
    sample("DWAP01"),
    sample("DWAP02", { count: 3, time: "06:30:00" }),
  ])
    await ingest(file);
  await deliver();
  const files = await sql(`
    SELECT concat_ws(' ', f.function, f.source_creation_date, f.source_load_time, f.source_record_count, count(record_id)) AS line
    FROM dtclink_files f LEFT JOIN dwap_instruction USING (file_id) GROUP BY f.file_id ORDER BY 1`);
  expect(files.map(({ line }) => line)).toEqual([
    "DWAP01 2026-12-18 18:30:00 12 12",
    "DWAP02 2026-12-18 06:30:00 3 3",
    "EODMMI 2026-12-18 18:30:00 0 0",
  ]);
  expect(await count("eodmmi_payment_obligation")).toBe(0);
});

it("shows no part of a file, and leaves none when it is told to stop", async () => {
  const { context, database, ingest, receive, deliver, count } = await warehouse();
  await ingest(day(1));
  await receive([message(1)]);
  await ingest(day(2, LARGE));
  const [stop, consumer] = [new AbortController(), await consumerFor(context.config.consumers[0])];
  const counts = () => Promise.all(["ocmopa_movement", "dtclink_files", "dtclink_unknown"].map(count));
  midFile(async () => (expect(await counts()).toEqual([12, 1, 1]), stop.abort()));
  await deliverHeld(context, consumer, { signal: stop.signal });
  expect([stop.signal.aborted, await counts()]).toEqual([true, [12, 1, 1]]);
  expect(await lagOf(database, "tables")).toBeGreaterThanOrEqual(LARGE);
  expect(await deliver()).toBe(LARGE);
  expect(await counts()).toEqual([12 + LARGE, 2, 1]);
});

it("writes nothing again when the answer to COMMIT is lost", async () => {
  const { database, ingest, deliver, sql } = await warehouse();
  await ingest(day(1));
  let committed;
  after(
    Session.prototype,
    "query",
    (_, statement) => statement === "COMMIT",
    async function () {
      committed = await sql(VERSIONS);
      this.abandon();
      await this.query("SELECT 1");
    },
  );
  await deliver().catch(deliver);
  expect([committed.length, await sql(VERSIONS), await lagOf(database, "tables")]).toEqual([12, committed, 0]);
});

it("loads a file whole after losing its connection in the middle", async () => {
  const { ingest, deliver, sql, count } = await warehouse();
  await ingest(day(1, LARGE));
  let ended;
  midFile(async () => {
    ended = await sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
      WHERE datname = current_database() AND application_name = 'dtclink'`);
  });
  await deliver().catch((error) => (expect(error.exitCode).toBe(3), deliver()));
  expect([ended.length, await count("ocmopa_movement"), await count("dtclink_files")]).toEqual([1, LARGE, 1]);
});

it("fills a target that has been restored, from where the backup ends", async () => {
  const { url, ingest, deliver, records, sql } = await warehouse();
  await ingest(day(1));
  await deliver();
  const backup = execFileSync(program("pg_dump", "postgresql"), ["--clean", url]);
  await ingest(day(2, 5));
  await deliver();
  execFileSync(program("psql", "postgresql"), ["-Xq", "-v", "ON_ERROR_STOP=1", url], { input: backup });
  const restored = await sql(VERSIONS);
  expect(await deliver()).toBe(5);
  expect(await sql(VERSIONS)).toEqual(expect.arrayContaining(restored));
  expectRows(url, await records());
});

it("refills what it can of a restored target, with an alarm for what has been pruned", async () => {
  const { context, url, ingest, deliver, records, count, status, alarms, logged, setTime } = await warehouse();
  await ingest(day(1));
  await deliver();
  const backup = execFileSync(program("pg_dump", "postgresql"), ["--clean", url]);
  for (const seed of [2, 3, 4]) await ingest(day(seed, seed));
  await records();
  setTime(Date.now() + 40 * 86_400_000);
  expect([await prune(context), await deliver(), await alarms()]).toEqual([3, 0, []]);
  execFileSync(program("psql", "postgresql"), ["-Xq", "-v", "ON_ERROR_STOP=1", url], { input: backup });
  expect([await deliver(), await deliver(), await count("ocmopa_movement")]).toEqual([4, 0, 16]);
  expect((await status()).alarms).toMatchObject([{ id: "lacking:tables:2-3", kind: "lacking", severity: "critical" }]);
  expect(logged.filter((line) => /entries 2 to 3, received between .*"alarm":"lacking"/.test(line))).toHaveLength(1);
  setTime(Date.now() + 69 * 86_400_000);
  await prune(context);
  expect(await alarms()).toEqual([]);
});

it("shows a file whole when a wider filter is replayed from inside it", async () => {
  const { context, ingest, deliver, count } = await warehouse({ consumer: { functions: ["DWAP"] } });
  await ingest(day(1));
  expect(await deliver()).toBe(0);
  delete context.config.consumers[0].functions;
  await rewind(context, "tables", { entry: 1, record: 4 });
  expect([await deliver(), await count("ocmopa_movement"), await count("dtclink_files")]).toEqual([12, 12, 1]);
});

it("misses nothing when a restored journal gives its entries' numbers to other files", async () => {
  const [folder, backup] = [scratch(), scratch()];
  const config = { state: "state" };
  const first = await warehouse({ folder, config });
  await first.ingest(day(1));
  await first.deliver();
  cpSync(folder, backup, { recursive: true });
  for (const seed of [2, 3]) await first.ingest(day(seed));
  await first.deliver();
  const restored = await warehouse({ folder: backup, config, url: first.url });
  for (const seed of [4, 2, 5]) await restored.ingest(day(seed));
  await restored.deliver();
  expect([await first.count("ocmopa_movement"), await first.count("dtclink_files")]).toEqual([60, 5]);
});

it("lets two journals and two consumers share a schema, with one row for a record that they all have", async () => {
  const url = await newDatabase(process.env.TEST_POSTGRES);
  const config = { consumers: [consumerAt(url), consumerAt(url, { name: "other" })] };
  const both = [await warehouse({ url, config }), await warehouse({ url, config })];
  for (const [index, { ingest }] of both.entries())
    for (const file of [day(1, 9000), day(2 + index)]) await ingest(file);
  await Promise.all(both.map(({ context }) => deliverAll(context)));
  const { count } = both[0];
  expect([await count("ocmopa_movement"), await count("dtclink_files"), await count("dtclink_positions")]).toEqual([
    9024, 3, 4,
  ]);
});

it("takes over from a node that has stalled in a file, which then writes nothing", async () => {
  const { context, ingest, sql } = await warehouse({ consumer: { timeoutSeconds: 3 } });
  await ingest(day(1, LARGE));
  const nodes = await Promise.all([0, 1].map(() => consumerFor(context.config.consumers[0])));
  afterTest(() => Promise.all(nodes.map((node) => node.close())));
  let written;
  midFile(async () => {
    expect((await deliverHeld(context, nodes[1], {})).records).toBe(LARGE);
    written = await sql(VERSIONS);
  });
  await expect(deliverHeld(context, nodes[0], {})).rejects.toMatchObject({ exitCode: 3 });
  expect((await deliverHeld(context, nodes[0], {})).records).toBe(0);
  expect(await sql(VERSIONS)).toEqual(written);
});

it("names a writer of another role that keeps the schema, and leaves it alone", async () => {
  const first = await warehouse();
  const through = (await newRole(first.url)).url;
  const second = await warehouse({ url: first.url, through, consumer: { timeoutSeconds: 2 } });
  await first.ingest(day(1, LARGE));
  await second.ingest(day(2));
  let failure;
  midFile(async () => {
    const consumer = await consumerFor(second.context.config.consumers[0]);
    failure = await deliverHeld(second.context, consumer, {}).catch((error) => error);
  });
  expect(await first.deliver()).toBe(LARGE);
  expect(failure).toMatchObject({ exitCode: 3, message: expect.stringMatching(/pg_terminate_backend\(\d+\)/) });
  expect(first.logged.join()).not.toContain("Trying again");
});

it("gives way to a node that has committed since it read the bookmark", async () => {
  const { context, ingest, sql } = await warehouse();
  await ingest(day(1));
  const nodes = await Promise.all([0, 1].map(() => consumerFor(context.config.consumers[0])));
  afterTest(() => Promise.all(nodes.map((node) => node.close())));
  let written;
  after(Feed.prototype, "next", Boolean, async () => {
    await deliverHeld(context, nodes[1], {});
    written = await sql(VERSIONS);
  });
  expect((await deliverHeld(context, nodes[0], {})).records).toBe(0);
  expect([written.length, await sql(VERSIONS)]).toEqual([12, written]);
});

it("updates rows in place on a replay, and leaves the firm's own columns", async () => {
  const { context, ingest, deliver, sql, count } = await warehouse();
  for (const seed of [1, 2]) await ingest(day(seed));
  await deliver();
  const VALUES = "SELECT record_id, increase FROM ocmopa_movement ORDER BY 1";
  const before = await sql(VALUES);
  await sql("ALTER TABLE ocmopa_movement ADD booked boolean; UPDATE ocmopa_movement SET booked = true, increase = -1");
  await rewind(context, "tables", { entry: 2, record: 0 });
  expect(await deliver()).toBe(12);
  expect(await count("ocmopa_movement WHERE increase = -1")).toBe(12);
  await sql("DELETE FROM ocmopa_movement WHERE source_record_number = 1");
  await rewind(context, "tables", { entry: 0, record: 0 });
  await deliver();
  expect([await sql(VALUES), await count("ocmopa_movement WHERE booked"), await count("dtclink_files")]).toEqual([
    before,
    22,
    2,
  ]);
});

it("gives the day's latest snapshot by the manual's query, whatever the order of arrival", async () => {
  const { ingest, deliver, sql } = await warehouse({ consumer: { schema: "dtc" } });
  const page = readFileSync(new URL("../../docs/guides/postgres.md", import.meta.url), "utf8");
  const query = /```sql\n(.*?)```/s.exec(page)[1].replace("now()", "timestamptz '2026-12-19 03:00Z'");
  await ingest(sample("DWAP02", { count: 3, time: "06:30:00" }));
  await ingest(sample("DWAP01", { count: 5, time: "06:00:00" }));
  await ingest(sample("DWAP24", { count: 7, day: "2026-12-17" }));
  await deliver();
  expect((await sql(query)).map((row) => `${row.function} ${row.source_record_number}`)).toEqual([
    "DWAP02 1",
    "DWAP02 2",
    "DWAP02 3",
  ]);
  await ingest(sample("DWAP03", { count: 0, time: "07:00:00" }));
  await deliver();
  expect(await sql(query)).toEqual([]);
});
