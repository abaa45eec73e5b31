/** Wrapped input for the tests: files that other tools made, and bytes spelled out from each format's own document. */
import { readFileSync } from "node:fs";
import { deblock } from "../../../src/index.js";
import { bigEndian, collect, ebcdic, hex, join } from "../../support/bytes.js";

/** See made/make.sh. */
export const made = (name: string) => readFileSync(new URL(`made/${name}`, import.meta.url));
const lines = (word: string) => [1, 2, 3, 4, 5, 6].map((n) => `${word} RECORD ${n}`);
export const [ZULU, ALPHA] = [lines("ZULU"), lines("ALPHA")];

export const records = (bytes: Buffer, options = {}) => collect(deblock([bytes], options));
export const texts = async (bytes: Buffer, options = {}) => (await records(bytes, options)).map(String);

export function changed(bytes: Buffer, at: number, mask = 1) {
  const copy = Buffer.from(bytes);
  copy[at] ^= mask;
  return copy;
}

/** POSIX's ustar, for members that a test makes up. */
export function tar(members: Record<string, Buffer>) {
  const entry = ([name, data]: [string, Buffer]) => {
    const header = Buffer.alloc(512);
    const fields = { 0: name, 124: data.length.toString(8).padStart(11, "0"), 148: "        0", 257: "ustar\x0000" };
    for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
    const sum = header.reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
    return join(header, data, Buffer.alloc(-data.length & 511));
  };
  return join(Object.entries(members).map(entry), Buffer.alloc(1024));
}

/** "SIMH Magtape Representation and Handling". `null` is a tape mark, and a string is a marker's bytes. */
export function simh(...blocks: (Buffer | string | null)[]) {
  const item = (block) => {
    if (!Buffer.isBuffer(block)) return hex(block ?? "00000000");
    const length = bigEndian(block.length, 4).reverse();
    return join(length, block, Buffer.alloc(block.length % 2), length);
  };
  return join(blocks.map(item));
}

/** RFC 959, section 3.4.1. `end` follows the last record. */
export function struR(all: Buffer[], end = "ff01ff02") {
  const doubled = (record: Buffer) => Buffer.from(record.toString("latin1").replaceAll("\xff", "\xff\xff"), "latin1");
  return join(all.flatMap((record, index) => [doubled(record), hex(index < all.length - 1 ? "ff01" : end)]));
}

/** IBM's NETDATA: a record in segments of up to 253 bytes. */
function segments(record: Buffer, flags = 0) {
  const count = Math.max(1, Math.ceil(record.length / 253));
  const segment = (_, index: number) => {
    const data = record.subarray(index * 253, index * 253 + 253);
    return join(Buffer.of(data.length + 2, flags | (index ? 0 : 0x80) | (index === count - 1 ? 0x40 : 0)), data);
  };
  return join(Array.from({ length: count }, segment));
}

const control = (name: string, ...parts: Buffer[]) => segments(join(ebcdic(name), parts), 0x20);
const unit = (key: string, ...values: Buffer[]) =>
  join(
    hex(key),
    bigEndian(values.length, 2),
    values.map((value) => join(bigEndian(value.length, 2), value)),
  );

export function xmit(
  all: Buffer[],
  { recfm = "9000", lrecl = 80, dsorg = "4000", utility = "INMCOPY", note = "" } = {},
) {
  const form = (dsorg: string, lrecl: number, recfm: string) => [
    unit("003c", hex(dsorg)),
    unit("0042", bigEndian(lrecl, 4)),
    unit("0049", hex(recfm)),
  ];
  const name = unit("0002", ebcdic("BANK"), ebcdic("DAILY"));
  const files = [
    ...(note
      ? [{ data: [ebcdic(note)], units: [unit("1028", ebcdic("INMCOPY")), unit("0028"), ...form("4000", 251, "5002")] }]
      : []),
    { data: all, units: [unit("1028", ebcdic(utility)), ...form(dsorg, lrecl, recfm), name] },
  ];
  const bytes = join(
    control("INMR01", unit("0042", hex("50")), unit("1011", ebcdic("NODE")), unit("102f", Buffer.of(files.length))),
    files.map(({ units }, index) => control("INMR02", bigEndian(index + 1, 4), ...units)),
    files.flatMap(({ data }) => [
      control("INMR03", ...form("4000", 80, "0001")),
      ...data.map((each) => segments(each)),
    ]),
    control("INMR06"),
  );
  return join(bytes, ebcdic("", (80 - (bytes.length % 80)) % 80));
}

/** A new key pair, and a way to encrypt to it. */
export async function pgpPair(passphrase?: string) {
  const openpgp = await import("openpgp");
  const { privateKey: key, publicKey } = await openpgp.generateKey({
    userIDs: [{ name: "Test" }],
    passphrase,
    config: { s2kIterationCountByte: 0, preferredCompressionAlgorithm: openpgp.enums.compression.zlib },
  });
  const encryptionKeys = await openpgp.readKey({ armoredKey: publicKey });
  const encrypt = async (binary: Buffer, options = {}) =>
    Buffer.from(
      await openpgp.encrypt({
        message: await openpgp.createMessage({ binary }),
        encryptionKeys,
        format: "binary",
        ...options,
      }),
    );
  return { key, publicKey, passphrase, encrypt };
}

/** For `encrypt`. */
export const COMPRESSED = { config: { preferredCompressionAlgorithm: 2 } };
