import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hex, row } from "../../../support/bytes.js";
import { dtclink } from "../../../support/command.js";
import { FLAGS, checked, encodedFile, env, faultsOf } from "../../../support/encoding.js";
import { parts, zip } from "./by-specification.js";

const PAYMENT = {
  1: "DAT",
  4: "00017733",
  12: "A & B <CO>",
  34: "037833100",
  44: "00000000",
  52: "20270104",
  60: "000000000125010",
  75: "D",
  77: "000068750",
};
const payment = (more = {}) => row(100, { ...PAYMENT, ...more });
const payments = async (bytes: Buffer, options = {}) =>
  (await encodedFile("CF2DAR", bytes, { ...options, encoding: "ascii" })).toString().slice(200, -100);
const faults = (bytes: Buffer, options = {}) => faultsOf(() => payments(bytes, options));
const written = (name: string) => readFileSync(new URL(`written/${name}.xlsx`, import.meta.url));

describe.each(["openpyxl", "xlsxwriter"])("a workbook from %s", (writer) => {
  const book = written(writer);

  it.each([
    "plain",
    "accounting",
    "built-in formats",
    "long date",
    "date as digits",
    "time not shown",
    "noise",
    "all text",
  ])("is read as shown: %s", async (sheet) => expect(await payments(book, { sheet })).toEqual(payment()));

  it("is read in the 1904 date system", async () => {
    expect(await payments(written(`${writer}-1904`))).toEqual(payment());
  });

  it.each([
    ["rounded", 3, "cashRate", /shown rounded/],
    ["scaled", 3, "paymentAmount", /rounded or scaled/],
    ["sign not shown", 3, "paymentAmount", /another number than it shows/],
    ["value not shown", 3, "cashRate", /hides its value/],
    ["percent", 3, "cashRate", /percent sign/],
    ["grouped account", 3, "ddaNumber", /written as an amount/],
    ["account as date", 3, "ddaNumber", /made a date/],
    ["CUSIP as number", 3, "cusip", /over 15 digits/],
    ["day number", 3, "payableDate", /day number/],
    ["month only", 3, "payableDate", /day, month and year/],
    ["time shown", 3, "payableDate", /no time of day/],
    ["date as text", 3, "payableDate", /--dates/],
    ["amount as text", 3, "paymentAmount", /thousands separator or a decimal mark/],
    ["error", 3, "ddaName", /error value/],
    ["formula", 3, "cashRate", /result is not in the file/],
    ["hidden row", 3, null, /hidden or filtered out/],
    ["hidden column", 2, "cashRate", /hidden column/],
    ["merged", 3, "cashRate", /merged/],
    ["struck", 3, "ddaNumber", /struck through/],
  ])("is refused: %s", async (sheet, row, field, message) => {
    expect(await faults(book, { sheet })).toMatchObject([{ row, field, message: expect.stringMatching(message) }]);
  });

  it.each([
    ["date as text", { dates: "dmy" }, {}],
    ["PLAIN", { dates: "mdy" }, {}],
    ["rounded", { waive: ["cashRate.rounded"] }, { 77: "000069000" }],
    ...["hidden column", "merged", "formula"].map((sheet) => [
      sheet,
      { ignoreColumn: ["Cash Rate"] },
      { 77: "000000000" },
    ]),
  ])("is read with %s and %j", async (sheet, options, more) => {
    expect(await payments(book, { sheet, ...options })).toEqual(payment(more));
  });

  it("is not read from a sheet chosen by guess", async () => {
    await expect(payments(book)).rejects.toThrow(/several sheets: "plain", "accounting".*--sheet/);
    await expect(payments(book, { sheet: "Sheet1" })).rejects.toThrow(/no sheet "Sheet1". It has "plain"/);
  });

  it("has the digests of the same payment in a CSV", async () => {
    const csv = `${NAMES.join()}\n00017733,A & B <CO>,037833100,2027-01-04,1250.10,D,0.6875\n`;
    expect((await checked("CF2DAR", book, { sheet: "plain" })).digests).toEqual((await checked("CF2DAR", csv)).digests);
  });
});

