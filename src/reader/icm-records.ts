/** ICM records in a file, whose types differ in length. */
import type { Checker } from "../ccfdtfdb/assemble.js";
import type { Decoder } from "../codec/decode.js";
import { longestInput } from "../codec/layout.js";
import { ERROR_BLOCK } from "../messages/returns.js";

/** The lengths that a record may have, shortest first: its type's or the function's longest, as input or output. */
export function lengthsOf(decoder: Decoder, record: Buffer): number[] {
  const { records } = decoder.layout;
  const type = records[decoder.typeOf(record, 0, record.length)];
  const own = type ? [longestInput([type]), type.length] : records.map((each) => longestInput([each]));
  const block = record[0] === decoder.page.byteOf("?") ? ERROR_BLOCK.length : 0;
  const all = [...own, longestInput(records), Math.max(...records.map(({ length }) => length))];
  // Among rejected records of one fixed length, an accepted one has spaces for an error block.
  const spare = (length: number): boolean =>
    decoder.page.isPadding(record, length, Math.min(record.length, length + ERROR_BLOCK.length));
  const padded = block === 0 ? all.filter(spare).map((length) => length + ERROR_BLOCK.length) : [];
  return [...all.map((length) => length + block), ...padded].sort((a, b) => a - b);
}

/** Gives lines back the spaces that were cut from their ends. */
export class IcmRecords implements Checker {
  constructor(
    private readonly decoder: Decoder,
    private readonly lines: boolean,
  ) {}

  check(record: Buffer): Buffer | undefined {
    const { page } = this.decoder;
    if (!this.lines) return record;
    if (page.isPadding(record, 0, record.length)) return undefined;
    const padded = Buffer.concat([record, Buffer.alloc(1024, page.space)]);
    const length = lengthsOf(this.decoder, padded).find((each) => page.isPadding(padded, each, padded.length));
    return length === undefined ? record : padded.subarray(0, length);
  }

  unfinished(): undefined {
    return undefined;
  }
}
