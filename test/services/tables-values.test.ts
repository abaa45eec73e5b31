import fc from "fast-check";
import { expect, it } from "vitest";
import { CATALOG, FILE_FUNCTIONS, MESSAGE_FUNCTIONS } from "../../src/catalog/index.js";
import { defaultEbcdic } from "../../src/codec/code-page.js";
import { mustEncode } from "../../src/codec/encode.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { rewind } from "../../src/service/consumers/deliver.js";
import { sampleIsoFile } from "../../src/simulator/iso-messages.js";
import { Random } from "../../src/simulator/random.js";
import { sampleValues } from "../../src/simulator/sample/values.js";
import { sampleMessageFile } from "../../src/simulator/settlement/messages.js";
import { ebcdic, hex, join } from "../support/bytes.js";
import { asLines, returnedFile } from "../support/dtc-answers.js";
import { dwap, ocmopa, sample } from "../support/dtc-files.js";
import { commandIn } from "../support/in-process.js";
import { MT548 } from "../support/iso.js";
import { message } from "../support/mdh.js";
import { scratch } from "../support/scratch.js";
import { SETTLEMENT } from "../support/settlement.js";
import { expectRows, rowsByPsql, warehouse } from "../support/warehouse.js";

const OPTIONS = { form: "ndm", count: 40, seed: 2, day: "2026-12-18" };

/** The rows must be what `decode` gives for the same files, after COPY and again after a replay has rewritten them. */
async function expectReadBack(files: Buffer[], copybook?: string) {
  const cwd = scratch({ ...files, "own.cpy": copybook ?? "" });
  const copybooks = copybook ? [{ function: "OWN", path: `${cwd}/own.cpy` }] : [];
  const { context, url, ingest, records, deliver } = await warehouse({ config: { copybooks } });
  const decoded = [];
  for (const [index, file] of files.entries()) {
    const options = copybook && { function: "OWN", recfm: "F", encoding: "037" };
    expect((await ingest(file, options)).quarantined).toBeUndefined();
    const flags = copybook ? " --copybook own.cpy --function OWN --recfm F --encoding 037" : "";
    decoded.push(...(await commandIn(cwd)(`decode ${index}${flags}`)).json());
  }
  const lines = await records();
  expect(lines.map(({ fields, errors, problems }) => ({ fields, errors, problems }))).toEqual(
    decoded.map(({ fields, errors, problems }) => ({ fields, errors, problems })),
  );
  const storable = JSON.parse(JSON.stringify(lines), (_, value) =>
    typeof value === "string" ? value.replace(/[\0\p{Cs}]/gu, "\ufffd") : value,
  );
  expectRows(url, storable);
  await rewind(context, "tables", { entry: 0, record: 0 });
  expect(await deliver()).toBe(lines.length);
  expectRows(url, storable);
  return lines;
}

const typesIn = (records) =>
  new Set(records.map((each) => `${each.function.replace(/\d\d$/, "").replace("DTFPDQ", "DTFPART")} ${each.type}`));
const typesOf = (functions) =>
  new Set(functions.flatMap(({ name, records }) => records.map((each) => `${each.function ?? name} ${each.type}`)));

it("holds every record type that DTC sends as a file", async () => {
  const lines = await expectReadBack([...FILE_FUNCTIONS.map(({ name }) => sample(name, OPTIONS)), sample("DWAP07")]);
  expect(typesIn(lines)).toEqual(typesOf(FILE_FUNCTIONS));
});

it("holds every settlement message, from a file", async () => {
  const files = MESSAGE_FUNCTIONS.map((dtc) => join([...sampleMessageFile(dtc, OPTIONS)]));
  expect(typesIn(await expectReadBack(files))).toEqual(typesOf(MESSAGE_FUNCTIONS));
});

it("holds every type of input that DTC sends back, with its errors", async () => {
  const inputs = CATALOG.filter((each) => !FILE_FUNCTIONS.includes(each) && !MESSAGE_FUNCTIONS.includes(each));
  const setting = { random: new Random(1), day: "2026-12-21", participant: "00000161" };
  const page = defaultEbcdic();
  const files = inputs.flatMap(({ name, records, codesOf }) => {
    const texts = records.map((type) => page.decode(mustEncode(type, sampleValues(type.fields, setting), page)));
    const rejected = codesOf ? [] : [`?${texts[0].slice(1)}${"AAAH9AAN".padEnd(40)}`];
    // A CF2DAR record's length tells what was sent from what came back.
    const groups = codesOf
      ? [100, 130].map((size) => texts.filter(({ length }) => length === size))
      : [[...texts, ...rejected]];
    return groups.map((group) => asLines(returnedFile(name, group, "12:00:00")));
  });
  const lines = await expectReadBack(files);
  expect(typesIn(lines)).toEqual(typesOf(inputs));
  expect(lines.filter(({ errors }) => errors?.length).length).toBeGreaterThanOrEqual(5);
});

