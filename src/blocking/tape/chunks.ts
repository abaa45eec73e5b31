/** The AWS and HET tape image formats: blocks and tape marks, each behind a 6-byte chunk header. */
import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import { codeOf } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { MAX_BLOCK_BYTES, checkExpansion } from "../limits.js";
import type { TapeBlock, TapeItem } from "./reader.js";
import { TapeReader } from "./reader.js";

export const CHUNK_HEADER_BYTES = 6;
export const Flag = { start: 0x80, mark: 0x40, end: 0x20, zlib: 0x01, bzip2: 0x02 } as const;
const COMPRESSION = Flag.zlib | Flag.bzip2;

function chunkFault(bytes: Buffer, at: number, previous: number, inBlock: boolean): string | undefined {
  const flags = bytes[at + 4]!;
  const length = bytes.readUInt16LE(at);
  if (bytes.readUInt16LE(at + 2) !== previous) return "a chunk header does not point back at the chunk before it";
  const known = Flag.start | Flag.end | COMPRESSION;
  const sound =
    flags === Flag.mark ? length === 0 : (flags & ~known) === 0 && (flags & COMPRESSION) !== COMPRESSION && length > 0;
  if (!sound) return "a chunk header has flags or a length that no tape image uses";
  if (inBlock === ((flags & (Flag.start | Flag.mark)) !== 0))
    return `a block lacks its ${inBlock ? "last" : "first"} chunk`;
  return undefined;
}

/** How many chunk headers link up from the start, and whether the chain holds for as far as the bytes go. */
export function walkChunks(bytes: Buffer, complete: boolean): { links: number; sound: boolean } {
  let [at, previous, links, inBlock] = [0, 0, 0, false];
  while (at + CHUNK_HEADER_BYTES <= bytes.length) {
    if (chunkFault(bytes, at, previous, inBlock)) return { links, sound: false };
    previous = bytes.readUInt16LE(at);
    inBlock = (bytes[at + 4]! & (Flag.end | Flag.mark)) === 0;
    at += CHUNK_HEADER_BYTES + previous;
    links++;
  }
  return { links, sound: links > 0 && (!complete || at === bytes.length) };
}

export class AwsReader extends TapeReader {
  /** It is HET from the first compressed block on. */
  kind: "aws" | "het" = "aws";
  #previous = 0;
  #offset = 0;
  #chunks: Buffer[] = [];
  #size = 0;

  /** `onExpanded` is told the size of each block that was compressed. */
  constructor(
    cursor: Cursor,
    private readonly onExpanded?: (size: number) => void,
  ) {
    super(cursor);
  }

  protected override get inBlock(): boolean {
    return this.#chunks.length > 0;
  }

  blockInHand(): TapeBlock | undefined {
    if (this.cursor.bytes[this.at + 4] === Flag.mark) return undefined;
    // A mark is a fault in the middle of a block, so none comes back from here.
    return this.nextInHand() as TapeBlock | undefined;
  }

  nextInHand(): TapeItem | undefined {
    const { bytes } = this.cursor;
    for (;;) {
      this.wanted = CHUNK_HEADER_BYTES;
      if (this.at + this.wanted > bytes.length) return undefined;
      const fault = chunkFault(bytes, this.at, this.#previous, this.#chunks.length > 0);
      if (fault) throw this.fault(`${fault}, so the tape image is damaged`);
      const length = bytes.readUInt16LE(this.at);
      const flags = bytes[this.at + 4]!;
      if (this.#size + length > MAX_BLOCK_BYTES) throw this.tooLarge();
      this.wanted += length;
      if (this.at + this.wanted > bytes.length) return undefined;
      this.#previous = length;
      this.at += this.wanted;
      if (flags === Flag.mark) {
        this.#offset += CHUNK_HEADER_BYTES;
        return "mark";
      }
      this.#chunks.push(bytes.subarray(this.at - length, this.at));
      this.#size += length;
      if (flags & Flag.end) return this.#endBlock(flags & COMPRESSION);
    }
  }

  #endBlock(compression: number): TapeBlock {
    const stored = this.#chunks.length === 1 ? this.#chunks[0]! : Buffer.concat(this.#chunks);
    this.#chunks = [];
    this.#size = 0;
    const bytes = compression ? this.#expand(stored, compression) : stored;
    const offset = this.#offset + CHUNK_HEADER_BYTES;
    this.#offset = offset + bytes.length;
    checkExpansion(this.offset, this.#offset);
    if (compression) this.onExpanded?.(bytes.length);
    return { bytes, offset };
  }

  #expand(stored: Buffer, compression: number): Buffer {
    this.kind = "het";
    try {
      return compression === Flag.zlib ? inflate(stored) : bunzip(stored);
    } catch (error) {
      if (codeOf(error) === TOO_LARGE) throw this.tooLarge();
      throw this.fault("the compressed block that ends here cannot be expanded, so the tape image is damaged");
    }
  }
}

// Loaded on first use: most runs meet no compressed block.
const require = createRequire(import.meta.url);
const TOO_LARGE = "ERR_BUFFER_TOO_LARGE";

function inflate(stored: Buffer): Buffer {
  return (require("node:zlib") as typeof Zlib).inflateSync(stored, { maxOutputLength: MAX_BLOCK_BYTES });
}

interface Bunzip {
  decode(
    input: { readByte(): number; read(into: Buffer, at: number, length: number): number },
    output: { writeByte(byte: number): void },
  ): void;
}

function bunzip(stored: Buffer): Buffer {
  let at = 0;
  const readByte = (): number => stored.readUInt8(at++);
  const read = (into: Buffer, start: number, length: number): number => {
    for (let index = 0; index < length; index++) into[start + index] = readByte();
    return length;
  };
  const expanded: number[] = [];
  const writeByte = (byte: number): void => {
    if (expanded.push(byte) > MAX_BLOCK_BYTES) throw Object.assign(new RangeError("too large"), { code: TOO_LARGE });
  };
  (require("seek-bzip") as Bunzip).decode({ readByte, read }, { writeByte });
  return Buffer.from(expanded);
}
