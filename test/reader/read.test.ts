import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FILE_FUNCTIONS } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { DataError, deblock, decodeStream } from "../../src/index.js";
import { SAMPLE_FORMS } from "../../src/simulator/sample/forms.js";
import { aws, chunked, collect, ebcdic, hex, join, rdw } from "../support/bytes.js";
import { ccfHeader, control, dwap, ocmopa, sample } from "../support/dtc-files.js";

const decode = (bytes: Buffer, options = {}) => collect(decodeStream([bytes], options));
const quantities = async (bytes: Buffer, options = {}) =>
  (await decode(bytes, options)).map(
    ({ fields, problems }) => problems ?? Number(fields.quantity ?? fields.increase / 10),
  );
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const FORMS = Object.keys(SAMPLE_FORMS);

const RECORDS = upTo(8).map((n) => ebcdic(dwap(n)));
const DATA = join(RECORDS);
const ndm = (id: string, count = 8, length = 250, cards = 1) =>
  ebcdic(control(id, "DWAP07", 250, count, cards), length);
const tape = (...blocks: Buffer[]) => aws(...blocks.map((block) => rdw(rdw(block))), null, null);
const cut = (bytes: Buffer, size: number) => [...chunked(bytes, [size])];
const ftp = (id: string, count: number) =>
  `${id}00000161DWAP07DWAP07202612172026121718:04:310250${String(count).padStart(8, "0")}0001`;
const LINES = [ftp("HDR", 8), ...upTo(8).map((n) => dwap(n).trimEnd()), ftp("TRL", 8)];
const TEXT = `${LINES.join("\n")}\n`;

function cards(numbered: boolean, count = 8) {
  const data = upTo(8).flatMap((n) =>
    dwap(n)
      .padEnd(numbered ? 296 : 320)
      .match(numbered ? /.{74}/g : /.{80}/g),
  );
  const deck = data.map((card, index) => (numbered ? card + String(index + 1).padStart(6, "0") : card));
  return [
    control("HDR", "DWAP07", 250, count, 4, "000000"),
    ...deck,
    control("TLR", "DWAP07", 250, count, 4, "999999"),
  ];
}

