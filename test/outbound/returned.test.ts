import { describe, expect, it } from "vitest";
import { decodeStream } from "../../src/index.js";
import { GUIDE_RECORDS } from "../catalog/input/guide-records.js";
import { aws, chunked, collect, ebcdic, join, rdw, row } from "../support/bytes.js";
import { cardsOf, decoded, encoded } from "../support/encoding.js";

const padded = (records: string[]) =>
  records.map((text) => text.padEnd(Math.max(...records.map(({ length }) => length))));

const FRAMINGS = Object.entries({
  "records end to end": (records) => ebcdic(records.join("")),
  "fixed records": (records) => ebcdic(padded(records).join("")),
  lines: (records) => Buffer.from(`${records.join("\n")}\n`),
  "trimmed lines": (records) => Buffer.from(records.map((text) => `${text.trimEnd()}\r\n`).join("")),
  descriptors: (records) => join(records.map((text) => rdw(ebcdic(text)))),
  cards: (records) => ebcdic(cardsOf(padded(records)).join("")),
  "cards as lines": (records) => Buffer.from(`${cardsOf(padded(records)).join("\n")}\n`),
  tape: (records) => aws(ebcdic(padded(records).join("")), null, null),
} satisfies Record<string, (records: string[]) => Buffer>);

describe.each([
  ["ANEINP", "GAAJ9ABB", "tradeControlNumber"],
  ["BDSDEP", "ZZZZ0001", "ZZZZ"],
  ["DRSDOI", "AAAH9AAN", "participant"],
  ["IIDATA", "CAAB9AAN", "broker"],
  ["MMICDI", "GAAAMAAE", "cusip"],
])("rejected %s records", (name, code, field) => {
  const sent = [...GUIDE_RECORDS[name], GUIDE_RECORDS[name][0]];
  const returned = sent.map(({ text }) => `?${text.slice(1)}${`${code}AAAB9AAA`.padEnd(40)}`);

  it.each(FRAMINGS)("are read as %s", async (_, frame) => {
    const records = await decoded(frame(returned));
    expect(records).toMatchObject(
      sent.map(({ type }) => ({ type, fields: { feedback: "?" }, errors: [{ code, field }, { code: "AAAB9AAA" }] })),
    );
    expect(records.flatMap(({ problems = [] }) => problems)).toEqual([]);
  });

  it.each(FRAMINGS.filter(([form]) => !/cards/.test(form)))("are read among accepted ones, as %s", async (_, frame) => {
    const mixed = sent.flatMap(({ text }, index) => [`*${text.slice(1)}`, returned[index]]);
    expect((await decoded(frame(mixed))).map(({ errors }) => errors?.[0].code)).toEqual(
      sent.flatMap(() => [undefined, code]),
    );
  });

  it("are read the same from a long stream in small chunks", async () => {
    const mixed = Array(800)
      .fill([`*${sent[0].text.slice(1)}`, returned[0]])
      .flat();
    const records = await collect(decodeStream(chunked(ebcdic(padded(mixed).join("")), [997, 61])));
    expect(records.map(({ errors }) => errors?.[0].code)).toEqual(
      mixed.map((text) => (text[0] === "?" ? code : undefined)),
    );
  });

  it("are refused when the file is cut", async () => {
    await expect(decoded(ebcdic(returned.join("").slice(0, -1)))).rejects.toThrow(/cut short/);
  });

  it("can be sent again", async () => {
    const records = (await decoded(ebcdic(returned.join("")))).slice(0, -1);
    expect(encoded(name, records)).toEqual(ebcdic(GUIDE_RECORDS[name].map(({ text }) => text).join("")));
  });
});

it("reads IIDATA's output fields and its warning", async () => {
  const [common, detail] = GUIDE_RECORDS.IIDATA.map(({ text }) => `*${text.slice(1)}`);
  const output = [
    row(469, { 1: common, 451: "00000353", 459: "Y", 460: "00000354", 468: "03" }),
    row(555, {
      1: detail,
      476: "00000355",
      484: "CLEAR-1",
      500: "Y",
      501: "2",
      502: "N",
      503: "S",
      504: "123456789",
      513: "Y",
      514: "00000356",
      522: "CLEAR-2",
      538: "00000357",
      546: "00000358",
      554: "25",
    }),
    row(450, { 1: "*TIIDATA0102", 27: "1W", 29: "987654321", 38: "00054321", 46: "BLOCK0000001", 58: "NO TRAILER" }),
  ];
  expect((await decoded(ebcdic(output.join("")))).map(({ fields }) => fields)).toMatchObject([
    { executingBroker: "00000353", cancelledAfterMatching: "Y", recipient: "00000354", recipientRole: "03" },
    {
      clearingBroker: "00000355",
      clearingAccount: "CLEAR-1",
      cancelledAfterMatching: "Y",
      matched: "2",
      institutionInSid: "N",
      brokerInSid: "S",
      originalControlNumber: "123456789",
      stepInBrokerInSid: "Y",
      stepInClearingBroker: "00000356",
      stepInClearingAccount: "CLEAR-2",
      stepInBrokerDealer: "00000357",
      recipient: "00000358",
      recipientRole: "25",
    },
    { dataType: "W", dtcControlNumber: "987654321", blockReference: "BLOCK0000001", text: "NO TRAILER" },
  ]);
});

