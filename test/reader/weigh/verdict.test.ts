import { describe, expect, it } from "vitest";
import { decodeStream } from "../../../src/index.js";
import { PAYMENT, PERSON, packed, people, person, rowsOf, times, warnedRowsOf } from "../../support/by-copybook.js";
import { bigEndian, collect, ebcdic, hex, join, rdw } from "../../support/bytes.js";
import { control, dwap } from "../../support/dtc-files.js";

const persons = (count: number) => times(count, (index) => ebcdic(person(index)));
const payments = (count: number) => times(count, (index) => join(ebcdic("ALPHA "), packed(index * 137 + 5, 3)));
const amounts = (count: number) => times(count, (index) => `ALPHA|${((index * 137 + 5) / 100).toFixed(2)}`);
const TAGGED = "05 TAG PIC X(3). 05 QTY PIC S9(3) COMP-3.";

describe("a text transfer of packed or binary fields", () => {
  it.each([
    ["a line", "414c5048412085000c0d0a"],
    ["lines", "414c5048412085000c0a 425241564f2000001c0a"],
    ["UTF-8", "414c50484120c285000c0d0a"],
    ["no line ends, and one number spoilt", "414c5048412085000c 425241564f20129428"],
  ])("is refused: %s", (_, bytes) => expect(rowsOf(PAYMENT, hex(bytes))).rejects.toThrow(/fetch it again in binary/));

  it("is refused where the fields are binary", () =>
    expect(rowsOf("05 A PIC XX. 05 N PIC 9(4) COMP.", hex("4142 0028 0d0a"))).rejects.toThrow(/in binary/));

  it.each([{ recfm: "lines" }, { lrecl: 9 }, { copybook: { dialect: "ibm" } }])("is refused under %j too", (options) =>
    expect(rowsOf(PAYMENT, hex("414c5048412085000c0d0a"), options)).rejects.toThrow(/fetch it again in binary/),
  );

  const COUNTER = "05 A PIC XX. 05 N PIC 9(4) COMP.";
  /** What code page 037 makes of the bytes 4 to 11. */
  const translated = [0x9c, 0x09, 0x86, 0x7f, 0x97, 0x8d, 0x8e, 0x0b];
  const written = times(8, (index) => index + 4);
  const counters = (values: number[], end: string) =>
    join(values.map((value) => join(hex("4142"), bigEndian(value, 2), hex(end))));

  it("is told from a file written in ASCII by which way its numbers are regular", async () => {
    const [rows, warnings] = [written.map((value) => `AB|${value}`), [expect.stringMatching(/transferred as text/)]];
    expect(await warnedRowsOf(COUNTER, counters(written, ""))).toEqual({ rows, warnings: [] });
    expect(await warnedRowsOf(COUNTER, counters(written, "0a"))).toEqual({ rows, warnings });
    expect(await warnedRowsOf(COUNTER, counters(translated, ""))).toMatchObject({ warnings });
    await expect(rowsOf(COUNTER, counters(translated, "0a"))).rejects.toThrow(/in binary/);
  });

  it("is believed not to be one when the encoding is given", async () =>
    expect(await rowsOf(PAYMENT, hex("414c5048412085000c0d0a"), { encoding: "ascii" })).toEqual(["ALPHA|850.00"]));

  it.each(["", "0a", "0d0a"])(
    "is not suspected of numbers that EBCDIC could not have given, with %j after",
    async (end) =>
      expect(await rowsOf(PAYMENT, hex(`414c5048412012345c${end} 425241564f2000003c${end}`))).toEqual([
        "ALPHA|123.45",
        "BRAVO|0.03",
      ]),
  );
});

describe("fixed records in blocks behind BDWs", () => {
  const blocks = (records: Buffer[], ...sizes: number[]) =>
    join(sizes.map((size) => rdw(join(records.splice(0, size)))));

  it("are all read", async () => {
    expect(await rowsOf(PERSON, blocks(persons(5), 3, 2))).toEqual(people(5));
    expect(await rowsOf(PERSON, blocks(persons(4), 3, 1))).toEqual(people(4));
    expect(await rowsOf(PAYMENT, blocks(payments(6), 3, 3))).toEqual(amounts(6));
  });

  it.each([{ recfm: "FB" }, { lrecl: 20 }, { recfm: "FB", lrecl: 20 }])(
    "are all read under %j, though the size divides",
    async (options) => expect(await rowsOf(PERSON, blocks(persons(10), 2, 2, 2, 2, 2), options)).toEqual(people(10)),
  );

  it("are read under a DTC header", async () => {
    const lines = [control("HDR", "DWAP07", 250, 3), dwap(1), dwap(2), dwap(3), control("TRL", "DWAP07", 250, 3)];
    const file = blocks(
      lines.map((line) => ebcdic(line, 250)),
      3,
      2,
    );
    expect((await collect(decodeStream([file]))).map(({ fields }) => fields.quantity)).toEqual(["1", "2", "3"]);
  });

  it("need a flag where they could be long records of text", async () => {
    const file = blocks(persons(4), 2, 2);
    await expect(rowsOf(PERSON, file)).rejects.toThrow(/--recfm FB --bdw yes --lrecl 20 or --rdw be/);
    expect(await rowsOf(PERSON, file, { recfm: "FB", bdw: true })).toEqual(people(4));
    expect(await rowsOf(PERSON, file, { rdw: "be" })).toEqual([people(4)[0], people(4)[2]]);
  });

  it("are not seen in records that the copybook describes the start of", async () =>
    expect(await rowsOf(PAYMENT, join(payments(3).map((each) => rdw(join(each, ebcdic("MORE TEXT"))))))).toEqual(
      amounts(3),
    ));
});

