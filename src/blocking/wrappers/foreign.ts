/** Wrappers and documents that are not read. Each is named, with what to do about it. */
import type { Sample } from "../data-set.js";
import { variableTrials } from "../detect.js";
import type { WrapperHints } from "./hints.js";
import { statedLengths } from "./hints.js";
import { isOfficeDocument, peek } from "./sniff.js";

const hexOf = (text: string): string => Buffer.from(text).toString("hex");
const SIGNED = "a PGP message that is signed and not encrypted. Check and take off its signature with gpg first";
const TERSE = "a TERSE file. Unpack it first, with AMATERSE on z/OS or tersedecompress elsewhere";
/** A one-pass signature packet, of 13 bytes and version 3. */
const ONE_PASS = /^(90|c4)0d030[01]/;

/** By their first bytes, in hex. */
const FOREIGN: readonly (readonly [RegExp | string, string])[] = [
  ["fd377a585a00", "an xz archive. Unpack it first"],
  ["28b52ffd", "a Zstandard archive. Unpack it first"],
  ["377abcaf271c", "a 7-Zip archive. Unpack it first"],
  ["526172211a07", "a RAR archive. Unpack it first"],
  [/^04224d18[4-7].[4-7]0/, "an LZ4 archive. Unpack it first"],
  ["4d53434600000000", "a Windows cabinet. Unpack it first"],
  ["504b0708504b0304", "the first part of a split ZIP archive. Join the parts first, with zip -s 0"],
  [/^0[17]8969a5/, TERSE],
  [hexOf("%PDF-"), "a PDF document, not a data file"],
  ["d0cf11e0a1b11ae1", "an Office document, not a data file"],
  [hexOf("Salted__"), "encrypted with openssl enc. Decrypt it first"],
  [hexOf("age-encryption.org/"), "encrypted with age. Decrypt it first"],
  [hexOf("-----BEGIN PGP SIGNED MESSAGE"), SIGNED],
  [hexOf("-----BEGIN PGP "), "a PGP key or signature, not a data file"],
  ["6060606060c2c5c7c9d540d7c7d740", "PGP armour in EBCDIC. Fetch it again as text"],
  [ONE_PASS, SIGNED],
  // A compressed packet, of bzip2.
  [/^a303425a683[1-9]314159265359/, SIGNED],
];

export function foreignForm(sample: Sample, hints: WrapperHints): string | undefined {
  const { bytes } = sample;
  const hex = bytes.toString("hex", 0, 32);
  const found = FOREIGN.find(([magic]) => (typeof magic === "string" ? hex.startsWith(magic) : magic.test(hex)));
  if (found) return found[1];
  if (isOfficeDocument(bytes)) return "an Office document, not a data file";
  const compressed = /^a30[12]/.test(hex) && peek(bytes.subarray(2), bytes[1] === 1 ? "raw" : "zlib");
  if (compressed && ONE_PASS.test(compressed.toString("hex", 0, 4))) return SIGNED;
  // These two have headers so plain that records can start the same way.
  const form = /^1f9d(8[c-f]|90)/.test(hex)
    ? "a compress (.Z) archive. Unpack it first"
    : hasTerseHeader(bytes) && TERSE;
  return form && hints.container !== "disk" && !couldBeRecords(sample, hints) ? form : undefined;
}

/** The 12 bytes that z/OS writes, with the checks that IBM's tersedecompress makes of them. */
function hasTerseHeader(bytes: Buffer): boolean {
  if (bytes.length < 12 || ![2, 5, 7, 9].includes(bytes[0]!) || bytes[1]! > 1) return false;
  const [short, long] = [bytes.readUInt16BE(2), bytes.readUInt32BE(8)];
  const fromMvs = (bytes[4]! & 0x04) !== 0;
  const agree = short === 0 ? long > 0 && long <= 0xffff : long === 0 || long === short;
  return agree && (fromMvs || bytes.readUInt32BE(4) === 0);
}

const TERSE_LRECL = 1024;
/** This much compressed data has nearly every byte value in it. */
const TELLING_BYTES = 16 * 1024;

function couldBeRecords(sample: Sample, hints: WrapperHints): boolean {
  const { bytes } = sample;
  if (bytes.length >= TELLING_BYTES) return new Set(bytes).size < 250;
  if (variableTrials(sample, {}).some(({ fault }) => !fault)) return true;
  return bytes.length % TERSE_LRECL !== 0 && statedLengths(hints).some((length) => bytes.length % length === 0);
}
