/** tar as POSIX gives it (ustar and pax), and GNU's long names. */
import { DataError, UnfinishedError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { MAX_RECORD_BYTES } from "../limits.js";
import type { Inner } from "./layer.js";
import { PADDING, isDesktopLitter } from "./layer.js";
import { TAR_BLOCK, TAR_MAGIC, isTarHeader } from "./sniff.js";

const USUAL_RECORD = 20 * TAR_BLOCK;
/** The other blocking factors that are in use. */
const LARGE_RECORDS = [32, 40, 64, 126, 128, 256, 512, 1024, 2048].map((blocks) => blocks * TAR_BLOCK);
const FILE = "07\0";
/** A folder, as POSIX and GNU write it; a volume's label; settings for all members. */
const NO_DATA = "5DVg";
/** Entries that describe the next one: pax's, Solaris's, and GNU's long name and long link. */
const DESCRIBES_NEXT = "xXLK";
const NOT_READ: Readonly<Record<string, string>> = {
  1: "a hard link",
  2: "a symbolic link",
  S: "a sparse file",
  M: "the rest of a file from another volume",
};

export async function* openTar(cursor: Cursor): AsyncGenerator<Inner> {
  /** Where the end mark starts, once it has come. */
  let end: number | undefined;
  let stated = new Map<string, string>();
  while (await cursor.fill(1)) {
    const place = { offset: cursor.offset };
    // Reading goes on past the end mark: archives get joined, and nothing after it may be lost.
    if (end !== undefined && !(await cursor.skipAny(PADDING))) break;
    const header = await cursor.take(TAR_BLOCK);
    if (!header && end === undefined) break;
    if (header?.every((byte) => byte === 0)) {
      end = place.offset;
      continue;
    }
    if (!header || !isTarHeader(header)) {
      const cause =
        end !== undefined ? "other data follows the end of the tar archive" : "a tar header has the wrong checksum";
      throw new DataError(`${cause}, so the archive is damaged. Fetch it again.`, place);
    }
    end = undefined;
    const type = header.toString("latin1", 156, 157);
    if (DESCRIBES_NEXT.includes(type)) {
      const size = checkedSize(sizeOf(header), MAX_RECORD_BYTES, place);
      const text = (await cursor.take(padded(size)))?.subarray(0, size);
      if (!text) break;
      if (type === "L") stated.set("path", textOf(text));
      else if (type !== "K") readPax(text, stated, place);
      yield { chunks: [text], ignored: true };
      continue;
    }
    const name = (stated.get("GNU.sparse.name") ?? stated.get("path") ?? nameOf(header)).replace(/^\.\//, "");
    const size = type === "5" ? 0 : checkedSize(Number(stated.get("size") ?? sizeOf(header)), 2 ** 50, place);
    const ignored = NO_DATA.includes(type) || isDesktopLitter(name) || (name.endsWith("/") && size === 0);
    const kind = [...stated.keys()].some((key) => key.startsWith("GNU.sparse")) ? "S" : type;
    if (!ignored && !FILE.includes(kind)) {
      const what = NOT_READ[kind] ?? "a device or other special entry";
      throw new DataError(`it is ${what}, not an ordinary file. Unpack the archive first.`, { member: name });
    }
    stated = new Map();
    yield { name, ignored, chunks: body(cursor, size) };
  }
  if (end === undefined) throw cutShort(cursor);
  checkFilling(end, cursor.offset);
}

/** tar fills its last record with nulls. More than that is a file that was sized first, and is still being written. */
function checkFilling(end: number, size: number): void {
  const filling = size - end - 2 * TAR_BLOCK;
  if (filling < USUAL_RECORD || LARGE_RECORDS.some((record) => filling < record && size % record === 0)) return;
  throw new UnfinishedError(
    `the tar archive's last ${size - end} bytes are nulls, so it is still being written or was cut short. If tar -b made it so, unpack it first.`,
    { offset: end },
  );
}

function cutShort({ offset, bytes }: Cursor): DataError {
  return new DataError("the tar archive ends before its end mark, so it was cut short. Fetch it again.", {
    offset: offset + bytes.length,
  });
}

const padded = (size: number): number => Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;

async function* body(cursor: Cursor, size: number): AsyncGenerator<Buffer> {
  for (let left = size; left > 0;) {
    if (!(await cursor.fill(1))) throw cutShort(cursor);
    const chunk = cursor.bytes.subarray(0, left);
    cursor.consume(chunk.length);
    left -= chunk.length;
    yield chunk;
  }
  if (!(await cursor.take(padded(size) - size))) throw cutShort(cursor);
}

function textOf(bytes: Buffer): string {
  return bytes.toString("utf8").split("\0", 1)[0]!;
}

function nameOf(header: Buffer): string {
  const folder = header.toString("latin1", 257, 265) === TAR_MAGIC[0] ? textOf(header.subarray(345, 500)) : "";
  return (folder && `${folder}/`) + textOf(header.subarray(0, 100));
}

/** Octal digits, or for 8 GiB and more, binary behind a first byte of 0x80. */
function sizeOf(header: Buffer): number {
  const field = header.subarray(124, 136);
  if (field[0] === 0x80) return field.subarray(1).reduce((size, byte) => size * 256 + byte, 0);
  return Number(`0o0${textOf(field).trim()}`);
}

function checkedSize(size: number, most: number, place: { offset: number }): number {
  if (Number.isInteger(size) && size >= 0 && size <= most) return size;
  throw new DataError(
    "a tar header has a size that cannot be right, so the archive is damaged. Fetch it again.",
    place,
  );
}

/** Each line is "LENGTH KEY=VALUE", and the length counts all of it. Only the keys that bear on reading are kept. */
function readPax(bytes: Buffer, into: Map<string, string>, place: { offset: number }): void {
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const length = parseInt(bytes.toString("latin1", at, at + 12), 10);
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(bytes.toString("utf8", at, at + length)) ?? [];
    if (key === undefined || value === undefined)
      throw new DataError("a tar member's extended header is damaged. Fetch the archive again.", place);
    if (/^(path|size|GNU\.sparse\.(name|size|major))$/.test(key)) into.set(key, value);
    at += length;
  }
}
