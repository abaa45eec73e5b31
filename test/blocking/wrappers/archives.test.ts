import { randomBytes } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { writeTape } from "../../../src/blocking/tape/write.js";
import { Spool } from "../../../src/blocking/wrappers/spool.js";
import { UnfinishedError } from "../../../src/errors.js";
import { DataError, deblock, decodeFile } from "../../../src/index.js";
import { aws, chunked, collect, ebcdic, hex, join, rdw } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";
import { ALPHA, ZULU, changed, made, records, tar, texts, xmit } from "./makers.js";

const BOTH = [...ZULU, ...ALPHA];
const LINE = Buffer.from("A LINE\n");
const SOUND = [
  ...["deflated", "stored", "zip64", "piped", "bzip2", "litter"].map((name) => `${name}.zip`),
  ...["v7", "ustar", "gnu", "pax", "nested"].map((name) => `${name}.tar`),
  ...["litter.tar.gz", "both.tar.bz2", "one.bz2", "joined.bz2"],
];

it.each(SOUND)("reads %s in its own order, in any chunks", async (name) => {
  expect(await texts(made(name))).toEqual(BOTH);
  expect((await collect(deblock(chunked(made(name), [1, 97])))).map(String)).toEqual(BOTH);
});

it.each(["README", "day/ReadMe.txt", "README.md", "day.dat.sha256", "MD5SUMS"])(
  "passes over a member called %s, and says so once",
  async (name) => {
    const warnings: string[] = [];
    const archive = tar({ [name]: Buffer.from("Call us\n"), "README.dat": LINE });
    expect(await texts(archive, { onWarning: (message) => warnings.push(message) })).toEqual(["A LINE"]);
    expect(warnings).toEqual([expect.stringContaining(`member "${name}" is passed over`)]);
    await expect(records(tar({ [name]: LINE }))).rejects.toThrow("holds no data file");
  },
);

it.each(["deflated.zip", "ustar.tar", "one.bz2"])("reads %s with a last card's padding", async (name) =>
  expect(await texts(join(made(name), Buffer.alloc(61)))).toEqual(BOTH),
);

it("reads tar archives joined end to end", async () =>
  expect(await texts(join(made("gnu.tar"), made("v7.tar")))).toEqual([...BOTH, ...BOTH]));

it("numbers data sets on through the members, and reads one alone", async () => {
  const tape = aws(rdw(rdw(Buffer.from("T1"))), null, rdw(rdw(Buffer.from("T2"))), null, null);
  const archive = tar({ first: LINE, tape, last: Buffer.from("LAST\n") });
  expect(await texts(archive)).toEqual(["A LINE", "T1", "T2", "LAST"]);
  expect(await texts(archive, { dataset: 3 })).toEqual(["T2"]);
  expect(await texts(made("report.zip"), { dataset: 1 })).toEqual(ZULU);
  await expect(texts(archive, { dataset: 5 })).rejects.toThrow("the last is 4");
  await expect(texts(archive.subarray(0, -1024), { dataset: 1 })).rejects.toThrow("cut short");
});

describe("damage", () => {
  const stored = made("stored.zip");
  const end = stored.length - 22;

  it.each([
    ["a changed member", changed(stored, stored.indexOf("ALPHA")), /^member a.txt: .*CRC/],
    ["a directory that counts too few members", changed(stored, end + 10, 3), /directory/],
    ["a name changed into a folder's", changed(stored, stored.lastIndexOf("a.txt") + 4, 0x5b), /two names/],
    ["two ZIP archives joined", join(stored, stored), /joined/],
    ["data after a ZIP archive", join(stored, LINE), /other data follows/],
    ["data after a tar archive", join(made("gnu.tar"), LINE), /other data follows/],
    ["data after a bzip2 stream", join(made("one.bz2"), LINE), /other data follows/],
    ["a changed tar header", changed(made("ustar.tar"), 1), /checksum/],
    ["thousands of small bzip2 streams", join(Array(5000).fill(made("one.bz2"))), /limit of 500 small bzip2 streams/],
    ["a changed bzip2 block", changed(made("one.bz2"), 50), /bzip2 data is cut short or damaged/],
    ["a tar archive cut between members", made("v7.tar").subarray(0, 1024), /cut short/],
    ["a ZIP password", made("password.zip"), /member z.txt: .*password/],
    ["LZMA in ZIP", made("lzma.zip"), /LZMA/],
    ["a link in ZIP", made("link.zip"), /member link: .*symbolic link/],
    ["a link in tar", made("link.tar"), /member link: .*symbolic link/],
    ["a sparse file", made("sparse.tar"), /member sparse: .*sparse file/],
    ["an empty member", made("empty-member.zip"), /member empty.*is empty/],
    ["an archive of litter", made("only-litter.zip"), /holds no data file/],
    ["a document among the members", made("report.zip"), /member report.pdf.*PDF.*--dataset/],
    ["a member of a member", tar({ "in.zip": changed(stored, stored.indexOf("ALPHA")) }), /^member in.zip\/a.txt:/],
  ])("refuses %s", (_, bytes, message) => expect(records(bytes)).rejects.toThrow(message));

  it.each(["deflated.zip", "one.bz2"])("never gives other records for %s with a byte changed or cut", async (name) => {
    const whole = made(name);
    for (let at = 10; at < whole.length; at += 3) {
      await expect(records(whole.subarray(0, at))).rejects.toThrow(DataError);
      const outcome = await texts(changed(whole, at, 0x11)).catch((error) => error);
      if (!(outcome instanceof DataError)) expect(outcome).toEqual(BOTH);
    }
  });

  it("takes a tar archive with nulls for its later members as unfinished", async () => {
    const whole = tar({ first: LINE, second: Buffer.alloc(40_000, "A LINE\n") });
    await expect(records(Buffer.from(whole).fill(0, 1024))).rejects.toThrow(UnfinishedError);
    expect(await texts(join(tar({ first: LINE }), Buffer.alloc(65536 - 2048)))).toEqual(["A LINE"]);
  });
});

