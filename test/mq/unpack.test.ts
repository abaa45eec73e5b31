import { expect, it } from "vitest";
import { unpack } from "../../src/mq/unpack.js";
import { bigEndian, ebcdic, join, row } from "../support/bytes.js";
import { MT548 } from "../support/iso.js";
import { message } from "../support/mdh.js";
import { behindHeader } from "../support/mq.js";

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

function header(
  id: string,
  little: boolean,
  next: { ccsid: number; format: string },
  text = little ? Buffer.from : ebcdic,
) {
  const integer = (value: number) => (little ? bigEndian(value >>> 0, 4).reverse() : bigEndian(value >>> 0, 4));
  const form = join(integer(785), integer(next.ccsid), text(next.format.padEnd(8)));
  return id === "RFH "
    ? join(text(id), integer(2), integer(48), form, integer(0), integer(1208), integer(8), Buffer.from("<usr/>  "))
    : join(text(id), integer(1), integer(2053), text(" ".repeat(96)), form, integer(0), text(" ".repeat(44)));
}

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
    header("DLH ", little, { ccsid: 500, format: "MQHRF2" }),
    header("RFH ", little, { ccsid: -2, format: "MQSTR" }),
    ONE,
  );
  expect(read(bytes, { format: "MQDEAD", ccsid: 819 })[0]).toMatchObject([{ encoding: "cp500", bytes: message(1) }]);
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
  [header("RFH ", true, { ccsid: 37, format: "" }).subarray(0, 40), { format: "MQHRF2" }, /length, 48, does not fit/],
  [join(Array(9).fill(header("RFH ", true, { ccsid: 37, format: "MQHRF2" }))), { format: "MQHRF2" }, /more than 8/],
  [ebcdic(MT548.slice(0, -5)), {}, /cut short/],
])("sets aside unreadable message %#, with its bytes and descriptor", (bytes, descriptor, reason) => {
  expect(read(bytes, descriptor)).toMatchObject([
    [],
    [{ bytes, reason: expect.stringMatching(reason), details: { descriptor: { messageId: "aa" } } }],
  ]);
});
