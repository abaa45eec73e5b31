import { readFileSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { parseConfig } from "../../../src/config/load.js";
import { pgpKeysOf } from "../../../src/config/pgp.js";
import { DataError, UsageError, deblock } from "../../../src/index.js";
import { join } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { scratch, setEnv } from "../../support/scratch.js";
import { ALPHA, COMPRESSED, ZULU, changed, made, pgpPair, records, texts } from "./makers.js";

const PASSPHRASE = "correct horse battery";
const [ours, theirs] = [await pgpPair(PASSPHRASE), await pgpPair()];
const pgp = { key: ours.key, passphrase: PASSPHRASE };
const TEXT = Buffer.from(`${ZULU.join("\n")}\n`);
const binary = await ours.encrypt(TEXT);
const armoured = await ours.encrypt(TEXT, { format: "armored" });
const byPassphrase = await ours.encrypt(TEXT, {
  encryptionKeys: [],
  passwords: ["shared"],
  config: { s2kIterationCountByte: 0 },
});
const windows = `\ufeff\r\n${String(armoured).replaceAll("\n", "\r\n")}`;

it.each([
  ["binary", async () => binary],
  ["armoured", async () => armoured],
  ["armoured, as Notepad saves it", async () => Buffer.from(windows)],
  ["armoured, as PowerShell saves it", async () => Buffer.from(windows, "utf16le")],
  ["compressed", () => ours.encrypt(TEXT, COMPRESSED)],
  ["for a hidden recipient", () => ours.encrypt(TEXT, { wildcard: true })],
  ["for a passphrase", async () => byPassphrase],
])("reads a message that is %s", async (_, message) =>
  expect(await texts(await message(), { pgp: [{ key: theirs.key }, { passphrase: "shared" }, pgp] })).toEqual(ZULU),
);

it("reads a ZIP archive inside a message", async () =>
  expect(await texts(await ours.encrypt(made("deflated.zip")), { pgp })).toEqual([...ZULU, ...ALPHA]));

it("gives no record of a long stream whose last byte was changed", async () => {
  const message = await ours.encrypt(Buffer.alloc(1_400_000, "A LINE\n"));
  const all = deblock([changed(message, message.length - 1)], { pgp });
  const first = all[Symbol.asyncIterator]().next();
  await expect(first).rejects.toThrow("fails its integrity check");
});

it.each([
  ["no key", binary, undefined, /PGP message.*`pgp` in the config/],
  ["another's key", binary, { key: theirs.key }, /encrypted to key [0-9A-F]{16}/],
  ["a key, where a passphrase is needed", byPassphrase, pgp, /encrypted with a passphrase/],
  ["the wrong passphrase for a message", byPassphrase, { passphrase: "other" }, /passphrase is not its own/],
  ["a cut message", binary.subarray(0, -30), pgp, /cut short/],
  ["cut armour", armoured.subarray(0, -30), pgp, /no END line/],
  ["two binary messages", join(binary, binary), pgp, /integrity.*other data after it/],
  ["what gpg -s writes with bzip2", join(Buffer.of(0xa3, 3), made("one.bz2")), pgp, /signed and not encrypted/],
  ["two armoured messages", join(armoured, armoured), pgp, /other data follows/],
])("refuses %s as a fault of the data", async (_, message, pgp, reason) => {
  const error = await records(message, { pgp }).catch((error) => error);
  expect(error).toBeInstanceOf(DataError);
  expect(error.message).toMatch(reason);
});

it.each([
  [{ key: ours.key }, "The PGP key is locked: give its `passphrase`."],
  [{ key: ours.key, passphrase: "wrong" }, "The PGP key is not unlocked by its passphrase."],
  [{ key: ours.publicKey }, "The PGP key is not a private key. Export one with gpg --export-secret-keys."],
])("takes a key that cannot be used as a fault of the config, %#", (pgp, message) =>
  expect(records(binary, { pgp })).rejects.toEqual(new UsageError(message)),
);

it("refuses a bomb", async () => {
  const bomb = await ours.encrypt(Buffer.alloc(40 << 20), COMPRESSED);
  await expect(records(bomb, { pgp })).rejects.toThrow("expands more than 500 times");
});

it("takes a key from a file or the environment, and never from the config's own text", () => {
  const folder = scratch({ "key.asc": ours.key });
  setEnv({ KEY: theirs.key, PHRASE: PASSPHRASE });
  const keys = (pgp) =>
    pgpKeysOf(parseConfig({ pgp }, folder, "config")).map(({ key, passphrase }) => [String(key), passphrase]);
  expect(keys({ key: "key.asc", passphrase: { env: "PHRASE" } })).toEqual([[ours.key, PASSPHRASE]]);
  expect(keys([{ key: { file: "key.asc" } }, { key: { env: "KEY" } }])).toEqual([
    [ours.key, undefined],
    [theirs.key, undefined],
  ]);
  expect(() => keys({ key: ours.key })).toThrow(/^config: pgp: `key` must name a file[^\n]*$/);
  expect(() => keys({ key: "key.asc", passphrase: PASSPHRASE })).toThrow(/pgp.passphrase: must be \{env/);
});

it("decodes with the config's key", async () => {
  const cwd = scratch({
    "etc/dtclink.yaml": "pgp: { key: key.asc }",
    "etc/key.asc": theirs.key,
    file: await theirs.encrypt(sample("EODMMI")),
  });
  const { status, json } = dtclink(["decode", "file", "--config", "etc/dtclink.yaml"], { cwd });
  expect([status, json().length]).toEqual([0, 12]);
});

it("ingests with the config's key or a program's, and keeps neither in the journal or the log", async () => {
  const folder = scratch({ "key.asc": theirs.key });
  const { ingest, logged } = await testContext({ pgp: { key: "key.asc" } }, folder);
  expect((await ingest(await theirs.encrypt(sample("EODMMI")))).files).toMatchObject([{ records: 12 }]);
  expect((await ingest(await ours.encrypt(sample("DWAP07")), { pgp })).files).toMatchObject([{ records: 12 }]);
  expect((await ingest(changed(binary, binary.length - 1), { pgp })).quarantined.reason).toMatch(/integrity/);
  const kept = readdirSync(`${folder}/state`)
    .filter((name) => name.startsWith("journal.db"))
    .map((name) => readFileSync(`${folder}/state/${name}`, "latin1"));
  expect(kept.join()).toContain("integrity");
  expect([...kept, ...logged].join()).not.toMatch(new RegExp(`${PASSPHRASE}|PRIVATE KEY`));
});
