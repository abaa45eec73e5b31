/** What a message holds, after DTC's prefixes. */
import { isAscii } from "node:buffer";
import { findLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import { unknownRecord } from "../codec/decode.js";
import type { AnyRecord, Layout } from "../codec/layout.js";
import { parseMessage, startsMessage } from "../iso15022/parse.js";
import { isoRecord } from "../iso15022/record.js";
import { decoderFor } from "./decoders.js";

/** Either a decoder and the bytes that it fits, or the record ready made. */
export type Body =
  | { readonly function: string; readonly decoder: Decoder; readonly bytes: Buffer }
  | { readonly function: string | null; readonly record: AnyRecord };

/** The record type in an ICM header, if the bytes start with one. */
export function icmRecordType(bytes: Buffer, page: CodePage): string | undefined {
  return /^[ *?].([A-Z][A-Z0-9 ]{5})/.exec(page.decode(bytes, 0, Math.min(8, bytes.length)))?.[1];
}

function textOf(bytes: Buffer, encoding: string): string {
  return encoding === "utf-8" ? bytes.toString("utf8") : codePage(encoding).decode(bytes);
}

function isIso(bytes: Buffer, encoding: string): boolean {
  return startsMessage(textOf(bytes.subarray(0, 12), encoding));
}

/** Throws a `DataError` for a body that could never be decoded. */
export function checkBody(bytes: Buffer, encoding: string): void {
  if (isIso(bytes, encoding)) parseMessage(textOf(bytes, encoding));
}

export function readBody(bytes: Buffer, encoding: string, layouts: readonly Layout[]): Body {
  const page = codePage(encoding);
  if (isIso(bytes, encoding)) {
    const record = isoRecord(textOf(bytes, encoding), page);
    return { function: record.function, record };
  }
  const narrow = encoding === "utf-8" && !isAscii(bytes) ? narrowed(bytes, page) : bytes;
  const recordType = narrow && icmRecordType(narrow, page);
  const claims = ({ message }: Layout): boolean =>
    message !== undefined &&
    narrow !== undefined &&
    page.decode(narrow.subarray(message.position - 1).subarray(0, message.equals.length)) === message.equals;
  const name = layouts.find(claims)?.name ?? recordType;
  const named = name === undefined ? undefined : findLayout(name, layouts);
  const decoder = named && decoderFor(named, page);
  // A rejected record keeps its errors even when what is wrong is its type.
  if (narrow && decoder && (decoder.typeOf(narrow, 0, narrow.length) >= 0 || named.dtc?.errorCodes)) {
    return { function: named.name, decoder, bytes: narrow };
  }
  return { function: null, record: { ...unknownRecord(bytes, page), text: textOf(bytes, encoding) } };
}

/** A layout counts characters. Undefined if one of them is not among DTC's. */
function narrowed(utf8: Buffer, page: CodePage): Buffer | undefined {
  const text = utf8.toString("utf8").normalize("NFC");
  return [...text].every((character) => page.byteOf(character) !== undefined) ? page.encode(text) : undefined;
}