describe("records longer than the copybook", () => {
  it.each([1, 2, 9])("are refused as %i cards, and read by the flag that is named", async (count) => {
    const file = join(times(count, (index) => ebcdic(person(index), 80)));
    await expect(rowsOf(PERSON, file)).rejects.toThrow(/give --lrecl 80\./);
    expect(await rowsOf(PERSON, file, { lrecl: 80 })).toEqual(people(count));
    expect(await rowsOf(PERSON, file, { lrecl: 20 })).toHaveLength(count * 4);
  });

  it.each([24, 30, 133])("are refused when padded to %i bytes", (lrecl) =>
    expect(rowsOf(PERSON, join(times(20, (index) => ebcdic(person(index), lrecl))))).rejects.toThrow(
      `--lrecl ${lrecl}.`,
    ),
  );

  it.each([
    [2, 40],
    [2, 60],
    [1, 100],
    [2, 100],
  ])("are refused as %i of %i bytes", (count, lrecl) =>
    expect(rowsOf(PERSON, join(times(count, (index) => ebcdic(person(index), lrecl))))).rejects.toThrow(
      `--lrecl ${lrecl}.`,
    ),
  );

  it("are refused as cards with sequence numbers", () =>
    expect(
      rowsOf(PERSON, join(times(5, (index) => ebcdic(`${person(index).padEnd(72)}0000${index}000`)))),
    ).rejects.toThrow(/--lrecl 80/));

  it.each([
    ["fe01", 10],
    ["4f", 20],
    ["0d0a", 10],
    ["fe01", 12_000],
  ])("are refused with %s after each, though the size divides", async (mark, count) => {
    const file = join(times(count, (index) => join(ebcdic(person(index % 9000)), hex(mark))));
    await expect(rowsOf(PERSON, file)).rejects.toThrow(`--record-skip-end ${mark.length / 2}`);
    expect(
      await rowsOf(PERSON, file.subarray(0, 10 * (20 + mark.length / 2)), { recordSkipEnd: mark.length / 2 }),
    ).toEqual(people(10));
  });

  it("are refused with a field that the copybook lacks", () =>
    expect(rowsOf(PERSON, join(times(8, (index) => ebcdic(`${person(index)}${index}9731`))))).rejects.toThrow(
      /seem to have 25 bytes/,
    ));
});

it("refuses records shorter than the copybook", () =>
  expect(rowsOf(`${PERSON} 05 MORE PIC X(5).`, join(persons(10)))).rejects.toThrow(/seem to have 20 bytes/));

it("refuses text behind a header, though the footer makes the size divide", async () => {
  const file = join(ebcdic("HDR2026122"), persons(6), ebcdic("TRL0000006"));
  await expect(rowsOf(PERSON, file)).rejects.toThrow(/only from byte offset 10.*--skip-start/);
  expect(await rowsOf(PERSON, file, { skipStart: 10, skipEnd: 10 })).toEqual(people(6));
});

it("warns of text that has lost its RDWs, though the size divides", async () => {
  const file = join(times(30, (index) => ebcdic(person(index).trimEnd()))).subarray(0, 500);
  expect((await warnedRowsOf(PERSON, file)).warnings).toEqual([expect.stringMatching(/do not line up.*RDW/)]);
});

it("refuses binary data under a copybook of text", () =>
  expect(
    rowsOf(PERSON, Buffer.from(times(2000, (index) => (index * index * 31 + (index >> 3) * 7 + 1) % 251))),
  ).rejects.toThrow(/--lrecl 20/));

