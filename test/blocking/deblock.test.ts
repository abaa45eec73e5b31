import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DESCRIPTOR_FORMS } from "../../src/blocking/framing.js";
import { writeTape } from "../../src/blocking/tape/write.js";
import { writeBlocks } from "../../src/blocking/write.js";
import { deblock } from "../../src/index.js";
import { aws, chunked, collect, ebcdic, hex, join, rdw, row } from "../support/bytes.js";

const read = (bytes: Buffer, options = {}) => collect(deblock([bytes], options));
const [A, B] = [ebcdic("ABC"), ebcdic("DEFGH")];

describe("descriptors, from literal bytes", () => {
  it.each([
    ["IBM's RDWs", "00070000", "00090000"],
    ["RDWs that leave themselves out", "00030000", "00050000"],
    ["little-endian RDWs", "07000000", "09000000"],
    ["little-endian RDWs that leave themselves out", "03000000", "05000000"],
    ["the length in bytes 3 and 4", "00000007", "00000009"],
    ["a little-endian length in bytes 3 and 4", "00000300", "00000500"],
    ["a BDW", "00140000 00070000", "00090000"],
    ["a 31-bit BDW", "80000014 00070000", "00090000"],
  ])("detects %s", async (_, first, second) => expect(await read(join(hex(first), A, hex(second), B))).toEqual([A, B]));

  it("joins segments across blocks", async () => {
    const file = join(rdw(join(rdw(A), rdw(A, 1))), rdw(rdw(B, 3)), rdw(join(rdw(A, 2), rdw(B))));
    expect(await read(file)).toEqual([A, join(A, B, A), B]);
  });

  it("stops where two forms fit and differ, and names the flag", async () => {
    const file = join(hex("00080000 c1c2c3c4"), hex("00040000"));
    await expect(read(file)).rejects.toThrow(/--rdw be /);
    expect(await read(file, { rdw: "be" })).toEqual([hex("c1c2c3c4"), hex("")]);
    expect(await read(file, { rdw: "be-data" })).toEqual([hex("c1c2c3c4 00040000")]);
  });

  it.each([
    ["a cut record", join(rdw(A), rdw(A), rdw(B)).subarray(0, -1), /byte offset 14: the file ends inside a record/],
    ["a broken chain", join(rdw(A), rdw(A), B, B), /byte offset 14: no record descriptor/],
    ["a missing first segment", join(rdw(rdw(A)), rdw(rdw(A)), rdw(rdw(B, 2))), /lacks its first segment/],
    ["a missing last segment", join(rdw(rdw(A)), rdw(rdw(A)), rdw(rdw(B, 1))), /before this spanned record's last/],
    [
      "a record that outruns its block",
      join(rdw(join(rdw(A), rdw(A))), rdw(join(hex("00200000"), A))),
      /past the end of its block/,
    ],
    ["a 2 GiB block", join(rdw(join(rdw(A), rdw(A))), hex("ffffffff")), /limit of 1048576/],
  ])("refuses %s", (_, file, message) => expect(read(file)).rejects.toThrow(message));

  it("says so when a variable file has lost its RDWs", async () => {
    await expect(read(join(A, B), { recfm: "VB" })).rejects.toThrow(/loses its RDWs/);
    await expect(read(join(A, B))).rejects.toThrow(/--lrecl.*loses its RDWs/);
  });

  it("refuses a spanned record past the limit", async () => {
    const middle = rdw(rdw(Buffer.alloc(30_000, 0xc1), 3));
    await expect(read(join(rdw(rdw(A, 1)), Array(40).fill(middle)), { recfm: "VBS" })).rejects.toThrow(
      /over the limit/,
    );
  });
});

describe("fixed records and lines", () => {
  it("never pads a short record", () =>
    expect(read(join(A, A, hex("c1")), { lrecl: 3 })).rejects.toThrow(
      /record 3, byte offset 6: the file ends 1 bytes into/,
    ));

  it("does not split fixed records on bytes that look like line ends", async () => {
    expect(await read(hex("15250a 0d1a15"), { recfm: "FB", lrecl: 3 })).toEqual([hex("15250a"), hex("0d1a15")]);
  });

  it.each(["15", "25", "0d25"])("splits EBCDIC lines on %s", async (end) =>
    expect(await read(join(A, hex(end), B, hex(end)))).toEqual([A, B]),
  );

  it.each(["ab\ncd", "ab\r\ncd\r\n", "ab\rcd\r", "ab\r\ncd\r\n\x1a"])("splits %j", async (text) => {
    expect((await read(Buffer.from(text))).map(String)).toEqual(["ab", "cd"]);
  });

  it("refuses a line past the limit", () =>
    expect(read(Buffer.alloc(2 << 20, "a"), { recfm: "lines" })).rejects.toThrow(/over the limit/));
});

describe("tapes", () => {
  const label = (fields: Record<number, string>) => ebcdic(row(80, fields));
  const labelled = (blocks: Buffer[], { count = "000002", format = "F0000600003", end = "EOF" } = {}) =>
    aws(
      label({ 1: "VOL1T00001" }),
      label({ 1: "HDR1MY.DATA" }),
      label({ 1: `HDR2${format}`, 39: "B" }),
      null,
      ...blocks,
      null,
      label({ 1: `${end}1MY.DATA`, 55: count }),
      null,
      null,
    );

  it("takes the record format from the labels", async () =>
    expect(await read(labelled([join(A, A), A]))).toEqual([A, A, A]));

  it("counts data sets from 1", async () => {
    const tape = aws(A, null, B, B, null, null);
    expect(await read(tape, { recfm: "U", dataset: 2 })).toEqual([B, B]);
    await expect(read(tape, { recfm: "U", dataset: 3 })).rejects.toThrow(/no data set 3/);
  });

  it("expands a bzip2 block", async () => {
    // Python's bz2.compress(b"HELLO TAPE")
    const stored = hex(
      "425a683931415926535959e3220d000002160040002244c400200021a066a10c0861221078bb9229c28482cf191068",
    );
    const tape = join(Buffer.of(stored.length, 0, 0, 0, 0xa2, 0), stored, Buffer.of(0, 0, stored.length, 0, 0x40, 0));
    expect((await read(tape, { recfm: "U" })).map(String)).toEqual(["HELLO TAPE"]);
    for (let at = 10; at < 6 + stored.length - 1; at++) {
      const outcome = await read(Buffer.from(tape).fill(tape[at] ^ 0x10, at, at + 1), { recfm: "U" }).then(
        String,
        String,
      );
      expect(outcome).toMatch(/^HELLO TAPE$|cannot be expanded/);
    }
  });

  it.each([
    ["a lost block", labelled([join(A, A)]), /EOF1 label counts 2 blocks, and the data set has 1/],
    ["a block over BLKSIZE", labelled([join(A, A, A), A]), /BLKSIZE of 6/],
    ["a block that is not whole records", labelled([B, A]), /block 1.*ends 2 bytes into a record/],
    ["a record over LRECL", labelled([rdw(rdw(A)), rdw(rdw(B))], { format: "V0002000008" }), /LRECL of 8/],
    ["a second volume", labelled([A, A], { end: "EOV" }), /another volume/],
    ["no last tape mark", aws(rdw(rdw(A)), rdw(rdw(A))), /no tape mark/],
    ["an unknown record format", aws(A, B, null, null), /--recfm U/],
  ])("refuses %s", (_, tape, message) => expect(read(tape)).rejects.toThrow(message));
});

describe("compressed input", () => {
  const file = join(rdw(A), rdw(B));

  it("reads gzip members joined end to end", async () =>
    expect(await read(join(gzipSync(file), gzipSync(file)))).toEqual([A, B, A, B]));

  it.each([
    ["cut gzip", gzipSync(file).subarray(0, -3), /gzip data is cut short/],
    ["data after the gzip stream", join(gzipSync(file), file), /follows the end of the gzip/],
    ["gzip nested too deep", gzipSync(gzipSync(gzipSync(file))), /nested/],
    ["a ZIP archive", hex("504b0304 0000"), /ZIP/],
  ])("refuses %s", (_, bytes, message) => expect(read(bytes)).rejects.toThrow(message));

  it("refuses a decompression bomb", async () => {
    const bomb = join(Array(64).fill(gzipSync(Buffer.alloc(16 << 20))));
    await expect(read(bomb, { lrecl: 1 << 20 })).rejects.toThrow(/expands more than 500 times/);
  });
});

describe("write, then read in arbitrary chunks", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 6 });
  const records = (minLength: number, maxLength: number) =>
    fc.array(
      fc.uint8Array({ minLength, maxLength, size: "max" }).map((each) => Buffer.from(each)),
      { minLength: 1, maxLength: 30 },
    );
  const blockSize = fc.oneof(fc.integer({ min: 310, max: 2000 }), fc.constant(40_000));
  const fixed = fc
    .integer({ min: 1, max: 90 })
    .chain((lrecl) =>
      fc.tuple(
        fc.record({ recfm: fc.constantFrom("F", "FB"), lrecl: fc.constant(lrecl), blockSize }),
        records(lrecl, lrecl),
      ),
    );
  const variable = fc.tuple(fc.record({ recfm: fc.constantFrom("V", "VB"), blockSize }), records(0, 300));
  const spanned = fc.tuple(
    fc.record({ recfm: fc.constantFrom("VS", "VBS"), blockSize: fc.integer({ min: 9, max: 400 }) }),
    records(0, 900),
  );
  const cards = fc.tuple(fc.constant({ recfm: "cards", lrecl: 80 }), records(80, 80));
  const lines = fc.tuple(
    fc.record({ recfm: fc.constant("lines"), lineEnd: fc.constantFrom(hex("0a"), hex("0d0a")) }),
    fc.array(
      fc.string().map((each) => Buffer.from(each)),
      { minLength: 1 },
    ),
  );
  const otherForms = fc
    .tuple(variable, fc.constantFrom(...DESCRIPTOR_FORMS), fc.boolean())
    .map(([[blocking, data], form, bdw]) => [{ ...blocking, form, bdw }, data]);

  it("holds for every framing on disk", () =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(fixed, variable, spanned, cards, lines, otherForms),
        sizes,
        async ([blocking, data], cuts) => {
          const { recfm, lrecl, form, bdw = true } = blocking;
          const hints = recfm.startsWith("V")
            ? { recfm, rdw: form?.name ?? "be", bdw }
            : { recfm, lrecl, encoding: "ascii" };
          expect(await collect(deblock(chunked(join([...writeBlocks(data, blocking)]), cuts), hints))).toEqual(data);
        },
      ),
      { numRuns: 600 },
    ));

  it("holds with no flags for every form of descriptor", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...DESCRIPTOR_FORMS),
        fc.boolean(),
        fc.array(fc.stringMatching(/^[A-Z ]{1,300}$/), { minLength: 1 }),
        sizes,
        async (form, bdw, texts, cuts) => {
          const data = texts.map((text) => ebcdic(text));
          const file = join([...writeBlocks(data, { recfm: "VB", blockSize: 700, form, bdw })]);
          expect(await collect(deblock(chunked(file, cuts)))).toEqual(data);
        },
      ),
      { numRuns: 300 },
    ));

  it("holds for several data sets on a labelled tape, plain or compressed, with blocks split over chunks", () => {
    const undefinedFormat = fc.tuple(fc.constant({ recfm: "U" }), records(1, 200));
    const sets = fc.array(fc.oneof(fixed, variable, spanned, cards, undefinedFormat), { minLength: 1, maxLength: 3 });
    const options = fc.record({
      serial: fc.constant("T00001"),
      compress: fc.boolean(),
      chunkSize: fc.integer({ min: 7, max: 3000 }),
    });
    return fc.assert(
      fc.asyncProperty(sets, options, sizes, async (files, how, cuts) => {
        const tape = join([
          ...writeTape(
            files.map(([blocking, data]) => ({ name: "DATA", blocking, records: data })),
            how,
          ),
        ]);
        expect(await collect(deblock(chunked(tape, cuts)))).toEqual(files.flatMap(([, data]) => data));
      }),
      { numRuns: 200 },
    );
  });

  it.each([{ recfm: "FB", lrecl: 77 }, { recfm: "VB" }, { recfm: "VBS", blockSize: 50 }, { recfm: "lines" }])(
    "holds well past the sample, for $recfm",
    async (blocking) => {
      const data = Array.from({ length: 20_000 }, (_, index) => Buffer.from(String(index).padEnd(77, "x")));
      const back = await collect(
        deblock(chunked(join([...writeBlocks(data, blocking)]), [1, 4093, 61]), { lrecl: blocking.lrecl }),
      );
      expect(back.map(String)).toEqual(data.map(String));
    },
  );
});
