/** One SFTP session, with a pinned host key and a time limit on every wait. */
import { createHash } from "node:crypto";
import { Socket } from "node:net";
import { posix } from "node:path";
import Client from "ssh2-sftp-client";
import { RefusedError, UnavailableError, UsageError, messageOf } from "../errors.js";
import type { Folder } from "./drop.js";

export interface SftpSettings {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  /** As `ssh-keygen -l` writes them. More than one lets a key be changed. */
  readonly hostKeys: readonly string[];
  readonly password?: string | undefined;
  readonly privateKey?: Buffer | undefined;
  readonly passphrase?: string | undefined;
  readonly timeoutMs: number;
}

export interface RemoteFile {
  readonly path: string;
  readonly size: number;
  readonly modifiedMs: number;
}

/** A server offers the first of these that it has, and the pinned key may be any one. */
const KEY_TYPES = [
  ["ssh-ed25519"],
  ["ecdsa-sha2-nistp256", "ecdsa-sha2-nistp384", "ecdsa-sha2-nistp521"],
  ["rsa-sha2-512", "rsa-sha2-256", "ssh-rsa"],
] as const;
const quiet = (): void => undefined;
const isMissing = (error: unknown): boolean => [2, "ENOENT"].includes((error as { code: number | string }).code);

export class SftpSession {
  readonly #client = new Client("dtclink", { error: quiet, end: quiet, close: quiet });
  readonly #socket = new Socket().on("error", quiet);

  private constructor(private readonly settings: SftpSettings) {}

  static async open(settings: SftpSettings): Promise<SftpSession> {
    const offered = new Set<string>();
    for (let skipped = 0; skipped < KEY_TYPES.length; skipped++) {
      const session = new SftpSession(settings);
      const before = offered.size;
      try {
        await session.#connect(KEY_TYPES.slice(skipped).flat(), offered);
        return session;
      } catch (error) {
        session.#socket.destroy();
        const untrusted =
          offered.size > before || (before > 0 && /Handshake failed|verification failed/.test(messageOf(error)));
        if (!untrusted) throw explainRefusal(error, settings);
      }
    }
    throw new UsageError(
      `The host key of ${settings.host} is not the pinned one, so nothing was sent to it. It offers ${[...offered].join(", ")}. Confirm that with its owner before you change \`hostKey\`.`,
    );
  }

  async #connect(serverHostKey: (typeof KEY_TYPES)[number][number][], offered: Set<string>): Promise<void> {
    const { host, port, user, hostKeys, password, privateKey, passphrase, timeoutMs } = this.settings;
    const hostVerifier = (key: Buffer): boolean => {
      const print = `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
      if (!hostKeys.includes(print)) offered.add(print);
      return hostKeys.includes(print);
    };
    const sock = this.#socket.setNoDelay().connect(port, host);
    const options = {
      sock,
      username: user,
      password,
      privateKey,
      passphrase,
      hostVerifier,
      algorithms: { serverHostKey },
    };
    await this.#limited("connect", this.#client.connect({ ...options, readyTimeout: timeoutMs }));
  }

  /** None if there is no such folder. */
  async list(folder: string): Promise<RemoteFile[]> {
    const listing = this.#client
      .list(folder)
      .catch((error: unknown) => (isMissing(error) ? [] : Promise.reject(error as Error)));
    return (await this.#limited(`list ${folder}`, listing))
      .filter(({ type, name }) => type !== "d" && !name.includes("/"))
      .map(({ name, size, modifyTime }) => ({ path: posix.join(folder, name), size, modifiedMs: modifyTime }));
  }

  /** Throws unless the file ends where the server says that it does. */
  async *read(path: string): AsyncGenerator<Buffer> {
    const stream = this.#client.createReadStream(path).on("error", quiet);
    const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    let size = 0;
    try {
      for (let next; !(next = await this.#limited(`read ${path}`, chunks.next())).done; size += next.value.length)
        yield next.value;
    } finally {
      stream.destroy();
    }
    if ((await this.#limited(`read ${path}`, this.#client.stat(path))).size !== size)
      throw new UnavailableError(`${path} changed while it was being read.`);
  }

  folder(path: string): Folder {
    const at = (name: string): string => posix.join(path, name);
    return {
      write: async (name, bytes) => {
        await this.#limited(
          `write in ${path}`,
          this.#client.put(bytes, at(name), { writeStreamOptions: { mode: 0o640 } }),
          bytes.length,
        );
        if ((await this.#limited(`write in ${path}`, this.#client.stat(at(name)))).size !== bytes.length)
          throw new UnavailableError(`${at(name)} was not written whole.`);
      },
      rename: (from, to) => {
        const renamed = this.#client.rename(at(from), at(to)).then(
          () => true,
          (error: unknown) => (isMissing(error) ? false : Promise.reject(error as Error)),
        );
        return this.#limited(`rename in ${path}`, renamed);
      },
      list: async () => (await this.list(path)).map((file) => posix.basename(file.path)),
      remove: async (name) => void (await this.#limited(`remove from ${path}`, this.#client.delete(at(name), true))),
      close: () => this.close(),
    };
  }

  async close(): Promise<void> {
    if (!this.#socket.destroyed) await this.#limited("disconnect", this.#client.end()).catch(quiet);
    this.#socket.destroy();
  }

  /** An upload has a second more for each 100 kB. */
  async #limited<T>(doing: string, work: Promise<T>, bytes: number = 0): Promise<T> {
    const { host, timeoutMs } = this.settings;
    let fail: (error: Error) => void = quiet;
    const broken = new Promise<never>((_, reject) => (fail = reject));
    const onClose = (): void => void setImmediate(() => fail(new Error("the connection was closed")));
    const timer = setTimeout(
      () => {
        fail(new Error(`no answer in ${timeoutMs / 1000} seconds`));
        this.#socket.destroy();
      },
      timeoutMs + bytes / 100,
    );
    this.#socket.once("close", onClose);
    try {
      return await Promise.race([work, broken]);
    } catch (error) {
      const Kind = /permission denied/i.test(messageOf(error)) ? UsageError : UnavailableError;
      throw new Kind(`SFTP on ${host} could not ${doing}: ${messageOf(error)}.`);
    } finally {
      clearTimeout(timer);
      this.#socket.off("close", onClose);
    }
  }
}

function explainRefusal(error: unknown, { host, user }: SftpSettings): unknown {
  if (/authentication methods failed/.test(messageOf(error)))
    return new RefusedError(
      `SFTP on ${host} refused the key or password of ${user}. It is not tried again, since that could lock the account.`,
    );
  return /privateKey/.test(messageOf(error)) ? new UsageError(messageOf(error)) : error;
}
