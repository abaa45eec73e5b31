/** IBM's NETDATA format, which TSO's TRANSMIT writes. Its names are those of "z/OS TSO/E Customization". */
import { defaultEbcdic } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { MAX_ENTRIES, MAX_RECORD_BYTES } from "../limits.js";
import type { WrapperHints } from "./hints.js";
import type { Inner } from "./layer.js";
import { PADDING } from "./layer.js";
import { Pieces, reblocked } from "./reblock.js";

/** A segment is its length, which counts these two bytes, and these flags. */
const Flag = { first: 0x80, last: 0x40, control: 0x20 } as const;
const Key = {
  INMDSNAM: 0x02,
  INMTERM: 0x28,
  INMBLKSZ: 0x30,
  INMDSORG: 0x3c,
  INMLRECL: 0x42,
  INMRECFM: 0x49,
  INMUTILN: 0x1028,
} as const;
const Dsorg = { partitioned: 0x0200, vsam: 0x0008 } as const;
const Recfm = { kind: 0xc000, fixed: 0x8000, compressed: 0x000c } as const;
const NAME_BYTES = 6;

type TextUnits = Map<number, Buffer[]>;

function damaged(cause: string, { offset }: Cursor): DataError {
  return new DataError(`the XMIT file ${cause}. Fetch it again, in binary.`, { offset });
}

export async function* openXmit(cursor: Cursor, hints: WrapperHints): AsyncGenerator<Inner> {
  do {
    if ((await controlRecord(cursor)).name !== "INMR01") throw damaged("is followed by other data", cursor);
    yield* files(cursor, hints);
  } while (await skipPadding(cursor));
}

/** Says whether something follows. A segment's length can be one of the bytes that the last card is padded with. */
async function skipPadding(cursor: Cursor): Promise<boolean> {
  const starts = Flag.first | Flag.control;
  while (await cursor.fill(2)) {
    const { bytes } = cursor;
    const at = bytes.findIndex(
      (byte, index) => !PADDING.includes(byte) || ((bytes[index + 1] ?? 0) & starts) === starts,
    );
    cursor.consume(at < 0 ? bytes.length - 1 : at);
    if (at >= 0) return true;
  }
  return cursor.skipAny(PADDING);
}

async function* files(cursor: Cursor, hints: WrapperHints): AsyncGenerator<Inner> {
  const described = new Map<number, TextUnits>();
  for (let number = 0; ;) {
    const { name, body } = await controlRecord(cursor);
    if (name === "INMR02" && body.length >= 4 && described.size < MAX_ENTRIES) {
      const units = textUnits(body.subarray(4), cursor);
      checkSequential(units);
      described.set(body.readUInt32BE(0), units);
    } else if (name === "INMR03") {
      const units = described.get(++number);
      if (!units) throw damaged("has data that no INMR02 record describes", cursor);
      described.delete(number);
      yield dataSet(cursor, units, hints);
    } else if (name === "INMR06") {
      if (described.size > 0) throw damaged("lacks a data set that it announces", cursor);
      return;
    } else if (name !== "INMR04" && name !== "INMR07")
      throw damaged("has a control record that makes no sense", cursor);
  }
}

const textOf = (units: TextUnits, key: number): string =>
  (units.get(key) ?? []).map((part) => defaultEbcdic().decode(part).trim()).join(".");
const numberOf = (units: TextUnits, key: number): number =>
  units.get(key)?.[0]?.reduce((value, byte) => value * 256 + byte, 0) ?? 0;

function checkSequential(units: TextUnits): void {
  const [utility, dsorg] = [textOf(units, Key.INMUTILN), numberOf(units, Key.INMDSORG)];
  const name = textOf(units, Key.INMDSNAM).slice(0, 44);
  const refuse = (what: string): never => {
    throw new DataError(
      `this is an XMIT file of ${what}${name && `, ${name}`}. Only a plain sequential one can be read: RECEIVE it, and fetch what you need as a file.`,
    );
  };
  if (utility === "IEBCOPY" || dsorg & Dsorg.partitioned) refuse("a partitioned data set (PDS)");
  if (utility === "AMSCIPHR") refuse("an enciphered data set");
  if (dsorg & Dsorg.vsam) refuse("a VSAM data set");
  if (utility !== "INMCOPY" || numberOf(units, Key.INMRECFM) & Recfm.compressed) refuse("a converted data set");
}

