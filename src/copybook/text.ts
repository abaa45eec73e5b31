/** A copybook's bytes as text, however it was saved or sent. */
import { CARD_BYTES } from "../blocking/framing.js";
import { defaultEbcdic } from "../codec/code-page.js";
import { decodeTextFile } from "../codec/text-file.js";

export function copybookText(bytes: Buffer): string {
  const count = (wanted: number): number => bytes.reduce((sum, byte) => sum + Number(byte === wanted), 0);
  const ebcdic = defaultEbcdic();
  return count(ebcdic.space) > count(0x20) ? ebcdic.decode(bytes) : decodeTextFile(bytes);
}

/** A member of a library has no line ends: it is a run of 80-column cards. */
export function linesOf(text: string): string[] {
  // eslint-disable-next-line no-control-regex -- the end-of-file mark of DOS
  const lines = text.replace(/^\ufeff|\x1a$/g, "").split(/\r[\n\x85]?|[\n\x85\u2028]/);
  const [first = "", ...rest] = lines;
  const isDeck = first.length % CARD_BYTES === 0 && rest.every((line) => line === "");
  return isDeck ? (first.match(/.{80}/gs) ?? []) : lines;
}
