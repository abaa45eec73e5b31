/** ZIP, by its central directory. yauzl reads the headers; the data, its checksums and the whole are checked here. */
import { crc32 } from "node:zlib";
import type * as Yauzl from "yauzl";
import { DataError, DtclinkError, messageOf } from "../../errors.js";
import { Cursor } from "../cursor.js";
import { MAX_ENTRIES, checkExpansion } from "../limits.js";
import { bunzip } from "./bzip2.js";
import { inflate } from "./inflate.js";
import type { Inner } from "./layer.js";
import { PADDING, isDesktopLitter } from "./layer.js";
import { Spool } from "./spool.js";

interface Member {
  readonly name: string;
  readonly entry: Yauzl.Entry;
  readonly dataStart: number;
}

const END_SIGNATURE = Buffer.from("PK\x05\x06");
const END_BYTES = 22;
const ZIP64_END_BYTES = 76;
/** What may follow a member's data: a signature, a checksum and two sizes of 8 bytes. */
const MAX_DESCRIPTOR_BYTES = 24;
const METHODS: Readonly<Record<number, (stored: Cursor) => AsyncGenerator<Buffer>>> = {
  0: (stored) => stored.rest(),
  8: (stored) => inflate(stored, "ZIP"),
  12: bunzip,
};
const OTHER_METHODS: Readonly<Record<number, string>> = { 9: "Deflate64", 14: "LZMA", 93: "Zstandard", 95: "xz" };
const isLink = ({ externalFileAttributes }: Yauzl.Entry): boolean => externalFileAttributes >>> 28 === 0xa;

function damaged(cause: string, member?: string): DataError {
  return new DataError(
    `the ZIP archive is cut short or damaged (${cause}). Fetch it again.`,
    member === undefined ? {} : { member },
  );
}

export async function* openZip(cursor: Cursor): AsyncGenerator<Inner> {
  const spool = await Spool.of(cursor.rest());
  try {
    const members = await membersOf(spool).catch((error: unknown) => {
      const isSystems = error instanceof Error && "syscall" in error;
      throw error instanceof DtclinkError || isSystems ? error : damaged(messageOf(error));
    });
    checkExpansion(
      spool.size,
      members.reduce((size, { entry }) => size + entry.uncompressedSize, 0),
    );
    for (const member of members) {
      const { name, entry } = member;
      const isFolder = name.endsWith("/") && entry.uncompressedSize === 0;
      if (isFolder || isDesktopLitter(name)) yield { name, ignored: true, chunks: [] };
      else yield { name, chunks: dataOf(member, spool) };
    }
  } finally {
    await spool.close();
  }
}

async function membersOf(spool: Spool): Promise<Member[]> {
  const yauzl = await import("yauzl");
  class Reader extends yauzl.RandomAccessReader {
    override read(
      into: Buffer,
      at: number,
      length: number,
      position: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      spool.read(position, position + length).then((bytes) => done(null, bytes.copy(into, at)), done);
    }
  }
  const { endRecord, size } = await findEnd(spool);
  const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(), size, { decodeStrings: false, autoClose: false });
  if (zip.entryCount > MAX_ENTRIES)
    throw new DataError(`the ZIP archive has over the limit of ${MAX_ENTRIES} entries. Unpack it first.`);
  const directoryStart = Number(zip.readEntryCursor);
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    const local = await zip.readLocalFileHeaderPromise(entry, { minimal: false });
    if (slashed(local.fileName) !== slashed(entry.fileNameRaw)) throw damaged("the member has two names", name);
    members.push({ name, entry, dataStart: local.fileDataStart });
  }
  if (![0, ZIP64_END_BYTES].includes(endRecord - Number(zip.readEntryCursor)))
    throw damaged("its directory is not where it should be, as when archives are joined");
  checkCoverage(members, directoryStart);
  return members;
}

const slashed = (name: Buffer): string => name.toString("latin1").replaceAll("\\", "/");

/** The end record, and the archive's size without the padding that a transfer in fixed records adds. */
async function findEnd(spool: Spool): Promise<{ endRecord: number; size: number }> {
  const start = Math.max(0, spool.size - (1 << 17));
  const tail = await spool.read(start, spool.size);
  const at = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END_SIGNATURE, -END_BYTES);
  const end = at < 0 ? Infinity : at + END_BYTES + tail.readUInt16LE(at + END_BYTES - 2);
  if (end > tail.length) throw damaged("it does not end with a directory");
  if (!tail.subarray(end).every((byte) => PADDING.includes(byte))) throw damaged("other data follows its end");
  return { endRecord: start + at, size: start + end };
}

/** Members must lie end to end. One that the directory leaves out would be lost, and ones that overlap are a bomb. */
function checkCoverage(members: readonly Member[], directoryStart: number): void {
  const spans = members
    .map(({ entry, dataStart }) => [entry.relativeOffsetOfLocalHeader, dataStart + entry.compressedSize] as const)
    .sort(([a], [b]) => a - b);
  let reached = 0;
  for (const [start, end] of [...spans, [directoryStart, directoryStart] as const]) {
    if (start < reached) throw damaged("its members overlap");
    if (start > reached + MAX_DESCRIPTOR_BYTES) throw damaged("it holds data that its directory leaves out");
    reached = end;
  }
}

async function* dataOf({ entry, dataStart }: Member, spool: Spool): AsyncGenerator<Buffer> {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
  const expand = METHODS[method];
  const refusal = entry.isEncrypted()
    ? "locked with a ZIP password"
    : isLink(entry)
      ? "a symbolic link, not an ordinary file"
      : !expand && `packed with ${OTHER_METHODS[method] ?? `ZIP method ${method}`}`;
  if (refusal || !expand) throw new DataError(`it is ${refusal}. Unpack the archive first.`);
  let [size, checksum] = [0, 0];
  for await (const chunk of expand(new Cursor(spool.chunks(dataStart, dataStart + compressedSize)))) {
    if ((size += chunk.length) > uncompressedSize) break;
    // zlib starts its sum afresh when it is given no bytes.
    if (chunk.length > 0) checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== uncompressedSize) throw damaged("the member is not of the size that the directory gives");
  if (checksum !== entry.crc32) throw damaged("the member has the wrong CRC checksum");
}
