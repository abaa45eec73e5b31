import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { UnfinishedError } from "../../src/errors.js";
import { decodeStream } from "../../src/index.js";
import { SAMPLE_FORMS } from "../../src/simulator/sample/forms.js";
import { PAYMENT, PERSON, packed, people, person, rowsOf, times, warnedRowsOf } from "../support/by-copybook.js";
import { chunked, collect, ebcdic, hex, join, rdw } from "../support/bytes.js";
import { ccfHeader, dwap, sample } from "../support/dtc-files.js";
import { MT548 } from "../support/iso.js";

const decode = (bytes: Buffer, options = {}) => collect(decodeStream(chunked(bytes, [65_536]), options));
const zeroed = (bytes: Buffer, from: number, to = bytes.length) => Buffer.from(bytes).fill(0, from, to);
const dwaps = (count: number) => join(times(count, (index) => ebcdic(dwap(index + 1))));
const persons = (count: number) => join(times(count, (index) => ebcdic(person(index))));
const ccf = (count: number) => join(ccfHeader("DWAP07", 250, 9, count), dwaps(count));

describe("a file that is sized in full but not wholly written", () => {
  it.each([
    ["20 of 50 records", zeroed(ccf(50), 21 * 250)],
    ["all but the last record, far past the sample", zeroed(ccf(3000), 3000 * 250)],
    ["all but the end of the last record", zeroed(ccf(50), 50 * 250 + 45)],
    ["a hole in the middle", zeroed(ccf(3000), 600 * 512, 608 * 512)],
    ["the start of an MT message", zeroed(Buffer.from(MT548), 300)],
    ["nothing yet", zeroed(ccf(50), 0)],
    ["half of a gzip stream", zeroed(gzipSync(sample("ELISM", { count: 50 })), 1024)],
  ])("is unfinished with %s", (_, file) => expect(decode(file)).rejects.toBeInstanceOf(UnfinishedError));

  it.each(Object.keys(SAMPLE_FORMS))("is unfinished as %s, wherever the writing has got to", async (form) => {
    const file = sample("DWCEOD", { form, count: 30 });
    for (let at = 512; at < file.length - 80; at += 512)
      await expect(decode(zeroed(file, at)), `at ${at}`).rejects.toBeInstanceOf(UnfinishedError);
  });

  it("is unfinished where a hole covers no record whole", async () => {
    const file = join(times(9, (index) => ebcdic(person(index).repeat(50))));
    await expect(rowsOf("05 A PIC X(1000).", zeroed(file, 2560, 3584))).rejects.toBeInstanceOf(UnfinishedError);
  });

  it("is unfinished with no header", () =>
    expect(decode(zeroed(dwaps(50), 5000), { function: "DWAP" })).rejects.toBeInstanceOf(UnfinishedError));

  it.each([
    ["fixed records", zeroed(persons(50), 400)],
    ["a hole of one sector", zeroed(persons(80), 512, 1024)],
    ["a hole that starts with a record", zeroed(persons(80), 400, 912)],
    ["one record of zeros at the end", join(persons(3), Buffer.alloc(20))],
    ["24 zeros at the end", join(persons(3), Buffer.alloc(24))],
    ["descriptors", zeroed(join(times(50, (index) => rdw(ebcdic(person(index))))), 512)],
    ["lines", zeroed(Buffer.from(times(50, (index) => `${person(index)}\n`).join("")), 512)],
    ["two lines", zeroed(Buffer.from(times(2, (index) => `${person(index)}\n`).join("")), 21)],
  ])("is unfinished by copybook: %s", (_, file) =>
    expect(rowsOf(PERSON, file)).rejects.toBeInstanceOf(UnfinishedError),
  );

  it("is placed at its first record of zeros", () =>
    expect(rowsOf(PERSON, zeroed(persons(50), 400))).rejects.toThrow(/^record 21, byte offset 400:/));

  it("is unfinished even when its record length is given", () =>
    expect(rowsOf(PERSON, zeroed(persons(50), 400), { lrecl: 20 })).rejects.toBeInstanceOf(UnfinishedError));
});

describe("low-values that are data", () => {
  it("may fill one record of a user's file", async () =>
    expect(await rowsOf(PERSON, join(Buffer.alloc(20), persons(2), Buffer.alloc(20), persons(1)))).toEqual([
      "||",
      ...people(2),
      "||",
      ...people(1),
    ]));

  it.each([
    ["unused slots", zeroed(persons(50), 400, 600), 50, /record 21 and the next are nothing but zeros/],
    ["a trailer's last fields", join(persons(6), ebcdic("9999"), Buffer.alloc(16)), 7, /last record.*ends in zeros/],
  ])("may be %s, with a warning", async (_, file, count, warning) => {
    const { rows, warnings } = await warnedRowsOf(PERSON, file);
    expect([rows.length, rows.slice(0, 6), warnings]).toEqual([count, people(6), [expect.stringMatching(warning)]]);
    expect((await warnedRowsOf(PERSON, file, { keepNullRecords: true })).warnings).toEqual([]);
  });

  it("may end the part in hand, when more records follow", async () =>
    expect(
      await rowsOf(PERSON, [join(persons(10), ebcdic("", 20 * 27_000), Buffer.alloc(20)), persons(2)], { lrecl: 20 }),
    ).toHaveLength(27_013));

  it("may pad text", async () => {
    const file = join(times(9, (index) => ebcdic(person(index)))).map((byte) => (byte === 0x40 ? 0 : byte));
    expect((await rowsOf(PERSON, file)).slice(3, 5)).toEqual(people(5).slice(3));
  });

  it("may be a last record's blank number", async () =>
    expect(
      (
        await rowsOf(
          PAYMENT,
          join(...times(5, () => [ebcdic("ALPHA "), packed(1, 3)]), ebcdic("OMEGA "), hex("000000")),
        )
      ).at(-1),
    ).toBe("OMEGA|"));

  it("are zeros where every field is binary", async () =>
    expect(await rowsOf("05 N PIC 9(4) COMP.", hex("0007 0000 0000"))).toEqual(["7", "0", "0"]));

  it("are whatever the user says are", async () =>
    expect(await rowsOf(PERSON, zeroed(persons(50), 400), { keepNullRecords: true })).toHaveLength(50));
});
