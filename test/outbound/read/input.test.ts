import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hex as hexField } from "../../../src/codec/fields.js";
import { defineLayout, encode, field, record } from "../../../src/index.js";
import { encoderFor, plainInput } from "../../../src/outbound/encode.js";
import { inputFunction } from "../../../src/outbound/functions.js";
import { readInputFile } from "../../../src/outbound/read/input.js";
import { chunked, ebcdic, hex, join, row } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { FLAGS, OPTIONS, encodedFile, env, faultsOf } from "../../support/encoding.js";
import { scratch } from "../../support/scratch.js";

const FIELDS = {
  ddaNumber: "40017733",
  ddaName: "EXAMPLE",
  cusip: "037833100",
  payableDate: "2026-12-01",
  paymentAmount: "1234.50",
  paymentType: "D",
  cashRate: "0.26",
};
const PAYMENT = {
  1: "DAT",
  4: "40017733",
  12: "EXAMPLE",
  34: "037833100",
  44: "00000000",
  52: "20261201",
  60: "000000000123450",
  75: "D",
  77: "000026000",
};
const HEADER = Object.keys(FIELDS).join();
const line = (more = {}, delimiter = ",") => Object.values({ ...FIELDS, ...more }).join(delimiter);
const csv = (more = {}, delimiter = ",") => `${HEADER.replaceAll(",", delimiter)}\n${line(more, delimiter)}\n`;
const json = (more = {}) => `${JSON.stringify({ fields: { ...FIELDS, ...more } })}\n`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const GERMAN = { paymentAmount: "1.234,50", cashRate: "0,26" };

const payments = async (content: string | Buffer) => (await encodedFile("CF2DAR", content)).subarray(200, -100);
const faults = (content: string | Buffer) => faultsOf(() => payments(content));

