/** MQ messages into DTC's messages. What cannot be read is set aside with its descriptor, and never blocks the queue. */
import { isAscii } from "node:buffer";
import { narrow } from "../blocking/narrow.js";
import { codePage, defaultAscii, defaultEbcdic } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Carried } from "../messages/arrival.js";
import { arrivalOf } from "../messages/arrival.js";
import type { Unreadable } from "../messages/intake.js";
import { hasDtcHeader } from "../messages/prefix.js";
import type { Arrival } from "../recovery/messages/admit.js";
import type { MqMessage } from "./connection.js";
import { splitMessages } from "./dtc-header.js";
import { fragmentError, reportError } from "./headers.js";
import type { Payload } from "./payload.js";
import { payloadOf } from "./payload.js";

/** A longer message is not DTC's. It goes to quarantine whole. */
const MAX_READ_BYTES = 16 << 20;

export function unreadableOf({ bytes, descriptor }: MqMessage, reason: string): Unreadable {
  return { kind: "message", name: `MQ message ${descriptor.messageId}`, reason, details: { descriptor }, bytes };
}

export function unpack(messages: readonly MqMessage[], encoding: string | undefined): [Arrival[], Unreadable[]] {
  const arrivals: Arrival[] = [];
  const unreadable: Unreadable[] = [];
  for (const message of messages) {
    const { bytes, descriptor } = message;
    const { messageId, group, fragmentAt, report } = descriptor;
    const setAside = (error: unknown): void => {
      if (!(error instanceof DataError)) throw error;
      const reason = `Message ${messageId} cannot be read: ${error.reason.replace(/\.$/, "")}.`;
      unreadable.push(unreadableOf(message, reason));
    };
    try {
      if (bytes.length > MAX_READ_BYTES) throw new DataError(`it is over the limit of ${MAX_READ_BYTES} bytes`);
      if (fragmentAt !== undefined) throw fragmentError(fragmentAt);
      if (report) throw reportError();
      const payload = payloadOf(bytes, descriptor, encoding);
      const { controlNumber, messages: parts } = partsOf(payload);
      parts.forEach((part, index) => {
        try {
          const carried = { bytes: part, encoding: payload.encoding, controlNumber, messageId, part: index };
          arrivals.push(group && group.number > 1 ? laterInGroup(carried, group.number) : arrivalOf(carried));
        } catch (error) {
          setAside(error);
        }
      });
    } catch (error) {
      setAside(error);
    }
  }
  return [arrivals, unreadable];
}

/** The messages of a group may all have one message id, so each is known by its number too. */
function laterInGroup(carried: Carried, number: number): Arrival {
  const { messageId } = carried;
  const arrival = arrivalOf({ ...carried, messageId: `${messageId}.${number}` });
  return { ...arrival, envelope: { ...arrival.envelope, messageId } };
}

function partsOf({ bytes, encoding }: Payload): { controlNumber?: string; messages: Buffer[] } {
  const page = codePage(encoding);
  if (bytes.length === 0) throw new DataError("it is empty");
  if (!hasDtcHeader(bytes, page)) {
    if (!hasDtcHeader(bytes, page.ebcdic ? defaultAscii() : defaultEbcdic())) return { messages: [bytes] };
    throw new DataError(
      `its CCSID says ${page.ebcdic ? "EBCDIC" : "ASCII"}, and it is not. Set the source's \`encoding\``,
    );
  }
  try {
    return splitMessages(bytes, page);
  } catch (error) {
    if (encoding !== "utf-8" || isAscii(bytes)) throw error;
    // A channel that converts to UTF-8 leaves DTC's lengths counting characters.
    const { controlNumber, messages } = splitMessages(narrow(bytes, 0), page);
    return { controlNumber, messages: messages.map((each) => Buffer.from(page.decode(each))) };
  }
}
