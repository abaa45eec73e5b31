import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { deblock, decodeStream, parseCopybook } from "../../../src/index.js";
import { chunked, collect, ebcdic, hex, join, rdw, row } from "../../support/bytes.js";
import { ccfHeader, control, dwap } from "../../support/dtc-files.js";
import { changed, records, simh, struR, xmit } from "./makers.js";

const FIXED = ["ONE", "TWO", "THREE"].map((text) => ebcdic(text, 80));
const VARYING = [ebcdic("ONE"), ebcdic("A LONG ONE", 700), hex("c1 ff ffff 01 ff"), ebcdic("LAST")];
const VB = { recfm: "5002", lrecl: 1004 };
const DWAPS = [dwap(1), dwap(2)].map((each) => ebcdic(each));
const [HEADER, TRAILER] = ["HDR", "TRL"].map((id) => ebcdic(control(id, "DWAP07", 250, 2), 250));
const inChunks = (bytes: Buffer) => collect(deblock(chunked(bytes, [1, 61])));
const decode = (bytes: Buffer, options = {}) => collect(decodeStream([bytes], options));
const copybook = (...fields: string[]) => ({
  layout: parseCopybook(`01 R.\n${fields.map((each) => ` 05 ${each}.\n`).join("")}`),
});

it.each([
  ["XMIT, fixed", xmit([HEADER, ...DWAPS, TRAILER], { lrecl: 250 })],
  ["XMIT, variable", xmit([HEADER.subarray(0, 80), ...DWAPS, TRAILER.subarray(0, 80)], VB)],
  ["record marks", struR([HEADER, ...DWAPS, TRAILER])],
  ["record marks, with a CCF header", struR([ccfHeader("DWAP07", 250, 1, 2), ...DWAPS])],
  ["a SIMH tape", simh(join(HEADER, DWAPS), TRAILER, null, null)],
  [
    "a gzipped SIMH tape of DTF blocks",
    gzipSync(simh(rdw(rdw(ccfHeader("DWAP07", 250, 1, 2))), rdw(rdw(join(DWAPS))), null)),
  ],
])("decodes a DTC file in %s", async (_, bytes) =>
  expect(await decode(bytes)).toEqual(await decode(join(HEADER, DWAPS, TRAILER))),
);

describe("XMIT", () => {
  it.each([
    ["fixed records", xmit(FIXED), FIXED],
    ["fixed records sent as one, as XMIT370 does", xmit([join(FIXED, FIXED)]), [...FIXED, ...FIXED]],
    ["variable records", xmit(VARYING, VB), VARYING],
    ["undefined records", xmit(VARYING, { recfm: "c000", lrecl: 0 }), VARYING],
    ["a data set behind a covering message", xmit(FIXED, { note: "HERE IT IS" }), FIXED],
    ["two files joined", join(xmit(FIXED), xmit(VARYING, VB)), [...FIXED, ...VARYING]],
    ["an empty data set", xmit([]), []],
  ])("reads %s", async (_, bytes, expected) => {
    expect(await records(bytes)).toEqual(expected);
    expect(await inChunks(bytes)).toEqual(expected);
  });

  it.each([
    ["a PDS", xmit(FIXED, { utility: "IEBCOPY", dsorg: "0200" }), /XMIT file of a partitioned data set.*BANK\.DAILY/],
    ["an enciphered data set", xmit(FIXED, { utility: "AMSCIPHR" }), /enciphered/],
    ["a short fixed record", xmit([FIXED[0], ebcdic("SHORT")]), /stated 80 bytes/],
    ["a lost card", join(xmit(VARYING, VB).subarray(0, 240), xmit(VARYING, VB).subarray(320)), /XMIT.*damaged/],
    ["data after the trailer", join(xmit(FIXED), FIXED), /XMIT/],
  ])("refuses %s", (_, bytes, message) => expect(records(bytes)).rejects.toThrow(message));

  it("refuses a file cut at any card", async () => {
    const whole = xmit(VARYING, VB);
    for (let at = 80; at < whole.length; at += 80)
      await expect(records(whole.subarray(0, at))).rejects.toThrow(/cut short/);
  });

  it("gives its own cards under --container disk", async () =>
    expect(join(await records(xmit(FIXED), { container: "disk", lrecl: 80 }))).toEqual(xmit(FIXED)));
});

