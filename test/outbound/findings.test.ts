import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { inputFunction } from "../../src/outbound/functions.js";
import { describeSummary } from "../../src/outbound/summary.js";
import { inputOf, inputWith } from "../catalog/input/guide-records.js";
import { ebcdic } from "../support/bytes.js";
import { checked, csvOf, encoded, faultsOf, linesOf } from "../support/encoding.js";

const payment = (fields = {}) => inputWith("CF2DAR", "payment", fields)[0];
const errorOf = (name: string, content, options = {}) =>
  checked(name, content, options).then(
    () => "",
    (error) => error.message,
  );

const waiveAll = (name: string) => ({
  waive: Object.values(inputFunction(name).edits).flatMap((rules) =>
    rules.flatMap(({ name, firm }) => (firm ? [] : [name])),
  ),
});

describe("a waiver", () => {
  const wrong = payment({ cusip: "037833101" });

  it("takes the name that the error shows, and is reported", async () => {
    expect((await errorOf("CF2DAR", [wrong])).split("\n")).toEqual([
      "input, row 1, field cusip: must be a CUSIP with the right check digit. [rule cusip.checkDigit]",
      "1 error in the input, so nothing is written. If a rule is wrong, --waive RULE sets it aside.",
    ]);
    const result = await checked("CF2DAR", [wrong, payment()], { waive: ["CUSIP.checkdigit"] });
    expect(linesOf(result).map((line) => line.slice(33, 42))).toEqual(["037833101", "037833100"]);
    expect(result).toMatchObject({
      waived: ["cusip.checkDigit"],
      warnings: ["The rule cusip.checkDigit is waived for 1 record."],
    });
  });

  it.each([
    [{ cusip: null }, "cusip.required"],
    [{ cusip: "0378331011" }, "cusip.fits"],
    [{ cusip: "3.78E+07" }, "cusip.readable"],
    [{ paymentType: "X" }, "paymentType.code"],
  ])("sets aside no other rule: %j", async (fields, rule) => {
    const faults = await faultsOf(() => checked("CF2DAR", [payment(fields)], { waive: ["cusip.checkDigit"] }));
    expect(faults.map((fault) => fault.rule)).toContain(rule);
  });

  it.each([
    ["CF2DAR", "paymentAmount.fits"],
    ["CF2DAR", "payableDate.readable"],
    ["CF2DAR", "input.form"],
    ["DRSDOI", "mode.asSent"],
    ["DRSDOI", "participant.digits"],
    ["BDSDEP", "endOfRoute.last"],
    ["MT530", "reason.characters"],
    ["MT530", "submitterKey.unique"],
  ])("is refused for %s's %s", async (name, rule) => {
    await expect(checked(name, [], { waive: [rule] })).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringMatching(/protects the bytes/),
    });
  });

  it("is refused for a name that is no rule's", async () => {
    expect(await errorOf("CF2DAR", [wrong], { waive: ["cusip.checkDigits"] })).toMatch(
      /Did you mean cusip.checkDigit\?/,
    );
  });

  it("of every rule leaves an MT530's text unable to end its block", async () => {
    const { fields } = inputFunction("MT530").dtc.records[0];
    for (const key of Object.keys(fields)) {
      const value = key === "linkages" ? [{ referenceType: "-}", reference: "A" }] : "-}";
      const record = { senderReference: "A", command: "AUTH", scope: "GLBL", [key]: value };
      expect(await errorOf("MT530", [record], waiveAll("MT530")), key).toMatch(/never waived/);
    }
  });

  it.each([
    [{ referenceType: null }, "referenceType.required"],
    [{ scope: null }, "scope.required"],
    [{ reason: "LATE" }, "status.required"],
    [{ contactPhone: "2125550100" }, "contactName.required"],
    [{ assetClass: "EQ", transactionType: "MITS" }, "assetClass.form"],
    [{ assetClass: "EQTS" }, "transactionType.required"],
    [{ transactionType: "MITS" }, "assetClass.paired"],
    [{ isin: "US0378331005", acronym: "ABCD" }, "isin.blank"],
    [{ quantity: "5", fundingAmount: "6" }, "quantity.blank"],
  ])("of every rule leaves an MT530's tags whole: %j", async (fields, rule) => {
    const record = {
      senderReference: "A",
      command: "AUTH",
      scope: "LIST",
      referenceType: "RELA",
      reference: "B",
      ...fields,
    };
    expect(await faultsOf(() => checked("MT530", [record], waiveAll("MT530")))).toMatchObject([{ rule }]);
  });

  it.each([
    ["ANEINP", "instruction", "recordSuffix"],
    ["DRSDOI", "movement", "addressee"],
    ["BDSDEP", "certificate", "zeros"],
    ["IIDATA", "common", "version"],
    ["MMICDI", "issuance", "incomeFormula"],
  ])("of every rule of %s lets no stray letter into a %s's %s", async (name, type, field) => {
    const faults = await faultsOf(() => checked(name, inputWith(name, type, { [field]: "X" }), waiveAll(name)));
    expect(faults).toMatchObject([{ field, waivable: false }]);
  });

  it("is an option of the library, like the order of dates", () => {
    const reports = [];
    const options = { waive: ["cusip.checkDigit"], dates: "dmy", onChecked: (report) => reports.push(report) };
    const bytes = encoded("CF2DAR", [payment({ cusip: "037833101", payableDate: "04/01/2027" })], options);
    expect(bytes.subarray(233, 259)).toEqual(ebcdic("037833101 2026120720270104"));
    expect(reports).toMatchObject([{ waived: ["cusip.checkDigit"], summary: { count: 1, total: "9999999999999.99" } }]);
  });
});

