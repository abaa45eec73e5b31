import { describe, expect, it } from "vitest";
import { UsageError, deblock, decodeStream } from "../../src/index.js";
import { PERSON, people, person, rowsOf, times } from "../support/by-copybook.js";
import { aws, chunked, collect, ebcdic, hex, join, rdw } from "../support/bytes.js";
import { control, dwap } from "../support/dtc-files.js";

const TAGGED = "05 TAG PIC X(3). 05 QTY PIC S9(3) COMP-3.";
const BOTH = ["AAA|12", "BBB|-34"];
const COUNTED = "05 LEN PIC 9(2). 05 TAG PIC X(3). 05 FILLER PIC X(6).";
const MEASURED = hex("f0f3c1c1c1 f0f7c2c2c2a7a7a7a7 f0f4c3c3c3a7");
const DTC = [control("HDR", "DWAP07", 250, 2), dwap(1), dwap(2), control("TRL", "DWAP07", 250, 2)];
const quantities = async (file: Buffer, options = {}) =>
  (await collect(decodeStream([file], options))).map(({ fields }) => fields.quantity);

describe("a file's own header and footer", () => {
  const file = hex("c8c5c1c4 c1c1c1012c c2c2c2034d c5d5c4");
  const skips = { skipStart: 4, skipEnd: 3 };

  it("are skipped, in chunks of any size", async () => {
    for (const size of [1, 2, 5, 99]) expect(await rowsOf(TAGGED, chunked(file, [size]), skips)).toEqual(BOTH);
  });

  it("are skipped around descriptors, a tape's data set and a DTC file", async () => {
    const records = ["c1c1c1012c", "c2c2c2034d"].map((each) => rdw(hex(each)));
    expect(await rowsOf(TAGGED, join(ebcdic("HEAD"), records, ebcdic("END")), skips)).toEqual(BOTH);
    expect(await rowsOf(TAGGED, aws(file.subarray(0, 6), file.subarray(6), null, null), skips)).toEqual(BOTH);
    expect(await quantities(Buffer.from(`HEAD${DTC.join("\n")}\nEND`), skips)).toEqual(["1", "2"]);
  });

  it("may be the layout's, unless the options say otherwise", async () => {
    expect(await rowsOf(TAGGED, file, { copybook: skips })).toEqual(BOTH);
    expect(await rowsOf(TAGGED, file.subarray(4), { copybook: skips, skipStart: 0, skipEnd: undefined })).toEqual(BOTH);
  });

  it("leave offsets as they are in the file", () =>
    expect(rowsOf(TAGGED, file, { skipStart: 4 })).rejects.toThrow(/byte offset 14: the file ends 3 bytes/));

  it("cannot be longer than the file", () =>
    expect(rowsOf(TAGGED, file, { skipStart: 10, skipEnd: 10 })).rejects.toThrow(/has 17 bytes.*pass over 20/));
});

describe("bytes around each record", () => {
  const records = ["0001c1c1c1012cff", "0002c2c2c2034dff"].map(hex);
  const skips = { recordSkipStart: 2, recordSkipEnd: 1 };

  it.each([
    ["fixed", join(records), {}],
    ["fixed, with a length that counts them", join(records), { lrecl: 8 }],
    ["fixed, with a length that cannot", join(records), { lrecl: 5 }],
    ["behind descriptors", join(records.map((each) => rdw(each))), {}],
    ["end to end", join(records), { rdw: "none" }],
  ])("are skipped: %s", async (_, file, more) =>
    expect(await rowsOf(TAGGED, file, { ...skips, ...more })).toEqual(BOTH),
  );

  it("are skipped in lines", async () =>
    expect(await rowsOf(PERSON, times(3, (index) => `>>${person(index)}<\r\n`).join(""), skips)).toEqual(people(3)));

  it("are skipped in lines that hold a line feed", async () =>
    expect(
      await rowsOf(PERSON, times(3, (index) => `>>${person(index).replace("BRUNO", "BR\nNO")}<\r\n`).join(""), skips),
    ).toEqual(people(3).with(1, "0002|BR\nNO|LIMA")));

  it("are skipped in a DTC file", async () => {
    expect(await quantities(join(DTC.map((line) => ebcdic(`**${line.padEnd(250)}*`))), skips)).toEqual(["1", "2"]);
    expect(await quantities(join(DTC.map((line) => ebcdic(`${line.padEnd(250)}*`))), { recordSkipEnd: 1 })).toEqual([
      "1",
      "2",
    ]);
  });

  it("are skipped within the records that a DTC header describes", async () => {
    const file = join(DTC.map((line) => ebcdic(line, 250)));
    expect(await rowsOf("05 WHO PIC X(8).", file, { recordSkipStart: 10 })).toEqual(["00000161", "00000161"]);
  });

  it("are skipped with no layout", async () =>
    expect(await collect(deblock([join(records)], { ...skips, lrecl: 8 }))).toEqual(
      ["c1c1c1012c", "c2c2c2034d"].map(hex),
    ));

  it("cannot be more than the record", () =>
    expect(rowsOf(TAGGED, join(rdw(records[0]), rdw(hex("c1c1"))), { ...skips, rdw: "be" })).rejects.toThrow(
      /has 2 bytes.*pass over 3/,
    ));
});

describe("a length that is a field", () => {
  const how = { lengthField: "LEN", lengthAdjust: 2 };

  it("cuts the records, in either code page and in chunks of any size", async () => {
    const expected = ["3|AAA", "7|BBB", "4|CCC"];
    expect(await rowsOf(COUNTED, chunked(MEASURED, [1]), how)).toEqual(expected);
    expect(await rowsOf(COUNTED, "03AAA07BBBxxxx04CCCx\n", { copybook: how })).toEqual(expected);
  });

  it("cuts records past the sample", async () =>
    expect(await rowsOf(COUNTED, chunked(join(times(14_000, () => MEASURED)), [4099]), how)).toHaveLength(42_000));

  it("may be binary, be adjusted down, and leave out the margins", async () =>
    expect(
      await rowsOf("05 N PIC 9(4) COMP. 05 A PIC X.", hex("ff0005c1 ff0006c2c2"), {
        lengthField: "N",
        lengthAdjust: -2,
        recordSkipStart: 1,
      }),
    ).toEqual(["5|A", "6|B"]));

  it.each([
    ["a cut", MEASURED.subarray(0, -1), how, /record 3.*ends 5 bytes into a record of 6/],
    ["a length that would never advance", hex("f0f0c1c1c1"), { lengthField: "LEN" }, /gives a length of 0/],
    ["no number", MEASURED, { lengthField: "LEN" }, /record 2.*LEN holds no number/],
  ])("refuses %s", (_, file, options, message) => expect(rowsOf(COUNTED, file, options)).rejects.toThrow(message));
});

it.each([
  { skipStart: -1 },
  { skipEnd: 1.5 },
  { recordSkipStart: "2" },
  { lengthAdjust: 2 },
  { lengthField: "NONE" },
  { lengthField: "LEN", lrecl: 11 },
  { positions: "columns" },
])("%j is a misuse", (options) => expect(rowsOf(COUNTED, MEASURED, options)).rejects.toBeInstanceOf(UsageError));
