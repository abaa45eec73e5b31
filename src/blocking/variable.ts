import { DataError } from "../errors.js";
import { isLitter } from "./fixed.js";
import type { Deblocker, DescriptorForm, Emit, Framing, VariableFraming, Window } from "./framing.js";
import { IBM_FORM } from "./framing.js";
import { MAX_BLOCK_BYTES, MAX_RECORD_BYTES } from "./limits.js";

export const DESCRIPTOR_BYTES = 4;

/** The third byte of a descriptor in a spanned file. */
export const Segment = { whole: 0, first: 1, last: 2, middle: 3 } as const;

const ADVICE = "The file is damaged or was transferred as text. Fetch it again in binary, with its RDWs.";

/** The length of the data behind a descriptor, or a negative number when these four bytes are not one. */
function dataLength(form: DescriptorForm, bytes: Buffer, at: number, maxCode: number): number {
  const other = at + 2 - form.lengthAt;
  if (bytes[other]! > maxCode || bytes[other + 1] !== 0) return -1;
  const low = bytes[at + form.lengthAt + (form.littleEndian ? 0 : 1)]!;
  const high = bytes[at + form.lengthAt + (form.littleEndian ? 1 : 0)]!;
  return high * 256 + low - (form.countsItself ? DESCRIPTOR_BYTES : 0);
}

/** Cuts each block into its fixed records. */
function cutting(emit: Emit, lrecl: number): Emit {
  return (bytes, start, end, offset) => {
    if ((end - start) % lrecl !== 0)
      throw new DataError(`a block of ${end - start} bytes does not divide into records of ${lrecl}.`, { offset });
    for (let at = start; at < end; at += lrecl) {
      if (emit(bytes, at, at + lrecl, offset + at - start)) continue;
      if (at + lrecl === end) return false;
      throw new DataError("more records follow the file's last one in its block.", { offset: offset + at - start });
    }
    return true;
  };
}

/** Reads V, VB, VS and VBS, with or without block descriptors. The data says which of them it is. */
export class VariableDeblocker implements Deblocker {
  #blockLeft: number;
  /** The segments of a spanned record so far. */
  #span: { offset: number; bytes: Buffer; size: number } | undefined;

  constructor(private readonly framing: VariableFraming) {
    this.#blockLeft = framing.blockLeft ?? 0;
  }

  remainder(): Framing | undefined {
    return this.#blockLeft > 0 ? { ...this.framing, blockLeft: this.#blockLeft } : undefined;
  }

  read(window: Window, take: Emit): number {
    const { bytes, offset } = window;
    const { form, blocked, cut, lrecl = Infinity } = this.framing;
    const emit = cut ? cutting(take, cut) : take;
    const maxCode = form === IBM_FORM ? Segment.middle : Segment.whole;
    let at = 0;
    while (at + DESCRIPTOR_BYTES <= bytes.length) {
      if (blocked && this.#blockLeft === 0) {
        this.#blockLeft = this.#blockLength(window, at);
        at += DESCRIPTOR_BYTES;
        continue;
      }
      const length = dataLength(form, bytes, at, maxCode);
      const size = DESCRIPTOR_BYTES + length;
      const place = offset + at;
      if (length < 0) throw new DataError(`no record descriptor (RDW) where one is due. ${ADVICE}`, { offset: place });
      if (blocked && size > this.#blockLeft) {
        throw new DataError(`a record runs past the end of its block. ${ADVICE}`, { offset: place });
      }
      if (size > lrecl) {
        throw new DataError(`a record of ${size} bytes is over the label's LRECL of ${lrecl}.`, { offset: place });
      }
      if (at + size > bytes.length) break;
      const code = form === IBM_FORM ? bytes[at + 2]! : Segment.whole;
      if (blocked) this.#blockLeft -= size;
      at += size;
      const more =
        code === Segment.whole && !this.#span
          ? emit(bytes, at - length, at, place + DESCRIPTOR_BYTES)
          : this.#segment(code, bytes.subarray(at - length, at), place, emit);
      if (!more) return at;
    }
    return window.edge === "open" ? at : this.#atEdge(window, at);
  }

  #blockLength({ bytes, offset, edge }: Window, at: number): number {
    const { form } = this.framing;
    const extended = form === IBM_FORM && bytes[at]! >= 0x80;
    const length = extended ? (bytes.readUInt32BE(at) & 0x7fffffff) - DESCRIPTOR_BYTES : dataLength(form, bytes, at, 0);
    const place = { offset: offset + at };
    if (length < 0) throw new DataError(`no block descriptor (BDW) where one is due. ${ADVICE}`, place);
    if (length + DESCRIPTOR_BYTES > MAX_BLOCK_BYTES) {
      throw new DataError(
        `a block descriptor claims more than the limit of ${MAX_BLOCK_BYTES} bytes. ${ADVICE}`,
        place,
      );
    }
    if (edge === "block" && at + DESCRIPTOR_BYTES + length > bytes.length) {
      const claimed = length + DESCRIPTOR_BYTES;
      throw new DataError(
        `a block descriptor claims ${claimed} bytes, and the tape block has ${bytes.length - at}.`,
        place,
      );
    }
    return length;
  }

  #segment(code: number, data: Buffer, offset: number, emit: Emit): boolean {
    const starts = code === Segment.whole || code === Segment.first;
    if (starts === (this.#span !== undefined)) {
      const missing = starts ? "last" : "first";
      throw new DataError(`a spanned record lacks its ${missing} segment. A block is missing or out of order.`, {
        offset,
      });
    }
    const span = (this.#span ??= { offset, bytes: Buffer.alloc(0), size: 0 });
    const size = span.size + data.length;
    if (size > MAX_RECORD_BYTES) {
      throw new DataError(`a spanned record is over the limit of ${MAX_RECORD_BYTES} bytes.`, { offset: span.offset });
    }
    if (size > span.bytes.length) span.bytes = Buffer.concat([span.bytes.subarray(0, span.size)], size * 2);
    span.size += data.copy(span.bytes, span.size);
    if (code !== Segment.last) return true;
    this.#span = undefined;
    return emit(span.bytes, 0, size, span.offset + DESCRIPTOR_BYTES);
  }

  #atEdge({ bytes, offset, edge }: Window, at: number): number {
    const left = bytes.length - at;
    const clean = left === 0 || (edge === "end" && left < DESCRIPTOR_BYTES && isLitter(bytes, at));
    if (!clean || this.#blockLeft > 0) {
      const what = edge === "block" ? "the tape block" : "the file";
      const where = left > 0 ? "a record" : "a block";
      throw new DataError(`${what} ends inside ${where}, so it was cut short. Fetch it again.`, {
        offset: offset + at,
      });
    }
    if (edge === "end" && this.#span) {
      throw new DataError("the data ends before this spanned record's last segment, so it was cut short.", {
        offset: this.#span.offset,
      });
    }
    return bytes.length;
  }
}