function dataSet(cursor: Cursor, units: TextUnits, hints: WrapperHints): Inner {
  const name = textOf(units, Key.INMDSNAM).slice(0, 44);
  const lrecl = numberOf(units, Key.INMLRECL);
  // INMTERM marks the sender's covering message.
  if (units.has(Key.INMTERM)) return { chunks: fixedData(cursor, 1), ignored: true };
  if ((numberOf(units, Key.INMRECFM) & Recfm.kind) !== Recfm.fixed)
    return reblocked(variableRecords(cursor), name, hints);
  if (lrecl < 1 || lrecl > MAX_RECORD_BYTES) throw damaged("gives no usable length for its fixed records", cursor);
  const blockSize = numberOf(units, Key.INMBLKSZ);
  return { chunks: fixedData(cursor, lrecl), label: { name, recfm: "FB", lrecl, blockSize } };
}

/** TSO sends each fixed record by itself, and XMIT370 sends many as one. */
async function* fixedData(cursor: Cursor, lrecl: number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const batch of dataSegments(cursor)) {
    for (const { data, last } of batch) {
      size += data.length;
      if (last && size % lrecl !== 0) throw damaged(`has a record that is not of its stated ${lrecl} bytes`, cursor);
    }
    yield Buffer.concat(batch.map(({ data }) => data));
  }
}

async function* variableRecords(cursor: Cursor): AsyncGenerator<Buffer[]> {
  const record = new Pieces();
  for await (const batch of dataSegments(cursor)) {
    yield batch.flatMap(({ data, last }) => {
      record.add(data, cursor.offset);
      return last ? [record.take()] : [];
    });
  }
}

interface Segment {
  readonly data: Buffer;
  readonly last: boolean;
}

/** Up to the next control record. */
async function* dataSegments(cursor: Cursor): AsyncGenerator<Segment[]> {
  for (let inRecord = false; ;) {
    await fillSegment(cursor);
    if (!inRecord && cursor.bytes[1]! & Flag.control) return;
    const batch: Segment[] = [];
    do {
      const segment = takeSegment(cursor, inRecord ? 0 : Flag.first);
      batch.push(segment);
      inRecord = !segment.last;
    } while (cursor.bytes.length > 0xff && !(cursor.bytes[1]! & Flag.control));
    yield batch;
  }
}

async function fillSegment(cursor: Cursor): Promise<void> {
  if ((await cursor.fill(2)) && (await cursor.fill(cursor.bytes[0]!))) return;
  throw damaged("ends before its trailer, so it was cut short", cursor);
}

function takeSegment(cursor: Cursor, expected: number): Segment {
  const { bytes } = cursor;
  const [length, flags] = [bytes[0]!, bytes[1]!];
  if (length < 2 || (flags & ~Flag.last) !== expected)
    throw damaged("has a segment out of order, so it is damaged", cursor);
  cursor.consume(length);
  return { data: bytes.subarray(2, length), last: (flags & Flag.last) !== 0 };
}

async function controlRecord(cursor: Cursor): Promise<{ name: string; body: Buffer }> {
  const record = new Pieces();
  for (let first: number = Flag.first; ; first = 0) {
    await fillSegment(cursor);
    // Makers differ on whether a later segment repeats the control flag.
    const { data, last } = takeSegment(cursor, first ? first | Flag.control : cursor.bytes[1]! & Flag.control);
    record.add(data, cursor.offset);
    if (last) break;
  }
  const bytes = record.take();
  return { name: defaultEbcdic().decode(bytes.subarray(0, NAME_BYTES)), body: bytes.subarray(NAME_BYTES) };
}

/** Each is a key, a count, and that many values behind their lengths. */
function textUnits(bytes: Buffer, cursor: Cursor): TextUnits {
  let at = 0;
  const take = (count: number): Buffer => {
    if (at + count > bytes.length) throw damaged("has a damaged control record", cursor);
    return bytes.subarray(at, (at += count));
  };
  const half = (): number => take(2).readUInt16BE();
  const units: TextUnits = new Map();
  while (at < bytes.length)
    units.set(
      half(),
      Array.from({ length: half() }, () => take(half())),
    );
  return units;
}