describe("files built from the guides' tables", () => {
  it.each([
    ["CCF, fixed", join(ccfHeader("DWAP07", 250, 2, 8), DATA)],
    ["CCF with an RDW on each record", join([ccfHeader("DWAP07", 250, 2, 8), ...RECORDS].map((each) => rdw(each)))],
    ["a CCF tape", tape(ccfHeader("DWAP07", 250, 2, 8), ...cut(DATA, 1500))],
    ["a CCF tape with a 46-byte header", tape(ccfHeader("DWAP07", 250, 2, 8, 46), ...cut(DATA, 1500))],
    ["a CCF tape that counts the header's block", tape(ccfHeader("DWAP07", 250, 3, 8), ...cut(DATA, 1500))],
    ["a CCF tape whose header shares its block", tape(...cut(join(ccfHeader("DWAP07", 250, 2, 8), DATA), 1500))],
    ["a CCF tape whose records run on", tape(ccfHeader("DWAP07", 250, 2, 8), ...cut(DATA, 1400))],
    ["a CCF tape with both", tape(...cut(join(ccfHeader("DWAP07", 250, 2, 8), DATA), 1400))],
    ["NDM", join(ndm("HDR"), DATA, ndm("TRL"))],
    ["NDM with TLR", join(ndm("HDR"), DATA, ndm("TLR"))],
    ["NDM that states its cards a record", join(ndm("HDR", 8, 250, 4), DATA, ndm("TRL", 8, 250, 4))],
    [
      "NDM stored at 260 bytes",
      join(
        ndm("HDR", 8, 260),
        upTo(8).map((n) => ebcdic(dwap(n), 260)),
        ndm("TRL", 8, 260),
      ),
    ],
    [
      "NDM with RDWs and a short header",
      join([ndm("HDR", 8, 80), ...RECORDS, ndm("TRL", 8, 80)].map((each) => rdw(each))),
    ],
    [
      "records that DTC has lengthened",
      join(
        ccfHeader("DWAP07", 300, 2, 8),
        upTo(8).map((n) => ebcdic(`${dwap(n)}NEW FIELD`, 300)),
      ),
    ],
    ["a CCF-II tape", aws(...cut(join(ndm("HDR"), DATA, ndm("TLR")), 750), null, null)],
    ["numbered cards", ebcdic(cards(true).join(""))],
    ["numbered cards, counted as cards", ebcdic(cards(true, 32).join(""))],
    ["unnumbered cards", ebcdic(cards(false).join(""))],
    ["numbered cards as lines", Buffer.from(cards(true).join("\r\n"))],
    [
      "unnumbered cards as cut lines",
      Buffer.from(
        cards(false)
          .map((card) => card.trimEnd())
          .join("\n"),
      ),
    ],
    ["FTP text", Buffer.from(TEXT)],
    ["FTP text with MM/DD/YY dates", Buffer.from(TEXT.replaceAll("20261217", "12/17/26"))],
    ["CRLF, blank lines and a final 0x1A", Buffer.from(`\r\n${LINES.join("\r\n")}\r\n\r\n\x1a`)],
    ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16 LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["UTF-16 BE with no mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["EBCDIC lines", join(LINES.map((line) => join(ebcdic(line), hex("15"))))],
    ["fixed ASCII with no line ends", Buffer.from(LINES.map((line) => line.padEnd(250)).join(""))],
    ["fixed EBCDIC with a final 0x1A", join(ndm("HDR"), DATA, ndm("TRL"), hex("1a"))],
    ["a gzipped tape", gzipSync(tape(ccfHeader("DWAP07", 250, 2, 8), ...cut(DATA, 1500)))],
  ])("reads %s", async (_, file) => expect(await quantities(file)).toEqual(upTo(8)));

  it.each([70, 80])("reads 70-byte records stored at %i", async (lrecl) => {
    const lines = [control("HDR", "OCMOPA", 70, 3), ...upTo(3).map(ocmopa), control("TRL", "OCMOPA", 70, 3)];
    expect(await quantities(join(lines.map((line) => ebcdic(line, lrecl))))).toEqual(upTo(3));
  });

  it("does not take data that starts with TRL or HDR for a trailer", async () => {
    const records = ["TRL", "HDR"].map((signon, index) => ebcdic(dwap(index + 1, { 1: `${signon}0161` })));
    expect(await quantities(join(ndm("HDR", 2), records, ndm("TRL", 2)))).toEqual([1, 2]);
  });

  it.each(["utf8", "latin1", "utf16le"] as const)("counts characters, not bytes, in %s", async (encoding) => {
    const text = [ftp("HDR", 1), dwap(1, { 19: "SOCIÉTÉ" }), ftp("TRL", 1)].join("\n");
    expect((await decode(Buffer.from(text, encoding)))[0].fields).toMatchObject({
      participantName: "SOCIÉTÉ",
      cusip: "037833100",
    });
  });

  it("takes a letter and its accent as one character, wherever the chunks fall", async () => {
    const text = [ftp("HDR", 3000), ...Array(3000).fill(dwap(1, { 19: "ÉÉÉÉÉÉÉÉÉÉ" })), ftp("TRL", 3000)].join("\n");
    const records = await collect(decodeStream(chunked(Buffer.from(text.normalize("NFD")), [997])));
    expect(new Set(records.map(({ fields }) => fields.participantName + fields.cusip))).toEqual(
      new Set(["ÉÉÉÉÉÉÉÉÉÉ037833100"]),
    );
  });

  it("notices UTF-8 that first shows far into a file", async () => {
    const text = [ftp("HDR", 4001), ...Array(4000).fill(dwap(1)), dwap(2, { 19: "€É" }), ftp("TRL", 4001)].join("\n");
    expect((await collect(decodeStream(chunked(Buffer.from(text), [4099])))).at(-1).fields).toMatchObject({
      participantName: "€É",
      quantity: "2",
    });
  });

  it("does not end a line inside a packed field", async () => {
    const options = { form: "ftp", count: 3 } as const;
    const ruined = Buffer.from(sample("ELISMD", options).toString().replaceAll("????", "\n\r\n\x1a"));
    expect(await decode(ruined)).toEqual(await decode(sample("ELISMD", { count: 3 })));
  });

  it("reads files joined inside one variable block", async () => {
    const one = [ndm("HDR", 1), RECORDS[0], ndm("TRL", 1)].map((each) => rdw(each));
    expect(await quantities(join(rdw(join(one, one.slice(0, 2))), rdw(one[2])))).toEqual([1, 1]);
  });
});

describe("a damaged file", () => {
  const deck = cards(true);
  it.each([
    ["a lost record", join(ndm("HDR"), RECORDS.slice(1), ndm("TRL")), /counts 8 records, and the file has 7/],
    ["a repeated record", join(ndm("HDR"), DATA, RECORDS[0], ndm("TRL")), /counts 8 records, and the file has 9/],
    [
      "a count that fits only as cards",
      join(ndm("HDR", 8, 250, 4), RECORDS.slice(6), ndm("TRL", 8, 250, 4)),
      /counts 8 records/,
    ],
    ["no trailer", join(ndm("HDR"), DATA), /no trailer/],
    ["another file's trailer", join(ndm("HDR"), DATA, ndm("TRL", 9)), /field recordCount: the trailer says 9/],
    [
      "a record after the trailer",
      join(ndm("HDR"), DATA, ndm("TRL"), RECORDS[0]),
      /byte offset 2500: more data follows the trailer/,
    ],
    ["the trailer first", join(ndm("TRL"), DATA, ndm("HDR")), /trailer comes where a header is due/],
    [
      "a cut file before a whole one",
      join(ndm("HDR"), RECORDS[0], ndm("HDR"), DATA, ndm("TRL")),
      /record 2.*a header comes after 1 of/,
    ],
    [
      "a bad digit in the header",
      join(ebcdic(control("HDR", "DWAP07", 250, 8).replace("00000008", "0000X008"), 250), DATA),
      /field recordCount.*position 48/,
    ],
    [
      "a record too many for a CCF header",
      join(ccfHeader("DWAP07", 250, 2, 7), DATA),
      /more data follows the 7 records/,
    ],
    [
      "a lost DTF block",
      tape(ccfHeader("DWAP07", 250, 2, 8), DATA.subarray(1500)),
      /counts 8 records, and the file has 2/,
    ],
    ["a wrong block count", tape(ccfHeader("DWAP07", 250, 5, 8), ...cut(DATA, 1500)), /counts 5 DTF blocks/],
    [
      "a short DTF block",
      tape(ccfHeader("DWAP07", 250, 2, 8), ...cut(DATA.subarray(1), 1500)),
      /249 bytes into a record/,
    ],
    [
      "a short variable record",
      join([ndm("HDR", 1), RECORDS[0].subarray(0, 217), ndm("TRL", 1)].map((each) => rdw(each))),
      /a record has 217 bytes/,
    ],
    [
      "records too short for their layout",
      join(ccfHeader("DWAP07", 200, 1, 1), RECORDS[0].subarray(0, 200)),
      /run to 217/,
    ],
    ["a line that is too long", Buffer.from(TEXT.replace("S\n", `S${"X".repeat(40)}\n`)), /a line has 257 characters/],
    ["lost RDWs", join(ndm("HDR", 8, 80), DATA, ndm("TRL", 8, 80)), /loses its RDWs/],
    ["a lost card", ebcdic(deck.toSpliced(3, 1).join("")), /card 4 comes where card 3 is due/],
    ["a repeated card", ebcdic(deck.toSpliced(3, 0, deck[2]).join("")), /card 2 comes where card 3 is due/],
    ["a lost unnumbered card", ebcdic(cards(false).toSpliced(3, 1).join("")), /card is missing/],
    ["a bad trailer number", ebcdic(deck.join("").replace(/9$/, "8")), /999998 instead of 999999/],
    ["another function's records", join(ccfHeader("DRSPRO", 500, 2, 4), DATA), /not DRSPRO records/],
    ["an unknown function", join(ccfHeader("NEWFUN", 250, 2, 8), DATA), /no layout for its function, NEWFUN/],
    ["no header", DATA, /--function/],
    ["no bytes", Buffer.alloc(0), /empty/],
    ["a character that DTC cannot send", Buffer.from(TEXT.replace("SIGNON", "SIGN日N")), /none of DTC's code pages/],
  ])("is refused for %s", (_, file, message) => expect(decode(file)).rejects.toThrow(message));

  it.each(FORMS)("is refused, or is whole, wherever %s is cut", async (form) => {
    const file = sample("CMOPTS", { form, count: 3 });
    const whole = await decode(file);
    for (let length = 0; length < file.length; length++) {
      const outcome = await decode(file.subarray(0, length)).catch((error) => error);
      if (!(outcome instanceof DataError)) expect(outcome, `cut at ${length}`).toEqual(whole);
    }
  });

  it("never crashes or hangs the reader, however it is mutated", () => {
    const tapes = [{}, { serial: "T00001" }, { compress: true, chunkSize: 100 }];
    const files = FORMS.flatMap((form) =>
      ["ELISM", "OCMOPA", "MTNEID"].map((name, index) => sample(name, { form, count: 4, tape: tapes[index] })),
    );
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(100), fc.nat()), fc.nat(8), fc.uint8Array({ maxLength: 8 })), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.asyncProperty(
      fc.constantFrom(...files, gzipSync(files[0])),
      edits,
      fc.constantFrom({}, { function: "ELISM" }),
      async (file, changes, options) => {
        const mutated = changes.reduce(
          (bytes, [at, drop, add]) =>
            join(
              bytes.subarray(0, at % bytes.length),
              add,
              bytes.subarray((at % bytes.length) + (drop % 2 ? drop : add.length)),
            ),
          file,
        );
        for (const reader of [decodeStream, deblock]) {
          const outcome = await collect(reader([mutated], options)).catch((error) => error);
          if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(DataError);
        }
      },
    );
    return fc.assert(property, { numRuns: 2500 });
  });
});

