/** Where messages end in a file that has no descriptors. Their keys can hold any byte, a line end's among them. */
import { isLitter } from "../blocking/fixed.js";
import type { Deblocker, Emit, Window } from "../blocking/framing.js";
import { MAX_RECORD_BYTES } from "../blocking/limits.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { MQ_HEADER_BYTES, bodyStart } from "../messages/file.js";
import { PREFIX, hasDtcHeader, hasPrefix } from "../messages/prefix.js";
import type { Kind } from "../messages/settlement.js";
import { kindsIn } from "../messages/settlement.js";

/** More than any message takes up, with what stands before it and the padding of a fixed record. */
export const REACH = 4096;
const CR = 0x0d;
/** The bytes of a prefix, before its account, that may be blank. */
const BLANKS_IN_PREFIX = 3;
const LENGTH_DIGITS = 8;

/** The settlement message that these bytes start as, and where its body is. */
export function startOf(bytes: Buffer, page: CodePage): { kind: Kind; at: number } | undefined {
  const at = bodyStart(bytes, page);
  const body = bytes.subarray(at);
  const kind = kindsIn(page).find((each) => each.starts(body));
  return kind && { kind, at };
}

export class MessageLines implements Deblocker {
  constructor(
    private readonly page: CodePage,
    private readonly terminator: number,
  ) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    let at = 0;
    while (at < bytes.length) {
      const rest = bytes.subarray(at);
      if (edge !== "end" && rest.length < REACH) break;
      if (edge === "end" && rest.length < REACH && isLitter(rest, 0)) return bytes.length;
      const found = startOf(rest, this.page);
      const inKey = (place: number): boolean =>
        found?.kind.keys.some(([start, end]) => place >= found.at + start && place < found.at + end) === true;
      let stop = rest.indexOf(this.terminator);
      while (stop >= 0 && inKey(stop) && !this.#startsLine(rest.subarray(stop + 1)))
        stop = rest.indexOf(this.terminator, stop + 1);
      let end = stop < 0 ? rest.length : stop;
      if (end > MAX_RECORD_BYTES)
        throw new DataError(`a line is over the limit of ${MAX_RECORD_BYTES} bytes.`, { offset: offset + at });
      if (stop < 0 && edge !== "end") break;
      while (stop < 0 && rest[end - 1] === 0x1a && !inKey(end - 1)) end--;
      if (
        stop < 0 &&
        found &&
        !found.kind.hasLength(rest.subarray(found.at, end)) &&
        end < found.at + found.kind.length
      )
        throw cutShort(offset + at);
      // A line that was cut back to before a blank key has its line end where the key would be.
      while (rest[end - 1] === CR && (inKey(end) || !inKey(end - 1))) end--;
      const more = emit(bytes, at, at + end, offset + at);
      at += stop < 0 ? rest.length : stop + 1;
      if (!more) break;
    }
    return at;
  }

  #startsLine(bytes: Buffer): boolean {
    const { page } = this;
    const isLast = bytes.length === 0 || (bytes.length === 1 && bytes[0] === 0x1a);
    return isLast || bodyStart(bytes, page) > 0 || startOf(bytes, page) !== undefined;
  }
}

/** Each message has its own length, and padding may follow it. */
export class MessagesEndToEnd implements Deblocker {
  constructor(private readonly page: CodePage) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    let at = 0;
    while (at < bytes.length) {
      const rest = bytes.subarray(at);
      if (edge === "open" && rest.length < 2 * REACH) break;
      if (rest.length < REACH && isLitter(rest, 0)) return bytes.length;
      const length = this.#lengthOf(rest);
      if (length === undefined) {
        throw new DataError(
          "no message of a known length starts here, so the file is damaged, or holds other messages too. If all its records have one length, give --lrecl.",
          { offset: offset + at },
        );
      }
      if (length > rest.length && edge === "open" && length <= MAX_RECORD_BYTES) break;
      if (length > rest.length) throw cutShort(offset + at);
      const start = at;
      at += this.#next(rest, length);
      if (!emit(bytes, start, at, offset + start)) break;
    }
    return at;
  }

  #lengthOf(bytes: Buffer): number | undefined {
    const lengthAt = MQ_HEADER_BYTES - LENGTH_DIGITS;
    const hasHeader = bytes.length >= MQ_HEADER_BYTES && hasDtcHeader(bytes, this.page);
    const stated = hasHeader ? this.page.decode(bytes, lengthAt, MQ_HEADER_BYTES) : "";
    if (/^\d+$/.test(stated) && Number(stated) > LENGTH_DIGITS + PREFIX.length) return lengthAt + Number(stated);
    const found = startOf(bytes, this.page);
    return found && found.at + found.kind.length;
  }

  /** Where the next message starts, after the padding that follows `from`. */
  #next(bytes: Buffer, from: number): number {
    let at = from;
    while (at < bytes.length && this.page.isPadding(bytes, at, at + 1)) at++;
    for (let start = at; start >= Math.max(from, at - BLANKS_IN_PREFIX); start--)
      if (hasPrefix(bytes.subarray(start), this.page)) return start;
    return at;
  }
}

function cutShort(offset: number): DataError {
  return new DataError("the data ends inside a message, so the file was cut short. Fetch it again.", { offset });
}
