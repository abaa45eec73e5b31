/** Records that run end to end, and say themselves how long they are. */
import type { Framing, Margins } from "../../blocking/framing.js";
import { MAX_RECORD_BYTES } from "../../blocking/limits.js";
import { measuredFraming } from "../../blocking/measured.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import type { NumberField } from "../../codec/fields.js";
import { reachOf } from "../../codec/fields.js";
import { readNumber } from "../../codec/numbers.js";
import { longestOf } from "../leaves.js";

/** By their types and the counts of their tables. */
export function byLayout(decoder: Decoder, margins: Margins | undefined): Framing {
  const lengthOf = (bytes: Buffer): number | string => {
    const length = decoder.lengthOf(bytes);
    return length > 0
      ? length
      : "the record's type or counts cannot be read, so its length is not known. Check --when, and that the layout is this file's.";
  };
  const otherCause = "its records have other lengths than their types and counts give";
  const reach = longestOf(decoder.layout.records);
  return measuredFraming({ description: "variable, with no descriptors", reach, lengthOf, otherCause }, margins);
}

export function byLengthField(
  field: NumberField,
  name: string,
  adjust: number,
  page: CodePage,
  margins: Margins | undefined,
): Framing {
  const reach = reachOf(field);
  const lengthOf = (bytes: Buffer): number | string => {
    if (bytes.length < reach)
      return `the data ends before the record's ${name}. It was cut short, or --length-adjust is wrong.`;
    const value = readNumber(field, bytes, 0, page);
    if (typeof value !== "string")
      return `${name} holds no number, so the record's length is not known. If it is not the first record, check --length-adjust.`;
    const length = Number(value) + adjust;
    if (length >= reach && length <= MAX_RECORD_BYTES) return length;
    return `${name} gives a length of ${length}, and a record has from ${reach} to ${MAX_RECORD_BYTES} bytes. Check --length-adjust.`;
  };
  const description = `variable, as long as ${name} says`;
  return measuredFraming({ description, reach, lengthOf, otherCause: "--length-adjust is wrong" }, margins);
}
