/** What a message holds, after DTC's prefixes. */
import { isAscii } from "node:buffer";
import type { CatalogNumber } from "../catalog/index.js";
import { findLayout, isAddedFunction } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import { unknownRecord } from "../codec/decode.js";
import type { AnyRecord, Layout } from "../codec/layout.js";
import { checkMessage, startsMessage } from "../iso15022/parse.js";
import { isoRecord } from "../iso15022/record.js";
import { decoderFor } from "./decoders.js";
import type { Kind } from "./settlement.js";
import { kindOf } from "./settlement.js";

/** Either a decoder and the bytes that it fits, or the record ready made. `undecoded` is its function under `catalog: 2`. */
export type Body =
  | { readonly function: string; readonly decoder: Decoder; readonly bytes: Buffer }
  | { readonly function: string | null; readonly record: AnyRecord; readonly undecoded?: string | undefined };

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
  if (isIso(bytes, encoding)) checkMessage(textOf(bytes, encoding));
}

export function readBody(
  bytes: Buffer,
  encoding: string,
  layouts: readonly Layout[],
  catalog: CatalogNumber = 1,
): Body {
  const page = codePage(encoding);
  const isWide = encoding === "utf-8" && !isAscii(bytes);
  const narrow = isWide ? narrowed(bytes.toString("utf8"), page) : bytes;
  const claims = ({ message }: Layout): boolean =>
    message !== undefined &&
    narrow !== undefined &&
    page.decode(narrow.subarray(message.position - 1).subarray(0, message.equals.length)) === message.equals;
  const claimant = layouts.find(claims);
  const settlement = isWide ? narrowedSettlement(bytes, page) : bytes;
  const kind = settlement && kindOf(settlement, page);
  if (kind && catalog > 1 && !claimant) return settlementBody(kind, settlement, page, layouts);
  if (isIso(bytes, encoding)) {
    const record = isoRecord(textOf(bytes, encoding), page);
    return { function: record.function, record };
  }
  const name = claimant?.name ?? (narrow && icmRecordType(narrow, page));
  const named = name === undefined ? undefined : findLayout(name, layouts);
  const isAdded = isAddedFunction(named?.dtc);
  // An APIBAL record, say, has no ICM header, so one that spells its name there is something else.
  const decoder = named && (!isAdded || "recordType" in named.layout.records[0]!.fields) && decoderFor(named, page);
  // A rejected record keeps its errors even when what is wrong is its type.
  const fits = narrow && decoder && (decoder.typeOf(narrow, 0, narrow.length) >= 0 || named.dtc?.errorCodes);
  if (fits && (catalog > 1 || !isAdded)) return { function: named.name, decoder, bytes: narrow };
  if (kind && catalog > 1) return settlementBody(kind, settlement, page, []);
  const record = unknownRecord(bytes, page);
  if (isWide) record.text = bytes.toString("utf8");
  return { function: null, record, undecoded: fits ? named.name : kind?.dtc.name };
}

/** A layout of the user's own corrects the function that it is named after, unless it says which messages are its own. */
function settlementBody(kind: Kind, bytes: Buffer, page: CodePage, layouts: readonly Layout[]): Body {
  const { name } = kind.dtc;
  const layout = layouts.find((each) => each.name === name && !each.message) ?? kind.dtc;
  return { function: name, decoder: decoderFor({ name, layout }, page), bytes: kind.widened(bytes) };
}

/**
 * Converting a key to UTF-8 can make control characters of it, which no code page of DTC's has. It also lengthens the
 * message past what DTC's MQ header says, so that some of its last spaces are left behind.
 */
function narrowedSettlement(utf8: Buffer, page: CodePage): Buffer | undefined {
  const text = utf8.toString("utf8").replace(/[\x80-\x9f]/g, "?");
  return narrowed(text.endsWith(" ") ? text.padEnd(utf8.length) : text, page);
}

/** A layout counts characters. Undefined if one of them is not among DTC's. */
function narrowed(given: string, page: CodePage): Buffer | undefined {
  const text = given.normalize("NFC");
  return [...text].every((character) => page.byteOf(character) !== undefined) ? page.encode(text) : undefined;
}
