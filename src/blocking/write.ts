/** Logical records to blocks. On disk the blocks are simply written one after another. */
import type { DescriptorForm, Recfm } from "./framing.js";
import { CARD_BYTES, IBM_FORM } from "./framing.js";
import { MAX_BLOCK_BYTES } from "./limits.js";
import { DESCRIPTOR_BYTES, Segment } from "./variable.js";

export interface Blocking {
  readonly recfm: Recfm;
  readonly lrecl?: number;
  readonly blockSize?: number;
  readonly form?: DescriptorForm;
  /** False leaves the block descriptors out, as z/OS FTP does. */
  readonly bdw?: boolean;
  readonly lineEnd?: Uint8Array;
}

/** The largest block whose length fits an ordinary descriptor. */
export const DEFAULT_BLOCK_SIZE = 32760;

export function writeBlocks(records: Iterable<Uint8Array>, blocking: Blocking): Iterable<Buffer> {
  const { recfm, blockSize = DEFAULT_BLOCK_SIZE } = blocking;
  if (blockSize > MAX_BLOCK_BYTES) throw new RangeError(`A block has at most ${MAX_BLOCK_BYTES} bytes.`);
  switch (recfm) {
    case "F":
    case "FB":
    case "cards": {
      const lrecl = recfm === "cards" ? CARD_BYTES : blocking.lrecl;
      if (!lrecl) throw new RangeError("Fixed records need a length.");
      return fixedBlocks(records, lrecl, recfm === "F" ? 1 : Math.max(1, Math.floor(blockSize / lrecl)));
    }
    case "U":
      return eachAlone(records, Buffer.alloc(0));
    case "lines":
      return eachAlone(records, blocking.lineEnd ?? Buffer.from("\n"));
    default:
      return variableBlocks(records, blocking, blockSize);
  }
}

function* eachAlone(records: Iterable<Uint8Array>, after: Uint8Array): Generator<Buffer> {
  for (const record of records) yield Buffer.concat([record, after]);
}

function* fixedBlocks(records: Iterable<Uint8Array>, lrecl: number, perBlock: number): Generator<Buffer> {
  let block: Uint8Array[] = [];
  for (const record of records) {
    if (record.length !== lrecl) throw new RangeError(`A record has ${record.length} bytes, and LRECL is ${lrecl}.`);
    if (block.push(record) < perBlock) continue;
    yield Buffer.concat(block);
    block = [];
  }
  if (block.length > 0) yield Buffer.concat(block);
}

function descriptor(form: DescriptorForm, dataLength: number, code: number): Buffer {
  const bytes = Buffer.alloc(DESCRIPTOR_BYTES);
  const length = dataLength + (form.countsItself ? DESCRIPTOR_BYTES : 0);
  if (form.littleEndian) bytes.writeUInt16LE(length, form.lengthAt);
  else bytes.writeUInt16BE(length, form.lengthAt);
  if (code !== Segment.whole) bytes[2] = code;
  return bytes;
}

function blockDescriptor(form: DescriptorForm, dataLength: number, blockSize: number): Buffer {
  if (form !== IBM_FORM || blockSize <= DEFAULT_BLOCK_SIZE) return descriptor(form, dataLength, Segment.whole);
  const bytes = Buffer.alloc(DESCRIPTOR_BYTES);
  bytes.writeUInt32BE(0x80000000 + DESCRIPTOR_BYTES + dataLength);
  return bytes;
}

function* variableBlocks(records: Iterable<Uint8Array>, blocking: Blocking, blockSize: number): Generator<Buffer> {
  const { recfm, form = IBM_FORM, bdw = true } = blocking;
  const spanned = recfm.endsWith("S");
  const capacity = blockSize - DESCRIPTOR_BYTES;
  if (spanned && form !== IBM_FORM) throw new RangeError("Only IBM's descriptors can mark segments.");
  if (capacity <= DESCRIPTOR_BYTES) throw new RangeError("The block size leaves no room for data.");
  let parts: Uint8Array[] = [];
  let size = 0;
  const takeBlock = (): Buffer => {
    const block = Buffer.concat(bdw ? [blockDescriptor(form, size, blockSize), ...parts] : parts);
    [parts, size] = [[], 0];
    return block;
  };
  for (const record of records) {
    let at = 0;
    do {
      const least = DESCRIPTOR_BYTES + (spanned ? Math.min(1, record.length) : record.length);
      if (size > 0 && (!recfm.includes("B") || size + least > capacity)) yield takeBlock();
      const room = Math.min(capacity - size, DEFAULT_BLOCK_SIZE) - DESCRIPTOR_BYTES;
      if (!spanned && record.length > room) throw new RangeError(`A record of ${record.length} bytes fits no block.`);
      const data = record.subarray(at, at + room);
      const [first, last] = [at === 0, at + data.length === record.length];
      const code = first ? (last ? Segment.whole : Segment.first) : last ? Segment.last : Segment.middle;
      parts.push(descriptor(form, data.length, code), data);
      size += DESCRIPTOR_BYTES + data.length;
      at += data.length;
    } while (at < record.length);
  }
  if (size > 0) yield takeBlock();
}
