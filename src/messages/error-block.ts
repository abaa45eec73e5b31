/** Finds the error block of a rejected record, which padding may stand before or after. */
import type { ErrorCodes } from "../catalog/function.js";
import { ICM_HEADER_BYTES } from "../catalog/icm-header.js";
import type { CodePage } from "../codec/code-page.js";
import { repeat, text } from "../codec/fields.js";
import { FixedRecord } from "../codec/fixed-record.js";
import type { RecordLayout } from "../codec/layout.js";
import { longestInput } from "../codec/layout.js";

const SLOT_BYTES = 8;
const SLOTS = 5;

export const ERROR_BLOCK = new FixedRecord("errorBlock", SLOT_BYTES * SLOTS, {
  errors: repeat(1, SLOT_BYTES, SLOTS, { fieldCode: text(1, 4), reasonCode: text(5, 4) }),
});

/** A field code and a reason code. No guide has one of digits alone. */
const SLOT = /^(?!\d{8})[A-Z0-9]{8}$/;

export class ErrorBlockFinder {
  readonly #fieldCodes: Set<string>;
  /** Where a record may have been padded to, before its block was added. */
  readonly #paddedLengths: number[];

  constructor(
    types: readonly RecordLayout[],
    codes: ErrorCodes,
    private readonly page: CodePage,
  ) {
    this.#fieldCodes = new Set(Object.keys(codes).map((code) => code.slice(0, 4)));
    this.#paddedLengths = [longestInput(types), Math.max(...types.map(({ length }) => length))];
  }

  /** Where the block starts, or the record's length if it has none. */
  find(bytes: Buffer, type: RecordLayout | undefined): number {
    const own = type ? [type.length, type.inputLength ?? type.length] : [];
    const last = bytes.length - ERROR_BLOCK.length;
    let end = bytes.length;
    while (end > 0 && this.page.isPadding(bytes, end - 1, end)) end--;
    // The block holds the last data in the record, wherever it is.
    const fits = (at: number): boolean => at >= ICM_HEADER_BYTES && at < end && end <= at + ERROR_BLOCK.length;
    const usual = [...own, last, ...this.#paddedLengths].filter(fits);
    const anywhere = Array.from({ length: SLOTS }, (_, spare) => end - (SLOTS - spare) * SLOT_BYTES).filter(fits);
    const slotsAt = (at: number): string[] => this.#slots(bytes, at, end);
    const isListed = (slot: string): boolean => this.#fieldCodes.has(slot.slice(0, 4));
    // Of two places that both hold codes, the later lies inside the block that starts at the earlier.
    const shaped = usual.sort((a, b) => a - b).filter((at) => slotsAt(at).every((slot) => SLOT.test(slot)));
    const isData = (at: number): boolean => at < Math.min(...own) || (own.includes(bytes.length) && !own.includes(at));
    const starts = [
      ...shaped.filter((at) => slotsAt(at).some(isListed) || !isData(at)),
      ...anywhere.filter((at) => slotsAt(at).every((slot) => SLOT.test(slot) && isListed(slot))),
    ];
    const found = starts.find((at) => own.includes(at)) ?? Math.min(...starts);
    if (found !== Infinity) return found;
    // Whatever stands past the longest form of the record can only be the block, however odd its codes.
    if (own.includes(last)) return last;
    return usual.find((at) => at >= Math.max(...own)) ?? bytes.length;
  }

  /** Those in use. */
  #slots(bytes: Buffer, start: number, end: number): string[] {
    const slots = this.page.decode(bytes, start, end).match(/.{1,8}/gs) ?? [];
    return slots.filter((slot) => !/^[ \0]+$/.test(slot));
  }
}
