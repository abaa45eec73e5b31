/** What a message holds, after DTC's prefixes. */
import { findLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import { unknownRecord } from "../codec/decode.js";
import type { AnyRecord, Layout } from "../codec/layout.js";
import { decoderFor } from "./decoders.js";

/** Either a decoder that fits the bytes, or the record ready made. */
export type Body =
  | { readonly function: string; readonly decoder: Decoder }
  | { readonly function: string | null; readonly record: AnyRecord };

/** The record type in an ICM header, if the bytes start with one. */
export function icmRecordType(bytes: Buffer, page: CodePage): string | undefined {
  return /^[ *?].([A-Z][A-Z0-9 ]{5})/.exec(page.decode(bytes, 0, Math.min(8, bytes.length)))?.[1];
}

export function readBody(bytes: Buffer, page: CodePage, layouts: readonly Layout[]): Body {
  const recordType = icmRecordType(bytes, page);
  const named = recordType === undefined ? undefined : findLayout(recordType, layouts);
  const decoder = named && decoderFor(named, page);
  // A rejected record keeps its errors even when what is wrong is its type.
  if (decoder && (decoder.typeOf(bytes, 0, bytes.length) >= 0 || named.dtc?.errorCodes))
    return { function: named.name, decoder };
  return { function: null, record: unknownRecord(bytes, page) };
}
