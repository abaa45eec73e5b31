/** Blocks in words, for `--trace`. A transaction shows only its prefix, since its data may be sensitive. */
import { defaultEbcdic } from "../codec/code-page.js";
import { readPrefix } from "../messages/prefix.js";
import { ANY_BLOCK, DATA } from "./blocks.js";
import { readDataBlock } from "./data-block.js";

const PLAIN_TYPES = /^(02|03|04|07|90|91|99)/;
const LONGEST_PLAIN = 146;

export function traceLine(direction: ">" | "<", block: Buffer): string {
  const page = defaultEbcdic();
  const text = (length: number): string => page.decode(block, 0, Math.min(length, block.length));
  const type = text(2);
  const length = PLAIN_TYPES.test(type) ? LONGEST_PLAIN : type === "08" ? DATA.length : ANY_BLOCK.length;
  const line = `${direction} ${type} (${block.length} bytes) ${text(length)
    .slice(2)
    .replace(/\p{Cc}/gu, ".")
    .replace(/ {2,}/g, " ")
    .trim()}`;
  if (type === "01") return `${line} [password]`;
  if (type !== "08") return line;
  const data = readDataBlock(block, DATA.read(block, page).controlNumber);
  if (data.kind !== "data") return data.kind === "end" ? `${line} ${text(block.length).slice(-4).trim()}` : line;
  const prefixes = data.transactions.map((bytes) => {
    const prefix = readPrefix(bytes, page);
    return prefix ? `${prefix.destination}-${prefix.sequenceNumber}` : "unreadable";
  });
  return `${line} [${prefixes.join(" ")}]`;
}
