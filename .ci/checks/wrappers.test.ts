/** Wrappers made by the tools that people use, at sizes and in forms too large or too slow for the tests. */
import { execFileSync } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { deblock } from "../../src/index.js";
import { records } from "../../test/blocking/wrappers/makers.js";
import { collect } from "../../test/support/bytes.js";
import { afterTest, scratch } from "../../test/support/scratch.js";

const shell = (cwd: string, script: string) =>
  execFileSync("bash", ["-eo", "pipefail", "-c", script], {
    cwd,
    stdio: "pipe",
    env: { ...process.env, GNUPGHOME: cwd },
  });
const sha256 = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
/** Lines that compress to no less than three quarters. */
const lines = (size: number) =>
  Buffer.from(
    randomBytes(size * 0.75)
      .toString("base64")
      .replace(/.{1000}/g, "$&\n"),
  );
const withoutEnds = (bytes: Buffer) => Buffer.from(String(bytes).replaceAll("\n", ""));
const read = async (cwd: string, options = {}) =>
  sha256(Buffer.concat(await collect(deblock(join(cwd, "out"), options))));

it.each([
  ["zip -q - data | cat >out", 24e6],
  ["tar -czf out data", 3e6],
  ["tar -b128 -cf out data", 1e4],
  ["python3 -m tarfile -c out data", 1e4],
  ["bzip2 -1 <data >out", 7e6],
])("reads what `%s` writes", async (command, size) => {
  const data = lines(size);
  const cwd = scratch({ data });
  shell(cwd, command);
  expect(await read(cwd)).toBe(sha256(withoutEnds(data)));
});

const GPG = "gpg --batch --yes --quiet --pinentry-mode loopback --passphrase secret --s2k-count 65536";

function keyring(algorithm: string, files: Record<string, Buffer>) {
  const cwd = scratch(files);
  afterTest(() => shell(cwd, "gpgconf --kill gpg-agent"));
  shell(cwd, `echo s2k-count 65536 >gpg-agent.conf; ${GPG} --quick-generate-key bank ${algorithm}`);
  return {
    cwd,
    pgp: [{ key: shell(cwd, `${GPG} --export-secret-keys`), passphrase: "secret" }, { passphrase: "secret" }],
  };
}

it.each(["default", "future-default"])("reads what gpg encrypts with its %s key", async (algorithm) => {
  const data = lines(200_000);
  const { cwd, pgp } = keyring(algorithm, { data });
  const forms = ["-e", "-ea", "-es", "-et", "-e -z0", "-e --throw-keyids", "-e --cipher-algo CAST5", "-c"];
  for (const form of [...forms, "-e --compress-algo zip", "-e --compress-algo bzip2"]) {
    shell(cwd, `${GPG} -r bank ${form} <data >out`);
    expect(await read(cwd, { pgp }), form).toBe(sha256(withoutEnds(data)));
  }
  for (const [form, reason] of [
    ["-s", /signed and not encrypted/],
    ["-s -z0", /signed and not encrypted/],
    ["-sa", /not encrypted/],
    ["--clearsign", /signed and not encrypted/],
    ["-e --rfc2440 --cipher-algo CAST5", /no integrity check/],
  ] as const) {
    shell(cwd, `${GPG} -r bank ${form} <data >out`);
    await expect(read(cwd, { pgp }), form).rejects.toThrow(reason);
  }
});

it("reads a large ZIP archive that gpg encrypted, and refuses gpg's bombs", async () => {
  const data = lines(24e6);
  const { cwd, pgp } = keyring("future-default", { data });
  shell(cwd, `zip -q -0 - data | ${GPG} -r bank -e -z0 >out`);
  expect(await read(cwd, { pgp })).toBe(sha256(withoutEnds(data)));
  for (const method of ["zlib", "bzip2"]) {
    shell(cwd, `head -c 200M /dev/zero | ${GPG} -r bank -e --compress-algo ${method} >out`);
    await expect(read(cwd, { pgp }), method).rejects.toThrow("expands more than 500 times");
  }
});

it("reads XMIT370's sequential file, and names its partitioned one", async () => {
  const cwd = scratch({ tape: readFileSync("../shared/public/xmi/test_tape.aws") });
  shell(cwd, "hetget tape original 1; hetget tape sequential 3; hetget tape partitioned 4");
  const file = (name: string) => readFileSync(join(cwd, name));
  const found = await records(file("sequential"));
  expect(found).toHaveLength(33);
  expect(Buffer.concat(found)).toEqual(file("original"));
  await expect(records(file("partitioned"))).rejects.toThrow(/partitioned data set.*PYTHON\.XMI\.PDS/);
});
