import { describe, expect, it } from "vitest";
import { describeLayout } from "../../src/catalog/describe.js";
import { requireLayout } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { describeProblems } from "../../src/codec/problems.js";
import { decodeStream, defineLayout, field, record } from "../../src/index.js";
import { readBody } from "../../src/messages/body.js";
import { unpack } from "../../src/mq/unpack.js";
import { bothPaths } from "../support/both-paths.js";
import { collect, ebcdic, hex, join, row } from "../support/bytes.js";
import { SETTLEMENT, changed, trimmed, withoutKeys } from "../support/settlement.js";

const { order1, order2, security, droppedOrder, droppedPledge, notice, statement } = SETTLEMENT;

function read(bytes: Buffer, encoding = "cp037", catalog = 2, layouts = []) {
  const body = readBody(bytes, encoding, layouts, catalog);
  return "decoder" in body ? bothPaths(body.decoder, [body.bytes])[0] : body.record;
}

describe.each(Object.entries(SETTLEMENT))("%s", (_, { bytes, positions, record }) => {
  it("has every field of its guide's table", () => expect(read(bytes)).toEqual(record));

  it("is described at the guide's positions", () => {
    const { fields } = describeLayout(requireLayout(record.function)).records.find(({ type }) => type === record.type);
    expect(Object.fromEntries(fields.map(({ name, position }) => [name, position]))).toMatchObject(positions);
  });

  it("is the same with its trailing spaces cut, or with more", () => {
    for (const each of [trimmed(bytes), join(bytes, ebcdic("", 300)), join(bytes, Buffer.alloc(3))])
      expect(read(each)).toEqual(record);
  });

  it.each(["latin1", "utf-8"])("loses only its binary keys in %s", (encoding) => {
    expect(read(Buffer.from(codePage("037").decode(bytes), encoding), encoding)).toEqual(withoutKeys(record));
  });

  it("is read from an MQ channel that converts to UTF-8, and leaves DTC's lengths as they were", () => {
    const length = String(bytes.length + 28).padStart(8, "0");
    const head = row(94, {
      1: "A101140509",
      47: "20263521",
      55: "0001",
      59: length,
      67: length,
      78: "0000016101-000001",
    });
    const descriptor = { messageId: "01", ccsid: 1208, encoding: 546, format: "MQSTR" };
    const [[arrival]] = unpack([{ bytes: Buffer.from(head + codePage("037").decode(bytes)), descriptor }], undefined);
    expect(read(arrival.bytes.subarray(20), arrival.encoding)).toEqual(withoutKeys(record));
  });

  it("is unknown when it is cut short, or has more data", () => {
    for (const each of [bytes.subarray(0, 100), bytes.subarray(0, -1), join(bytes, ebcdic("MORE"))].filter(
      (each) => !each.equals(trimmed(bytes)),
    ))
      expect(read(each).type).toBe("unknown");
  });

  it("is unknown under catalog 1", () => {
    expect(read(bytes, "cp037", 1)).toMatchObject({ function: null, type: "unknown", raw: bytes.toString("base64") });
  });
});

it.each([
  ["an acronym's status", ebcdic("DABC 2026121 FUNDED", 536)],
  ["an acronym that starts like a statement", ebcdic("ESETA", 148)],
  ["only digits and letters in the right places", changed(ebcdic("", 476), { 95: "R500000161", 169: "026" })],
  ["a version that is not known", changed(order2.bytes, { 106: "3" })],
  ["a drop of another version", changed(droppedOrder.bytes, { 106: "2" })],
  ["a notice of another version", changed(notice.bytes, { 150: "2" })],
  ...Object.entries({ X: 356, Y: 356, R: 476 }).map(([letter, length]) => [
    `${letter} and nothing but digits`,
    ebcdic(letter.padEnd(length, "1234567890")),
  ]),
  ["version 1 with the data of version 2", changed(order2.bytes, { 106: "1" })],
  ["version 2 at the length of version 1", changed(order1.bytes, { 106: "2" })],
  ["version 2 that ends before its id", order2.bytes.subarray(0, 600)],
  ["letters for a participant", changed(order2.bytes, { 97: "ACRONYMS" })],
  ["words for a CUSIP", changed(order2.bytes, { 107: "NO, SORRY" })],
  ["a payment order of another activity", changed(security.bytes, { 97: "080" })],
  ["a statement's line that is no detail", changed(statement.bytes, { 122: "TOT" })],
])("leaves %s unknown", (_, bytes) => expect(read(bytes).type).toBe("unknown"));

it("orders a drop's date by where it was dropped, and does not guess", () => {
  const dateOf = (bytes, changes) => read(changed(bytes, changes)).fields.processDate;
  expect(dateOf(droppedOrder.bytes, { 259: "U" })).toBe("2010-11-12");
  expect([" ", "M"].map((rad) => dateOf(droppedPledge.bytes, { 183: rad }))).toEqual(["2012-10-11", "2010-11-12"]);
  expect(read(changed(droppedOrder.bytes, { 259: "Z" }))).toMatchObject({
    fields: { processDate: null },
    problems: [{ field: "processDate", position: 261 }],
  });
});

it("takes only days of the year for Julian dates", () => {
  const { fields, problems } = read(changed(notice.bytes, { 126: "26366", 131: "00000", 509: "26000" }));
  expect([fields.deliveryDate, fields.settlementDate, fields.authorizationDate]).toEqual([null, null, null]);
  expect(problems.map(({ field }) => field)).toEqual(["deliveryDate", "authorizationDate"]);
});

it("reads a statement's sign", () => {
  const signed = [..."+- C"].map((sign) => read(changed(statement.bytes, { 182: sign })).fields.adjustments);
  expect(signed).toEqual(["25.00", "-25.00", "25.00", null]);
});

it("says that a blank status means made, and gives a blank key as null", () => {
  expect(read(changed(order2.bytes, { 259: " ", 535: "      200", 604: "        " })).fields).toMatchObject({
    status: null,
    statusMeaning: "Made",
    availableQuantity: "200",
    priorRecordKey: null,
  });
});

it("delivers an order with an unreadable amount, and names the guide's position", () => {
  const decoded = read(changed(order2.bytes, { 170: "X" }));
  expect(decoded).toMatchObject({ function: "DO", fields: { amount: null }, problems: [{ position: 169 }] });
  expect(describeProblems(decoded, requireLayout("DO").layout, {})[0]).toMatch(/amount at position 169.*hex f1e7/);
});

it("lets a layout of the user's own keep the messages that it claims", () => {
  const own = {
    name: "DROP",
    message: { position: 1, equals: "X" },
    records: [record("mine", 2, { a: field.id(2, 1) })],
  };
  expect([droppedOrder, droppedPledge].map(({ bytes }) => read(bytes, "cp037", 2, [own]).type)).toEqual([
    "mine",
    "pledge",
  ]);
});

it("offers hex fields to a layout of the user's own", async () => {
  const layout = defineLayout({ name: "po", records: [record("row", 4, { key: field.hex(1, 4) })] });
  expect(await collect(decodeStream([hex("00ff2540 40404040")], { layout, encoding: "037" }))).toEqual(
    ["00ff2540", "40404040"].map((key) => ({ function: "po", type: "row", fields: { key } })),
  );
});
