/** The parsers that the mutation campaign tries, each with sound inputs to start from. */
import { readFileSync, readdirSync } from "node:fs";
import { writeTape } from "../../src/blocking/tape/write.js";
import { DataError, UsageError, decodeStream, parseCopybook } from "../../src/index.js";
import { unpack } from "../../src/mq/unpack.js";
import { COMPRESSED, made, pgpPair, records, simh, struR, xmit } from "../blocking/wrappers/makers.js";
import { HEADER_FORMATS, mqHeader } from "../mq/headers.js";
import { collect, ebcdic, join, rdw, row } from "../support/bytes.js";
import { dwap, sample } from "../support/dtc-files.js";
import { MT548 } from "../support/iso.js";

export interface Target {
  readonly seeds: readonly Buffer[];
  readonly words?: readonly string[];
  /** `seed` is the index of the input that was spoiled. */
  run(bytes: Buffer, seed: number): unknown;
  /** The errors that are a proper refusal. Any other is a crash. */
  readonly refusals: readonly (new (...args: never[]) => Error)[];
}

const example = (name: string) => readFileSync(new URL(`../../examples/copybook/${name}`, import.meta.url));
const decode = (bytes: Buffer, options = {}) => collect(decodeStream([bytes], options));
const files = (seeds: Buffer[], options = {}): Target => ({
  seeds,
  run: (bytes) => records(bytes, options),
  refusals: [DataError],
});
const madeLike = (pattern: RegExp) =>
  readdirSync(new URL("../blocking/wrappers/made", import.meta.url))
    .filter((name) => pattern.test(name) && !name.startsWith("bomb"))
    .sort()
    .map(made);
const RECORDS = [ebcdic("ONE"), ebcdic("TWO", 300), Buffer.of(0xc1, 0xff), ebcdic("FOUR")];

function copybook(): Target {
  const cobol = (...lines: string[]) => Buffer.from(lines.map((line) => `       ${line}\n`).join(""));
  const seeds = [
    example("positions.cpy"),
    cobol(
      "01 R.",
      "05 N PIC 9.",
      "05 G OCCURS 0 TO 3 DEPENDING ON N.",
      "10 M PIC S9(4) COMP SYNC.",
      "10 T PIC X OCCURS 2.",
      "05 Z PIC $$,$$9.99CR.",
    ),
    cobol(
      "01 A.",
      "05 K PIC X(2).",
      "88 OK VALUE 'AB' THRU 'AZ'.",
      "05 L REDEFINES K PIC S9V99 COMP-3.",
      "05 F COMP-2.",
      "66 Q RENAMES K.",
      "01 B PIC S9(3)PP SIGN LEADING SEPARATE.",
    ),
    cobol("01 R.", "05 U PIC N(2).", "05 P POINTER.", "05 S PIC 9(4) COMP-6.", "05 V PIC 9(3) COMP-3U."),
    cobol(
      "EXEC SQL DECLARE T TABLE",
      "( C VARCHAR(4) NOT NULL ) END-EXEC.",
      "01 DCLT.",
      "10 C.",
      "49 C-LEN PIC S9(4) USAGE COMP.",
      "49 C-TEXT PIC X(4).",
    ),
  ];
  const words = [
    " OCCURS 99999 ",
    " OCCURS 0 ",
    " REDEFINES K ",
    " DEPENDING ON N ",
    " COPY X REPLACING ==A== BY ==AA==. ",
    " REPLACE ==X== BY ==X X==. ",
    " SYNC ",
    " COMP-5 ",
    "(99999999)",
    "9",
    "P",
    "(",
    "'",
    "==",
    ".",
    " ",
    "\n      -    '",
    "\n       05 G.",
    "\n       01 H.",
    "\t",
  ];
  const data = example("positions.dat").subarray(0, 2000);
  return {
    seeds,
    words,
    run: (bytes) => decode(data, { layout: parseCopybook(bytes.toString("latin1")) }),
    refusals: [UsageError, DataError],
  };
}

