/** The keys for input that comes encrypted. They are read when such input is met. */
import type { PgpKey } from "../blocking/wrappers/hints.js";
import { loadConfig } from "./load.js";
import type { Config } from "./schema.js";
import type { Secret } from "./secrets.js";
import { readSetting, reveal } from "./secrets.js";

export function pgpKeysOf({ pgp = [] }: Config): PgpKey[] {
  return [pgp].flat().map(({ key, passphrase }) => ({
    key: key && keyFrom(key),
    passphrase: passphrase && reveal(passphrase, "`pgp.passphrase`"),
  }));
}

/** For a command that has no other use for the config. */
export function pgpKeysIn(configFile: string | undefined): PgpKey[] {
  return pgpKeysOf(loadConfig(configFile));
}

/** A key file may be binary, so it is not read as other secrets are. */
function keyFrom(key: string | Secret): string | Buffer {
  if (typeof key !== "string" && "env" in key) return reveal(key, "`pgp.key`");
  return readSetting(typeof key === "string" ? key : key.file, "`pgp.key`");
}
