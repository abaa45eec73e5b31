/** From what the framing yields to DTC's records: DTF blocks are cut, cards joined, and lines given back their spaces. */
import type { Margins } from "../blocking/framing.js";
import { CARD_BYTES } from "../blocking/framing.js";
import { BatchBuilder, recordAt } from "../codec/batch.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { CARD_DATA_BYTES, CARD_NUMBER_DIGITS, cardNumber } from "./assumptions.js";

/** `lines` says that trailing spaces may have been cut. Nothing else is ever padded. */
export type Shape =
  | { readonly kind: "as-is" }
  | { readonly kind: "records"; readonly length: number; readonly lines: boolean }
  | { readonly kind: "dtf"; readonly length: number }
  | CardShape
  | { readonly kind: "checked"; readonly inner: Shape; readonly checker: () => Checker };

/** Sees each whole record before it counts. */
export interface Checker {
  /** The record as it is to be kept, or undefined if it is not data. */
  check(record: Buffer): Buffer | undefined;
  unfinished(): string | undefined;
}

interface CardShape {
  readonly kind: "cards";
  readonly length: number;
  readonly lines: boolean;
  readonly perRecord: number;
  readonly numbered: boolean;
}

/** The shape with each of its records changed, or dropped where `check` gives undefined. */
export function eachRecord(inner: Shape, check: Checker["check"]): Shape {
  return { kind: "checked", inner, checker: () => ({ check, unfinished: () => undefined }) };
}

/** The shape with the margins cut from each record. One that is shorter than they are has nothing left. */
export function withinMargins(inner: Shape, margins: Margins | undefined): Shape {
  if (!margins) return inner;
  return eachRecord(inner, (record) => record.subarray(margins.start, Math.max(0, record.length - margins.end)));
}

/** The shape that makes the records, before anything checks them. */
export function innermost(shape: Shape): Exclude<Shape, { kind: "checked" }> {
  return shape.kind === "checked" ? innermost(shape.inner) : shape;
}

/** What the shape adds to a description of the framing. */
export function describeShape(shape: Shape): string {
  if (shape.kind === "checked") return describeShape(shape.inner);
  if (shape.kind === "dtf") return `; DTF blocks of ${shape.length}-byte records`;
  return shape.kind === "cards"
    ? `; ${shape.perRecord} ${shape.numbered ? "numbered" : "unnumbered"} cards a record`
    : "";
}

export interface Assembler {
  take(bytes: Buffer, start: number, end: number, offset: number): void;
  /** Why the data cannot end here, if a record is only part made. */
  unfinished(): string | undefined;
  /** How many DTF blocks there were, unless each was a single record, as after CCFDTFDB. */
  readonly dtfBlocks?: number | undefined;
}

export function assemblerFor(shape: Shape, page: CodePage, out: BatchBuilder): Assembler {
  switch (shape.kind) {
    case "as-is":
      return {
        take(bytes, start, end, offset): void {
          out.append(bytes, start, end);
          out.endRecord(offset);
        },
        unfinished: () => undefined,
      };
    case "records":
      return new WholeRecords(shape.length, shape.lines, page, out);
    case "dtf":
      return new DtfBlocks(shape.length, page, out);
    case "cards":
      return new Cards(shape, page, out);
    case "checked":
      return checked(shape.inner, shape.checker(), page, out);
  }
}

function checked(shape: Shape, checker: Checker, page: CodePage, out: BatchBuilder): Assembler {
  const made = new BatchBuilder();
  const inner = assemblerFor(shape, page, made);
  return {
    take(bytes, start, end, offset): void {
      inner.take(bytes, start, end, offset);
      if (made.held === 0) return;
      const batch = made.take();
      batch.offsets.forEach((at, index) => {
        const kept = checker.check(recordAt(batch, index));
        if (!kept) return;
        out.append(kept, 0, kept.length);
        out.endRecord(at);
      });
    },
    get dtfBlocks(): number | undefined {
      return inner.dtfBlocks;
    },
    unfinished: () => inner.unfinished() ?? checker.unfinished(),
  };
}

function causeOfLength(lines: boolean): string {
  return lines
    ? "A line end was lost, or the layout is not this file's."
    : "Its records vary in length, or one was damaged.";
}

class WholeRecords implements Assembler {
  readonly #spaces: Buffer;

  constructor(
    private readonly length: number,
    private readonly lines: boolean,
    private readonly page: CodePage,
    private readonly out: BatchBuilder,
  ) {
    this.#spaces = Buffer.alloc(lines ? length : 0, page.space);
  }

