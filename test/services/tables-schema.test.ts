import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { RefusedError } from "../../src/errors.js";
import { rewind } from "../../src/service/consumers/deliver.js";
import { checksOf } from "../../src/service/status/check.js";
import { ebcdic } from "../support/bytes.js";
import { byHand } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { commandIn } from "../support/in-process.js";
import { MT548 } from "../support/iso.js";
import { certificate, message } from "../support/mdh.js";
import { scratch } from "../support/scratch.js";
import { freePort, newDatabase, postgres, program, proxy, psql, until } from "../support/servers.js";
import { consumerAt, expectRows, newRole, rowsByPsql, warehouse } from "../support/warehouse.js";

const fresh = () => newDatabase(process.env.TEST_POSTGRES);
const printed = async (what: string, cwd = scratch()) => (await commandIn(cwd)(`layout ${what} --format sql`)).stdout;
const check = (url: string, more = {}) =>
  checksOf(parseConfig({ consumers: [consumerAt(url, more)] }, "/", "config"))
    .find(({ name }) => name === "consumer tables")
    .run();
const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.unreachable(),
    (error) => error,
  );
const remedyOf = (error: Error) => error.message.split("Run: ")[1];

const copybookOf = (...fields: string[]) => ["01 ENTRY", ...fields].map((entry) => `       ${entry}.\n`).join("");
const own = (...fields: string[]) => ({
  layout: parseCopybook(copybookOf(...fields), { name: "OWN" }),
  recfm: "F",
  encoding: "037",
});

it("prints just the tables that the consumer makes", async () => {
  const [made, url] = [await warehouse(), await fresh()];
  for (const file of [sample("EODMMI"), sample("DWAP03"), Buffer.from(MT548)]) await made.ingest(file);
  await made.ingest(ebcdic("ABC"), own("05 CODE PIC X(3)"));
  await made.receive([message(1)]);
  await made.deliver();
  const cwd = scratch({ "own.cpy": copybookOf("05 CODE PIC X(3)") });
  for (const what of ["EODMMI", "DWAP07", "mt548", "OWN --copybook own.cpy"]) await psql(url, await printed(what, cwd));
  const dump = (of: string) =>
    String(execFileSync(program("pg_dump", "postgresql"), ["--schema-only", of])).replace(/^\\.*/gm, "");
  expect(dump(url)).toContain("CREATE TABLE public.own_entry");
  expect(dump(url)).toBe(dump(made.url));
});

it("keeps the names of schemas and layouts as names", async () => {
  const schema = `Odd "one"; --'`;
  const { ingest, deliver, sql } = await warehouse({ consumer: { schema } });
  const options = own("05 ORDER PIC X", "05 XMIN PIC X", "05 RECORD-ID PIC X");
  await ingest(ebcdic("ABC"), { ...options, layout: { ...options.layout, name: `A"B'; C` } });
  await deliver();
  expect(
    await sql(`SELECT function, "order", field_xmin, field_record_id FROM "Odd ""one""; --'".a_b___c_entry`),
  ).toEqual([{ function: `A"B'; C`, order: "A", field_xmin: "B", field_record_id: "C" }]);
});

it("adds a column for a new field, and keeps that of one that has gone", async () => {
  const { context, ingest, deliver, sql } = await warehouse();
  await ingest(ebcdic("A1"), own("05 OLD PIC X", "05 FILLER PIC X"));
  await deliver();
  await ingest(ebcdic("B2"), own("05 FILLER PIC X", "05 LOT PIC 9"));
  await deliver();
  const rows = async () => (await sql("SELECT old, lot FROM own_entry ORDER BY old")).map(Object.values);
  expect(await rows()).toEqual([
    ["A", null],
    [null, "2"],
  ]);
  await rewind(context, "tables", { entry: 0, record: 0 });
  await deliver();
  expect(await rows()).toEqual([
    ["A", "1"],
    [null, "2"],
  ]);
});