describe.each([
  ["CSV", csv],
  ["JSON Lines", json],
])("%s", (_, make) => {
  const accented = make({ ddaName: "EXAMPLÉ" });
  const forms = [
    ["UTF-8", Buffer.from(accented)],
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${accented}`)],
    ["UTF-16", utf16(`\ufeff${accented}`)],
    ["UTF-16 with no mark", utf16(accented)],
    ["big-endian UTF-16", utf16(`\ufeff${accented}`).swap16()],
    ["Windows-1252", Buffer.from(accented, "latin1")],
    ["a separate accent", Buffer.from(accented.normalize("NFD"))],
    ["DOS line ends and end mark", Buffer.from(`${accented.replaceAll("\n", "\r\n")}\x1a`)],
    ["old Mac line ends", Buffer.from(accented.replaceAll("\n", "\r"))],
    ["no last line end", Buffer.from(accented.trim())],
    ["empty rows", Buffer.from(`\n${accented.replaceAll("\n", "\n \n")}`)],
  ] as const;

  it.each(forms)("is read with %s, in chunks of any size", async (_, bytes) => {
    // É is 71 in code page 037.
    const expected = ebcdic(row(100, PAYMENT)).fill(0x71, 17, 18);
    for (const size of [1, 3, bytes.length]) {
      const encoder = encoderFor(inputFunction("CF2DAR"), OPTIONS);
      await readInputFile(chunked(bytes, [size]), "input", encoder.batch);
      expect([...encoder.finish()].slice(2, -1)).toEqual([expected]);
    }
  });

  it.each([
    [{ paymentAmount: "1234.505" }, /decimal|place|point/],
    [{ paymentAmount: "10000000000000" }, /more than 13 digits/],
    [{ paymentAmount: "-1234.50" }, /negative/],
    [{ ddaName: "X".repeat(21) }, /room for 20/],
    [{ ddaName: "EXAMPLE €" }, /not in code page/],
    [{ ddaName: "EXAM\tPLE" }, /control character/],
    [{ cusip: "3.78E+07" }, /scientific notation/],
    [{ ddaName: "1.23457E+11" }, /scientific notation/],
    [{ payableDate: "46377" }, /day number/],
    [{ payableDate: "21/12/2026" }, /month first/],
    [{ payableDate: "01.12.2026" }, /month first/],
    [{ payableDate: "2026-12-21T23:00:00Z" }, /not a real date/],
  ])("refuses %j without quoting it", async (more, message) => {
    const [[name, value]] = Object.entries(more);
    const found = await faults(make(more));
    expect(found).toMatchObject([{ field: name, message: expect.stringMatching(message) }]);
    expect(found[0].message).not.toContain(value);
  });

  it("refuses what is not ASCII when it writes lines", async () => {
    expect(await faultsOf(() => encodedFile("CF2DAR", accented, { format: "lines" }))).toMatchObject([
      { field: "ddaName" },
    ]);
  });

  it("refuses a file that is only partly UTF-8", async () => {
    await expect(payments(join(Buffer.from(accented), hex("c9")))).rejects.toThrow(/partly in UTF-8/);
  });

  it("refuses a row over the limit", async () => {
    expect(await faults(make({ ddaName: "X".repeat(3 << 20) }))).toMatchObject([
      { field: null, message: expect.stringMatching(/limit/) },
    ]);
  });
});

describe("CSV", () => {
  it.each([
    ["semicolons", csv({}, ";")],
    ["tabs", csv({}, "\t")],
    ["decimal commas", csv(GERMAN, ";")],
    [
      "any case and spacing in the header",
      `DDA Number, dda_name ,CUSIP,Payable-Date,PAYMENT AMOUNT,paymenttype,Cash Rate\n${line()}`,
    ],
    ["title rows", `sep=,\nDividends,December\n,,,,,,\n${csv()}`],
    ["empty cells after the last", csv().replaceAll("\n", ",,\n")],
    ["thousands separators and a dollar sign", csv({ paymentAmount: '"$1,234.500"' })],
    ["a CUSIP's lost zero", csv({ cusip: "37833100" })],
    ["cells guarded as text", csv({ cusip: '="037833100"', ddaNumber: "'40017733" })],
    ...["12/1/2026", "12/01/26", "12-01-2026", "20261201", "1-Dec-26", '"December 1, 2026"', "12/1/2026 0:00"].map(
      (payableDate) => [payableDate, csv({ payableDate })],
    ),
  ])("is read with %s", async (_, content) => {
    expect(await payments(content)).toEqual(ebcdic(row(100, PAYMENT)));
  });

  it("gives a participant number its zeros back", async () => {
    const content = "settlementDate,deliverer,fundType,action,global\n12/22/2026,161,S,A,Y\n";
    expect((await encodedFile("ANEINP", content)).subarray(34, 42)).toEqual(ebcdic("00000161"));
  });

  it.each([
    [
      "a mark that could be either",
      csv({ paymentAmount: "1.234", cashRate: "1" }, ";"),
      2,
      "paymentAmount",
      /nothing in the file says/,
    ],
    [
      "a mark that only a name shows",
      csv({ paymentAmount: "1.230", cashRate: "1", ddaName: "1.5" }, ";"),
      2,
      "paymentAmount",
      /nothing in the file says/,
    ],
    [
      "a decimal comma among commas",
      csv({ paymentAmount: '"1234,50"' }),
      2,
      "paymentAmount",
      /point as its decimal mark/,
    ],
    [
      "a date in doubt among decimal commas",
      csv({ ...GERMAN, payableDate: "01/12/2026" }, ";"),
      2,
      "payableDate",
      /day or its month/,
    ],
    ["an amount in brackets", csv({ paymentAmount: "(5.00)" }), 2, "paymentAmount", /negative/],
    ["an identifier written as an amount", csv({ ddaNumber: "17733.0" }), 2, "ddaNumber", /written as an amount/],
    ["more cells than the header", `${HEADER}\n${line()},1\n`, 2, null, /needs quotes/],
    [
      "an amount split into an empty column",
      `${HEADER},recordDate\n${line({ cashRate: "1,250" })},\n`,
      2,
      null,
      /needs quotes/,
    ],
    ["a record above the header", `${line()}\n${csv()}`, 1, null, /above the header/],
    ["a cut last row", `${HEADER},recordDate\n${line({ cashRate: "0.2" })}`, 2, null, /cut short/],
    ["an open quote", `${csv()}"${line()}\n`, 3, null, /quote/],
    ["an unknown column", csv().replace("cashRate", "cashRat"), 1, "cashRat", /Did you mean cashRate/],
    ["a column twice", csv().replace("cashRate", "CUSIP"), 1, "cusip", /two columns/],
    ["no header", line(), 1, null, /no header row/],
    ["only a header", HEADER, 1, null, /no records/],
    ["nothing in it", "", 1, null, /no records/],
  ])("is refused with %s", async (_, content, row, field, message) => {
    expect(await faults(content)).toMatchObject([{ row, field, message: expect.stringMatching(message) }]);
  });
});

