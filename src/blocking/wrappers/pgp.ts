/** An encrypted PGP message. Its integrity is known only at its end, so none of it is handed on before that. */
import { ReadableStream } from "node:stream/web";
import type * as OpenPgp from "openpgp";
import { DataError, DtclinkError, messageOf } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { checkExpansion, mostExpanded } from "../limits.js";
import { withoutArmour } from "./armour.js";
import type { WrapperHints } from "./hints.js";
import type { Inner } from "./layer.js";
import type { Keyring } from "./pgp-keys.js";
import { unlock } from "./pgp-keys.js";
import { isArmoured } from "./sniff.js";
import { Spool } from "./spool.js";
import { StallWatch } from "./stall.js";

/** A message says how much memory its passphrase is to be hashed in: 2 to this power, in KiB. */
const MAX_ARGON2_EXPONENT = 18;

export async function* openPgp(cursor: Cursor, { pgp = [] }: WrapperHints): AsyncGenerator<Inner> {
  const given = [typeof pgp === "function" ? await pgp() : pgp].flat();
  if (given.length === 0)
    throw new DataError("this is a PGP message. To read it, give its key as `pgp` in the config.");
  const ring = await unlock(given);
  const encrypted = await Spool.of(isArmoured(cursor.bytes) ? withoutArmour(cursor) : cursor.rest());
  const plain = await Spool.of(decrypted(encrypted, ring)).finally(() => encrypted.close());
  try {
    yield { chunks: plain.chunks() };
  } finally {
    await plain.close();
  }
}

async function* decrypted(encrypted: Spool, ring: Keyring): AsyncGenerator<Uint8Array> {
  const { openpgp } = ring;
  const config = {
    // The caller keeps the output until it has ended. Otherwise openpgp would, in memory.
    allowUnauthenticatedStream: true,
    maxDecompressedMessageSize: mostExpanded(encrypted.size),
    maxArgon2MemoryExponent: MAX_ARGON2_EXPONENT,
  };
  // Some damage leaves openpgp's streams waiting on each other for ever.
  const watch = new StallWatch();
  try {
    const binaryMessage = ReadableStream.from(watch.input(encrypted.chunks()));
    const message = await watch.answer(openpgp.readMessage({ binaryMessage, config }));
    const result = await watch.answer(
      openpgp.decrypt({ message, ...secretsFor(message, ring), format: "binary", config }),
    );
    const output = (result.data as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]();
    for (let next; !(next = await watch.answer(output.next())).done;) yield next.value;
  } catch (error) {
    if (error instanceof DtclinkError || (error instanceof Error && "syscall" in error)) throw error;
    if (/Maximum decompressed/i.test(causesOf(error))) checkExpansion(encrypted.size, Infinity);
    throw new DataError(
      "the PGP message fails its integrity check: it is cut short, was changed or has other data after it, or the passphrase is not its own. Fetch it again, in binary.",
    );
  }
}

function causesOf(error: unknown): string {
  return messageOf(error) + (error instanceof Error && error.cause ? causesOf(error.cause) : "");
}

function secretsFor(
  message: OpenPgp.Message<OpenPgp.MaybeStream<Uint8Array | string>>,
  { openpgp: { enums }, keys, passphrases }: Keyring,
): Pick<OpenPgp.DecryptOptions, "decryptionKeys" | "passwords"> {
  const has = (tag: OpenPgp.enums.packet): boolean => message.packets.filterByTag(tag).length > 0;
  if (has(enums.packet.symmetricallyEncryptedData))
    throw new DataError(
      "the PGP message has no integrity check (MDC), so a change to it could not be seen. Ask its sender to add one.",
    );
  const recipients = message.getEncryptionKeyIDs().map((id) => id.toHex().toUpperCase());
  // A sender can hide the recipient behind an id of zeros.
  const isFor = (id: OpenPgp.KeyID): boolean =>
    recipients.some((each) => /^0+$/.test(each) || each === id.toHex().toUpperCase());
  const decryptionKeys = keys.filter((key) => key.getKeyIDs().some(isFor));
  if (decryptionKeys.length > 0) return { decryptionKeys };
  const byPassphrase = has(enums.packet.symEncryptedSessionKey);
  if (byPassphrase && passphrases.length > 0) return { passwords: passphrases };
  throw new DataError(
    recipients.length > 0
      ? `the PGP message is encrypted to key ${recipients.slice(0, 8).join(", ")}, which \`pgp\` in the config does not have.`
      : byPassphrase
        ? "the PGP message is encrypted with a passphrase. Give `pgp` in the config an entry with that `passphrase` and no `key`."
        : "this is a PGP message that is not encrypted. Check and take off its signature with gpg first.",
  );
}