describe("a workbook saved by LibreOffice", () => {
  const book = written("libreoffice");

  it.each(["dollars", "currency code", "German", "formulas", "large sums", "large sums in General"])(
    "is read as shown: %s",
    async (sheet) => expect(await payments(book, { sheet })).toEqual(payment()),
  );

  it("has whole dollars in a German format", async () => {
    expect(await payments(book, { sheet: "German whole" })).toEqual(payment({ 60: "000000000125000" }));
  });

  it.each([
    ["euros", "paymentAmount", /currency sign other than the dollar's/],
    ["a tenth of a cent", "paymentAmount", /shown rounded/],
    ["error", "ddaName", /error value/],
  ])("is refused: %s", async (sheet, field, message) => {
    expect(await faults(book, { sheet })).toMatchObject([{ row: 3, field, message: expect.stringMatching(message) }]);
  });
});

const NAMES = ["ddaNumber", "ddaName", "cusip", "payableDate", "paymentAmount", "paymentType", "cashRate"];
const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: string | number, more = "") => `<c${more}><v>${value}</v></c>`;
// 4 January 2027 is 46,389 days after 1 January 1900, which is day 1, and the calendar has a 29 February 1900.
const CELLS = [
  text("00017733"),
  text("A &amp; B &lt;CO>"),
  text("037833100"),
  number(46391, ' s="1"'),
  number("1250.0999999999999"),
  text("D"),
  number("6.875E-1"),
];
const sheet = (changes = {}, attributes = "") =>
  `<sheetData><row>${NAMES.map(text).join("")}</row><row${attributes}>${Object.assign([...CELLS], changes).join("")}</row></sheetData>`;
const changed = (change: (xml: string) => string | Buffer, lies = {}) => {
  const all = parts([sheet()]);
  return zip({ ...all, "sheet0.xml": change(all["sheet0.xml"]) }, lies);
};

