/** Samba and some SFTP clients give a file its full size first, so that what is not yet written reads as zeros. */
import type { Emit, Window } from "../blocking/framing.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import { zeroIsValue } from "../codec/fields.js";
import { DataError, UnfinishedError } from "../errors.js";
import { leavesOf } from "./leaves.js";

/** Files are written in multiples of this. */
const SECTOR_BYTES = 512;
/** No descriptor, header or line of text has so many zeros in a row. */
const ODD_ZEROS = 32;
/** So many records that do not end in zeros make one that does stand out. */
const HABIT_RECORDS = 3;

const CAUSE =
  "so the file looks sized in full but not wholly written. Wait for its transfer to end, or fetch it again.";

function zerosFrom(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === 0) at++;
  return at - start;
}

function zerosBefore(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] === 0) at--;
  return end - at;
}

export function endsInZeros(bytes: Uint8Array): boolean {
  return zerosBefore(bytes, 0, bytes.length) >= ODD_ZEROS;
}

export function asUnfinished({ reason, place }: DataError): UnfinishedError {
  const [fact] = reason.split(/\.(?: |$)/);
  return new UnfinishedError(`${fact}. Zeros stand where data is due, ${CAUSE}`, place);
}

/** Zeros at the place of a fault explain it. In text they may lie anywhere in the line. */
export function blameZeros(error: unknown, { bytes, offset, edge }: Window, isText: boolean): unknown {
  if (!(error instanceof DataError) || error instanceof UnfinishedError) return error;
  const at = Math.max(0, (error.place.offset ?? offset) - offset);
  const near = bytes.subarray(at, at + (isText ? 8 * SECTOR_BYTES : ODD_ZEROS + 4));
  const toTheEnd = edge === "end" && at < bytes.length && zerosFrom(bytes, at, bytes.length) === bytes.length - at;
  return toTheEnd || near.includes(Buffer.alloc(ODD_ZEROS)) ? asUnfinished(error) : error;
}

/**
 * Looks at the two ends of every record, and further only where they are zero.
 * DTC sends no record of low-values. Users' own files may have one here and there, but do not end with it.
 */
export class ZeroWatch {
  /** The null records that have just gone by. */
  #run = 0;
  #runBytes = 0;
  #runOffset = 0;
  #records = 0;
  /** How many records have ended in a zero, and where the last one's zeros lie. */
  #tails = 0;
  #tail = { record: 0, offset: 0, column: 0, length: 0 };
  readonly #isDtc: boolean;
  readonly #isText: boolean;
  /** Where the fields start that are not binary, and so have no value if they are zeros. */
  readonly #columns: number[];

  /** With `believed`, the user has said how long records are, so less than a sector of zeros is taken for records. */
  constructor(
    { named, header, framing }: Plan,
    private readonly believed: boolean,
  ) {
    this.#isDtc = header !== undefined || named?.dtc !== undefined;
    this.#isText = framing.kind === "lines";
    const leaves = named?.layout.records.flatMap(leavesOf) ?? [];
    this.#columns = leaves.flatMap(({ field, start }) => (zeroIsValue(field) ? [] : [start]));
  }

  watching(take: Emit): Emit {
    if (!this.#isDtc && this.#columns.length === 0) return take;
    return (bytes, start, end, offset) => {
      this.#records++;
      if (bytes[start] === 0 || bytes[end - 1] === 0 || start === end) this.#look(bytes, start, end, offset);
      else this.#run = 0;
      return take(bytes, start, end, offset);
    };
  }

  /** Called when the file's last record has come. */
  finish(): void {
    if (this.#run > 0 && (this.#records > 1 ? this.#isTooMany() : this.#runBytes >= SECTOR_BYTES)) throw this.#nulls();
    const { record, offset, column, length } = this.#tail;
    if (this.#run > 0 || this.#tails !== 1 || record !== this.#records || record === 1) return;
    const fields = this.#columns.filter((start) => start >= column && start < column + length).length;
    const isSudden = fields > 0 && (offset % SECTOR_BYTES === 0 || (fields > 1 && record > HABIT_RECORDS));
    if (isSudden && this.#isDoubted(length)) throw this.#fault("the last record, and no other, ends in zeros", offset);
  }

  #look(bytes: Buffer, start: number, end: number, offset: number): void {
    const leading = zerosFrom(bytes, start, end);
    if (leading === end - start) return this.#nullRecord(leading, offset);
    this.#run = 0;
    const before = this.#tail.record === this.#records - 1 ? this.#tail : undefined;
    const hole = before ? offset + leading - before.offset : 0;
    if (leading > 0 && hole >= SECTOR_BYTES && hole % SECTOR_BYTES === 0 && before!.offset % SECTOR_BYTES === 0) {
      if (this.#tails === 1) throw this.#fault(`${hole} bytes of zeros run on from one record to the next`, offset);
    }
    const length = zerosBefore(bytes, start, end);
    if (length === 0) return;
    this.#tails++;
    this.#tail = { record: this.#records, offset: offset + end - start - length, column: end - start - length, length };
    if (this.#isText && length >= ODD_ZEROS && this.#tails === 1 && this.#records > HABIT_RECORDS)
      throw this.#fault("a line ends in zeros", this.#tail.offset);
  }

  #nullRecord(length: number, offset: number): void {
    // Zeros read as empty records behind descriptors that leave themselves out of the length.
    if (length === 0 && (this.#isText || this.#isDtc)) return;
    if (this.#run++ === 0) [this.#runOffset, this.#runBytes] = [offset, 0];
    this.#runBytes += length;
    const cutsIn = this.#tails === 1 && this.#tail.record === this.#records - 1 && this.#records > HABIT_RECORDS;
    if ((this.#isDtc || this.#run > 1 || cutsIn) && this.#isTooMany()) throw this.#nulls();
  }

  #isTooMany(): boolean {
    return this.#runBytes > 0 && this.#isDoubted(this.#runBytes);
  }

  #isDoubted(zeros: number): boolean {
    return this.#isDtc || !this.believed || zeros >= SECTOR_BYTES;
  }

  #nulls(): UnfinishedError {
    return this.#fault("a record here is nothing but zeros (low-values)", this.#runOffset);
  }

  #fault(what: string, offset: number): UnfinishedError {
    const flags = this.#isDtc ? "" : " If the zeros are padding, --lrecl or --skip-end leaves them out.";
    return new UnfinishedError(`${what}, ${CAUSE}${flags} If they are data, give --keep-null-records.`, { offset });
  }
}
