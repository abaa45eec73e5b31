/** Tells wrappers by their start. Data can begin with any few bytes, so a header must make sense beyond its magic. */
import { createRequire } from "node:module";
import type * as Zlib from "node:zlib";
import type { WrapperHints } from "./hints.js";
import type { Wrapper } from "./layer.js";

/** Room for a PGP message's session keys, one for each recipient. */
export const SNIFF_BYTES = 16 * 1024;
export const TAR_BLOCK = 512;
/** POSIX's, then GNU's. The oldest form has none. */
export const TAR_MAGIC = ["ustar\x0000", "ustar  \x00"];

export function wrapperOf(bytes: Buffer, { container }: WrapperHints): Wrapper | undefined {
  const hex = bytes.toString("hex", 0, 12);
  if (isTarHeader(bytes) || TAR_MAGIC.includes(bytes.toString("latin1", 257, 265))) return "tar";
  // After the signature: flags, a time, and how hard the maker tried.
  if (hex.startsWith("1f8b08") && (/^.{6}[01].{9}0[024]/.test(hex) || bytes.length < 10 || peek(bytes, "gzip")))
    return "gzip";
  if (/^425a683[1-9](314159265359|177245385090)/.test(hex)) return "bzip2";
  // After the signature: the version needed, flags, and the method.
  if (/^504b(0304([0-3].(.{6}[0-6].00|.{0,8}$)|$)|05060{16})/.test(hex) && !isOfficeDocument(bytes)) return "zip";
  // A control record, whose name is INMR01.
  if (/^..[ae]0c9d5d4d9f0f1[01]0/.test(hex) && container !== "disk") return "XMIT";
  return isEncrypted(bytes) ? "PGP" : undefined;
}

export function isOfficeDocument(bytes: Buffer): boolean {
  // eslint-disable-next-line no-control-regex -- a zip header, and the name of its first member
  return /^PK\x03\x04.{26}(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/|mimetype)/s.test(
    bytes.toString("latin1", 0, 50),
  );
}

export function isArmoured(bytes: Buffer): boolean {
  return /^\s*-----BEGIN PGP MESSAGE-----/.test(bytes.toString("latin1", 0, 256));
}

/** The start of what compressed bytes hold, or undefined if they are not sound. */
export function peek(bytes: Buffer, format: "gzip" | "zlib" | "raw"): Buffer | undefined {
  const zlib = createRequire(import.meta.url)("node:zlib") as typeof Zlib;
  const expand = { gzip: zlib.gunzipSync, zlib: zlib.inflateSync, raw: zlib.inflateRawSync }[format];
  try {
    const start = expand(bytes.subarray(0, 4096), { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    return start.length > 0 ? start : undefined;
  } catch {
    return undefined;
  }
}

/** The checksum counts its own field as spaces. Old makers added the bytes as signed. */
export function isTarHeader(bytes: Buffer): boolean {
  const digits = /^ *([0-7]{3,7})[ \0]+$/.exec(bytes.toString("latin1", 148, 156))?.[1];
  if (digits === undefined || bytes.length < TAR_BLOCK) return false;
  const header = Buffer.from(bytes.subarray(0, TAR_BLOCK)).fill(" ", 148, 156);
  const sums = [[...header], [...Int8Array.from(header)]].map((each) => each.reduce((sum, byte) => sum + byte));
  // Lines of digits can add up by chance, but they hold no null to end a name.
  return sums.includes(parseInt(digits, 8)) && header.includes(0);
}

const Packet = { publicKeySession: 1, passphraseSession: 3, unprotected: 9, marker: 10, protected: 18, aead: 20 };

/** RFC 9580, section 10.3: session keys, and then encrypted data. */
function isEncrypted(bytes: Buffer): boolean {
  let sessions = 0;
  for (let packet = packetAt(bytes, 0); packet; packet = packetAt(bytes, packet.end)) {
    const { tag, body } = packet;
    const [version = 0, , derivation = 0xff] = body;
    if (sessions > 0 && (tag === Packet.protected || tag === Packet.aead)) return version === 1 || version === 2;
    if (tag === Packet.unprotected) return sessions > 0;
    const toKey = tag === Packet.publicKeySession && (version === 6 || (version === 3 && isAlgorithm(body[9])));
    const toPassphrase =
      tag === Packet.passphraseSession && ((version === 4 && derivation <= 4) || version === 5 || version === 6);
    if (toKey || toPassphrase) sessions++;
    else if (tag !== Packet.marker) return false;
  }
  return false;
}

function isAlgorithm(id: number | undefined): boolean {
  return [1, 2, 16, 18, 20, 25, 26].includes(id ?? 0);
}

/** RFC 9580, section 4.2. `end` means nothing for a packet that comes in parts. */
function packetAt(bytes: Buffer, at: number): { tag: number; body: Buffer; end: number } | undefined {
  if (at + 7 > bytes.length || bytes[at]! < 0x80) return undefined;
  const [first, second] = [bytes[at]!, bytes[at + 1]!];
  const packet = (tag: number, header: number, length: number): ReturnType<typeof packetAt> => ({
    tag,
    body: bytes.subarray(at + header, at + header + length),
    end: at + header + length,
  });
  if (first < 0xc0) {
    const [tag, size] = [(first >> 2) & 0xf, [1, 2, 4, 0][first & 3]!];
    return packet(tag, 1 + size, size === 0 ? Infinity : bytes.readUIntBE(at + 1, size));
  }
  const tag = first & 0x3f;
  if (second < 192) return packet(tag, 2, second);
  if (second < 224) return packet(tag, 3, (second - 192) * 256 + bytes[at + 2]! + 192);
  return second < 255 ? packet(tag, 2, Infinity) : packet(tag, 6, bytes.readUInt32BE(at + 2));
}
