/** The keys that open PGP messages, and the optional package that uses them. */
import type * as OpenPgp from "openpgp";
import { UsageError, codeOf } from "../../errors.js";
import type { PgpKey } from "./hints.js";

export interface Keyring {
  readonly openpgp: typeof OpenPgp;
  readonly keys: OpenPgp.PrivateKey[];
  /** For messages that were encrypted with a passphrase alone. */
  readonly passphrases: string[];
}

export async function unlock(given: readonly PgpKey[]): Promise<Keyring> {
  const openpgp = await import("openpgp").catch((error: unknown) => {
    // The command's bundles load it by `require`, which has a code of its own.
    if (!["ERR_MODULE_NOT_FOUND", "MODULE_NOT_FOUND"].includes(codeOf(error) ?? "")) throw error;
    throw new UsageError("Reading PGP needs the openpgp package. Install it beside dtclink: npm install openpgp");
  });
  const ring: Keyring = { openpgp, keys: [], passphrases: [] };
  for (const [index, { key, passphrase }] of given.entries()) {
    const what = given.length > 1 ? `PGP key ${index + 1}` : "The PGP key";
    if (key !== undefined) ring.keys.push(...(await privateKeys(openpgp, key, passphrase, what)));
    else if (passphrase !== undefined) ring.passphrases.push(passphrase);
  }
  return ring;
}

/** The package's own messages are not passed on, so that no part of a key can reach a log. */
async function privateKeys(
  openpgp: typeof OpenPgp,
  key: string | Uint8Array,
  passphrase: string | undefined,
  what: string,
): Promise<OpenPgp.PrivateKey[]> {
  const refuse = (reason: string) => (): never => {
    throw new UsageError(`${what} ${reason}.`);
  };
  const bytes = Buffer.from(key);
  const reading = bytes.includes("-----BEGIN PGP")
    ? openpgp.readPrivateKeys({ armoredKeys: bytes.toString("utf8").replace(/^\ufeff/, "") })
    : openpgp.readPrivateKeys({ binaryKeys: bytes });
  const keys = await reading.catch(refuse("is not a private key. Export one with gpg --export-secret-keys"));
  const unlocked = async (privateKey: OpenPgp.PrivateKey): Promise<OpenPgp.PrivateKey> => {
    if (privateKey.isDecrypted()) return privateKey;
    if (passphrase === undefined) refuse("is locked: give its `passphrase`")();
    return openpgp.decryptKey({ privateKey, passphrase }).catch(refuse("is not unlocked by its passphrase"));
  };
  return Promise.all(keys.map(unlocked));
}
