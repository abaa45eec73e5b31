/** Finds the part of a file that is not yet written, where its zeros divide into records as well as data would. */
import type { Emit, Window } from "../blocking/framing.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import { zeroIsValue } from "../codec/fields.js";
import type { Place } from "../errors.js";
import { UnfinishedError } from "../errors.js";
import { leavesOf } from "./leaves.js";
import { CAUSE, ODD_ZEROS, SECTOR_BYTES, ZEROS, zerosBefore } from "./unfinished.js";

/** So many records that do not end in zeros make one that does stand out. */
const HABIT_RECORDS = 3;

function zerosFrom(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === 0) at++;
  return at - start;
}

/**
 * Looks at the two ends of every record, and further only where they are zero.
 * DTC sends no record of low-values. Users' own files may have one here and there, but do not end with it.
 */
export class ZeroWatch {
  /** The null records that have just gone by. */
  #run = 0;
  #runBytes = 0;
  #runPlace: Place = {};
  /** How many zeros ended the record before them, if the run is to be doubted when it ends. */
  #runLead: number | undefined;
  #hasWarned = false;
  #records = 0;
  /** The total at which records began to go by unseen. */
  #unwatchedFrom: number | undefined;
  /** How many records have ended in a zero, and where the last one's zeros lie. */
  #tails = 0;
  #tail = { record: 0, offset: 0, column: 0, length: 0 };
  readonly #isDtc: boolean;
  readonly #isText: boolean;
  /** The length of the records in DTF blocks. */
  readonly #inBlocks: number | undefined;
  /** Past this, a line has room for a hole. */
  readonly #longLine: number;
  /** Where the fields start that are not binary, and so have no value if they are zeros. */
  readonly #columns: number[];

  /** With `believed`, the user has said how long records are, so less than a sector of zeros is taken for records. */
  constructor(
    { named, header, framing, shape }: Plan,
    private readonly believed: boolean,
    private readonly total: () => number,
    private readonly warn: ((message: string) => void) | undefined,
  ) {
    this.#isDtc = header !== undefined || named?.dtc !== undefined;
    this.#isText = framing.kind === "lines";
    this.#inBlocks = shape.kind === "dtf" ? shape.length : undefined;
    this.#longLine = this.#isText && "length" in shape ? shape.length + ODD_ZEROS : Infinity;
    const leaves = named?.layout.records.flatMap(leavesOf) ?? [];
    this.#columns = leaves.flatMap(({ field, start }) => (zeroIsValue(field) ? [] : [start]));
  }