  take(bytes: Buffer, start: number, end: number, offset: number): void {
    const { length, lines, page, out } = this;
    const found = end - start;
    if (found !== length) {
      // Blank lines are left by editors. If one was a record, the count will say so.
      if (lines && page.isPadding(bytes, start, end)) return;
      if (found < length ? !lines : !page.isPadding(bytes, start + length, end)) {
        const what = lines ? `a line has ${found} characters` : `a record has ${found} bytes`;
        throw new DataError(`${what}, and this file's records have ${length}. ${causeOfLength(lines)}`, { offset });
      }
    }
    out.append(bytes, start, start + Math.min(found, length));
    if (found < length) out.append(this.#spaces, found, length);
    out.endRecord(offset);
  }

  unfinished(): undefined {
    return undefined;
  }
}

class DtfBlocks implements Assembler {
  #blocks = 0;
  #allSingle = true;
  /** How much of the record in the making has come. A record may run on from one block to the next. */
  #filled = 0;
  #recordOffset = 0;

  constructor(
    private readonly length: number,
    private readonly page: CodePage,
    private readonly out: BatchBuilder,
  ) {}

  get dtfBlocks(): number | undefined {
    return this.#allSingle ? undefined : this.#blocks;
  }

  take(bytes: Buffer, start: number, blockEnd: number, offset: number): void {
    const { length, out } = this;
    const padded =
      this.#allSingle &&
      blockEnd - start === CARD_BYTES &&
      length < CARD_BYTES &&
      this.page.isPadding(bytes, start + length, blockEnd);
    const end = padded ? start + length : blockEnd;
    this.#blocks++;
    this.#allSingle &&= end - start === length;
    for (let at = start; at < end;) {
      if (this.#filled === 0) this.#recordOffset = offset + at - start;
      const part = Math.min(length - this.#filled, end - at);
      out.append(bytes, at, at + part);
      at += part;
      this.#filled += part;
      if (this.#filled < length) break;
      out.endRecord(this.#recordOffset);
      this.#filled = 0;
    }
  }

  unfinished(): string | undefined {
    return this.#filled > 0 ? `the DTF blocks end ${this.#filled} bytes into a record of ${this.length}` : undefined;
  }
}

class Cards implements Assembler {
  readonly #spaces: Buffer;
  #taken = 0;
  #recordOffset = 0;

  constructor(
    private readonly shape: CardShape,
    private readonly page: CodePage,
    private readonly out: BatchBuilder,
  ) {
    this.#spaces = Buffer.alloc(CARD_BYTES, page.space);
  }

  take(bytes: Buffer, start: number, end: number, offset: number): void {
    const { length, lines, perRecord, numbered } = this.shape;
    if (end - start !== CARD_BYTES) {
      if (!lines || end - start > CARD_BYTES) {
        throw new DataError(`a card has ${end - start} bytes instead of ${CARD_BYTES}. Fetch the file again.`, {
          offset,
        });
      }
      if (numbered && end === start) return;
      return this.take(Buffer.concat([bytes.subarray(start, end), this.#spaces], CARD_BYTES), 0, CARD_BYTES, offset);
    }
    if (numbered) this.#checkNumber(bytes, start + CARD_DATA_BYTES, offset);
    const room = numbered ? CARD_DATA_BYTES : CARD_BYTES;
    const index = this.#taken++ % perRecord;
    const used = Math.max(0, Math.min(room, length - index * room));
    if (!this.page.isPadding(bytes, start + used, start + room)) {
      throw new DataError(
        `card ${this.#taken} has data past the end of its record, so a card is missing or out of order.`,
        { offset },
      );
    }
    if (index === 0) this.#recordOffset = offset;
    this.out.append(bytes, start, start + used);
    if (index === perRecord - 1) this.out.endRecord(this.#recordOffset);
  }

  unfinished(): string | undefined {
    const have = this.#taken % this.shape.perRecord;
    return have > 0 ? `the last record has ${have} of its ${this.shape.perRecord} cards` : undefined;
  }

  #checkNumber(bytes: Buffer, start: number, offset: number): void {
    let found = 0;
    for (let at = start; at < start + CARD_NUMBER_DIGITS; at++) {
      const digit = bytes[at]! - this.page.zero;
      found = digit >= 0 && digit <= 9 ? found * 10 + digit : NaN;
    }
    const due = cardNumber(this.#taken);
    if (found === due) return;
    const what = Number.isNaN(found) ? "a card with no number" : `card ${found}`;
    throw new DataError(
      `card sequence error: ${what} comes where card ${due} is due, so a card is missing, repeated or out of order (DTC's error 150). Fetch the file again.`,
      { offset },
    );
  }
}
