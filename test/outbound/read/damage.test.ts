import { describe, expect, it } from "vitest";
import { inputFunction } from "../../../src/outbound/functions.js";
import { GUIDE_RECORDS, inputOf, inputWith } from "../../catalog/input/guide-records.js";
import { checked, csvOf, faultsOf, linesOf } from "../../support/encoding.js";

const faults = (name: string, content, options = {}) => faultsOf(() => checked(name, content, options));
const payment = (fields: object) => inputWith("CF2DAR", "payment", fields);

describe.each(Object.keys(GUIDE_RECORDS))("every field of %s", (name) => {
  const { dtc, identifiers = [] } = inputFunction(name);
  const clean = GUIDE_RECORDS[name].map(({ text }) => text);
  const all = inputOf(name).flatMap(({ type, fields }) =>
    Object.entries(fields)
      .filter(([, value]) => typeof value === "string")
      .map(([key, value]) => ({ type, key, value, field: dtc.records.find((each) => each.type === type).fields[key] })),
  );
  const spoilt = (type: string, key: string, value: string) => csvOf(inputWith(name, type, { [key]: value }));

  it("refuses an error value", async () => {
    for (const { type, key } of all)
      expect((await faults(name, spoilt(type, key, "#REF!"))).map(({ rule }) => rule)).toContain(`${key}.readable`);
  });

  it("that identifies something refuses a number format", async () => {
    for (const { type, key } of all.filter(({ key, field }) => field.kind === "id" || identifiers.includes(key)))
      expect((await faults(name, spoilt(type, key, "1,234"))).map(({ rule }) => rule)).toContain(`${key}.spreadsheet`);
  });

  it("gets its leading zeros back, or is refused", async () => {
    for (const { type, key, value } of all.filter(({ value }) => /^ *0\d+$/.test(value))) {
      const content = spoilt(type, key, String(Number(value)));
      const refused = await faults(name, content);
      if (refused.length === 0) expect(linesOf(await checked(name, content)), key).toEqual(clean);
      else expect(refused.map(({ field }) => field)).toEqual([key]);
    }
  });

  it("that is a code or a CUSIP may be in small letters, with the same digests", async () => {
    const records = inputOf(name);
    for (const { type, key, value } of all.filter(({ field }) => ["code", "cusip"].includes(field.kind)))
      records.find((record) => record.type === type).fields[key] = value.toLowerCase();
    const [small, capital] = [await checked(name, records), await checked(name, inputOf(name))];
    expect([linesOf(small), small.digests]).toEqual([clean, capital.digests]);
  });
});

it.each(
  "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #NV #BEZUG! #¿NOMBRE? #N/D Err:502 ######## ACC-#N/A".split(
    " ",
  ),
)("refuses %s as an account and as a name, in CSV and in JSON", async (value) => {
  const records = payment({ ddaNumber: value, ddaName: value });
  for (const content of [records, csvOf(records)])
    expect(await faults("CF2DAR", content)).toMatchObject(
      ["ddaNumber", "ddaName"].map((field) => ({
        field,
        waivable: false,
        message: expect.stringMatching(/error value/),
      })),
    );
});

it.each(["=A1", "=+$B$2", "=TRIM(A1)", "=Names!B2"])("refuses the formula %s as a name", async (ddaName) => {
  expect(await faults("CF2DAR", csvOf(payment({ ddaName })))).toMatchObject([{ rule: "ddaName.spreadsheet" }]);
});

it.each(["1,234", "1-Mar"])("refuses %s as the reference of an ANE instruction", async (userReference) => {
  const content = csvOf(inputWith("ANEINP", "instruction", { userReference }));
  expect(await faults("ANEINP", content)).toMatchObject([{ rule: "userReference.spreadsheet" }]);
});

it.each(["USD 1,250.50", "US$1,250.50", "1,250.50 $"])("reads the amount %s", async (paymentAmount) => {
  expect((await checked("CF2DAR", csvOf(payment({ paymentAmount })))).summary.total).toBe("1250.50");
});

it.each(["=== FUND ===", "#1 FUND", "ACCOUNT #7", "NAN", "1,234", "MAY-26"])("takes %s as a name", async (ddaName) => {
  expect(
    linesOf(await checked("CF2DAR", csvOf(payment({ ddaName }))))[0]
      .slice(11, 31)
      .trim(),
  ).toBe(ddaName);
});

it.each([
  "17733.0",
  "17733,00",
  "17,733",
  "17'733",
  "1,773.30",
  "$17733",
  "(17733)",
  "12%",
  "1-Mar",
  "Mar-26",
  "3/1/26",
  "NaN",
  "None",
])("refuses %s as an account, unless that is waived", async (customerAccount) => {
  const content = csvOf(inputWith("DRSDOI", "movement", { customerAccount }));
  expect(await faults("DRSDOI", content)).toMatchObject([{ rule: "customerAccount.spreadsheet", waivable: true }]);
  const [line] = linesOf(await checked("DRSDOI", content, { waive: ["customerAccount.spreadsheet"] }));
  expect(line.slice(68, 105).trim()).toBe(customerAccount);
});

it("takes points in an account for thousands only among decimal commas", async () => {
  const content = (paymentAmount: string) => csvOf(payment({ ddaNumber: "17.733", paymentAmount, cashRate: "1" }), ";");
  expect(await faults("CF2DAR", content("1,5"))).toMatchObject([{ rule: "ddaNumber.spreadsheet" }]);
  expect(await faults("CF2DAR", content("1.5"))).toEqual([]);
});