describe("a sound file with unusual data is read", () => {
  it.each([
    ["blank records", join(persons(1), ebcdic("", 40), persons(2), ebcdic("", 20)), 6],
    ["one record and a blank one", join(persons(1), ebcdic("", 20)), 2],
    [
      "a binary key in a text field",
      join(persons(30).map((each, index) => join(Buffer.of(1, 2, index, 4), each.subarray(4)))),
      30,
    ],
    ["high-values", join(persons(4), Buffer.alloc(20, 0xff)), 5],
    [
      "two kinds of record in turn",
      join(persons(12).map((each, index) => (index % 2 ? ebcdic("9".repeat(20)) : each))),
      12,
    ],
  ])("%s", async (_, file, count) => expect(await rowsOf(PERSON, file)).toHaveLength(count));

  it("a binary key beside a filler of low-values, which a longer record could take for a separator", async () =>
    expect(
      await rowsOf(
        "05 N PIC S9(4) COMP. 05 K PIC XX. 05 FILLER PIC X(5).",
        join(
          [2500, 150, 2500, 100, 0].map((value, index) =>
            join(bigEndian(value, 2), bigEndian(index + 1, 2), Buffer.alloc(5)),
          ),
        ),
      ),
    ).toEqual(["2500|\0\x01", "150|\0\x02", "2500|\0\x03", "100|\0\x9c", "0|\0\t"]));

  it("COMP-5 past its picture", async () =>
    expect(await rowsOf("05 A PIC X. 05 N PIC 9(4) COMP-5.", hex("c1ffff c27531 c3ea60"))).toEqual([
      "A|65535",
      "B|30001",
      "C|60000",
    ]));

  it("a bad number in every record", async () =>
    expect(await rowsOf(PAYMENT, join(times(6, () => ebcdic("ALPHA XYZ"))))).toEqual(times(6, () => "flagged")));
});

describe("the cause of a misfit", () => {
  it.each([
    ["a cut", PAYMENT, join(payments(5)).subarray(0, -4), /records before are sound, so it was cut short/],
    [
      "a header that could be a footer",
      "05 A PIC 9(4). 05 B PIC 9(6).",
      ebcdic(`003${"0001001500".repeat(6)}`),
      /--skip-start 3.*--skip-end 3.*either way/,
    ],
    ["a header and a footer", TAGGED, hex("c8c5c1c4 c1c1c1012c c2c2c2034d c5d5c4"), /--skip-start 4 --skip-end 3/],
    [
      "a header and a footer that divide",
      TAGGED,
      hex("c8c5 c1c1c1012c c2c2c2034d c5d5c4"),
      /--skip-start 2 --skip-end 3/,
    ],
    ["a counter", TAGGED, hex("0001 c1c1c1012c 0002 c2c2c2034d 0003 c3c3c3000c"), /--record-skip-start 2/],
    [
      "margins on both sides",
      TAGGED,
      hex("0001c1c1c1012cff 0002c2c2c2034dff"),
      /--record-skip-start 2 --record-skip-end 1/,
    ],
    [
      "a length in the record",
      "05 LEN PIC 9(2). 05 TAG PIC X(3). 05 FILLER PIC X(6).",
      hex("f0f3c1c1c1 f0f7c2c2c2a7a7a7a7 f0f4c3c3c3a7"),
      /--length-field len --length-adjust 2/,
    ],
    [
      "another compiler's binary sizes",
      "05 TAG PIC X(3). 05 A PIC S99 COMP. 05 B PIC S9(6) COMP.",
      hex("5045470901e240".repeat(2)),
      /7 bytes under --dialect/,
    ],
    [
      "those sizes where the file's divides by both",
      "05 TAG PIC X(3). 05 A PIC S99 COMP. 05 B PIC S9(6) COMP.",
      hex("5045470901e240".repeat(9)),
      /7 bytes under --dialect/,
    ],
    [
      "another compiler's SYNC",
      "05 TAG PIC X(4). 05 BIG PIC S9(12) COMP SYNC.",
      hex("4142434400000000000000000000002a".repeat(2)),
      /16 bytes under --dialect gnucobol/,
    ],
    [
      "lost RDWs",
      PAYMENT,
      join(payments(9).map((each, index) => join(each, ebcdic("X".repeat(index % 3 === 1 ? index : 0))))),
      /out of step at record 3.*vary in length.*QUOTE SITE RDW/,
    ],
    [
      "types of different lengths",
      "01 A. 05 K PIC X. 05 T PIC X(9). 01 B. 05 K PIC X. 05 T PIC X(3).",
      ebcdic("AFIRST    BTWOATHIRD    "),
      /vary in length.*--when.*RDW/,
    ],
  ])("is named for %s", async (_, items, file, cause) => {
    const error = await rowsOf(items, file).catch((each) => each);
    expect(error.message).toMatch(cause);
    if (error.message.includes("ends ")) expect(error.message).not.toMatch(/--lrecl/);
  });

  it("is not a cut, when a DTC file has lost its RDWs", async () => {
    const [header, trailer] = ["HDR", "TRL"].map((id) => ebcdic(control(id, "DWAP07", 250, 2), 80));
    const error = await collect(decodeStream([join(header, ebcdic(dwap(1) + dwap(2)), trailer)])).catch((each) => each);
    expect(error.message).toMatch(/loses its RDWs/);
    expect(error.message).not.toMatch(/cut short/);
  });
});

