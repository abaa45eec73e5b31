import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { OUTPUT_FORMATS } from "../../src/outbound/formats.js";
import { inputFunction } from "../../src/outbound/functions.js";
import { inputOf } from "../catalog/input/guide-records.js";
import { dtclink } from "../support/command.js";
import { decoded, encoded, encodedFile } from "../support/encoding.js";

const from = (characters: string, minLength: number, maxLength = minLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
/** Starts with a letter, so that it is neither blank nor zeros. */
const text = (most: number, characters = PRINTABLE) =>
  fc.tuple(from("ABCXYZ", 1), from(characters, 0, most - 1)).map((parts) => parts.join("").trimEnd());
const digits = (length: number) => from("0123456789", length);
const amount = (whole: number, scale = 0) =>
  fc.tuple(fc.bigInt(1n, 10n ** BigInt(whole) - 1n), digits(scale)).map((parts) => parts.join(scale ? "." : ""));
const until = (last: string) =>
  fc
    .date({ min: new Date("1900-01-01"), max: new Date(last), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 10));
const [day, pastDay] = [until("2099-12-31"), until("2026-12-21")];
const cusip = fc.constantFrom("037833100", "38259P508", "912828YK0");

/** The fields that can vary freely, by function and record type. */
const VARIED = {
  ANEINP: { instruction: { userReference: text(6), tradeControlNumber: digits(10), action: from("AE", 1) } },
  BDSDEP: {
    transaction: { accountStencil: text(210), redemptionQuantity: amount(13), timestamp: text(26) },
    certificate: { certificateNumber: digits(12), denomination: amount(13), issueDate: pastDay, comment: text(40) },
    document: { documentType: digits(3), expiryDate: day },
    transfer: { redemptionAmount: amount(11, 2), registration6: text(35) },
    // The breakdowns must add up to the transfer.
    breakdown: { breakdowns: fc.constant([{ certificates: 1, denomination: "99", fraction: "0.50000" }]) },
    mail: { comments: text(120) },
    text: { text: text(120), senderAddress: text(210) },
    deposit: { cusip, participantReference: text(40), originalCreateDate: day },
    depositCertificate: { denomination: amount(10), issueDate: pastDay },
    depositDocument: { airbill: text(16) },
    comment: { text: text(79) },
    custody: { taxId: digits(9) },
    trailingDocument: { createDate: day, branch: text(4) },
  },
  CF2DAR: {
    payment: {
      ddaNumber: text(8),
      ddaName: text(20),
      cusip,
      recordDate: day,
      payableDate: day,
      paymentAmount: amount(13, 2),
      cashRate: amount(4, 5),
    },
  },
  DRSDOI: {
    movement: { cusip, quantity: amount(9), customerAccount: text(37), taxId: digits(9), registration: text(35) },
  },
  IIDATA: {
    common: { price: amount(6, 4), totalQuantity: amount(12, 5), securityDescription: text(78) },
    detail: { quantity: amount(8, 5), commission: amount(5, 3), principal: amount(12, 2), stepOutText: text(25) },
  },
  MMICDI: {
    issuance: {
      settlementAmount: amount(10, 2),
      comment: text(79),
      incomeSpread: fc.tuple(fc.constantFrom("", "-"), amount(1, 3)).map((parts) => parts.join("")),
    },
    draft: { drawer: text(30), comments: text(80), warehouseDate: day },
    commodity: {
      commodities: fc.array(
        fc.record({ name: text(30), origination: fc.constant("BR"), destination: fc.constant("NY") }),
        { minLength: 1, maxLength: 14 },
      ),
    },
  },
  MT530: {
    command: {
      safekeepingAccount: text(35, "Az09/-?:().,'+ "),
      quantity: amount(9),
      loanDate: day,
      linkages: fc.array(
        fc.record({ referenceType: fc.constantFrom("COMM", "TRRF"), reference: text(16, "Az09-: ") }),
        { minLength: 1, maxLength: 10 },
      ),
    },
  },
};

function inputs(name: string) {
  const base =
    name === "MT530"
      ? [{ type: "command", fields: { senderReference: "CMD1", command: "AUTH", scope: "LIST" } }]
      : inputOf(name);
  const varied = fc.tuple(
    ...base.map(({ type, fields }) =>
      fc.record(VARIED[name][type] ?? {}).map((more) => ({ type, fields: { ...fields, ...more } })),
    ),
  );
  return name === "CF2DAR" ? fc.array(varied, { minLength: 1, maxLength: 9 }).map((all) => all.flat()) : varied;
}

it.each(OUTPUT_FORMATS)("does not take an account number for a card's number, in %s", async (format) => {
  const [{ fields }] = inputOf("DRSDOI");
  const records = [{ fields: { ...fields, customerAccount: "773100000001" } }];
  expect(await decoded(encoded("DRSDOI", records, { format }))).toMatchObject(records);
});

it.each(OUTPUT_FORMATS)("decodes records of mixed lengths that fill many blocks, from %s", async (format) => {
  const records = Array.from({ length: 60 }, () => inputOf("BDSDEP").slice(0, 7)).flat();
  const back = await decoded(encoded("BDSDEP", records, { format }));
  expect(back.map(({ type, problems }) => [type, problems])).toEqual(records.map(({ type }) => [type, undefined]));
});

describe.each(Object.keys(VARIED))("%s", (name) => {
  it.each(inputFunction(name).text ? ["ebcdic", "lines"] : OUTPUT_FORMATS)(
    "decodes from %s to what was encoded",
    (format) =>
      fc.assert(
        fc.asyncProperty(inputs(name), async (records) => {
          const bytes = encoded(name, records, { format });
          const back = await decoded(bytes);
          const varied = records.map(({ type, fields }) => ({
            type,
            fields: Object.fromEntries(Object.keys(VARIED[name][type] ?? {}).map((key) => [key, fields[key]])),
          }));
          expect(back).toMatchObject(varied);
          const lines = back.map((record) => JSON.stringify(record)).join("\n");
          expect((await encodedFile(name, lines, { format })).equals(bytes)).toBe(true);
        }),
        { numRuns: 25 },
      ),
  );

  it("comes back the same through `decode --format csv`", () =>
    fc.assert(
      fc.asyncProperty(inputs(name), async (records) => {
        const bytes = encoded(name, records, { format: "lines" });
        const csv = dtclink(["decode", "-", "--format", "csv"], { input: bytes }).bytes;
        expect((await encodedFile(name, csv, { format: "lines" })).toString()).toBe(bytes.toString());
      }),
      { numRuns: 2, endOnFailure: true },
    ));

  it("gives the same bytes from a filled-in template", async () => {
    const header = dtclink(["layout", name, "--format", "csv"]).stdout.trim().split(",");
    const cellOf = ({ type, fields }, column: string) => {
      const [key, inner] = column.split("[0].");
      return column === "type" ? type : inner ? fields[key]?.[0][inner] : fields[key];
    };
    await fc.assert(
      fc.asyncProperty(inputs(name), async (given) => {
        // The template has columns for one entry of a repeating group.
        const records = JSON.parse(JSON.stringify(given), (key, value) =>
          key && Array.isArray(value) ? value.slice(0, 1) : value,
        );
        const rows = records.map((record) =>
          header.map((column) => `"${String(cellOf(record, column) ?? "").replaceAll('"', '""')}"`),
        );
        const bytes = await encodedFile(name, [header, ...rows].join("\r\n"), { format: "lines" });
        expect(bytes.toString()).toBe(encoded(name, records, { format: "lines" }).toString());
      }),
      { numRuns: 25 },
    );
  });
});