describe("with a role that may not create", () => {
  async function limited(change = "") {
    const url = await fresh();
    const { role, url: through } = await newRole(url);
    await psql(
      url,
      `${await printed("OCMOPA")}; GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA public TO ${role}; ${change}`,
    );
    const test = await warehouse({ url, through });
    await test.ingest(sample("OCMOPA"));
    return { ...test, through };
  }

  it.each([
    ["as printed", ""],
    [
      "with row security",
      "ALTER TABLE ocmopa_movement ENABLE ROW LEVEL SECURITY; CREATE POLICY p ON ocmopa_movement USING (true)",
    ],
    [
      "with other types that keep the values",
      `CREATE DOMAIN amount AS numeric(20, 5);
       ALTER TABLE ocmopa_movement ALTER decrease TYPE bigint, ALTER fraction_decreased TYPE amount,
         ALTER decreased_cusip TYPE char(9), ALTER participant TYPE varchar(4), ALTER increase TYPE text, ALTER problems TYPE json;
       ALTER TABLE dtclink_positions ALTER bookmark TYPE char(200);
       CREATE TYPE "A region" AS ENUM ('test', 'production');
       ALTER TABLE ocmopa_movement ALTER source_region TYPE "A region" USING NULL`,
    ],
    [
      "in partitions",
      `ALTER TABLE ocmopa_movement RENAME TO model;
       CREATE TABLE ocmopa_movement (LIKE model, PRIMARY KEY (source_creation_date, record_id)) PARTITION BY RANGE (source_creation_date);
       CREATE TABLE part PARTITION OF ocmopa_movement DEFAULT; GRANT ALL ON ocmopa_movement TO PUBLIC`,
    ],
  ])("fills and replays the firm's tables, %s", async (_, change) => {
    const { context, through, records, deliver, sql } = await limited(change);
    expect(await check(through, { functions: ["OCMOPA"] })).toMatch(/3 tables .* may not make more/);
    const expected = (await records()).map(({ id, fields }) => [
      id,
      fields.decrease,
      fields.fractionDecreased,
      fields.decreasedCusip,
    ]);
    await rewind(context, "tables", { entry: 0, record: 0 });
    expect(await deliver()).toBe(12);
    const rows = await sql(
      "SELECT record_id, decrease, fraction_decreased, decreased_cusip FROM ocmopa_movement ORDER BY source_record_number",
    );
    expect(rows.map(Object.values)).toEqual(expected);
  });

  it.each([
    ["DROP increase", /lacks columns/],
    ["SET UNLOGGED", /is unlogged/],
    ["DROP CONSTRAINT ocmopa_movement_pkey", /no unique record_id/],
    ["ALTER fraction_decreased TYPE numeric(20, 4)", /fraction_decreased is numeric\(20,4\)/],
    ["ALTER decrease TYPE numeric(20, -1)", /decrease is numeric\(20,-1\)/],
    ["ALTER decrease TYPE double precision", /decrease is double precision/],
    ["ALTER fraction_increased TYPE money", /fraction_increased is money/],
    ["ALTER participant TYPE integer USING 0", /participant is integer/],
    ["ALTER participant TYPE name", /participant is name/],
    ["ALTER received_at TYPE timestamptz(0)", /received_at is timestamp\(0\)/],
  ])("refuses a table after %s, and gives the statement that mends it", async (change, cause) => {
    const { url, through, deliver, records, sql, count } = await limited(`ALTER TABLE ocmopa_movement ${change}`);
    const error = await failureOf(deliver());
    expect(error).toBeInstanceOf(RefusedError);
    expect(error.message).toMatch(cause);
    await expect(check(through)).rejects.toThrow(error.message);
    expect(await count("ocmopa_movement")).toBe(0);
    await sql(remedyOf(error));
    expectRows(url, await records());
  });

  it("names the table that it lacks, having delivered what came before", async () => {
    const { through, ingest, deliver, count } = await limited();
    await ingest(sample("DWAP01"));
    await expect(deliver()).rejects.toThrow(/no table "public"."dwap_instruction".*--format sql/);
    await expect(check(through, { functions: ["DWAP"] })).rejects.toThrow(/dwap_instruction/);
    expect(await count("ocmopa_movement")).toBe(12);
  });
});