describe("a CF2DAR acknowledgement", () => {
  const transmission = { 8: "0161", 12: "00", 20: "122126", 26: "CF2DAR", 32: "007", 35: "A", 36: "P" };
  const totals = { 8: "0161", 12: "CF2DAR", 18: "007", 21: "00000002", 29: "00000000000123450" };
  const answer = [
    row(130, { 1: "CTL", ...transmission, 37: "777", 40: "00000001", 48: "140509", 54: "140511" }),
    row(130, { 1: "HDR", ...transmission, 101: "0000020000" }),
    row(130, { 1: GUIDE_RECORDS.CF2DAR[0].text, 101: "00100052101" }),
    row(130, { 1: "TLR", ...totals, 101: "0000020000" }),
    row(130, { 1: "ADT", ...totals }),
  ];
  const violation = row(130, {
    1: "ERR",
    8: "0161",
    20: "122126",
    26: "CF2DAR",
    32: "007",
    37: "222",
    45: "140509",
    51: "140511",
    57: "INVALID PASSWORD",
  });
  const times = { processDate: "2026-12-21", arrivalTime: "14:05:09", completionTime: "14:05:11" };
  const forms: typeof FRAMINGS = [
    ...FRAMINGS,
    ["cards with no numbers", (records) => ebcdic(records.map((text) => text.padEnd(160)).join(""))],
  ];

  it.each(forms)("is read as %s", async (_, frame) => {
    expect(await decoded(frame(answer))).toMatchObject([
      {
        type: "control",
        fields: {
          ...times,
          signon: "0161",
          transmissionId: "007",
          mode: "P",
          status: "777",
          statusMeaning: expect.stringMatching(/totals/),
          errorCount: 1,
        },
        errors: [{ code: "CTL:777" }],
      },
      { type: "rejectedHeader", errors: [{ field: "transmissionId", code: "HDR6:2" }] },
      {
        type: "rejectedPayment",
        fields: GUIDE_RECORDS.CF2DAR[0].fields,
        errors: [
          { field: "ddaNumber", code: "DAT3:1" },
          { field: "payableDate", code: "DAT7:5" },
          { field: "paymentAmount", code: "DAT8:2" },
          { field: "paymentType", code: "DAT9:1" },
          { field: "cashRate", code: "DAT11:1" },
        ],
      },
      { type: "rejectedTrailer", errors: [{ field: "totalAmount", code: "TLR6:2" }] },
      { type: "audit", fields: { signon: "0161", transmissionId: "007", recordCount: 2, totalAmount: "1234.50" } },
    ]);
  });

  it.each(forms)("of a security violation is read as %s", async (_, frame) => {
    expect(await decoded(frame([violation]))).toMatchObject([
      {
        type: "error",
        fields: { ...times, transmissionId: "007", description: "INVALID PASSWORD" },
        errors: [{ code: "ERR:222", message: expect.stringMatching(/password/) }],
      },
    ]);
  });

  it.each(forms)("is refused without its audit record, as %s", async (_, frame) => {
    await expect(decoded(frame(answer.slice(0, -1)))).rejects.toThrow(/no audit record/);
  });

  it("is refused wherever it is cut", async () => {
    const bytes = ebcdic(answer.join(""));
    for (let end = 1; end < bytes.length; end++)
      await expect(decoded(bytes.subarray(0, end)), `at ${end}`).rejects.toMatchObject({ name: "DataError" });
  });

  it("is refused as a line that is cut inside the audit total", async () => {
    await expect(decoded(Buffer.from(answer.join("\n").slice(0, -90)))).rejects.toThrow(/audit record/);
  });

  it("is refused when another starts inside it", async () => {
    await expect(decoded(ebcdic([answer[0], ...answer].join("")))).rejects.toThrow(/before it has ended/);
  });
});