describe("a later member that fails its count", () => {
  const [good, other] = [sample("EODMMI"), sample("DWAP07", { form: "ftp" })];
  const archive = gzipSync(tar({ good, "day/cut": other.subarray(0, other.indexOf("TRL")) }));

  it("keeps every record of a file from the library", async () => {
    const all = decodeFile(`${scratch({ archive })}/archive`);
    const first = all[Symbol.asyncIterator]().next();
    await expect(first).rejects.toThrow(/member day\/cut.*trailer/);
  });

  it("keeps every record of standard input from the output", () => {
    const { status, stdout, stderr } = dtclink(["decode", "-"], { input: archive });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("standard input, member day/cut");
  });

  it("keeps every member from the journal", async () => {
    const { ingest } = await testContext();
    expect(await ingest(archive)).toMatchObject({
      files: [],
      quarantined: { reason: expect.stringContaining("day/cut") },
    });
    expect((await ingest(tar({ good, other }))).files.map(({ duplicate }) => duplicate)).toEqual([false, false]);
  });

  it("is named by inspect, after the sound one", () => {
    const { stdout } = dtclink(["inspect", "-"], { input: archive });
    expect(stdout).toMatch(/\(gzip, tar\).*member good.*EODMMI.*member day\/cut/s);
  });
});

describe("limits", () => {
  const EXPANDS = /expands more than 500 times/;
  const wide = { lrecl: 1 << 20, encoding: "ascii" };

  it("refuses a bzip2 bomb", () => expect(records(made("bomb.bz2"), wide)).rejects.toThrow(EXPANDS));

  it("refuses a ZIP bomb by its directory, before expanding it", async () => {
    const bomb = Buffer.from(made("deflated.zip"));
    bomb.writeUInt32LE(1 << 30, bomb.indexOf("PK\x01\x02") + 24);
    await expect(records(bomb)).rejects.toThrow(EXPANDS);
  });

  it("counts all members together, and a HET image's blocks with the layer around it", async () => {
    const block = Buffer.alloc(1 << 20, "A");
    const member = gzipSync(block);
    const members = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`m${index}`, member]));
    await expect(records(gzipSync(tar(members)), wide)).rejects.toThrow(EXPANDS);
    const padded = join(randomBytes(3000), block).subarray(0, 1 << 20);
    const file = { name: "F", blocking: { recfm: "U" }, records: Array(40).fill(padded) };
    const het = join([...writeTape([file], { compress: true })]);
    await expect(records(gzipSync(het), wide)).rejects.toThrow(EXPANDS);
  });

  it("refuses deep nesting", async () => {
    await expect(records(tar({ a: tar({ b: tar({ c: LINE }) }) }))).rejects.toThrow("tar is nested over 2 deep");
    const pair = (inner: Buffer) => gzipSync(tar({ inner }));
    expect(await texts(pair(pair(made("one.bz2"))))).toEqual(BOTH);
    const sent = xmit([made("bzip2.zip")], { lrecl: 1 });
    await expect(records(pair(pair(xmit([sent], { lrecl: 1 }))))).rejects.toThrow("nested over 6 deep");
  });

  it("refuses too many entries", async () => {
    const folder = gunzipSync(made("litter.tar.gz")).subarray(0, 512);
    await expect(records(join(Array(10_001).fill(folder)))).rejects.toThrow("limit of 10000 entries");
  });

  it("keeps a large stream on disk, and gives back any range of it", async () => {
    const bytes = Buffer.alloc(18 << 20, randomBytes(1009));
    const spool = await Spool.of(chunked(bytes, [100_003]));
    expect(await spool.read(17_000_001, 17_000_100)).toEqual(bytes.subarray(17_000_001, 17_000_100));
    expect(join(await collect(spool.chunks())).equals(bytes)).toBe(true);
    await spool.close();
  });
});

describe("what is not read", () => {
  const noise = randomBytes(1012);

  it.each([
    ["xz", made("z.xz")],
    ["Zstandard", made("z.zst")],
    ["Office document", made("workbook.zip")],
    ["7-Zip", hex("377abcaf271c 0004")],
    ["RAR", hex("526172211a07 0100")],
    ["compress", join(hex("1f9d90"), noise)],
    ["TERSE", join(hex("0200 0050 0c00 6d10 00000050"), noise)],
    ["TERSE", join(hex("0501 00ff 4c00 6d5e 00000000"), noise)],
    ["TERSE", join(hex("018969a5 0000"), noise)],
    ["signed and not encrypted", Buffer.from("-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n")],
    ["armour in EBCDIC", ebcdic("-----BEGIN PGP MESSAGE-----")],
  ])("is named: %s", (name, bytes) => expect(records(bytes, { lrecl: 16 })).rejects.toThrow(name));
});

it.each([
  ["gzip", "1f8b08"],
  ["ZIP", "504b0304"],
  ["bzip2", "425a6839"],
  ["compress", "1f9d90"],
  ["TERSE", "0200 0050 0c00 6d10 00000050"],
  ["PGP", "c10c03"],
  ["PGP with a passphrase", "c30d040903"],
  ["a SIMH block", "04000000 c1c2c3c4 04000000"],
  ["a record mark", "c1ff01"],
])("reads fixed records that start like %s", async (_, start) => {
  const record = join(hex(start), ebcdic("SOME ORDINARY TEXT", 40 - hex(start).length));
  const all = [record, ebcdic("THE NEXT RECORD", 40)];
  expect(await records(join(all), { lrecl: 40 })).toEqual(all);
});
