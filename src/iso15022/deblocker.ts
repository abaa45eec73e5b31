/** Finds the messages in a file of them. */
import type { Deblocker, Emit, Framing, Window } from "../blocking/framing.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { nextAfter, pastAcknowledgement, pastTrailers } from "./between.js";
import { throughTextBlock } from "./line-ends.js";
import { MAX_MESSAGE_LENGTH, parseMessage } from "./parse.js";

/** Enough for the longest banner, or to tell a trailer block from the start of the next message. */
const LOOKAHEAD = 4096;
/** No field can hold this: the start of a message, or of an acknowledgement. */
const ANOTHER = /\{1:[^{}]{0,80}\}\s*\{[24]:/g;

export function isoFraming(sample: Buffer, page: CodePage): Framing | undefined {
  if (nextAfter(page.decode(sample, 0, Math.min(sample.length, LOOKAHEAD)), 0).kind !== "message") return undefined;
  return { kind: "other", description: "ISO 15022 messages", deblocker: new IsoDeblocker(page) };
}

class IsoDeblocker implements Deblocker {
  constructor(private readonly page: CodePage) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const text = this.page.decode(bytes);
    const last = edge === "end";
    for (let at = 0; ;) {
      const next = nextAfter(text, at);
      if (next.kind === "end") return last || text.length - at > MAX_MESSAGE_LENGTH ? text.length : at;
      if (!last && text.length - next.at <= LOOKAHEAD) return at;
      if (next.kind === "other")
        throw new DataError("what comes here is not an ISO 15022 message.", { offset: offset + next.at });
      const start = placed(offset, () => pastAcknowledgement(text, next.at));
      const found = placed(offset + start, () => messageAt(text.slice(start), last));
      if (!found) return at;
      at = start + found.end;
      const whole = found.text === text.slice(start, at) ? bytes.subarray(start, at) : this.page.encode(found.text);
      if (!emit(whole, 0, whole.length, offset + start)) return at;
    }
  }
}

/** The message that starts the text, once it is known to be whole and sound. */
function messageAt(text: string, last: boolean): { end: number; text: string } | undefined {
  ANOTHER.lastIndex = 1;
  const another = ANOTHER.exec(text)?.index;
  const block = throughTextBlock(text.slice(0, another));
  if (!block && another !== undefined) {
    throw new DataError(
      "another ISO 15022 message starts here, before this one's last :16S: and closing -}, so this one was cut short.",
      { offset: another },
    );
  }
  const end = block ? pastTrailers(text, block.end) : text.length;
  if (!last && (block ? text.length - end <= LOOKAHEAD : end <= MAX_MESSAGE_LENGTH)) return undefined;
  const message = block ? block.text + text.slice(block.end, end).replaceAll("@@", "\r\n") : text;
  parseMessage(message);
  return { end, text: message };
}

/** Offsets in the errors of `work` count from `base`. */
function placed<T>(base: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DataError
      ? new DataError(error.reason, { offset: base + (error.place.offset ?? 0) })
      : error;
  }
}
