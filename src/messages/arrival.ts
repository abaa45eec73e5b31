/** A message's identity, taken from its data. */
import { codePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Arrival } from "../recovery/messages/admit.js";
import { digestOf } from "../recovery/messages/identities.js";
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
  const stream = series ? `${series.control}-${series.queue}` : `mq-${messageId}`;
  const id = series ? `${stream}-${prefix!.sequenceNumber}` : part > 0 ? `${stream}-${part + 1}` : stream;
  const sequence = series ? Number(prefix!.sequenceNumber) : part;
  const envelope = { id, bodyAt, controlNumber, messageId };
  return { stream, sequence, series, envelope, bytes, encoding, digest: digestOf(bytes, bodyAt, page) };
}