describe("errors", () => {
  it.each([
    [
      "CF2DAR",
      "payment",
      { paymentType: "X" },
      "The codes are D (Dividend), I (Bond interest), P (Principal only) (DTC's",
    ],
    ["CF2DAR", "payment", { paymentType: "Dividend" }, "room for 1. The codes are D (Dividend), I"],
    ["BDSDEP", "deposit", { courier: "99" }, "The codes are 01, 02, 03, 04, 05, 06, 07, 08, 09, 10, 11, 12, 13."],
    ["BDSDEP", "transaction", { rush: "X" }, "The codes are blank (No), R (Rush)."],
    ["IIDATA", "detail", { settlementLocation: "ZZ" }, "The codes are BRC (Broker custody), CED"],
  ])("about a code of %s's %s list the codes", async (name, type, fields, list) => {
    expect(await errorOf(name, inputWith(name, type, fields))).toContain(list);
  });

  it("that are alike are summed up, and hide no other", async () => {
    const records = Array.from({ length: 3000 }, (_, at) => payment({ ddaName: "X".repeat(21 + (at % 9)) }));
    records[2000].fields.paymentAmount = "0";
    const error = await checked("CF2DAR", records).catch((thrown) => thrown);
    expect(error.faults).toHaveLength(3001);
    expect(error.message.split("\n")).toEqual([
      expect.stringContaining("row 1, field ddaName"),
      expect.stringContaining("row 2, field ddaName"),
      expect.stringMatching(/row 3, field ddaName.* 2,997 more rows, the last being row 3000\.$/),
      expect.stringContaining("row 2001, field paymentAmount"),
      expect.stringContaining("3,001 errors"),
    ]);
  });

  it("of many kinds are cut short", async () => {
    const records = Array.from({ length: 300 }, (_, at) => payment({ [`x${at}`]: "1" }));
    expect((await errorOf("CF2DAR", records)).split("\n").slice(100, -1)).toEqual(["There are more, from row 101 on."]);
  });
});

describe("warnings", () => {
  const issuance = inputOf("MMICDI").slice(1, 2);

  it.each([
    [
      "identical payments, however spelt",
      "CF2DAR",
      [payment(), payment({ ddaName: "B" }), payment({ payableDate: "12/21/2026" })],
      /row 3: is identical to the payment in row 1/,
    ],
    ["identical issuances", "MMICDI", [...issuance, ...issuance], /row 2: is identical to the issuance in row 1/],
    [
      "a date years ahead",
      "CF2DAR",
      [payment({ payableDate: "2062-12-21" })],
      /payableDate: is more than a year ahead/,
    ],
    ["a date years ago", "CF2DAR", [payment({ recordDate: "2016-12-07" })], /recordDate: is more than a year ago/],
    [
      "an issue date centuries ago",
      "BDSDEP",
      inputWith("BDSDEP", "certificate", { issueDate: "1099-03-15" }),
      /a century ago/,
    ],
    ["a record date after the payment", "CF2DAR", [payment({ recordDate: "2026-12-22" })], /is after payableDate/],
    ["a short DDA number", "CF2DAR", [payment({ ddaNumber: "17733" })], /may have lost leading zeros/],
    ["a set that is not fully allocated", "IIDATA", inputWith("IIDATA", "detail", { quantity: "1" }), /not the sum/],
    [
      "an account cut to 15 digits",
      "DRSDOI",
      csvOf(inputWith("DRSDOI", "movement", { customerAccount: "123456789012345000" })),
      /15th digit/,
    ],
  ])("are given for %s", async (_, name, content, warning) => {
    expect((await checked(name, content)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each(["ANEINP", "BDSDEP", "CF2DAR", "DRSDOI", "IIDATA", "MMICDI"])(
    "are not given for the guide's %s",
    async (name) => {
      expect((await checked(name, inputOf(name))).warnings).toEqual([]);
    },
  );
});

it.each([
  [
    "cf2dar.csv",
    "CF2DAR: 3 payment records, with a total paymentAmount of 2,148,750.50.",
    "recordDate: Thursday 19 November 2026 to Tuesday 15 December 2026.",
  ],
  [
    "aneinp.csv",
    "ANEINP: 5 records (3 instruction, 2 endOfUnit).",
    "settlementDate: Friday 18 December 2026 to Tuesday 22 December 2026.",
  ],
  [
    "drsdoi.csv",
    "DRSDOI: 2 movement records, with a total quantity of 1,350.",
    "processDate: Friday 18 December 2026 to Monday 21 December 2026.",
  ],
  ["mt530.csv", "MT530: 3 command records, with a total fundingAmount of 25,000,000.00.", undefined],
])("sums up the example %s", async (file, ...lines) => {
  const { summary } = await checked(file.split(".")[0], readFileSync(`examples/input/${file}`));
  const [first, second] = describeSummary(summary);
  expect([first, second]).toEqual(lines);
});