function mt(): Target {
  const ack = "{1:F21BANKUS33AXXX0304009999}{4:{177:2612181406}{451:0}}";
  const cards = MT548.split("\r\n").map((line) => line.padEnd(Math.ceil(line.length / 80) * 80));
  const forms = [
    MT548,
    `*** BANNER ***\r\n${ack}${MT548}{5:{CHK:12}}\r\n$${MT548}`,
    MT548.replaceAll("\r\n", "@@"),
    cards.join(""),
    MT548.replace("O548", "I530"),
  ];
  return {
    seeds: [...forms.map((text) => Buffer.from(text)), ebcdic(MT548)],
    words: [
      "{",
      "}",
      "{1:",
      "{4:",
      "{5:{}}",
      "-}",
      "@@",
      "\r",
      "\r\n",
      " ",
      "/",
      ",",
      "9",
      ":16R:A\r\n",
      ":16S:\r\n",
      ack,
    ],
    run: (bytes) => decode(bytes),
    refusals: [DataError],
  };
}

/** `unpack` never throws, so that no message can block the queue. */
class SetAside extends Error {}

function mq(): Target {
  const body = dwap(1);
  const length = String(body.length + 8).padStart(8, "0");
  const message = ebcdic(row(74, { 1: "A101140509", 47: "20260001", 55: "0001", 59: length, 67: length }) + body);
  const text = { ccsid: 37, format: "MQSTR" };
  const chains = HEADER_FORMATS.flatMap((format) => [
    { format, bytes: join(mqHeader(format, text), message) },
    {
      format,
      bytes: join(mqHeader(format, { ...text, format: "MQHRF2" }, { little: true }), mqHeader("MQHRF2", text), message),
    },
  ]);
  const all = [{ format: "MQSTR", bytes: message }, { format: "MQSTR", bytes: ebcdic(MT548) }, ...chains];
  const run = (bytes: Buffer, seed: number) => {
    const descriptor = { messageId: "aa", format: all[seed].format, ccsid: 37, encoding: 785 };
    const [arrivals, unreadable] = unpack([{ bytes, descriptor }], undefined);
    if (unreadable.length > 0) throw new SetAside();
    if (arrivals.length === 0) throw new Error("A message was dropped.");
  };
  return { seeds: all.map(({ bytes }) => bytes), run, refusals: [SetAside] };
}

function tape(): Target {
  const file = { name: "F", blocking: { recfm: "VBS", lrecl: 304, blockSize: 120 }, records: RECORDS };
  const written = [{}, { serial: "T1" }, { serial: "T1", compress: true, chunkSize: 40 }];
  return files([
    ...written.map((options) => join([...writeTape([file, file], options)])),
    ...["ccf-tape", "ccf2-tape"].map((form) => sample("DWAP07", { form, count: 3 })),
    simh(...RECORDS.map((each) => rdw(rdw(each))), null, "feffffff", rdw(rdw(RECORDS[1])), null, null, "ffffffff"),
  ]);
}

/** Most changes to a header would stop at its checksum, so that is made right again. */
function withTarChecksums(input: Buffer) {
  const bytes = Buffer.from(input);
  for (let at = 0; at + 512 <= bytes.length; at += 512) {
    const header = bytes.subarray(at, at + 512);
    if (header.toString("latin1", 257, 262) !== "ustar") continue;
    const sum = header.fill(" ", 148, 156).reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  }
  return bytes;
}

async function pgp(): Promise<Target> {
  const { key, encrypt } = await pgpPair();
  const forms = [{}, COMPRESSED, { format: "armored" }, { wildcard: true }];
  return files(await Promise.all(forms.map((options) => encrypt(made("gnu.tar"), options))), { pgp: { key } });
}

export const TARGETS: Record<string, () => Target | Promise<Target>> = {
  copybook,
  mt,
  mq,
  tape,
  zip: () => files(madeLike(/\.zip$/)),
  tar: () => ({ ...files(madeLike(/\.tar$/)), run: (bytes) => records(withTarChecksums(bytes)) }),
  compressed: () => files(madeLike(/\.(bz2|gz)$/)),
  xmit: () =>
    files([xmit([ebcdic("A", 80), ebcdic("B", 80)], { note: "NOTE" }), xmit(RECORDS, { recfm: "5002", lrecl: 304 })]),
  marks: () => files([struR(RECORDS), struR(RECORDS, "ff03")]),
  pgp,
};
