/**
 * A text transfer turns packed and binary bytes into other bytes, which may be valid numbers too.
 * Programs on other machines write such fields beside ASCII text rightly, so the test is to translate them back.
 */
import { isAscii, isUtf8 } from "node:buffer";
import { codePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import { isBinary, zeroIsValue } from "../../codec/fields.js";
import { oddValues } from "../../codec/plausible.js";
import { sureLeaves } from "./evidence.js";

export const FETCH_IN_BINARY =
  "It looks transferred as text, which ruins packed and binary fields: fetch it again in binary. If it was written in ASCII, give --encoding ascii.";

export const TRANSLATED = `its text is ASCII, and the layout has packed or binary fields. ${FETCH_IN_BINARY}`;

/** The pages that transfer programs most often translate from. */
const SOURCES = ["037", "1047", "500"];
/** So many different packed numbers are not all valid both ways by chance. */
const BEYOND_CHANCE = 4;

export function looksTranslated(records: readonly Buffer[], decoder: Decoder, hasLineEnds: boolean): boolean {
  if (decoder.page.ebcdic || decoder.layout.dialect !== undefined) return false;
  const fields = records.flatMap((record) =>
    sureLeaves(record, decoder).flatMap(({ field, start }) => {
      const isGuarded = ("inText" in field && field.inText) || field.stored;
      if (!isBinary(field) || isGuarded || ("littleEndian" in field && field.littleEndian)) return [];
      const isPacked = "usage" in field && field.usage === "packed" && !zeroIsValue(field);
      const bytes = record.subarray(start, start + field.length);
      return isPacked && decoder.page.isBlank(bytes, 0, bytes.length) ? [] : [{ bytes, isPacked }];
    }),
  );
  if (fields.length === 0) return false;
  const packed = fields.filter(({ isPacked }) => isPacked).map(({ bytes }) => bytes);
  const invalid = packed.filter((bytes) => !/^\d*[a-f]$/.test(bytes.toString("hex"))).length;
  const unreadable = invalid > 0 ? records.filter((record) => decoder.decode(record).problems).length : 0;
  if (hasLineEnds && unreadable > 0 && invalid * 4 >= packed.length) return true;
  const odd = (record: Buffer): number => {
    const { pastPicture, oddFloats } = oddValues(decoder, record);
    return pastPicture + oddFloats;
  };
  return SOURCES.some((name) => {
    const source = codePage(name);
    const back = (bytes: Buffer): Buffer => source.encode(bytes.toString("latin1"));
    const invalidBefore = packed.filter((bytes) => !/^\d*[cdf]$/.test(back(bytes).toString("hex"))).length;
    if (invalidBefore > 0) return unreadable > 0 && invalidBefore * 2 < invalid;
    const changed = fields.filter(({ bytes }) => !back(bytes).equals(bytes)).map(({ bytes }) => bytes.toString("hex"));
    if (changed.length === 0 || unreadable > 0) return changed.length > 0;
    const [now, before] = [records, records.map(back)].map((each) =>
      each.reduce((sum, record) => sum + odd(record), 0),
    );
    if (before! > now!) return false;
    return (
      hasLineEnds ||
      (new Set(changed).size >= BEYOND_CHANCE &&
        (packed.length > 0 ? packed.some((bytes) => !back(bytes).equals(bytes)) : before === 0 && now! > 0))
    );
  });
}

/** Whether the bytes are lines of UTF-8 with characters past ASCII, which binary data next to never is. */
export function isWideText(bytes: Buffer): boolean {
  const lines = bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1);
  return !isAscii(lines) && isUtf8(lines);
}
