/** One connection. Every wait on it has a limit, and after any failure it is of no more use. */
import { finished } from "node:stream/promises";
import pg from "pg";
import type { CopyStreamQuery } from "pg-copy-streams";
import copyStreams from "pg-copy-streams";
import { UsageError, messageOf } from "../../errors.js";
import { isPostgres } from "../../recovery/journal.js";
import { ConnectionError } from "./failures.js";
import { JsonRows } from "./json-rows.js";

/** A COPY is ended once it is this old, so that the server can tell a long load from a stalled one. */
const COPY_MS = 500;

interface Copy {
  readonly statement: string;
  readonly stream: CopyStreamQuery;
  readonly done: Promise<void>;
  readonly endsAt: number;
}

export class Session {
  isOpen = true;
  /** Its statements come one at a time, so they can share this. */
  readonly jsonRows = new JsonRows();
  #copy: Copy | undefined;

  private constructor(
    private readonly client: pg.Client,
    readonly timeoutMs: number,
  ) {
    client.on("error", () => this.abandon());
  }

  static async open(url: string, consumer: string, timeoutMs: number): Promise<Session> {
    const session = new Session(newClient(url, consumer), timeoutMs);
    await session.#await(session.client.connect());
    const [found] = await session.query<{ server_encoding: string }>("SHOW server_encoding");
    if (found!.server_encoding === "UTF8") return session;
    session.abandon();
    throw new UsageError(
      `The database of ${consumer} has the encoding ${found!.server_encoding}, which cannot hold every record. Make one with CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0.`,
    );
  }

  async query<Row>(statement: string, ...values: unknown[]): Promise<Row[]> {
    await this.#endCopy();
    return (await this.#await(this.client.query(statement, values))).rows as Row[];
  }

  /** The COPY is left open, so that the server stores these rows while the next are decoded. */
  async copy(statement: string, rows: Buffer): Promise<void> {
    if (this.#copy?.statement !== statement || performance.now() >= this.#copy.endsAt) await this.#endCopy();
    const copy = (this.#copy ??= this.#startCopy(statement));
    await this.#await(Promise.race([copy.done, new Promise((resolve) => copy.stream.write(rows, resolve))]));
  }

  #startCopy(statement: string): Copy {
    const stream = this.client.query(copyStreams.from(statement));
    // The stream lets go of its connection when it fails, and would throw at a write that was still to come.
    stream.on("error", () => stream.cork());
    const done = finished(stream);
    done.catch(() => undefined);
    return { statement, stream, done, endsAt: performance.now() + COPY_MS };
  }

  async #endCopy(): Promise<void> {
    const copy = this.#copy;
    if (!copy) return;
    this.#copy = undefined;
    copy.stream.end();
    await this.#await(copy.done);
  }

  async #await<T>(work: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${this.timeoutMs / 1000} seconds`)), this.timeoutMs);
    });
    try {
      return await Promise.race([work, late]);
    } catch (error) {
      this.abandon();
      throw error instanceof pg.DatabaseError ? error : new ConnectionError(error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** The server rolls back whatever has not been committed. */
  abandon(): void {
    this.isOpen = false;
    this.client.connection.stream.destroy();
  }

  async close(): Promise<void> {
    if (this.isOpen) await this.#await(this.client.end()).catch(() => undefined);
    this.abandon();
  }
}

/** No error quotes the URL, since it may hold a password. */
function newClient(url: string, consumer: string): pg.Client {
  const fault = (why: string): UsageError => new UsageError(`The \`url\` of ${consumer} cannot be used: ${why}.`);
  if (!isPostgres(url)) throw fault("it must be like postgres://user:password@host/database");
  // The rest of such a password would be taken for the host or the database, and so be quoted.
  if (/^\w+:\/\/[^/?#@]*:[^/?#@]*(?:\/[^?]*|\?[^=]*|#.*)@/.test(url))
    throw fault("write a / in its password as %2F, a ? as %3F and a # as %23");
  try {
    return new pg.Client({ connectionString: url, keepAlive: true, fallback_application_name: "dtclink" });
  } catch (error) {
    throw fault(messageOf(error));
  }
}