describe("a workbook by the specification", () => {
  const runs =
    '<si><t/></si><si><r><t xml:space="preserve">A &#38; </t></r><r><t>_x0042_ <![CDATA[<CO>]]></t></r><rPh><t>X</t></rPh></si>';

  it.each([
    ["no cell references, and parts in unusual places", zip(parts([sheet()]))],
    [
      "shared text in runs, with escapes and a pronunciation",
      zip(parts([sheet({ 1: number(1, ' t="s"') })], { strings: runs })),
    ],
    ["a date in ISO form", zip(parts([sheet({ 3: number("2027-01-04T00:00:00", ' t="d" s="1"') })]))],
    [
      "formulas with results",
      zip(
        parts([
          sheet({
            5: '<c t="str"><f>"D"</f><v>D</v></c>',
            6: "<c><f>11/16</f><v>0.6875</v></c>",
            7: '<c t="str"><f>""</f><v></v></c>',
          }),
        ]),
      ),
    ],
    ["a namespace prefix", changed((xml) => xml.replace(/<(\/?)/g, "<$1x:").replace("xmlns", "xmlns:x"))],
    ["UTF-16", changed((xml) => Buffer.from(`\ufeff${xml}`, "utf16le"))],
    ["line breaks between the elements", changed((xml) => xml.replace(/<(row|c|v|is|t)\b/g, "\r\n <$1"))],
    [
      "an empty sheet and a hidden one beside it",
      zip(parts(["<sheetData/>", sheet({ 5: text("I") }), sheet()], { hidden: [1] })),
    ],
  ])("is read with %s", async (_, bytes) => expect(await payments(bytes)).toEqual(payment()));

  it("has all the digits of a General number that is too wide to be shown whole", async () => {
    expect(await payments(zip(parts([sheet({ 4: number("1234567890123.45") })])))).toEqual(
      payment({ 60: "123456789012345" }),
    );
  });

  it.each([
    ["a row with no height", sheet({}, ' ht="0"'), null, /hidden/],
    ["a column with no width", `<cols><col min="7" max="9" width="0"/></cols>${sheet()}`, "cashRate", /hidden column/],
    [
      "a format that depends on the country",
      sheet({ 3: number(46391, ' s="2"') }),
      "payableDate",
      /differs by country/,
    ],
    ["a formula that gives day 0", sheet({ 3: number(0, ' s="1"') }), "payableDate", /very start/],
    ["text that is not there", sheet({ 1: number(9, ' t="s"') }), "ddaName", /does not have/],
    ["a number that is not one", sheet({ 4: number("0x10") }), "paymentAmount", /holds neither/],
    ["a line break in a cell", sheet({ 1: text("A_x000A_B") }), "ddaName", /line break/],
    ["a cell past the header", sheet({ 7: text("NOTE") }), "(column 8)", /--ignore-column/],
  ])("is refused with %s", async (_, xml, field, message) => {
    expect(await faults(zip(parts([xml])))).toMatchObject([{ field, message: expect.stringMatching(message) }]);
  });

  it.each([
    ["it is cut short", zip(parts([sheet()])).subarray(0, -30), /^input: it is a damaged workbook/],
    ["its XML is cut short", changed((xml) => xml.slice(0, xml.indexOf("</row>") + 6)), /damaged workbook/],
    ["a checksum is wrong", changed((xml) => xml, { crc: 1 }), /fails its checksum/],
    ["it declares a size over the limit", changed((xml) => xml, { size: 129 << 20 }), /limit of 128 MiB/],
    ["it is larger than it declares", changed((xml) => xml + " ".repeat(1 << 20), { size: 900 }), /damaged workbook/],
    ["it has a document type", changed((xml) => `<!DOCTYPE a [<!ENTITY b "c">]>${xml}`), /not well-formed/],
    ["it is nested too deep", zip(parts(["<a>".repeat(70)])), /more than 64 deep/],
    [
      "it has too many cells",
      zip(
        parts([
          `<sheetData>${Array.from({ length: 700 }, (_, at) => `<row>${number(1, ` r="XFD${at + 1}"`)}</row>`).join("")}</sheetData>`,
        ]),
      ),
      /limit of 10000000 cells/,
    ],
    ["a row is there twice", zip(parts([sheet({}, ' r="1"')])), /out of order/],
    ["it is empty", zip(parts(["<sheetData/>"])), /no sheet that it shows holds anything/],
    ["it is another kind of zip", zip({ "content.xml": "<a/>" }), /not an .xlsx workbook/],
    ["it is an .xls, or has a password", hex("d0cf11e0 a1b11ae1"), /.xls workbook, or one with a password/],
  ])("is refused whole when %s", async (_, bytes, message) => {
    await expect(payments(bytes)).rejects.toMatchObject({ name: "DataError", message: expect.stringMatching(message) });
  });
});

it("refuses a sheet's name for a CSV", async () => {
  await expect(payments(Buffer.from("a,b\n"), { sheet: "S" })).rejects.toThrow(/--sheet is for a workbook/);
});

it("is read by the command, with the flags of input", () => {
  const flags = [
    "--sheet",
    "date as text",
    "--dates",
    "DMY",
    "--ignore-column",
    "cashRate",
    "--waive",
    "cusip.checkDigit",
  ];
  const run = dtclink(["encode", "CF2DAR", "-", ...FLAGS, ...flags, "--encoding", "ascii"], {
    env,
    input: written("openpyxl"),
  });
  expect(run.stdout.slice(200, -100)).toEqual(payment({ 77: "000000000" }));
  expect(run.stderr.split("\n")).toEqual([
    "warning: No record breaks the rule cusip.checkDigit, so its waiver is not needed.",
    "CF2DAR: 1 payment record, with a total paymentAmount of 1,250.10.",
    "payableDate: Monday 4 January 2027.",
    "",
  ]);
});
