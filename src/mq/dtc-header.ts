/** The 74 bytes that DTC puts before its output on MQ. */
import type { CodePage } from "../codec/code-page.js";
import { code, count, filler, id, text, time } from "../codec/fields.js";
import { FixedRecord } from "../codec/fixed-record.js";
import { DataError } from "../errors.js";
import { isControlNumber } from "../messages/prefix.js";

const LENGTH_BYTES = 8;

export const DTC_HEADER = new FixedRecord("mqHeader", 74, {
  kind: code(1, 2, { A1: "Original", R2: "Replay" }),
  version: id(3, 2),
  time: time(5),
  user: id(11, 8),
  box: id(19, 2),
  ...filler(21, 23),
  answer: code(44, 1, { A: "The replay was accepted", R: "The replay was refused" }),
  reason: text(45, 2),
  controlNumber: id(47, 8),
  messages: count(55, 4),
  // Assumed: both lengths are digits. This one is loosely defined, so it is not relied on.
  totalLength: count(59, LENGTH_BYTES),
  nextLength: count(67, LENGTH_BYTES, { about: "Of the message that follows, counting these 8 bytes" }),
});

/** The messages behind the header, each of which follows its own length. */
export function splitMessages(bytes: Buffer, page: CodePage): { controlNumber: string; messages: Buffer[] } {
  if (bytes.length < DTC_HEADER.length) throw new DataError("it ends inside DTC's 74-byte header");
  const { kind, answer, reason, controlNumber, messages: stated } = DTC_HEADER.read(bytes, page);
  if (kind === "R2" && answer === "R")
    throw new DataError(`it says that DTC refused a replay, with reason ${reason ?? "blank"}`);
  if (!isControlNumber(controlNumber)) throw new DataError("DTC's header has no control number");
  const messages: Buffer[] = [];
  for (let at = DTC_HEADER.length - LENGTH_BYTES; !page.isPadding(bytes, at, bytes.length);) {
    const digits = page.decode(bytes, at, Math.min(bytes.length, at + LENGTH_BYTES));
    const length = /^\d{8}$/.test(digits) ? Number(digits) : 0;
    if (length <= LENGTH_BYTES || at + length > bytes.length)
      throw new DataError(`the length at byte offset ${at} does not fit the message`);
    messages.push(bytes.subarray(at + LENGTH_BYTES, (at += length)));
  }
  if (messages.length === 0 || messages.length !== stated) {
    throw new DataError(`DTC's header counts ${stated ?? "no"} messages, and ${messages.length} follow it`);
  }
  return { controlNumber, messages };
}
