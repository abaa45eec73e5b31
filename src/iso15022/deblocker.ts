/** Finds the messages in a file of them. */
import type { Deblocker, Emit, Framing, Window } from "../blocking/framing.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { MAX_MESSAGE_LENGTH, TEXT_END, parseMessage, skipBetween } from "./parse.js";

/** What DTC may put before a message: the MQ header, the message prefix, or both. */
const START = /([AR][12]\d{8}.{56}\d{8})?(.{3}\w{10}-\d{6})?\{1:/y;
const TRAILER = /\{[5S]:(\{[^{}]*\})*\}/y;
/** Enough to tell a trailer block from the start of the next message. */
const LOOKAHEAD = 512;

function startOf(text: string, from: number): number | undefined {
  // A prefix may begin with spaces, which would otherwise pass for the gap between two messages.
  const gapEnd = skipBetween(text, from);
  for (let at = gapEnd; at >= Math.max(from, gapEnd - 3); at--) {
    START.lastIndex = at;
    if (START.test(text)) return START.lastIndex - "{1:".length;
  }
  return undefined;
}

export function isoFraming(sample: Buffer, page: CodePage): Framing | undefined {
  if (startOf(page.decode(sample, 0, Math.min(sample.length, 4096)), 0) === undefined) return undefined;
  return { kind: "other", description: "ISO 15022 messages", deblocker: new IsoDeblocker(page) };
}

class IsoDeblocker implements Deblocker {
  constructor(private readonly page: CodePage) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const text = this.page.decode(bytes);
    const last = edge === "end";
    for (let at = 0; ;) {
      if (last && skipBetween(text, at) === text.length) return text.length;
      const start = startOf(text, at);
      const end = start === undefined ? undefined : endOf(text, start);
      const settled = last || text.length - (end ?? at) > (end === undefined ? MAX_MESSAGE_LENGTH : LOOKAHEAD);
      if (!settled) return at;
      if (start === undefined)
        throw new DataError("what comes here is not an ISO 15022 message.", { offset: offset + skipBetween(text, at) });
      try {
        parseMessage(text.slice(start, end));
      } catch (error) {
        throw error instanceof DataError
          ? new DataError(error.reason, { offset: offset + start + (error.place.offset ?? 0) })
          : error;
      }
      at = end ?? text.length;
      if (!emit(bytes, start, at, offset + start)) return at;
    }
  }
}

function endOf(text: string, start: number): number | undefined {
  TEXT_END.lastIndex = start;
  if (!TEXT_END.test(text)) return undefined;
  let end = TEXT_END.lastIndex;
  for (TRAILER.lastIndex = skipBetween(text, end); TRAILER.test(text); TRAILER.lastIndex = skipBetween(text, end))
    end = TRAILER.lastIndex;
  return end;
}
