/** Reaches an SFTP server, checks its host key against the pinned ones, and logs on. */
import { hash } from "node:crypto";
import { Socket } from "node:net";
import type { Algorithms, Client, SFTPWrapper } from "ssh2";
import ssh2 from "ssh2";
import { RefusedError, UnavailableError, UsageError, codeOf, messageOf } from "../../errors.js";
import type { Credentials } from "./logon.js";
import { EXPIRED, Logon } from "./logon.js";

/** In place of the usual ones, or after them. */
type Choice = readonly string[] | { readonly append: readonly string[] } | undefined;

export interface SftpSettings extends Credentials {
  readonly host: string;
  readonly port: number;
  /** As `ssh-keygen -l` writes them. More than one lets a key be changed. */
  readonly hostKeys: readonly string[];
  readonly algorithms?: Readonly<Partial<Record<"kex" | "serverHostKey" | "cipher" | "hmac", Choice>>> | undefined;
  readonly timeoutMs: number;
}

export interface Connection {
  readonly socket: Socket;
  readonly client: Client;
  readonly sftp: SFTPWrapper;
}

const KEY_TYPES = [
  "ssh-ed25519",
  ...["ecdsa-sha2-nistp256", "ecdsa-sha2-nistp384", "ecdsa-sha2-nistp521"],
  ...["rsa-sha2-512", "rsa-sha2-256", "ssh-rsa"],
];
/** RFC 4253, 11.1: no more ways to log on, and an illegal user name. */
const REFUSING_DISCONNECTS: unknown[] = [14, 15];
const NO_MATCH = /no matching|KEY_EXCHANGE_FAILED/i;
const SETTING_BY_COMPLAINT = { "key exchange": "kex", "host key": "serverHostKey", cipher: "cipher", MAC: "hmac" };

/** A server shows only the first of our key types that it has, and the pinned key may be any one. */
export async function connect(settings: SftpSettings): Promise<Connection> {
  const { host, hostKeys, algorithms } = settings;
  const choice = algorithms?.serverHostKey ?? KEY_TYPES;
  let types = "append" in choice ? [...KEY_TYPES, ...choice.append] : choice;
  const strangers: string[] = [];
  const isPinned = (key: Buffer): boolean => {
    const print = `SHA256:${hash("sha256", key, "base64").replace(/=+$/, "")}`;
    if (hostKeys.includes(print)) return true;
    const type = key.toString("latin1", 4, 4 + key.readUInt32BE(0));
    const others = types.filter((each) => each.replace(/^rsa-.*/, "ssh-rsa") !== type);
    types = others.length < types.length ? others : [];
    strangers.push(print);
    return false;
  };
  while (types.length > 0) {
    const before = strangers.length;
    try {
      return await attempt(settings, types, isPinned);
    } catch (error) {
      if (strangers.length > before) continue;
      if (before > 0 && NO_MATCH.test(messageOf(error))) break;
      throw error;
    }
  }
  throw new UsageError(
    `The host key of ${host} is not the pinned one, so nothing was sent to it. It offers ${strangers.join(", ")}. Confirm that with its owner before you change \`hostKey\`.`,
  );
}

async function attempt(
  settings: SftpSettings,
  serverHostKey: readonly string[],
  hostVerifier: (key: Buffer) => boolean,
): Promise<Connection> {
  const { host, port, user, privateKey, passphrase, timeoutMs } = settings;
  const [client, socket] = [new ssh2.Client(), new Socket().setNoDelay()];
  let timer: NodeJS.Timeout | undefined;
  let fail: (error: unknown) => void;
  const refuse = (cause: string): void => fail(refusal(settings, cause));
  const logon = new Logon(settings, refuse);
  try {
    const sftp = await new Promise<SFTPWrapper>((resolve, reject) => {
      fail = reject;
      timer = setTimeout(() => fail(new Error(`no answer in ${timeoutMs / 1000} seconds`)), timeoutMs);
      socket.on("error", fail).on("close", () => fail(new Error("the connection was closed")));
      client
        .on("error", fail)
        .on("change password", () => refuse(EXPIRED))
        .on("ready", () => {
          if (logon.password !== "unused") logon.password = "taken";
          // OpenSSH lets an expired password log on, and then gives it no session.
          const noSession = (error: Error): void =>
            socket.writable && logon.password === "taken"
              ? refuse(`after the password was taken, ${error.message}`)
              : fail(error);
          try {
            client.sftp((error, opened) => (error ? noSession(error) : resolve(opened)));
          } catch (error) {
            fail(error);
          }
        })
        .connect({
          sock: socket.connect(port, host),
          username: user,
          privateKey,
          passphrase,
          hostVerifier,
          algorithms: { ...settings.algorithms, serverHostKey } as Algorithms,
          authHandler: (left, partial, next) => (next as (method: unknown) => void)(logon.next(left, partial)),
          readyTimeout: 0,
        });
    });
    return { socket, client, sftp };
  } catch (error) {
    socket.destroy();
    throw explain(error, settings, logon);
  } finally {
    clearTimeout(timer);
  }
}

function refusal({ host, user }: SftpSettings, cause: string): RefusedError {
  return new RefusedError(
    `SFTP on ${host} refused the key or password of ${user}: ${cause}. It is not tried again, since that could lock the account.`,
  );
}

function explain(error: unknown, settings: SftpSettings, logon: Logon): Error {
  if (error instanceof RefusedError) return error;
  const cause = (messageOf(error) || codeOf(error) || "").replace(/\.$/, "");
  const what = `SFTP on ${settings.host} could not connect: ${cause}.`;
  if (/authentication methods failed/.test(cause))
    return refusal(settings, `it takes ${logon.allowed.join(" or ") || "none that is configured"}`);
  // Many servers answer a wrong or expired password only by hanging up.
  if (logon.password === "offered" || logon.password === "refused")
    return refusal(settings, `after the password was offered, ${cause}`);
  if (logon.password === "taken" && /password|expired|locked/i.test(cause)) return refusal(settings, cause);
  if (REFUSING_DISCONNECTS.includes((error as { code?: unknown }).code) || /authentication fail/i.test(cause))
    return refusal(settings, cause);
  if (/privateKey/.test(cause)) return new UsageError(`${what} Check \`key\` and \`passphrase\`.`);
  if (/^Unsupported algorithm/.test(cause)) return new UsageError(`${what} Check \`algorithms\`.`);
  if (!NO_MATCH.test(cause)) return new UnavailableError(what);
  const key = Object.entries(SETTING_BY_COMPLAINT).find(([words]) => cause.includes(words))?.[1];
  return new UsageError(
    `${what} Ask its owner what it offers, and name that in \`algorithms${key ? `.${key}` : ""}\`.`,
  );
}