it("refuses to round when a layout gains places, even through a domain", async () => {
  const { ingest, deliver, sql } = await warehouse();
  await ingest(ebcdic("125"), own("05 RATE PIC 99V9"));
  await deliver();
  await sql(
    "CREATE DOMAIN inner_rate AS numeric(9, 1); CREATE DOMAIN rate AS inner_rate; ALTER TABLE own_entry ALTER rate TYPE rate",
  );
  await ingest(ebcdic("126"), own("05 RATE PIC 9V99"));
  await sql(remedyOf(await failureOf(deliver())));
  await deliver();
  expect((await sql("SELECT rate FROM own_entry ORDER BY 1")).map(({ rate }) => Number(rate))).toEqual([1.26, 12.5]);
});

it.each([
  ["PIC 99", "PIC 9 OCCURS 2", ["12", '["3", "4"]']],
  ["PIC 9 OCCURS 2", "PIC 99", ["34", '["1", "2"]']],
  ["PIC 99", "PIC XX", ["12", "34"]],
])("gives a statement that works when a field changes from %s to %s", async (before, after, values) => {
  const { ingest, deliver, sql } = await warehouse();
  await ingest(ebcdic("12"), own(`05 LOT ${before}`));
  await deliver();
  await ingest(ebcdic("34"), own(`05 LOT ${after}`));
  await sql(remedyOf(await failureOf(deliver())));
  await deliver();
  expect((await sql("SELECT lot::text FROM own_entry ORDER BY 1")).map(({ lot }) => lot)).toEqual(values);
});

it("fills and checks the tables of a copybook with many types, some named like indexes", async () => {
  const types = ["LOT", "LOT-BY-FILE", "LOT-PKEY", ...Array.from({ length: 37 }, (_, index) => `LOT${index}`)];
  const cwd = scratch({ "own.cpy": types.map((type) => copybookOf("05 KIND PIC XX").replace("ENTRY", type)).join("") });
  const rules = types.map((use, index) => ({ field: "KIND", equals: String(10 + index), use }));
  const { context, url, ingest, deliver, sql } = await warehouse({
    consumer: { functions: ["OWN"] },
    config: { copybooks: [{ function: "OWN", path: `${cwd}/own.cpy`, rules }] },
  });
  const text = rules.map(({ equals }) => equals).join("");
  await ingest(ebcdic(text.repeat(3)), { function: "OWN", recfm: "F", encoding: "037" });
  await deliver();
  const rows = rowsByPsql(url);
  expect([rows.length, new Set(rows.map(({ table, row }) => `${table} ${row.kind}`)).size]).toEqual([120, 40]);
  const { run } = checksOf(context.config).find(({ name }) => name === "consumer tables");
  expect(await run()).toMatch(/42 tables/);
  await sql("ALTER TABLE layout_own_lot_pkey ALTER kind TYPE integer USING 0");
  await expect(run()).rejects.toThrow(/kind is integer/);
});

const raising = (code: string) => `
  CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'No: %', NEW USING ERRCODE = '${code}'; END $$;
  CREATE TRIGGER refuse BEFORE INSERT ON own_entry FOR EACH ROW EXECUTE FUNCTION refuse()`;

it.each([
  ["ALTER TABLE own_entry ALTER note TYPE varchar(5)", /too long .*22001/],
  ["ALTER TABLE own_entry ALTER amount TYPE smallint", /too large .*22003/],
  ["ALTER TABLE own_entry ADD CONSTRAINT small CHECK (amount < 5)", /check .*constraint small/],
  ["ALTER TABLE own_entry ADD UNIQUE (note)", /unique index/],
  ["CREATE TYPE note AS ENUM ('OK'); ALTER TABLE own_entry ALTER note TYPE note USING note::note", /enum .*22P02/],
  [raising("P0001"), /trigger/],
  [raising("42501"), /42501/],
])("parks on a refusal, and logs neither the row nor the password: %s", async (change, cause) => {
  const url = await fresh();
  const test = await warehouse({ url, through: url.replace("dtclink@", "dtclink:pw-s3cret@") });
  const options = own("05 NOTE PIC X(7)", "05 AMOUNT PIC 9(7)");
  await test.ingest(ebcdic("OK     0000001"), options);
  await test.deliver();
  await test.sql(change);
  await test.ingest(ebcdic("PRIVATE7654321".repeat(20_000)), options);
  await (
    await byHand(test.context)
  )();
  expect(await test.alarms()).toContain("parked");
  const told = JSON.stringify([test.logged, await test.status()]);
  expect(told).toMatch(cause);
  expect(told).not.toMatch(/PRIVATE|7654321|s3cret/);
  expect(await test.count("own_entry")).toBe(1);
});

