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
import { bitsFor } from "./regularity.js";

export const FETCH_IN_BINARY =
  "It looks transferred as text, which ruins packed and binary fields: fetch it again in binary. If it was written in ASCII, give --encoding ascii.";

export const TRANSLATED = `its text is ASCII, and the layout has packed or binary fields. ${FETCH_IN_BINARY}`;

export const MAYBE_TRANSLATED =
  "its text is ASCII, and its packed or binary fields would be valid as EBCDIC too. If it was transferred as text, their values are wrong: fetch it again in binary. If it was written in ASCII, give --encoding ascii.";

/** The pages that transfer programs most often translate from. */
const SOURCES = ["037", "1047", "500"];
/** So many different packed numbers are not all valid both ways by chance. */
const BEYOND_CHANCE = 4;
/** By how many bits one reading's numbers must be the more regular: in all, and for each that differs. */
const CLEAR_BITS = 10;
const CLEAR_BITS_EACH = 1.5;

interface Stored {
  readonly start: number;
  readonly bytes: Buffer;
  readonly isPacked: boolean;
}

/** "perhaps" is worth a warning, and no more. */
export type Translated = "yes" | "perhaps" | "no";

export function looksTranslated(records: readonly Buffer[], decoder: Decoder, hasLineEnds: boolean): Translated {
  if (decoder.page.ebcdic || (decoder.layout.dialect ?? "ibm") !== "ibm") return "no";
  const fields = records.flatMap((record) => storedIn(record, decoder));
  if (fields.length === 0) return "no";
  const packed = fields.filter(({ isPacked }) => isPacked).map(({ bytes }) => bytes);
  const invalid = packed.filter((bytes) => !/^\d*[a-f]$/.test(bytes.toString("hex"))).length;
  const unreadable = invalid > 0 ? records.filter((record) => decoder.decode(record).problems).length : 0;
  if (hasLineEnds && unreadable > 0 && invalid * 4 >= packed.length) return "yes";
  const odd = (record: Buffer): number => {
    const { pastPicture, oddFloats } = oddValues(decoder, record);
    return pastPicture + oddFloats;
  };
  const verdicts = SOURCES.map((name): Translated => {
    const source = codePage(name);
    const back = (bytes: Buffer): Buffer => source.encode(bytes.toString("latin1"));
    const invalidBefore = packed.filter((bytes) => !/^\d*[cdf]$/.test(back(bytes).toString("hex"))).length;
    if (invalidBefore > 0) return unreadable > 0 && invalidBefore * 2 < invalid ? "yes" : "no";
    const changed = fields.filter(({ bytes }) => !back(bytes).equals(bytes));
    if (changed.length === 0) return "no";
    if (unreadable > 0) return "yes";
    const [now, before] = [records, records.map(back)].map((each) =>
      each.reduce((sum, record) => sum + odd(record), 0),
    );
    if (before! > now!) return "no";
    const count = new Set(changed.map(({ bytes }) => bytes.toString("hex"))).size;
    const lead = bitsIn(fields, back) - bitsIn(fields, (bytes) => bytes);
    const clear = Math.max(CLEAR_BITS, count * CLEAR_BITS_EACH);
    if (hasLineEnds) return lead >= clear && now === before ? "perhaps" : "yes";
    if (count < BEYOND_CHANCE || lead >= clear) return "no";
    if (packed.length > 0 ? changed.some(({ isPacked }) => isPacked) : before === 0 && now! > 0) return "yes";
    return -lead >= clear ? "perhaps" : "no";
  });
  return (["yes", "perhaps"] as const).find((verdict) => verdicts.includes(verdict)) ?? "no";
}

/** The fields that a translation would spoil unnoticed. */
function storedIn(record: Buffer, decoder: Decoder): Stored[] {
  return sureLeaves(record, decoder).flatMap(({ field, start }) => {
    const isGuarded = ("inText" in field && field.inText) || field.stored;
    if (!isBinary(field) || isGuarded || ("littleEndian" in field && field.littleEndian)) return [];
    const isPacked = "usage" in field && field.usage === "packed" && !zeroIsValue(field);
    const bytes = record.subarray(start, start + field.length);
    return isPacked && decoder.page.isBlank(bytes, 0, bytes.length) ? [] : [{ start, bytes, isPacked }];
  });
}

function bitsIn(fields: readonly Stored[], read: (bytes: Buffer) => Buffer): number {
  const columns = new Map<number, number[]>();
  for (const { start, bytes, isPacked } of fields) {
    const hex = read(bytes).toString("hex");
    const value = isPacked ? Number.parseInt(hex) || 0 : Number(BigInt.asIntN(bytes.length * 8, BigInt(`0x${hex}`)));
    columns.set(start, [...(columns.get(start) ?? []), value]);
  }
  return [...columns.values()].reduce((sum, values) => sum + bitsFor(values), 0);
}

/** Whether the bytes are lines of UTF-8 with characters past ASCII, which binary data next to never is. */
export function isWideText(bytes: Buffer): boolean {
  const lines = bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1);
  return !isAscii(lines) && isUtf8(lines);
}
