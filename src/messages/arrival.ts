/** A message's identity, taken from its data. */
import { hash } from "node:crypto";
import type { CodePage } from "../codec/code-page.js";
import { codePage, toEbcdic } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Arrival } from "../recovery/admit-messages.js";
import { streamOf } from "../recovery/gaps.js";
import { DIGEST_BYTES } from "../recovery/identities.js";
import { checkBody } from "./body.js";
import { PREFIX, readPrefix } from "./prefix.js";

export interface Carried {
  readonly bytes: Buffer;
  readonly encoding: string;
  readonly controlNumber?: string | undefined;
  /** The identity of a message that lacks DTC's, with its place from 0 if one MQ message holds several. */
  readonly messageId?: string | undefined;
  readonly part?: number;
}

/** Throws a `DataError` when the message cannot be read, or there is nothing to know it by. */
export function arrivalOf({ bytes, encoding, controlNumber, messageId, part = 0 }: Carried): Arrival {
  const page = codePage(encoding);
  const prefix = readPrefix(bytes, page);
  const bodyAt = prefix ? PREFIX.length : 0;
  const series =
    prefix && controlNumber ? { control: controlNumber, queue: `${prefix.account}-${prefix.destination}` } : undefined;
  if (!series && messageId === undefined) throw new DataError("it does not start with DTC's 20-byte prefix");
  checkBody(bytes.subarray(bodyAt), encoding);
  const stream = series ? streamOf(series) : `mq-${messageId}`;
  const id = series ? `${stream}-${prefix!.sequenceNumber}` : part > 0 ? `${stream}-${part + 1}` : stream;
  const sequence = series ? Number(prefix!.sequenceNumber) : part;
  const envelope = { id, bodyAt, controlNumber, messageId };
  return { stream, sequence, series, envelope, bytes, encoding, digest: digestOf(bytes, bodyAt, page) };
}

/** Journals keep these, so the rule can never change: the data in EBCDIC, without trailing spaces and low-values. */
function digestOf(bytes: Buffer, start: number, page: CodePage): Buffer {
  let end = bytes.length;
  while (end > start && (bytes[end - 1] === page.space || bytes[end - 1] === 0)) end--;
  const table = page.ebcdic ? undefined : toEbcdic(page);
  const data = bytes.subarray(start, end);
  return Buffer.from(hash("sha256", table ? data.map((byte) => table[byte]!) : data).slice(0, DIGEST_BYTES * 2), "hex");
}