describe("FTP record marks", () => {
  it.each(["ff01ff02", "ff03", "ff02", "ff01ff02 0d0a"])("reads a file that ends with %s", async (end) => {
    expect(await records(struR(VARYING, end))).toEqual(VARYING);
    expect(await inChunks(struR(FIXED, end))).toEqual(FIXED);
  });

  it("reads one record, and a file longer than the sample", async () => {
    expect(await records(struR([FIXED[0]], "ff03"))).toEqual([FIXED[0]]);
    const many = Array(500).fill(VARYING).flat();
    expect(
      join((await records(struR(many))).map((each) => rdw(each))).equals(join(many.map((each) => rdw(each)))),
    ).toBe(true);
  });

  it("checks a length that is given", async () => {
    expect(await records(struR(FIXED), { recfm: "FB", lrecl: 80 })).toEqual(FIXED);
    await expect(records(struR(FIXED), { lrecl: 40 })).rejects.toThrow("a record has 80 bytes, not 40");
  });

  it("does not shift an all-text copybook whose length divides the file's", async () => {
    const all = ["ABCD", "EFGH", "IJKL", "MNOP", "QRST"].map((text) => ebcdic(text));
    const found = await decode(struR(all), copybook("T PIC X(4)"));
    expect(found.map(({ fields }) => fields.t)).toEqual(["ABCD", "EFGH", "IJKL", "MNOP", "QRST"]);
    await expect(decode(struR(all.slice(1), "ff01"), copybook("T PIC X(4)"))).rejects.toThrow(/no end-of-file mark/);
  });

  it("leaves a field that holds -255 in every record alone", async () => {
    const all = ["ABCD", "EFGH", "IJKL"].map((text) => join(ebcdic(text), hex("ff01")));
    const found = await decode(join(all), copybook("T PIC X(4)", "N PIC S9(4) COMP"));
    expect(found.map(({ fields }) => Number(fields.n))).toEqual([-255, -255, -255]);
    expect(await records(join(all.map((each) => rdw(each))))).toEqual(all);
  });

  it("refuses a file cut anywhere after its second mark", async () => {
    const whole = struR(FIXED);
    for (const at of [164, 200, 245, 246, 247])
      await expect(records(whole.subarray(0, at))).rejects.toThrow(/cut short/);
  });
});

describe("SIMH tapes", () => {
  const [A, B] = [ebcdic("AN ODD BLOCK", 21), ebcdic("AN EVEN BLOCK", 30)];
  const label = (fields) => ebcdic(row(80, fields));
  const labels = (id: string, blocks: string) => [
    label({ 1: `${id}1`, 5: "BANK.DAILY", 55: blocks }),
    label({ 1: `${id}2F0016000080`, 39: "B" }),
  ];
  const labelled = (blocks: string) =>
    simh(
      label({ 1: "VOL1T00001" }),
      ...labels("HDR", "000000"),
      null,
      join(FIXED.slice(0, 2)),
      FIXED[2],
      null,
      ...labels("EOF", blocks),
      null,
      null,
    );

  it("reads a labelled tape by its labels, and checks its count", async () => {
    expect(await inChunks(labelled("000002"))).toEqual(FIXED);
    await expect(records(labelled("000003"))).rejects.toThrow("counts 3 blocks");
  });

  it.each([
    ["odd and even blocks", simh(A, B, null, null)],
    ["two data sets", simh(A, null, B, null, null)],
    ["an end-of-medium marker", simh(A, B, null, "ffffffff")],
    ["erase gaps", simh("feffffff", A, "ffff feffffff feffffff", B, null)],
    ["a description", simh("020000e0 4849 020000e0", A, B, null)],
    ["E11's unpadded blocks", join(hex("15000000"), A, hex("15000000"), simh(B, null))],
  ])("reads %s", async (_, tape) => expect(await records(tape, { recfm: "U" })).toEqual([A, B]));

  it.each([
    ["no tape mark", simh(A, B), /no tape mark/],
    ["a cut block", simh(A, B, A).subarray(0, -9), /inside a block/],
    ["an image cut after its first block", simh(B), /no tape mark/],
    ["an image cut in its second block", simh(B, B).subarray(0, -9), /inside a block/],
    ["nulls in place of the last blocks", simh(B, B, B, B, null, null).fill(0, 76), /still being written/],
    ["lengths that differ", changed(simh(B, B, B, null), 110), /lengths before and after/],
    ["a block with the error flag", simh(A, B, "02000080 c1c2 02000080", null), /could not read/],
    ["a huge block", simh(A, B, "00000001"), /over the limit/],
  ])("refuses %s", (_, tape, message) => expect(records(tape, { recfm: "U" })).rejects.toThrow(message));

  it("is not found in little-endian descriptors, or in a row of equal numbers", async () => {
    expect(await records(join(hex("1e000000"), B, hex("1e000000"), B))).toEqual([B, B]);
    expect(await records(Buffer.alloc(48, hex("04000000")), { lrecl: 8 })).toHaveLength(6);
  });
});
