/** A text file a piece at a time, so that a large one is never held twice. */
import iconv from "iconv-lite";
import { sniffEncoding } from "../../codec/text-file.js";

type Encoding = ReturnType<typeof sniffEncoding>;

function isUtf8(chunks: readonly Uint8Array[]): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (const chunk of chunks) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

export function startOf(chunks: readonly Uint8Array[]): Buffer {
  return Buffer.concat(chunks.slice(0, 4).map((chunk) => chunk.subarray(0, 4))).subarray(0, 4);
}

/** Undefined for a file that is partly UTF-8 and partly not, which either reading would garble. */
export function encodingOf(chunks: readonly Uint8Array[]): Encoding | undefined {
  const marked = sniffEncoding(startOf(chunks));
  if (marked !== "utf-8" && marked !== "windows-1252") return marked;
  if (isUtf8(chunks)) return "utf-8";
  const isMixed = /^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]/.test(Buffer.concat(chunks).toString("latin1"));
  return isMixed ? undefined : "windows-1252";
}

/** Without a byte-order mark or DOS end-of-file mark, and with `\n` for every line end. */
export function* textPieces(chunks: readonly Uint8Array[], encoding: Encoding): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  const withNewlines = (text: string): string => text.replace(/\r+\n?/g, "\n");
  // What the end of a piece means can depend on what follows it.
  let held = "";
  for (const chunk of chunks) {
    const text = held + decoder.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    let end = text.endsWith("\x1a") ? text.length - 1 : text.length;
    while (text[end - 1] === "\r") end--;
    held = withoutRepeats(text.slice(end));
    yield withNewlines(text.slice(0, end));
  }
  const last = held + (decoder.end() ?? "");
  yield withNewlines(last.endsWith("\x1a") ? last.slice(0, -1) : last);
}

function withoutRepeats(text: string): string {
  return text.replace(/\r+/, "\r");
}
