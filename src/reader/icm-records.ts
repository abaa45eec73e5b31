/** ICM records in a file, whose types differ in length. */
import type { Checker } from "../ccfdtfdb/assemble.js";
import type { Decoder } from "../codec/decode.js";
import { longestInput } from "../codec/layout.js";
import { ERROR_BLOCK } from "../messages/error-block.js";
import { prefixLength } from "./plans/prefixed.js";

/** The lengths that a record may have, shortest first: its type's or the function's longest, as input or output. */
export function lengthsOf(decoder: Decoder, bytes: Buffer): number[] {
  const prefix = prefixLength(bytes, decoder.page);
  const record = bytes.subarray(prefix);
  const { records } = decoder.layout;
  const type = records[decoder.typeOf(record, 0, record.length)];
  const own = type ? [longestInput([type]), type.length] : records.map((each) => longestInput([each]));
  const block = record[0] === decoder.page.byteOf("?") ? ERROR_BLOCK.length : 0;
  const all = [...own, longestInput(records), Math.max(...records.map(({ length }) => length))];
  // Among rejected records of one fixed length, an accepted one has spaces for an error block.
  const spare = (length: number): boolean =>
    decoder.page.isPadding(record, length, Math.min(record.length, length + ERROR_BLOCK.length));
  const padded = block === 0 ? all.filter(spare).map((length) => length + ERROR_BLOCK.length) : [];
  // A short type's error block fits within a longer type's length.
  const holding = block === 0 ? [] : all.filter((length) => length >= Math.min(...own) + block);
  const lengths = [...all.map((length) => length + block), ...padded, ...holding];
  return lengths.map((length) => prefix + length).sort((a, b) => a - b);
}

/** Gives lines back the spaces that were cut from their ends, and takes off any prefix. */
export class IcmRecords implements Checker {
  constructor(
    private readonly decoder: Decoder,
    private readonly lines: boolean,
    private readonly keepsPrefix: boolean,
  ) {}

  check(bytes: Buffer): Buffer | undefined {
    const { page } = this.decoder;
    const record = this.keepsPrefix ? bytes : bytes.subarray(prefixLength(bytes, page));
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
