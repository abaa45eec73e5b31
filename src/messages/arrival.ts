/** A message's identity, taken from its data. */
import { hash } from "node:crypto";
import type { CodePage } from "../codec/code-page.js";
import { toEbcdic } from "../codec/code-page.js";
import type { Arrival } from "../recovery/admit-messages.js";
import { streamOf } from "../recovery/gaps.js";
import { DIGEST_BYTES } from "../recovery/identities.js";
import { PREFIX, readPrefix } from "./prefix.js";

export interface Carried {
  readonly bytes: Buffer;
  readonly page: CodePage;
  readonly controlNumber?: string | undefined;
  /** The identity of a message that lacks DTC's. */
  readonly messageId?: string | undefined;
}

/** Undefined when there is nothing to know the message by. */
export function arrivalOf({ bytes, page, controlNumber, messageId }: Carried): Arrival | undefined {
  const prefix = readPrefix(bytes, page);
  const bodyAt = prefix ? PREFIX.length : 0;
  const series =
    prefix && controlNumber ? { control: controlNumber, queue: `${prefix.account}-${prefix.destination}` } : undefined;
  if (!series && messageId === undefined) return undefined;
  const stream = series ? streamOf(series) : `mq-${messageId}`;
  const id = series ? `${stream}-${prefix!.sequenceNumber}` : stream;
  const sequence = series ? Number(prefix!.sequenceNumber) : 0;
  const envelope = { id, bodyAt, controlNumber, messageId };
  return { stream, sequence, series, envelope, bytes, encoding: page.name, digest: digestOf(bytes, bodyAt, page) };
}

/** Journals keep these, so the rule can never change: the data in EBCDIC, without trailing spaces and low-values. */
function digestOf(bytes: Buffer, start: number, page: CodePage): Buffer {
  let end = bytes.length;
  while (end > start && (bytes[end - 1] === page.space || bytes[end - 1] === 0)) end--;
  const table = page.ebcdic ? undefined : toEbcdic(page);
  const data = bytes.subarray(start, end);
  return Buffer.from(hash("sha256", table ? data.map((byte) => table[byte]!) : data).slice(0, DIGEST_BYTES * 2), "hex");
}