describe("config check", () => {
  it("makes nothing", async () => {
    const url = await fresh();
    expect(await check(url, { schema: "dtc" })).toMatch(/0 tables .* may make more/);
    expect(await psql(url, "SELECT FROM pg_namespace WHERE nspname = 'dtc'")).toEqual([]);
  });

  it("says what is wrong, without the password", async () => {
    const url = (await fresh()).replace("dtclink@", "dtclink:pw-s3cret@");
    await psql(url, "CREATE DATABASE tables_latin ENCODING 'LATIN1' TEMPLATE template0");
    const line = await proxy(Number(new URL(url).port));
    line.after = { bytes: 1, then: "stall" };
    for (const [given, exitCode, cause] of [
      [`${url}x`, 2, /does not exist/],
      [url.replace("dtclink:", "nobody:"), 2, /"nobody" does not exist/],
      [url.replace(/[^/]*$/, "tables_latin"), 2, /LATIN1/],
      [url.replace("postgres:", "mysql:"), 2, /must be like/],
      [url.replace("pw-", "12/"), 2, /%2F/],
      [url.replace("dtclink:pw-s3cret", "127.0.0.1:" + new URL(url).port + "/s3cret=="), 2, /%2F/],
      [`${url}?sslmode=verify-full`, 2, /does not support SSL/],
      [`${url}?options=-cdefault_transaction_read_only=on`, 3, /read-only/],
      [(await newRole(url)).url, 2, /may not make it/],
      [url.replace(/:\d+\//, `:${await freePort()}/`), 3, /ECONNREFUSED/],
      [url.replace(/:\d+\//, `:${line.port}/`), 3, /no answer in 3 seconds/],
    ]) {
      const error = await failureOf(check(given, { timeoutSeconds: 3 }));
      expect(error).toMatchObject({ exitCode, message: expect.stringMatching(cause) });
      expect(error.message).not.toContain("s3cret");
    }
  });
});

it("parks on a wrong password, and does not log it", async () => {
  const { url } = await postgres();
  const [{ hba_file: rules }] = await psql(url, "CREATE ROLE loader LOGIN PASSWORD 'right'").then(() =>
    psql(url, "SHOW hba_file"),
  );
  writeFileSync(rules, "host all loader 127.0.0.1/32 scram-sha-256\nhost all dtclink 127.0.0.1/32 trust\n");
  await psql(url, "SELECT pg_reload_conf(); GRANT CREATE ON SCHEMA public TO loader");
  const as = (password: string) => url.replace("dtclink@", `loader:${password}@`);
  await until("the new rules", () => check(as("wrong")).then(() => false, Boolean));
  const test = await warehouse({ url, through: as("pw-s3cret") });
  await (
    await byHand(test.context)
  )();
  expect(await test.alarms()).toEqual(["parked"]);
  expect(test.logged.join()).toMatch(/password authentication failed/);
  expect(JSON.stringify([test.logged, await test.status()])).not.toContain("s3cret");
  expect(await check(as("right"))).toMatch(/connected/);
});

it("delivers over TLS, and trusts only the certificate that it is given", async () => {
  const trusted = certificate();
  const { url } = await postgres(trusted);
  const secure = ({ paths }) => `${url}?sslmode=verify-full&sslrootcert=${paths.cert}`;
  const { ingest, deliver, sql, count } = await warehouse({ url, through: secure(trusted) });
  await sql(`${await printed("OCMOPA")};
    CREATE FUNCTION is_secure() RETURNS boolean LANGUAGE sql RETURN (SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid());
    ALTER TABLE dtclink_files ADD secure boolean DEFAULT is_secure()`);
  await ingest(sample("OCMOPA", { count: 30_000 }));
  await deliver();
  expect([await count("ocmopa_movement"), await count("dtclink_files WHERE secure")]).toEqual([30_000, 1]);
  await expect(check(secure(certificate()))).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(/certificate/),
  });
});
