/** What happens to files on their way from a mainframe. Each takes a file and a seeded source of whole numbers. */
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { codePage } from "../../src/codec/code-page.js";
import { ebcdic, hex, join, rdw } from "../support/bytes.js";

/** A file, as its records for as long as it still has any. */
export interface Parcel {
  readonly records?: Buffer[];
  readonly bytes: Buffer;
  readonly text?: boolean;
}

type Mishap = (file: Parcel, upTo: (bound: number) => number) => Parcel | undefined;

export const fixed = (records: Buffer[]): Parcel => ({ records, bytes: join(records) });
const ofRecords =
  (change: (records: Buffer[], upTo: (bound: number) => number) => Parcel): Mishap =>
  ({ records }, upTo) =>
    records && change(records, upTo);
const ofBytes =
  (change: (bytes: Buffer, upTo: (bound: number) => number) => Buffer): Mishap =>
  ({ bytes }, upTo) => ({ bytes: change(bytes, upTo) });
const ofText =
  (change: (text: string) => Buffer): Mishap =>
  ({ bytes, text }) =>
    text ? { bytes: change(bytes.toString("latin1")), text } : undefined;

const translated = (bytes: Buffer) => iconv.decode(bytes, codePage("037").name);
const asText = (end: string, trim: boolean) =>
  ofRecords((records) => ({
    text: true,
    bytes: Buffer.from(
      records.map((each) => (trim ? translated(each).replace(/ +$/, "") : translated(each)) + end).join(""),
      "latin1",
    ),
  }));

export const MISHAPS: Record<string, Mishap> = {
  "RDWs kept": ofRecords((records) => ({ bytes: join(records.map((each) => rdw(each))) })),
  "BDWs with no RDWs": ofRecords((records) => ({
    bytes: join(records.flatMap((_, at) => (at % 3 === 0 ? [rdw(join(records.slice(at, at + 3)))] : []))),
  })),
  "copied to longer records": ofRecords((records, upTo) => {
    const { length } = records[0];
    const extra = [length, length * 3, 80 - (length % 80), 4][upTo(4)];
    return fixed(records.map((each) => join(each, ebcdic("", extra))));
  }),
  "an ASA column": ofRecords((records) => fixed(records.map((each, at) => join(ebcdic(at === 0 ? "1" : " "), each)))),
  "record marks": ofRecords((records) => ({ bytes: join(records.map((each) => join(each, hex("ff01")))) })),
  "CRLF after binary records": ofRecords((records) => ({
    bytes: join(records.map((each) => join(each, hex("0d0a")))),
  })),
  "a text transfer with CRLF": asText("\r\n", false),
  "a text transfer that cuts spaces": asText("\n", true),
  "UTF-8": ofText((text) => Buffer.from(text)),
  "UTF-16": ofText((text) => Buffer.from(`\ufeff${text}`, "utf16le")),
  "line ends converted again": ofText((text) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1")),
  "a form feed": ofText((text) => Buffer.from(`\f${text}`, "latin1")),
  "an end-of-file mark": ofBytes((bytes) => join(bytes, hex("1a"))),
  "an editor's line end": ofBytes((bytes) => join(bytes, hex("0d0a"))),
  "padded with zeros": ofBytes((bytes, upTo) =>
    join(bytes, Buffer.alloc([24, 512 - (bytes.length % 512), 2048][upTo(3)])),
  ),
  "sized in full and half written": ofBytes((bytes, upTo) => Buffer.from(bytes).fill(0, 512 * upTo(bytes.length >> 9))),
  "a block not yet written": ofBytes((bytes, upTo) => {
    const from = 512 * upTo(Math.max(1, (bytes.length >> 9) - 1));
    return Buffer.from(bytes).fill(0, from, Math.min(bytes.length, from + 1024));
  }),
  gzip: ofBytes((bytes) => gzipSync(bytes)),
};

/** These lose or add data. With no count to go by, they show only when they fall inside a record. */
export const LOSSES: Record<string, Mishap> = {
  cut: ofBytes((bytes, upTo) => bytes.subarray(0, 1 + upTo(bytes.length - 1))),
  "a byte lost": ofBytes((bytes, upTo) => {
    const at = upTo(bytes.length);
    return join(bytes.subarray(0, at), bytes.subarray(at + 1));
  }),
  "a record lost": ofRecords((records, upTo) => fixed(records.toSpliced(1 + upTo(records.length - 2), 1))),
  "a record repeated": ofRecords((records) => fixed(records.toSpliced(1, 0, records[1]))),
  "resumed from the start": ofBytes((bytes, upTo) => join(bytes.subarray(0, 1 + upTo(bytes.length - 1)), bytes)),
};
