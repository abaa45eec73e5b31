import { readFileSync } from "node:fs";
import { decodeTextFile } from "../codec/text-file.js";
import { UsageError, messageOf } from "../errors.js";
import type { TlsSettings } from "../mdh/tcp-carrier.js";

export type Secret = { readonly env: string } | { readonly file: string };

/** Secrets are read when they are needed, so that one can be changed without a restart. `what` names it in errors. */
export function reveal(secret: Secret, what: string): string {
  const value =
    "env" in secret ? process.env[secret.env] : decodeTextFile(readSetting(secret.file, what)).replace(/\n+$/, "");
  if (value) return value;
  throw new UsageError(
    `${what} is empty: ${"env" in secret ? `set the environment variable ${secret.env}` : `put it in ${secret.file}`}.`,
  );
}

/** A file that the config names. */
export function readSetting(path: string, what: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UsageError(`${what} cannot be read: ${messageOf(error)}.`);
  }
}

export interface TlsConfig {
  readonly ca?: string | undefined;
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
  readonly passphrase?: Secret | undefined;
  readonly serverName?: string | undefined;
}

export function tlsSettings(tls: boolean | TlsConfig, owner: string): TlsSettings | false {
  if (typeof tls === "boolean") return tls && {};
  const [ca, cert, key] = (["ca", "cert", "key"] as const).map((part) =>
    tls[part] === undefined ? undefined : readSetting(tls[part], `\`tls.${part}\` of ${owner}`),
  );
  return {
    ca,
    cert,
    key,
    serverName: tls.serverName,
    passphrase: tls.passphrase && reveal(tls.passphrase, `\`tls.passphrase\` of ${owner}`),
  };
}

/** As Node's own `tls` takes them. Undefined for no TLS. */
export function nodeTls(tls: boolean | TlsConfig, owner: string): object | undefined {
  const settings = tlsSettings(tls, owner);
  if (!settings) return undefined;
  const { serverName: servername, ...others } = settings;
  return Object.fromEntries(Object.entries({ ...others, servername }).filter(([, value]) => value !== undefined));
}
