import fc from "fast-check";
import { expect, it } from "vitest";
import { DataError, decodeStream } from "../../src/index.js";
import { deliverAll } from "../../src/service/consumers/deliver.js";
import { chunked, collect, ebcdic, hex, join } from "../support/bytes.js";
import { delivered } from "../support/command.js";
import { testContext } from "../support/context.js";
import { MT548 } from "../support/iso.js";

const decode = (file: string | Buffer) => collect(decodeStream([Buffer.from(file)]));
const other = (text: string) => `{1:F0100000161X1230000000000}{2:I542INTDTC  X   N2}{4:\n${text}\n-}`;

it("reads an MT548 into a typed record", async () => {
  const [record] = await decode(MT548);
  expect(record).toEqual({ function: "MT548", type: "status", fields: expect.anything() });
  expect(record.fields.actualSettlementDate).toBeNull();
  expect(Object.fromEntries(Object.entries(record.fields).filter(([, value]) => value !== null))).toEqual({
    form: "accounting",
    trackingNumber: "TRACK0001",
    messageFunction: "INST",
    updateDate: "2026-12-18",
    updateTime: "14:05:09",
    imsTransactionId: "IMS0001",
    delivererReference: "OURS0001",
    references: [
      { qualifier: "RELA", reference: "IMS0001" },
      { qualifier: "TRRF", reference: "OURS0001" },
    ],
    status: "RJCT",
    statusMeaning: "Rejected by ATP",
    statusQualifier: "SETT",
    statusIssuer: "DTCY",
    reasons: [
      {
        qualifier: "REJT",
        qualifierMeaning: "Rejected",
        issuer: "DTCY",
        code: "GAAA",
        codeMeaning: null,
        meaning: "CUSIP IS CHILLED",
        narrative: "CUSIP IS\nCHILLED",
      },
    ],
    isin: "US0378331005",
    cusip: "037833100",
    quantityType: "UNIT",
    quantity: "1500",
    amounts: [{ qualifier: "SETT", currency: "USD", amount: "-1234.50" }],
    safekeepingAccount: "00000161",
    actionCode: "ADDS",
    side: "DELI",
    payment: "APMT",
    sourceCode: "MQ",
    transactionType: "NDOC",
    activityCode: "026",
    actionMeaning: expect.stringMatching(/^Add/),
    settlementAmount: "-1234.50",
    currency: "USD",
    deliverer: "00000161",
    delivererAccount: "ACCT 1",
    placeOfSettlement: "DTCYUS33",
    settlementDate: "2026-12-21",
    narrative: "LINE 1\nLINE 2",
    parties: [
      { role: "DEAG", issuer: "DTCYPART", id: "00000161", account: "ACCT 1", serialNumber: "SERIAL1" },
      { role: "PSET", issuer: null, id: "DTCYUS33", account: null, serialNumber: null },
    ],
    header: expect.objectContaining({
      direction: "output",
      sender: "00000888",
      receiver: "00000161",
      receiptDate: "2026-12-18",
      transmissionTime: "14:06:00",
      version: "0301",
      reference: "REF1",
    }),
    sequences: [
      expect.objectContaining({ sequence: "GENL" }),
      { sequence: "SETTRAN", items: expect.arrayContaining([{ tag: "99Z", value: ":NEWQ//KEPT" }]) },
    ],
  });
});

it("keeps an unknown status, takes zeros for the header's dates, and notes a value that it cannot read", async () => {
  const [{ fields, problems }] = await decode(
    MT548.replace("RJCT", "NEWS")
      .replace("1405261218", "0000000000")
      .replace("000001500,", "15X,")
      .replace("USD", "OK"),
  );
  expect(fields).toMatchObject({
    status: "NEWS",
    statusMeaning: null,
    quantity: null,
    amounts: [{ currency: "NOK", amount: "1234.50" }],
    header: { receiptDate: null, receiptTime: null },
  });
  expect(problems).toMatchObject([{ field: "quantity", position: MT548.indexOf(":36B:") + 1 }]);
});

it("gives any other type with its sequences, under the input header", async () => {
  expect(await decode(`${other(":16R:A\n:20C:X\n:16R:B\n:16S:B\n:23G:Y\n:16S:A")}{5:{CHK:1}}`)).toMatchObject([
    {
      function: "MT542",
      type: "message",
      fields: {
        header: { direction: "input", sender: "00000161", receiver: "INTDTC", priority: "N", blocks: { 5: "{CHK:1}" } },
        sequences: [
          {
            sequence: "A",
            items: [
              { tag: "20C", value: "X" },
              { sequence: "B", items: [] },
              { tag: "23G", value: "Y" },
            ],
          },
        ],
      },
    },
  ]);
});

it.each([
  ["LF", Buffer.from(MT548.replaceAll("\r\n", "\n"))],
  ["CR", Buffer.from(MT548.replaceAll("\r\n", "\r"))],
  ["EBCDIC with CRLF", ebcdic(MT548)],
  ["EBCDIC with 0x15", join(MT548.split("\r\n").map((line) => join(ebcdic(line), hex("15"))))],
  ["UTF-16", Buffer.from(`\ufeff${MT548}\r\n`, "utf16le")],
  ["a prefix before each", Buffer.from(` O 0000016101-000001${MT548}\n`)],
])("reads a file of many messages in %s", async (_, one) => {
  const [expected] = await decode(MT548);
  const records = await collect(decodeStream(chunked(join(Array(700).fill(one)), [9973])));
  expect(records).toHaveLength(700);
  expect([records[0], records[699]]).toEqual([expected, expected]);
});

it.each([
  ["a cut message", MT548.slice(0, -9), /cut short/],
  ["a cut message before a whole one", MT548.slice(0, 400) + MT548, /:16S:/],
  ["an open sequence", other(":16R:A"), /no :16S:/],
  ["crossed sequences", other(":16R:A\n:16R:B\n:16S:A\n:16S:B"), /byte offset 69: .*does not close/],
  ["text between messages", `${MT548}JUNK${MT548}`, /record 2.*not an ISO 15022 message/],
  ["deep nesting", other(":16R:A\n".repeat(17)), /over 16 deep/],
  ["a huge message", other(":70E:X\n".repeat(200_000)), /over the limit/],
])("refuses %s", (_, text, message) => expect(decode(text)).rejects.toThrow(message));

it("never crashes on a mutated message", () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(MT548.length),
      fc.nat(30),
      fc.string({ unit: fc.constantFrom(..."{}:/-\r\n16RS,A ") }),
      async (at, drop, add) => {
        const outcome = await decode(MT548.slice(0, at) + add + MT548.slice(at + drop)).catch((error) => error);
        if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(DataError);
      },
    ),
    { numRuns: 1500 },
  ));

it("ingests a file of messages, and filters them by type", async () => {
  const { ingest, context, folder } = await testContext({
    consumers: [{ name: "out", kind: "jsonl", path: "out", functions: ["MT548"] }],
  });
  await ingest(Buffer.from(other(":20C:X") + MT548));
  await deliverAll(context);
  expect(delivered(folder)).toMatchObject([{ function: "MT548", id: expect.stringMatching(/-2$/) }]);
});