it("holds every MT message", async () => {
  const names = ["MT542", "MT543", "MT544", "MT545", "MT546", "MT547", "MT548"];
  const others = ["530", "599"].map((type) => Buffer.from(MT548.replace("O548", `O${type}`)));
  const lines = await expectReadBack([...names.map((name) => join([...sampleIsoFile(name, OPTIONS)])), ...others]);
  expect(new Set(lines.map((each) => each.function))).toEqual(new Set([...names, "MT530", "MT599"]));
});

it("holds messages from a queue, those of no known kind too", async () => {
  const { url, receive, records, count } = await warehouse();
  const bodies = [
    ...Object.values(SETTLEMENT).map(({ bytes }) => bytes),
    ...["ODD \\N  ", MT548].map((text) => defaultEbcdic().encode(text)),
  ];
  await receive(bodies.map((body, index) => join(message(index + 1, { body: "" }), body)));
  expectRows(url, await records());
  expect([await count("dtclink_unknown"), await count("mt548_status"), await count("do_deliver_order")]).toEqual([
    1, 1, 2,
  ]);
});

it("gives columns their types, and the values that the guide spells", async () => {
  const { url, ingest, deliver } = await warehouse();
  await ingest(asLines(returnedFile("OCMOPA", [ocmopa(100)], "18:04:31")));
  await deliver();
  expect(rowsByPsql(url)).toMatchObject([
    {
      table: "ocmopa_movement",
      row: { decreased_cusip: "037833100", decrease: "-1000", fraction_decreased: "0.25000", transfer_agent: "0042" },
      types: { decrease: "numeric", source_creation_date: "date", source_load_time: "time without time zone" },
    },
  ]);
});

it("takes a NUL in text and in JSON, and keeps a record with problems", async () => {
  const records = [dwap(1, { 82: "A\0B\tC\\N" }), dwap(2, { 51: "5X000" }), ...Array(20).fill(dwap(3))];
  const page = defaultEbcdic();
  const file = join(returnedFile("DWAP01", records, "06:00:00").map((each) => page.encode(each)));
  const lines = await expectReadBack([file, Buffer.from(MT548.replace("LINE 2", "LINE\x002"))]);
  expect(lines[0].fields.comments).toBe("A\0B\tC\\N");
  expect(lines[1].problems).toHaveLength(1);
  expect(JSON.stringify(lines.at(-1).fields.sequences)).toContain("\\u0000");
});

it("takes a message with a number that is too long for PostgreSQL, as a problem", async () => {
  const text = MT548.replace(/(?<=:36B::SETT\/\/\w{4}\/)[\d,]+/, `1,${"1".repeat(17_000)}`);
  const [record] = await expectReadBack([Buffer.from(text)]);
  expect(record).toMatchObject({ fields: { quantity: null }, problems: [{ field: "quantity" }] });
});

const cobol = (...entries: string[]) => entries.map((entry) => `       ${entry}.\n`).join("");

it("holds whatever a copybook's bytes can say, past its pictures too", async () => {
  const copybook = cobol(
    ...["01 ENTRY", "05 SELECT PIC X(6)", "05 SMALL PIC S9(2)V9 COMP", "05 HUGE PIC 9(18) COMP"],
    ...["05 EVEN PIC S9(2)V99 COMP-3", "05 TINY PIC SVPP9 COMP-3", "05 ROUND PIC 9(2)PPP", "05 SHOWN PIC ZZ9.99-"],
    ...["05 RATIO COMP-2", "05 WIDE PIC N(2)", "05 PARTY", "10 CITY PIC X(3)", "05 LEG OCCURS 2", "10 NOTE PIC X(3)"],
  );
  const record = (text: Uint8Array, small: string, huge: string, float: Uint8Array, wide: string) =>
    join(
      text.subarray(0, 6),
      hex(`${small} ${huge} 99999d 9d`),
      ebcdic("99999.99-"),
      float,
      hex(wide),
      text.subarray(6),
    );
  const bytes = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
  const random = fc.sample(fc.tuple(bytes(15), bytes(8)), 300);
  const file = join(
    record(ebcdic("PLAIN ABCDEFGHI"), "8000", "f".repeat(16), hex("4110000000000000"), "00410042"),
    random.map(([text, float]) => record(text, "7fff", "0".repeat(16), float, "00000041")),
  );
  const [first] = await expectReadBack([file], copybook);
  expect(first.fields).toMatchObject({
    small: "-3276.8",
    huge: "18446744073709551615",
    even: "-999.99",
    round: "99000",
  });
});

it("keeps all the fields of a record that is too wide for a row", async () => {
  const names = Array.from({ length: 2000 }, (_, index) => `F${index}`);
  const layout = parseCopybook(cobol("01 WIDE", ...names.map((name) => `05 ${name} PIC X(7)`)), { name: "OWN" });
  const { url, ingest, deliver } = await warehouse();
  await ingest(join(names.map(() => hex("c1 0000000000 c2"))), { layout, recfm: "F", encoding: "037" });
  await deliver();
  const [{ row }] = rowsByPsql(url);
  const value = `A${"\ufffd".repeat(5)}B`;
  expect(row.f0).toBe(value);
  expect(JSON.parse(row.all_fields)).toEqual(Object.fromEntries(names.map((name) => [name.toLowerCase(), value])));
});
