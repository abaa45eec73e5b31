import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** The encoding of a file that a person saved: by its byte-order mark, its zero bytes, or what is valid. */
export function sniffEncoding(
  bytes: Buffer,
): "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252" {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|..000000)/.test(start)) return "utf-32le";
  if (/^(0000feff|000000..)/.test(start)) return "utf-32be";
  if (/^(fffe|..00..00)/.test(start)) return "utf-16le";
  if (/^(feff|00..00..)/.test(start)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** A whole small text file, without its byte-order mark or DOS end-of-file mark, and with `\n` for every line end. */
export function decodeTextFile(bytes: Buffer): string {
  const text = iconv.decode(bytes, sniffEncoding(bytes)).replace(/\r+\n?/g, "\n");
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