describe("a file with no header", () => {
  it.each([
    ["fixed", DATA],
    ["fixed at 260", join(upTo(8).map((n) => ebcdic(dwap(n), 260)))],
    ["on a CCF tape", tape(...cut(DATA, 1500))],
    ["as lines", Buffer.from(LINES.slice(1, -1).join("\r\n"))],
    ["as cards", ebcdic(cards(true).slice(1, -1).join(""))],
  ])("is read %s, given its function", async (_, file) =>
    expect(await quantities(file, { function: "DWAP" })).toEqual(upTo(8)),
  );

  it("is refused when it is cut, or is not of that function", async () => {
    await expect(decode(DATA.subarray(0, -3), { function: "DWAP" })).rejects.toThrow(/ends 247 bytes into/);
    await expect(decode(DATA, { function: "DRSPRO" })).rejects.toThrow(/not DRSPRO records/);
    await expect(decode(Buffer.alloc(700, 0xc8), { function: "OCMOPA" })).rejects.toThrow(/not OCMOPA records/);
  });

  it("is not what --function makes of a file that has one", () =>
    expect(decode(sample("ELISM"), { function: "ELISMD" })).rejects.toThrow(/header says ELISM,/));
});

describe("deblock as CCFDTFDB", () => {
  const header = ccfHeader("NEWFUN", 250, 2, 8);
  const file = tape(header, ...cut(DATA, 1500));
  it("drops the header, and needs no layout", async () => expect(await collect(deblock([file]))).toEqual(RECORDS));
  it("keeps it when asked", async () =>
    expect(await collect(deblock([file], { header: true }))).toEqual([header, ...RECORDS]));
});