  /** One search of the window spares the records in it, where it has no zero at all. */
  watching(take: Emit, { bytes: inHand }: Window): Emit {
    if (!this.#isDtc && this.#columns.length === 0) return take;
    this.#catchUp();
    if (!inHand.includes(0)) {
      this.#unwatchedFrom = this.total();
      return take;
    }
    const length = this.#inBlocks;
    return (bytes, start, end, offset) => {
      if (length === undefined) this.#see(bytes, start, end, offset);
      else
        for (let at = start; at + length <= end; at += length) this.#see(bytes, at, at + length, offset + at - start);
      return take(bytes, start, end, offset);
    };
  }

  /** Called when the file's last record has come. */
  finish(): void {
    this.#catchUp();
    if (this.#run > 0 && (this.#records > 1 ? this.#isTooMany() : this.#runBytes >= SECTOR_BYTES)) throw this.#nulls();
    const { record, offset, column, length } = this.#tail;
    if (this.#run > 0 || this.#tails !== 1 || record !== this.#records || record === 1) return;
    const fields = this.#columns.filter((start) => start >= column && start < column + length).length;
    const isSudden = fields > 0 && (offset % SECTOR_BYTES === 0 || (fields > 1 && record > HABIT_RECORDS));
    if (!isSudden || !this.#isDoubted(length)) return;
    const what = "the last record, and no other, ends in zeros";
    // A trailer may leave its last fields as low-values. Writing seldom stops just where a field does.
    if (!this.#isDtc && offset % SECTOR_BYTES > 0 && this.#columns.includes(column)) return this.#doubt(what);
    throw this.#fault(what, { record: this.total(), offset });
  }

  #catchUp(): void {
    const passed = this.#unwatchedFrom === undefined ? 0 : this.total() - this.#unwatchedFrom;
    this.#unwatchedFrom = undefined;
    this.#records += passed;
    if (passed > 0) this.#endRun(0);
  }

  #see(bytes: Buffer, start: number, end: number, offset: number): void {
    this.#records++;
    if (end - start >= this.#longLine && bytes.subarray(start, end).includes(ZEROS))
      throw this.#fault("a line runs on into zeros", { offset });
    if (bytes[start] === 0 || bytes[end - 1] === 0 || start === end) this.#look(bytes, start, end, offset);
    else if (this.#run > 0) this.#endRun(0);
  }

  #look(bytes: Buffer, start: number, end: number, offset: number): void {
    const leading = zerosFrom(bytes, start, end);
    if (leading === end - start) return this.#nullRecord(leading, offset);
    this.#endRun(leading);
    const before = this.#tail.record === this.#records - 1 ? this.#tail : undefined;
    const hole = before ? offset + leading - before.offset : 0;
    if (leading > 0 && hole >= SECTOR_BYTES && hole % SECTOR_BYTES === 0 && before!.offset % SECTOR_BYTES === 0) {
      if (this.#tails === 1) throw this.#fault(`${hole} bytes of zeros run on from one record to the next`, { offset });
    }
    const length = zerosBefore(bytes, start, end);
    if (length === 0) return;
    this.#tails++;
    this.#tail = { record: this.#records, offset: offset + end - start - length, column: end - start - length, length };
  }

  #nullRecord(length: number, offset: number): void {
    // Zeros read as empty records behind descriptors that leave themselves out of the length.
    if (length === 0 && (this.#isText || this.#isDtc)) return;
    if (this.#run++ === 0) [this.#runPlace, this.#runBytes] = [{ record: this.total() + 1, offset }, 0];
    this.#runBytes += length;
    const cutsIn = this.#tails === 1 && this.#tail.record === this.#records - 1 && this.#records > HABIT_RECORDS;
    // Where text is padded with low-values, so are blank records.
    const isHabit = this.#tails * 2 > this.#records && this.#runBytes < SECTOR_BYTES;
    const isLong = this.#run > 1 && !isHabit;
    if ((this.#isDtc || cutsIn || (isLong && (this.#isText || this.#runBytes >= SECTOR_BYTES))) && this.#isTooMany())
      throw this.#nulls();
    if (isLong && this.#isTooMany())
      this.#runLead = this.#tail.record === this.#records - this.#run ? this.#tail.length : 0;
  }

  /** Data follows, after `leading` more zeros. Less than a sector of them is more likely unused slots than a hole. */
  #endRun(leading: number): void {
    const lead = this.#runLead;
    [this.#run, this.#runLead] = [0, undefined];
    if (lead === undefined) return;
    if (lead + this.#runBytes + leading >= SECTOR_BYTES) throw this.#nulls();
    this.#doubt(`record ${this.#runPlace.record!} and the next are nothing but zeros`);
  }

  #doubt(what: string): void {
    if (!this.#hasWarned)
      this.warn?.(`${what} (low-values). If they are data, give --keep-null-records. If not, fetch the file again.`);
    this.#hasWarned = true;
  }

  #isTooMany(): boolean {
    return this.#runBytes > 0 && this.#isDoubted(this.#runBytes);
  }

  #isDoubted(zeros: number): boolean {
    return this.#isDtc || !this.believed || zeros >= SECTOR_BYTES;
  }

  #nulls(): UnfinishedError {
    return this.#fault("a record here is nothing but zeros (low-values)", this.#runPlace);
  }

  #fault(what: string, place: Place): UnfinishedError {
    const flags = this.#isDtc ? "" : " If the zeros are padding, --lrecl or --skip-end leaves them out.";
    return new UnfinishedError(`${what}, ${CAUSE}${flags} If they are data, give --keep-null-records.`, place);
  }
}
