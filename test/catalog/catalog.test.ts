import { describe, expect, it } from "vitest";
import { cusipCheckDigit } from "../../src/catalog/check-digits.js";
import { CATALOG, findLayout, isAmong } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { spansOf } from "../../src/codec/fields.js";
import { defineLayout } from "../../src/codec/layout.js";
import { ebcdic, hex, join, row } from "../support/bytes.js";

const decode = (name: string, bytes: Buffer, page = "037") =>
  new Decoder(findLayout(name).layout, codePage(page)).decode(bytes);

function expectTiled(fields, length: number, where: string) {
  let next = 0;
  for (const [start, end] of Object.values(fields)
    .flatMap(spansOf)
    .sort(([a], [b]) => a - b)) {
    expect(start, where).toBe(next);
    next = end;
  }
  expect(next, where).toBe(length);
  for (const field of Object.values(fields))
    if (field.kind === "repeat") expectTiled(field.fields, field.length / field.times, where);
}

describe.each(CATALOG)("$name", (layout) => {
  it("has no gap and no overlap", () => {
    defineLayout(layout);
    for (const { type, length, fields } of layout.records) expectTiled(fields, length, type);
  });

  it("marks tax ids, account numbers and personal details as sensitive", () => {
    const fields = layout.records.flatMap((type) => Object.entries(type.fields));
    const exposed = fields.filter(
      ([name, field]) =>
        /taxId|account(Number|Name)?$|phone|contact|registration$|password/i.test(name) &&
        field.kind !== "code" &&
        !field.sensitive,
    );
    expect(exposed.map(([name]) => name)).toEqual([]);
  });
});

describe("records spelled out from the guides", () => {
  const elismd = (packed: Buffer, fee: string, text = ebcdic) =>
    join(
      text("000378331000R"),
      packed.subarray(0, 4),
      text("ALDER SCH DIST      "),
      packed.subarray(4),
      text(row(110, { 17: "11011110", 25: "00100000", 33: fee, 47: "1" })),
    );

  it("ELISMD", () => {
    expect(decode("ELISMD", elismd(hex("123f 004c 01250c"), "0125{")).fields).toMatchObject({
      cusip: "037833100",
      description: "ALDER SCH DIST",
      chills: { fedFunds: false, deposit: true, pledge: false, interDepository: true },
      status: { frozen: false, fastWt: true },
      transferAgentFee: "12.50",
      variableFee: false,
      globalLockReason: "1",
    });
  });

  it("ELISMD says when the fee is variable", () => {
    expect(decode("ELISMD", elismd(hex("123f 004c 00001c"), "0000A")).fields.variableFee).toBe(true);
  });

  it("ELISMD in ASCII takes its packed values from their copies", () => {
    const record = decode("ELISMD", elismd(Buffer.from("???????"), "0125{", Buffer.from), "ascii");
    expect(record).toEqual(decode("ELISMD", elismd(hex("123f 004c 01250c"), "0125{")));
  });

  it("BILBDS folds its sign bytes in", () => {
    const line = row(165, {
      1: "*PBILBDS0101",
      27: "112026",
      92: "000000000000300+",
      108: "00000000000123450-",
      126: "20261130",
      134: "0000003",
    });
    expect(decode("BILBDS", ebcdic(line)).fields).toMatchObject({
      billingMonth: "2026-11",
      shares: "300",
      amount: "-1234.50",
      itemCount: 3,
    });
  });

  it("MTNEID has three types, and keeps the bytes of any other", () => {
    expect([..."ICW"].map((letter) => decode("MTNEID", ebcdic(letter, 400)).type)).toEqual([
      "issuance",
      "cancellation",
      "withdrawal",
    ]);
    expect(decode("MTNEID", ebcdic("I".padEnd(142) + "-0125", 400)).fields.spread).toBe("-0.125");
    expect(decode("MTNEID", ebcdic("X", 400))).toMatchObject({
      type: "unknown",
      raw: ebcdic("X", 400).toString("base64"),
      problems: [{ position: 1, hex: "e7" }],
    });
  });
});

it("finds a function by any spelling, and keeps a slice's own name", () => {
  expect(["dwap07", "DWAP", "CMOPTA", "ELISM ", "DWAP25"].map((name) => findLayout(name)?.name)).toEqual([
    "DWAP07",
    "DWAP",
    "OCMOPA",
    "ELISM",
    undefined,
  ]);
  expect([["DWAP"], ["dwap07"], ["DWAP08"], ["ELISM"]].map((filter) => isAmong("DWAP07", filter))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

it.each(["037833100", "594918104", "38259P508", "68389X105"])(
  "gives the check digit of the published CUSIP %s",
  (cusip) => {
    expect(cusipCheckDigit(cusip.slice(0, 8))).toBe(cusip[8]);
  },
);
