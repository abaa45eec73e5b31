import { describe, expect, it } from "vitest";
import { codePage } from "../../../src/codec/code-page.js";
import { decodeStream } from "../../../src/index.js";
import { chunked, collect, ebcdic, join, rdw, row } from "../../support/bytes.js";
import { message } from "../../support/mdh.js";
import { SETTLEMENT, changed, trimmed, withoutKeys } from "../../support/settlement.js";

const all = Object.values(SETTLEMENT);
const expected = all.map(({ record }) => record);
const decode = (bytes: Buffer, options = {}) => collect(decodeStream(chunked(bytes, [997]), options));
const inAscii = (bytes: Buffer) => Buffer.from(codePage("037").decode(bytes), "latin1");
const lines = (records: Buffer[], ...end: number[]) => join(records.map((each) => join(each, Buffer.of(...end))));

const prefixed = (body: Buffer, index: number) => join(message(index + 1, { body: "" }), body);
const HEADS = {
  bare: (body: Buffer) => body,
  "behind the prefix": prefixed,
  "behind the MQ header": (body: Buffer, index: number) => {
    const length = String(body.length + 28).padStart(8, "0");
    const header = row(74, { 1: "A101140509", 11: "00000161", 47: "20263521", 55: "0001", 59: length, 67: length });
    return join(ebcdic(header), prefixed(body, index));
  },
};

describe.each(Object.entries(HEADS))("messages %s", (_, head) => {
  const records = all.map(({ bytes }, index) => head(bytes, index));
  const cut = records.map((each) => trimmed(each));
  const fixed = (some: Buffer[]) => join(some.map((each) => join(each, ebcdic("", 800 - each.length))));

  it.each([
    ["end to end", join(records)],
    ["in fixed records", fixed(records)],
    ["behind RDWs", join(records.map((each) => rdw(each)))],
    ["in a block", rdw(join(records.map((each) => rdw(each))))],
    ["in lines that end in 0x15", lines(records, 0x15)],
    ["in cut lines that end in 0x25", lines(cut, 0x25)],
  ])("are read %s", async (_, file) => expect(await decode(file)).toEqual(expected));

  it.each([
    ["LF", lines(records.map(inAscii), 0x0a)],
    ["CRLF, cut, with a final 0x1A", join(lines(cut.map(inAscii), 0x0d, 0x0a), Buffer.of(0x1a))],
    ["UTF-8", Buffer.from(lines(cut.map(inAscii), 0x0a).toString("latin1"))],
  ])("are read after a text transfer: %s", async (_, file) => {
    expect(await decode(file)).toEqual(expected.map(withoutKeys));
  });

  it("are read from a file that is longer than a sample", async () => {
    for (const once of [join(records), lines(cut, 0x25)])
      expect(await decode(join(Array(120).fill(once)))).toEqual(Array(120).fill(expected).flat());
  });

  it("may have others among them", async () => {
    const mixed = records.toSpliced(1, 0, head(ebcdic("DABC ACRONYM STATUS", 90), 50));
    for (const file of [fixed(mixed), lines(mixed, 0x15), join(mixed.map((each) => rdw(each)))])
      expect((await decode(file)).map(({ type }) => type)).toEqual(
        expected.map(({ type }) => type).toSpliced(1, 0, "unknown"),
      );
  });

  it("are refused when the file is cut short", async () => {
    for (const file of [join(records), lines(records, 0x15)])
      await expect(decode(file.subarray(0, -60))).rejects.toThrow(/cut short/);
  });
});

it("ends a cut line where its blank key would start", async () => {
  const line = inAscii(trimmed(changed(SETTLEMENT.acats.bytes, { 449: "        " })));
  for (const end of [[0x0a], [0x0d, 0x0a]])
    expect(await decode(lines([line, line], ...end))).toEqual(Array(2).fill(withoutKeys(SETTLEMENT.acats.record)));
});

it("takes --function for a file of messages, and refuses a file of anything else", async () => {
  expect(await decode(SETTLEMENT.order1.bytes, { function: "DO" })).toEqual([SETTLEMENT.order1.record]);
  await expect(decode(ebcdic("DABC", 700), { function: "DO" })).rejects.toThrow(/not DO messages/);
});