it.each([
  ["CF2DAR", "payment", { cusip: "912828yk0" }, 34, "912828YK0"],
  ["IIDATA", "common", { securityId: "912828yk0", numberingSystem: "us" }, 115, "US  912828YK0 "],
  ["IIDATA", "common", { securityId: "263494", numberingSystem: "GB" }, 117, "  000263494 "],
  ["IIDATA", "common", { securityId: "abcd.l", numberingSystem: "RU" }, 117, "  abcd.l"],
  ["IIDATA", "common", { currency: "eur" }, 84, "EUR"],
  ["MMICDI", "issuance", { transactionNumber: "42" }, 29, "000000000000042"],
  ["MMICDI", "issuance", { transactionNumber: "T 42" }, 29, "T 42           "],
  ["MMICDI", "header", { signon: "161" }, 42, "0161      "],
  ["MMICDI", "draft", { tenorText: "Draft drawn" }, 249, "DRAFT DRAWN"],
  ["MMICDI", "commodity", { commodities: [{ name: "Tea", origination: "in", destination: "ny" }] }, 94, "IN NY "],
])("writes %s's %s with %j", async (name, type, fields, position, bytes) => {
  const lines = linesOf(await checked(name, inputWith(name, type, fields)));
  expect(lines[inputOf(name).findIndex((each) => each.type === type)].substr(position - 1, bytes.length)).toBe(bytes);
});

it("reads an MT530's codes in small letters", async () => {
  const [message] = linesOf(
    await checked("MT530", "senderReference,command,scope,isin\nCMD1,path,secu,us0378331005\n"),
  );
  expect(message).toMatch(/DTCY\/PATH\r\n.*DTCY\/SECU\r\n[^]*ISIN US0378331005/);
});

describe("a date like 04/01/2027", () => {
  const content = (delimiter: string, payableDate = "04/01/2027", recordDate = "") =>
    csvOf(payment({ payableDate, recordDate }), delimiter);
  const read = async (given, options = {}) => {
    const result = await checked("CF2DAR", given, options);
    return [linesOf(result)[0].slice(51, 59), ...result.warnings];
  };

  it.each([",", ";", "\t"])("follows --dates between %j", async (delimiter) => {
    expect(await read(content(delimiter), { dates: "dmy" })).toEqual(["20270104"]);
    expect(await read(content(delimiter), { dates: "mdy" })).toEqual(["20270401"]);
  });

  it.each(["4.1.2027", "04-01-27", "4/1/27 0:00", "2027-01-04", "4-Jan-27"])(
    "may be %s with --dates dmy",
    async (date) => {
      expect(await read(payment({ payableDate: date }), { dates: "dmy" })).toEqual(["20270104"]);
    },
  );

  it("is refused between semicolons, unless another date shows that the month is first", async () => {
    expect(await faults("CF2DAR", content(";"))).toMatchObject([
      { field: "payableDate", message: expect.stringMatching(/--dates/) },
    ]);
    expect(await read(content(";", "04/01/2027", "12/21/2026"))).toEqual(["20270401"]);
    expect(await faults("CF2DAR", content(";", "04/01/2027", "21/12/2026"))).toHaveLength(2);
  });

  it.each([",", "\t", "|"])(
    "has its month first between %j, with a warning unless another date shows it",
    async (delimiter) => {
      expect(await read(content(delimiter))).toEqual([
        "20270401",
        expect.stringMatching(/row 2, field payableDate: .*--dates/),
      ]);
      expect(await read(content(delimiter, "04/01/2027", "12/21/2026"))).toEqual(["20270401"]);
    },
  );

  it("has the same warning when spaces stand around it, inside quotes", async () => {
    expect(await read(content(",").replace(/"?04\/01\/2027"?/, '" 04/01/2027 "'))).toEqual([
      "20270401",
      expect.stringMatching(/row 2, field payableDate: .*--dates/),
    ]);
  });

  it("is never read against the order that is given", async () => {
    expect(await faults("CF2DAR", content(",", "12/21/2026"), { dates: "dmy" })).toMatchObject([
      { field: "payableDate" },
    ]);
    await expect(read(content(","), { dates: "ymd" })).rejects.toThrow(/mdy or dmy/);
  });
});

describe("a column of remarks", () => {
  const records = payment({ "Remarks, 1": "Call #N/A" });

  it("is refused, with the flag that passes over it", async () => {
    expect(await faults("CF2DAR", csvOf(records, ";"))).toMatchObject([
      { row: 1, message: expect.stringMatching(/--ignore-column/) },
    ]);
  });

  it.each([
    ["CSV", `${csvOf(records, ";")}${";".repeat(10)}Checked\n`],
    ["JSON", records],
  ])("is passed over in %s, and leaves the digests alone", async (_, content) => {
    const { digests } = await checked("CF2DAR", content, { ignoreColumn: ["remarks 1"] });
    expect(digests).toEqual((await checked("CF2DAR", inputOf("CF2DAR"))).digests);
  });
});

it("refuses an amount whose thousands comma has pushed its end into an ignored column", async () => {
  const file = (amount: string) =>
    `ddaNumber,ddaName,cusip,payableDate,paymentType,paymentAmount,remarks\n40017733,FIRST,037833100,2026-12-21,D,${amount}\n`;
  const read = (amount: string) => checked("CF2DAR", file(amount), { ignoreColumn: ["remarks"] });
  expect(await faultsOf(() => read("1,250.00"))).toMatchObject([{ row: 2, field: "paymentAmount" }]);
  expect((await read('"1,250.00"')).built.totals.amount).toBe("1250.00");
});