describe("generated files", () => {
  const spec = fc.record({
    name: fc.constantFrom(...FILE_FUNCTIONS.map(({ name }) => name)),
    form: fc.constantFrom(...FORMS),
    count: fc.nat(25),
    seed: fc.nat(),
    reload: fc.boolean(),
  });
  const expected = ({ name, count, seed }) => decode(sample(name, { form: "ccf", count, seed }));

  it("give the same records in every form and code page, in any chunks", () =>
    fc.assert(
      fc.asyncProperty(
        spec,
        fc.constantFrom(undefined, codePage("037")),
        fc.array(fc.integer({ min: 1, max: 999 }), { minLength: 1 }),
        async (file, page, sizes) => {
          const records = await collect(decodeStream(chunked(sample(file.name, { ...file, page }), sizes)));
          expect(records).toHaveLength(file.count);
          expect(records).toEqual(await expected(file));
        },
      ),
      { numRuns: 400 },
    ));

  it("can be joined end to end, whatever their functions and forms", () =>
    fc.assert(
      fc.asyncProperty(fc.array(spec, { minLength: 2, maxLength: 4 }), fc.boolean(), async (all, tapes) => {
        const files = all.filter(({ form }) => form.endsWith("-tape") === tapes);
        fc.pre(files.length > 1);
        expect(await decode(join(files.map((file) => sample(file.name, file))))).toEqual(
          (await Promise.all(files.map(expected))).flat(),
        );
      }),
      { numRuns: 300 },
    ));

  it.each(FORMS)("are read whole, well past the sample, as %s", async (form) => {
    const file = sample("BILBDS", { form, count: 6000 });
    const records = await collect(deblock(chunked(join(file, file), [65_521])));
    expect(records).toHaveLength(12_000);
    expect(records[11_999]).toEqual(records[5999]);
  });
});
