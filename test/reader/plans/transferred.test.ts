import { describe, expect, it } from "vitest";
import { deblock, decodeStream, parseCopybook } from "../../../src/index.js";
import { SAMPLE_FORMS } from "../../../src/simulator/sample/forms.js";
import { chunked, collect, hex } from "../../support/bytes.js";
import * as guide from "../../support/daily-records.js";
import { control, sample } from "../../support/dtc-files.js";

const read = (bytes: Buffer, options = {}) => collect(decodeStream(chunked(bytes, [211, 7, 1]), options));

const FILES = {
  DTFMTE: [guide.activity(), guide.activity({ 201: "SECOND" }), guide.activity({ 808: " ".repeat(16) })],
  APIBAL: [{}, guide.PLEDGED, guide.INVESTED, guide.REORGANIZED].map((more) => guide.position(more)),
  SLRBLC: [guide.loanBalance()],
};

describe.each(Object.entries(FILES))("%s with line feeds or high-values in its records", (name, records) => {
  it.each([
    {},
    { cut: false, envelope: records[0].length },
    { envelope: 80 },
    { end: "\r\n" },
    { end: "\r\n", envelope: 80 },
    { end: "\r\n", widened: true },
    { end: "\r\n", widened: true, cut: false },
  ])("reads as text as it does in binary: %j", async (habits) => {
    const binary = await read(guide.inBinary(name, records));
    expect(binary.map((record) => [record.function, record.problems])).toEqual(records.map(() => [name, undefined]));
    expect(await read(guide.inText(name, records, habits))).toEqual(binary);
  });

  it("reads in UTF-8, and with no header", async () => {
    const binary = await read(guide.inBinary(name, records));
    const text = guide.inText(name, records).toString("latin1");
    expect(await read(Buffer.from(text))).toEqual(binary);
    const bare = Buffer.from(text.replace(/^HDR.*\n|TRL0161.*\n$/g, ""), "latin1");
    expect(await read(bare, { function: name })).toEqual(binary);
  });
});

it("leaves a carriage return that is packed data before a line feed", async () => {
  const records = [guide.activity({ 510: hex("0d25") })];
  expect(await read(guide.inText("DTFMTE", records, { end: "\r\n" }))).toEqual(
    await read(guide.inBinary("DTFMTE", records)),
  );
});

it("joins text cards that hold line feeds", async () => {
  const line = guide.transferred(guide.activity()).toString("latin1");
  const cards = line.match(/.{1,74}/gs).map((data, at) => data.padEnd(74) + String(at + 1).padStart(6, "0"));
  const deck = [
    control("HDR", "DTFMTE", 837, 1, 12, "000000"),
    ...cards,
    control("TLR", "DTFMTE", 837, 1, 12, "999999"),
  ];
  expect(await read(Buffer.from(`${deck.join("\n")}\n`, "latin1"))).toEqual(
    await read(guide.inBinary("DTFMTE", [guide.activity()])),
  );
});

it("keeps such a record whole for deblock, and for a copybook that skips the packed fields", async () => {
  const text = guide.inText("DTFMTE", FILES.DTFMTE);
  expect(await collect(deblock([text]))).toEqual(FILES.DTFMTE.map(guide.transferred));
  const layout = parseCopybook("01 R. 05 FILLER PIC X(456). 05 QUANTITY PIC S9(13). 05 FILLER PIC X(368).");
  expect((await read(text, { layout })).map(({ fields }) => fields.quantity)).toEqual(["-1500", "-1500", "-1500"]);
});

it.each(["DTFMTA", "APIBAL", "PARTPO", "FFSBST", "SLRBLC", "SLRADJ", "COLOAN"])(
  "simulates %s alike in every form",
  async (name) => {
    const expected = await collect(decodeStream([sample(name, { count: 30 })]));
    expect(expected.filter((record) => record.function === name && !record.problems)).toHaveLength(30);
    for (const form of Object.keys(SAMPLE_FORMS))
      expect(await collect(decodeStream([sample(name, { form, count: 30 })])), form).toEqual(expected);
  },
);

it.each([
  ["dollars", { 81: hex("12345678901c"), 558: "2345678901" }, "12345678901", null],
  ["dollars", { 81: hex("09345678901c"), 558: "9345678901" }, "9345678901", "9345678901"],
  ["recordAddress", { 192: hex("912345678f"), 579: "12345678" }, "912345678", null],
  ["controlNumber", { 170: hex("25000000001f"), 569: "5000000001" }, "25000000001", null],
])("never takes %s from a copy that has lost its first digit", async (name, parts, ...values) => {
  // What code page 037 makes of the first two bytes in Latin-1.
  const latin = { 0x00: 0x00, 0x23: 0x83, 0x34: 0x94, 0x09: 0x8d, 0x12: 0x12, 0x25: 0x0a, 0x91: 0x6a };
  const [[at, packed]] = Object.entries(parts);
  const files = [guide.inBinary, guide.inText].map((form) => form("DTFMTE", [guide.activity(parts)]));
  files[1].set([latin[packed[0]], latin[packed[1]]], files[1].indexOf("\n") + Number(at));
  expect(await Promise.all(files.map(async (file) => (await read(file))[0].fields[name]))).toEqual(values);
});