describe("JSON Lines", () => {
  it("keeps every digit of a number", async () => {
    const content = json().replace('"1234.50"', "9999999999999.99");
    expect(await payments(content)).toEqual(ebcdic(row(100, { ...PAYMENT, 60: "999999999999999" })));
    expect(await faults(json().replace('"1234.50"', "1234.500000000000000001"))).toMatchObject([
      { field: "paymentAmount" },
    ]);
  });

  it.each([
    [
      "as delivered",
      { id: "1", source: { name: "in" }, function: "CF2DAR", type: "payment", fields: { ...FIELDS, recordDate: null } },
    ],
    ["with its fields at the top", FIELDS],
  ])("takes a record %s", async (_, given) => {
    expect(await payments(JSON.stringify(given))).toEqual(ebcdic(row(100, PAYMENT)));
  });

  it.each([
    ["a key twice", json().replace("}}", ',"paymentAmount":"1"}}'), null, /same key twice/],
    ["a broken line", json().slice(0, -9), null, /not JSON/],
    ["an array", `[${json().trim()}]`, null, /must be an object/],
    ["a thousands separator", json({ paymentAmount: "1,234" }), "paymentAmount", /plain decimal/],
    ["a boolean", json({ ddaName: true }), "ddaName", /must be a string/],
    ["an unknown field", json({ cashRat: "1" }), "cashRat", /Did you mean cashRate/],
    ["another function", JSON.stringify({ function: "DRSDOI", fields: FIELDS }), "function", /not CF2DAR/],
    ["a control record", JSON.stringify({ type: "trailer", fields: {} }), "type", /must be payment/],
    [
      "fields that could not be read",
      JSON.stringify({ fields: FIELDS, problems: [{}] }),
      "problems",
      /could not be read/,
    ],
  ])("is refused with %s", async (_, content, field, message) => {
    expect(await faults(content)).toMatchObject([{ row: 1, field, message: expect.stringMatching(message) }]);
  });
});

it("stops reading at the limit of a file's size", async () => {
  const { batch } = encoderFor(inputFunction("CF2DAR"), OPTIONS);
  await expect(readInputFile(Array(129).fill(Buffer.alloc(1 << 20)), "input", batch)).rejects.toThrow(
    /limit of 128 MiB/,
  );
});

describe("the command", () => {
  it("lists every error with its row and field, and writes nothing", () => {
    const cwd = scratch({
      "in.csv": `Title\n${csv({ cusip: "037833101", paymentType: "X" })}\n${line()}\n${line({ paymentAmount: "0" })}\n`,
    });
    for (const output of [[], ["--output", "out"]]) {
      const run = dtclink(["encode", "cf2dar", "in.csv", ...FLAGS, ...output], { cwd, env });
      expect([run.status, run.stdout, readdirSync(cwd)]).toEqual([1, "", ["in.csv"]]);
      expect(run.stderr.match(/row \d+, field \w+|DAT[\d:]+/g)).toEqual([
        "row 3, field cusip",
        "row 3, field paymentType",
        "DAT9:1",
        "row 6, field paymentAmount",
        "DAT8:2",
      ]);
      expect(run.stderr).not.toMatch(/037833101|40017733|SECRET/);
    }
  });

  it.each(["cf2dar", "drsdoi", "mt530"])("has no default mode for %s", (name) => {
    const run = dtclink(["encode", name, `examples/input/${name}.csv`, ...FLAGS.slice(2)], { env });
    expect([run.status, run.stdout, run.stderr]).toEqual([2, "", expect.stringContaining("--mode")]);
  });
});

describe("the library", () => {
  const layout = defineLayout({
    name: "OWN",
    records: [record("item", 5, { amount: field.decimal(1, 5, { scale: 2 }) })],
  });

  it("encodes a layout of the user's own", () => {
    expect(encode(layout, [{ fields: { amount: "1.5" } }])).toEqual(ebcdic("00150"));
  });

  it("takes any text for it, and a hexadecimal field's digits from a CSV as they are", async () => {
    const own = defineLayout({
      name: "OWN",
      records: [record("item", 8, { note: field.text(1, 4), key: hexField(5, 4) })],
    });
    expect(encode(own, [{ fields: { note: "#N/A" } }], { encoding: "ascii" }).toString()).toMatch(/^#N\/A/);
    const encoder = encoderFor(plainInput(own), {});
    await readInputFile([Buffer.from("note,key\nNULL,00001e10\n")], "input", encoder.batch);
    expect([...encoder.finish()]).toEqual([join(ebcdic("NULL"), hex("00001e10"))]);
  });

  it("refuses a float", () => {
    expect(() => encode(layout, [{ fields: { amount: 1.5 } }])).toThrow(/float is not exact/);
  });
});
