/**
 * One SFTP session, with a time limit on every wait. It asks only what mailbox servers can do: it never calls stat,
 * sets no attributes, and reads and writes in order, one request at a time.
 */
import type { FileEntry } from "ssh2";
import { UnavailableError, UsageError, messageOf } from "../../errors.js";
import type { Fill, Folder } from "../drop.js";
import type { Connection, SftpSettings } from "./connect.js";
import { connect } from "./connect.js";
import { remotePath } from "./patterns.js";
import { STATUS, isMissing, isRefusal, noSuchFolder, statusOf, unless } from "./refusals.js";

/** A size or time that the server does not give is 0. One that it gives may be wrong. */
export interface RemoteEntry {
  readonly name: string;
  readonly size: number;
  readonly modifiedMs: number;
}

export interface RemoteReading {
  chunks(): AsyncGenerator<Buffer>;
  /** Tells the server that the file has been had. A mailbox may then never offer it again. */
  close(): Promise<void>;
}

/** With its header, it is within the 32 KiB that every server must take. */
const PACKET_BYTES = 31 * 1024;
const MOST_ENTRIES = 200_000;

function isFolder({ attrs: { mode }, longname }: FileEntry): boolean {
  const type = (mode ?? 0) & 0o170000;
  return type ? type === 0o040000 : /^d[-r][-w]/.test(longname);
}

export class SftpSession {
  private constructor(
    private readonly settings: SftpSettings,
    private readonly connection: Connection,
  ) {
    connection.sftp.on("error", () => this.abandon()).on("close", () => this.abandon());
  }

  static async open(settings: SftpSettings): Promise<SftpSession> {
    return new SftpSession(settings, await connect(settings));
  }

  get isOpen(): boolean {
    return this.connection.socket.writable;
  }

  /** Its files, or undefined if there is no such folder. A mailbox may list a name more than once. */
  async list(folder: string): Promise<RemoteEntry[] | undefined> {
    const { sftp } = this.connection;
    const doing = `list ${folder}`;
    const opening = this.#ask<Buffer>(doing, (done) => sftp.opendir(folder, done));
    const handle = await unless(opening, isMissing);
    if (!handle) return undefined;
    const entries: RemoteEntry[] = [];
    const more = (): Promise<FileEntry[]> => this.#ask(doing, (done) => sftp.readdir(handle, done));
    const isEnd = (error: unknown): boolean =>
      statusOf(error) === STATUS.end || (entries.length === 0 && isMissing(error));
    for (let batch, count = 0; (batch = await unless(more(), isEnd));) {
      if ((count += batch.length || 1) > MOST_ENTRIES)
        throw new UsageError(`${folder} on ${this.settings.host} has more than ${MOST_ENTRIES} entries.`);
      for (const { filename: name, attrs } of batch.filter((each) => !isFolder(each) && !each.filename.includes("/")))
        entries.push({ name, size: attrs.size ?? 0, modifiedMs: (attrs.mtime ?? 0) * 1000 });
    }
    await unless(this.#close(doing, handle), isRefusal);
    return entries;
  }

  async open(path: string): Promise<RemoteReading> {
    const { sftp } = this.connection;
    const doing = `read ${path}`;
    const handle = await this.#ask<Buffer>(doing, (done) => sftp.open(path, "r", done));
    // ssh2 knows that OpenSSH takes more. Beyond what it knows, it would split a read and lose half on a failure.
    const length = (sftp as { _maxReadLen?: number })._maxReadLen ?? PACKET_BYTES;
    const read = async (position: number): Promise<Buffer> => {
      const buffer = Buffer.allocUnsafe(length);
      return buffer.subarray(
        0,
        await this.#ask<number>(doing, (done) => sftp.read(handle, buffer, 0, length, position, done)),
      );
    };
    return {
      async *chunks(): AsyncGenerator<Buffer> {
        for (let chunk, position = 0; (chunk = await read(position)).length > 0; position += chunk.length) yield chunk;
      },
      close: () => this.#close(doing, handle),
    };
  }

  folder(path: string): Folder {
    const { sftp } = this.connection;
    const list = async (): Promise<string[]> => {
      const entries = await this.list(path);
      if (!entries) throw noSuchFolder(this.settings.host, path);
      return entries.map(({ name }) => name);
    };
    /** False if there is no such file. */
    const ifThere = async (name: string, work: Promise<void>): Promise<boolean> => {
      try {
        await work;
        return true;
      } catch (error) {
        if (isMissing(error) || (isRefusal(error) && !(await list()).includes(name))) return false;
        throw error;
      }
    };
    const at = (name: string): string => remotePath(path, name);
    return {
      create: (name) => this.#create(path, at(name)),
      rename: (from, to) =>
        ifThere(
          from,
          this.#ask(`rename in ${path}`, (done) => sftp.rename(at(from), at(to), done)),
        ),
      list,
      remove: (name) =>
        ifThere(
          name,
          this.#ask(`remove from ${path}`, (done) => sftp.unlink(at(name), done)),
        ),
      close: () => this.close(),
    };
  }

  /** The file is kept open, since to a mailbox a second open would make a second file. */
  async #create(folder: string, path: string): Promise<Fill> {
    const { sftp } = this.connection;
    const doing = `write in ${folder}`;
    const create = (attributes: { mode?: number }): Promise<Buffer> =>
      this.#ask(doing, (done) => sftp.open(path, "w", attributes, done));
    const handle = (await unless(create({ mode: 0o640 }), isRefusal)) ?? (await unless(create({}), isMissing));
    if (!handle) throw noSuchFolder(this.settings.host, folder);
    // That the server agrees to each write and to the close is the proof that it has the whole.
    return async (bytes) => {
      for (let at = 0; at < bytes.length; at += PACKET_BYTES)
        await this.#ask(doing, (done) =>
          sftp.write(handle, bytes, at, Math.min(PACKET_BYTES, bytes.length - at), at, done),
        );
      await this.#close(doing, handle);
      return true;
    };
  }

  /** Hangs up with no word, so that a mailbox does not count an open file as had. */
  abandon(): void {
    this.connection.socket.destroy();
  }

  async close(): Promise<void> {
    const { client, socket } = this.connection;
    await this.#ask("disconnect", (done) => (socket.once("finish", done), client.end())).catch(() => undefined);
    this.abandon();
  }

  #close(doing: string, handle: Buffer): Promise<void> {
    return this.#ask(doing, (done) => this.connection.sftp.close(handle, done));
  }

  async #ask<T = void>(doing: string, request: (done: (error?: Error | null, result?: T) => void) => void): Promise<T> {
    const { host, timeoutMs } = this.settings;
    const { socket } = this.connection;
    let timer: NodeJS.Timeout | undefined;
    let onClose = (): void => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        onClose = (): void => reject(new Error("the connection was closed"));
        if (!this.isOpen) return onClose();
        socket.once("close", onClose);
        timer = setTimeout(() => reject(new Error(`no answer in ${timeoutMs / 1000} seconds`)), timeoutMs);
        request((error, result) => (error ? reject(error) : resolve(result as T)));
      });
    } catch (cause) {
      const { code } = cause as { code?: unknown };
      if (typeof code !== "number") this.abandon();
      const Kind = code === STATUS.permissionDenied ? UsageError : UnavailableError;
      throw Object.assign(new Kind(`SFTP on ${host} could not ${doing}: ${messageOf(cause).replace(/\.$/, "")}.`), {
        cause,
      });
    } finally {
      clearTimeout(timer);
      socket.off("close", onClose);
    }
  }
}
