import { expect, it } from "vitest";
import { unpack } from "../../src/mq/unpack.js";
import { ebcdic, join, row } from "../support/bytes.js";
import { MT548 } from "../support/iso.js";
import { message } from "../support/mdh.js";
import { behindHeader } from "../support/mq.js";
import { HEADER_FORMATS, mqHeader } from "./headers.js";

const read = (bytes: Buffer, descriptor = {}, encoding?: string) =>
  unpack([{ bytes, descriptor: { messageId: "aa", format: "", ccsid: 37, encoding: 785, ...descriptor } }], encoding);
const ids = (...args: Parameters<typeof read>) => read(...args)[0].map(({ envelope }) => envelope.id);
const ONE = behindHeader([message(1)]);
const ID = "20263521-00000161-01-000001";
const ascii = (body: string, length = Buffer.byteLength) => {
  const text = ` O 0000016101-000001${body}`;
  return Buffer.from(
    String(behindHeader([Buffer.alloc(length(text), "#")], { text: Buffer.from })).replace(/#+/, text),
  );
};

it("takes identity from DTC's header and prefix, and else from MQ", () => {
  expect(ids(behindHeader([message(1), message(2)]))).toEqual([ID, "20263521-00000161-01-000002"]);
  expect([ebcdic(MT548), message(1), behindHeader([ebcdic(MT548), ebcdic(MT548)])].map((each) => ids(each))).toEqual([
    ["mq-aa"],
    ["mq-aa"],
    ["mq-aa", "mq-aa-2"],
  ]);
});

it.each([true, false])("steps over RFH2 and dead-letter headers (little-endian: %s)", (little) => {
  const bytes = join(
    mqHeader("MQDEAD", { ccsid: 500, format: "MQHRF2" }, { little }),
    mqHeader("MQHRF2", { ccsid: -2, format: "MQSTR" }, { little }),
    ONE,
  );
  expect(read(bytes, { format: "MQDEAD", ccsid: 819 })[0]).toMatchObject([{ encoding: "cp500", bytes: message(1) }]);
});

const TEXT = { ccsid: 37, format: "MQSTR" };

it.each(HEADER_FORMATS)("steps over %s in either byte order, and sets it aside if it is cut anywhere", (format) => {
  for (const little of [true, false]) {
    const header = mqHeader(format, TEXT, { little });
    expect(read(join(header, message(1)), { format })).toMatchObject([[{ bytes: message(1) }], []]);
    for (let length = 0; length <= header.length; length++)
      expect(read(header.subarray(0, length), { format }).map((each) => each.length)).toEqual([0, 1]);
  }
});

it("steps over a chain such as a transmission queue holds", () => {
  const chain = ["MQXMIT", "MQHMDE", "MQHRF2", "MQHWIH", "MQCICS", "MQSTR"];
  const headers = chain.slice(1).map((format, index) => mqHeader(chain[index], { ccsid: 37, format }));
  expect(ids(join(headers, ONE), { format: "MQXMIT" })).toEqual([ID]);
});

it.each(["MQCICS", "MQIMS"])("does not go by the CCSID field of %s, which is reserved", (format) =>
  expect(ids(join(mqHeader(format, { ...TEXT, ccsid: 819 }), ONE), { format })).toEqual([ID]),
);

it.each(HEADER_FORMATS.filter((format) => format !== "MQHSAP"))(
  "knows %s in a message that has lost its format",
  (format) => expect(ids(join(mqHeader(format, TEXT), ONE), { format: "" })).toEqual([ID]),
);

it("takes text that only starts like a header for text", () =>
  expect(ids(ebcdic("RFH 0002".padEnd(80, "X")))).toEqual(["mq-aa"]));

it("tells the messages of a group apart by their numbers, and keeps their message id", () => {
  const all = [1, 2].flatMap((number) => read(message(1), { group: { id: "bb", number } })[0]);
  expect(all.map(({ envelope }) => [envelope.id, envelope.messageId])).toEqual([
    ["mq-aa", "aa"],
    ["mq-aa.2", "aa"],
  ]);
});

it("gives the same data the same digest in any CCSID", () => {
  const text = ascii("BODY 01 1");
  const wide = Buffer.from(String(text), "utf16le");
  const all = [
    read(ONE, { ccsid: 1047 }),
    read(text, { ccsid: 819 }),
    read(text, { ccsid: 1208 }),
    read(wide, { ccsid: 1200, encoding: 546 }),
    read(Buffer.from(wide).swap16(), { ccsid: 1200 }),
  ];
  expect(new Set(all.map(([[{ envelope, digest }]]) => envelope.id + digest.toString("hex"))).size).toBe(1);
});

it("takes UTF-8 whose lengths count bytes or characters", () => {
  for (const bytes of [ascii("CAFÉS"), ascii("CAFÉS", (text) => text.length)])
    expect(String(read(bytes, { ccsid: 1208 })[0][0].bytes)).toMatch(/CAFÉS$/);
});

it("takes the source's encoding over a wrong CCSID", () => expect(ids(ONE, { ccsid: 819 }, "037")).toEqual([ID]));

it.each([
  [Buffer.alloc(0), {}, /empty/],
  [ONE.subarray(0, 60), {}, /ends inside DTC's 74-byte header/],
  [ONE.subarray(0, -1), {}, /length at byte offset 66/],
  [join(ONE, ebcdic("MORE")), {}, /length at byte offset 103/],
  [behindHeader([message(1)], { count: 2 }), {}, /counts 2 messages, and 1 follow/],
  [ebcdic(row(74, { 1: "R201140509", 44: "R07" })), {}, /refused a replay, with reason 07/],
  [ONE, { ccsid: 930 }, /CCSID, 930/],
  [ONE, { ccsid: 819 }, /says ASCII, and it is not/],
  [ONE, { format: "MQHRF2" }, /no such header/],
  [mqHeader("MQHRF2", { ccsid: 37, format: "" }).subarray(0, 40), { format: "MQHRF2" }, /length, 48, does not fit/],
  [join(Array(9).fill(mqHeader("MQHRF2", { ccsid: 37, format: "MQHRF2" }))), { format: "MQHRF2" }, /more than 8/],
  [join(mqHeader("MQHMDE", TEXT, { flags: 2 }), ONE), { format: "MQHMDE" }, /segment.*offset 0/],
  [join(mqHeader("MQHMDE", TEXT, { flags: 6, offset: 4096 }), ONE), { format: "MQHMDE" }, /segment.*offset 4096/],
  [join(mqHeader("MQXMIT", TEXT, { type: 4 }), ONE), { format: "MQXMIT" }, /MQ's report/],
  [join(mqHeader("MQHREF", TEXT), ONE), { format: "MQHREF" }, /reference message/],
  [join(mqHeader("MQIMS", { ccsid: 0, format: "MQIMSVS" }), ONE), { format: "MQIMS" }, /"MQIMSVS", is one of MQ's own/],
  [ONE, { format: "MQHNEW" }, /no such header/],
  ...["MQADMIN", "MQEVENT", "MQPCF", "MQTRIG"].map((format) => [ONE, { format }, /one of MQ's own/]),
  [ebcdic(MT548.slice(0, -5)), {}, /cut short/],
])("sets aside unreadable message %#, with its bytes and descriptor", (bytes, descriptor, reason) => {
  expect(read(bytes, descriptor)).toMatchObject([
    [],
    [{ bytes, reason: expect.stringMatching(reason), details: { descriptor: { messageId: "aa" } } }],
  ]);
});
