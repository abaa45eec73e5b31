import { expect, it } from "vitest";
import { readBody } from "../../src/messages/body.js";
import { ebcdic, row } from "../support/bytes.js";

function decode(text: string) {
  const body = readBody(ebcdic(text), "cp037", []);
  return body.record ?? body.decoder.decode(ebcdic(text));
}

const SET = { 2: "PIIDATA0102", 19: "00012345", 29: "123456789", 38: "00012345", 46: "BLOCK1" };
const COMMON = {
  ...SET,
  27: "1C",
  58: "00000161",
  66: "Y",
  67: "00000000150000000",
  84: "USD",
  87: "0000101.125",
  98: "2",
  99: "20261218",
  107: "20261221",
  115: "US",
  119: "037833100",
  224: "1000",
  260: "N",
};
const DETAIL = {
  ...SET,
  27: "OD",
  58: "00012345",
  66: "ACCT1",
  82: "00000000050000000",
  99: "C",
  158: "000000.05",
  237: "00000005056250",
  251: "NDTC",
  282: "D1",
};

it("reads an IIDATA common record at its output length", () => {
  const record = decode(row(469, { 1: "*", ...COMMON, 451: "00000161", 460: "0000016103" }));
  expect(record).toEqual({ function: "IIDATA", type: "common", fields: expect.anything() });
  expect(record.fields).toMatchObject({
    totalQuantity: "1500.00000",
    price: "101.125",
    tradeDate: "2026-12-18",
    securityId: "  037833100",
    executingBroker: "00000161",
    recipientRole: "03",
  });
});

it.each([450, 555])("reads a rejected detail of %i bytes, with its errors in words", (length) => {
  const record = decode(row(length, { 1: "?", ...DETAIL }) + "DAAE9AAKCAGJZZZZQQQQ9AAA".padEnd(40));
  expect(record.problems).toBeUndefined();
  expect(record.fields).toMatchObject({
    quantity: "500.00000",
    commission: "0.05",
    netAmount: "50562.50",
    settlementLocation: "DTC",
    clearingBroker: null,
  });
  expect(record.errors).toEqual([
    { field: "netAmount", code: "DAAE9AAK", message: expect.stringContaining("9,999,999,999.99") },
    { field: "detailReference", code: "CAGJZZZZ", message: expect.stringContaining("does not list") },
    { field: "QQQQ", code: "QQQQ9AAA", message: expect.stringContaining("does not list") },
  ]);
});

it("reads trailers, warnings and both ANE records", () => {
  expect(decode(row(450, { 1: "*", ...SET, 27: "1L" })).type).toBe("trailer");
  expect(decode(row(450, { 1: "*", ...SET, 27: "1W", 58: "NO TRAILER" })).fields.text).toBe("NO TRAILER");
  expect(decode(row(80, { 1: "*PANELUW0101" }))).toMatchObject({ function: "ANELUW", type: "endOfUnit" });
  expect(decode(row(120, { 1: "?PANEINP0101", 27: "2026121800000161SAN12345678X", 81: "GAAJ9AAF" }))).toMatchObject({
    function: "ANEINP",
    fields: { settlementDate: "2026-12-18", action: "A", tradeControlNumber: "12345678X" },
    errors: [{ field: "tradeControlNumber", message: "The trade control number is not numeric" }],
  });
});

it("does not pad a record that is cut, or lose the errors of one whose type is wrong", () => {
  expect(decode(row(450, { 1: "*", ...DETAIL }).slice(0, 240)).problems).toContainEqual(
    expect.objectContaining({ field: "netAmount" }),
  );
  expect(decode(row(490, { 1: "?", ...SET, 27: "1X", 451: "GABO9AAE" }))).toMatchObject({
    type: "unknown",
    errors: [{ field: "dataType" }],
  });
});

it("gives anything else as unknown", () => {
  expect(decode("*PDOXXXX DATA")).toEqual({
    function: null,
    type: "unknown",
    text: "*PDOXXXX DATA",
    raw: ebcdic("*PDOXXXX DATA").toString("base64"),
  });
});