describe("a printer's control characters", () => {
  const asa = (lines: string[]) => lines.map((line, index) => (index === 0 ? "1" : index === 2 ? "0" : " ") + line);
  const dtc = [control("HDR", "DWAP07", 250, 3), dwap(1), dwap(2), dwap(3), control("TRL", "DWAP07", 250, 3)];
  const forms = (lines: string[], length: number) => ({
    fixed: join(lines.map((line) => ebcdic(line, length))),
    variable: join(lines.map((line) => rdw(ebcdic(line, length)))),
    lines: Buffer.from(lines.map((line) => `${line.trimEnd()}\r\n`).join("")),
  });
  const quantities = async (file: Buffer, options = {}) =>
    (await collect(decodeStream([file], options))).map(({ fields, problems }) => problems ?? fields.quantity);

  it.each(["fixed", "variable", "lines"])("are dropped from a DTC file: %s", async (form) => {
    expect(await quantities(forms(asa(dtc), 251)[form])).toEqual(["1", "2", "3"]);
    expect(
      await quantities(
        forms(
          dtc.map((line) => ` ${line}`),
          251,
        )[form],
      ),
    ).toEqual(["1", "2", "3"]);
    expect(await quantities(forms(asa(dtc.slice(1, -1)), 251)[form], { function: "DWAP" })).toEqual(["1", "2", "3"]);
  });

  it.each(["fixed", "variable", "lines"])("are dropped from a copybook's text: %s", async (form) => {
    for (const count of [4, 20])
      expect(await rowsOf(PERSON, forms(asa(times(count, person)), 21)[form])).toEqual(people(count));
  });

  it("are named where they cannot be told from data", () =>
    expect(rowsOf(PERSON, times(4, (index) => ` ${person(index)}\n`).join(""))).rejects.toThrow(
      /ASA.*--record-skip-start 1/,
    ));

  it("are named in records that are longer than the copybook", async () => {
    const file = forms(asa(times(5, person)), 133).fixed;
    await expect(rowsOf(PERSON, file)).rejects.toThrow("give --lrecl 133 --record-skip-start 1.");
    expect(await rowsOf(PERSON, file, { lrecl: 133, recordSkipStart: 1 })).toEqual(people(5));
    expect((await warnedRowsOf(PERSON, file, { lrecl: 133 })).warnings).toEqual([expect.stringContaining("ASA")]);
  });

  it("are dropped when --lrecl has room for just them", async () =>
    expect(await rowsOf(PERSON, forms(asa(times(5, person)), 21).fixed, { lrecl: 21 })).toEqual(people(5)));

  it("are asked about behind descriptors, and either answer is believed", async () => {
    const file = forms(
      times(5, (index) => ` ${person(index)}`),
      21,
    ).variable;
    await expect(rowsOf(PERSON, file)).rejects.toThrow("--rdw be or --rdw be --record-skip-start 1");
    expect(await rowsOf(PERSON, file, { rdw: "be", recordSkipStart: 1 })).toEqual(people(5));
    expect((await rowsOf(PERSON, file, { rdw: "be" }))[0]).toBe(" 000|1ADA| BOSTO");
  });

  it("stay where the copybook has a field for them", async () =>
    expect(await rowsOf("05 CC PIC X. 05 TEXT1 PIC X(132).", "1TITLE\n ONE\n TWO\n")).toEqual([
      "1|TITLE",
      "|ONE",
      "|TWO",
    ]));

  it("are not seen in a binary key that starts a full line", async () =>
    expect(await rowsOf("05 K PIC X. 05 T PIC X(4).", "\vONE \n\fTWO \n\x0eSIX \n")).toEqual([
      "\v|ONE",
      "\f|TWO",
      "\x0e|SIX",
    ]));

  it("may be form feeds", async () => {
    expect(await quantities(Buffer.from(`\f${dtc.join("\n")}\n`))).toEqual(["1", "2", "3"]);
    expect(await quantities(Buffer.from(`\f${dtc.join("\n\f")}\n\f`))).toEqual(["1", "2", "3"]);
    expect(await rowsOf(PERSON, `\f${person(0)}\n${person(1)}\n\f${person(2).trimEnd()}\n`)).toEqual(people(3));
    expect(await rowsOf(PERSON, join(hex("0c"), persons(3)))).toEqual(people(3));
  });
});
