/**
 * The PostgreSQL consumer. Exactly once rests on the target: a transaction holds one whole file or a run of messages,
 * together with the bookmark that follows them, and each delivery starts from the bookmark that the target has.
 * The journal's cursor is moved afterwards, and only tells `status` and retention how far that is.
 */
import { findLayout } from "../../catalog/index.js";
import type { Layout } from "../../codec/layout.js";
import { layoutsOf } from "../../recovery/layouts.js";
import type { Consumer, Feed } from "../feed/feed.js";
import type { Parcel } from "../feed/parcel.js";
import { checkSchema } from "./check.js";
import { explain, isDuplicate } from "./failures.js";
import type { Writers } from "./load.js";
import { Load } from "./load.js";
import { Schema } from "./schema.js";
import { Session } from "./session.js";
import { FILES, POSITIONS } from "./tables.js";
import { takeTurn } from "./turn.js";

export interface PostgresTarget {
  readonly schema: string;
  readonly timeoutMs: number;
  url(): string;
}

const MESSAGES_PER_COMMIT = 5000;

/** Where a transaction's rows end. `next` has been taken from the feed, but belongs to the transaction after. */
interface Reached {
  readonly bookmark: string;
  readonly next?: Parcel | undefined;
}

export class PostgresConsumer implements Consumer {
  readonly fileEvents = true;
  #session: Session | undefined;
  #writers: Writers = new WeakMap();
  /** What the open transaction holds, for an error to name. */
  #writing: string | undefined;

  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: PostgresTarget,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    for (let mustMerge = false; ;) {
      try {
        if (await this.#catchUp(await this.#connect(), feed, mustMerge)) return;
        this.#rollBack();
        if (feed.signal?.aborted || feed.damage) return;
      } catch (error) {
        const explained = explain(error, this.name, this.#writing);
        this.#rollBack();
        // A table had some of the rows, though not the first.
        if (mustMerge || !isDuplicate(error)) throw explained;
        mustMerge = true;
      }
    }
  }

  /** False if a transaction could not be finished, and must be rolled back. */
  async #catchUp(schema: Schema, feed: Feed, mustMerge: boolean): Promise<boolean> {
    const consumer = `${this.name} ${feed.journal.id}`;
    let stored = await bookmarkOf(schema, consumer);
    await feed.resume(stored);
    for (let first = await feed.next(); first || (await feed.bookmark()) !== stored;) {
      // The bookmark has moved if another node has taken over, or if a COMMIT whose answer was lost has come through.
      if (!(await takeTurn(schema, feed.signal)) || (await bookmarkOf(schema, consumer)) !== stored) return false;
      const positions = await schema.prepare(POSITIONS);
      // A query for the day's files must work before the first has come.
      if (stored === undefined) await schema.prepare(FILES);
      const load = new Load(schema, this.#writers, mustMerge);
      const reached = await (first?.file ? this.#loadFile(load, feed, first) : this.#loadMessages(load, feed, first));
      if (!reached) return false;
      await load.flush();
      await positions.put({ consumer, bookmark: (stored = reached.bookmark) });
      await schema.session.query("COMMIT");
      this.#writing = undefined;
      if (!reached.next) await feed.commit();
      first = reached.next ?? (await feed.next());
    }
    await feed.commit();
    return true;
  }

  /** Undefined if the feed stops short of the file's end. */
  async #loadFile(load: Load, feed: Feed, first: Parcel): Promise<Reached | undefined> {
    const file = first.file!;
    this.#writing = `the file ${file.source.file} (${file.id})`;
    for (let parcel: Parcel | undefined = first; parcel?.file?.id === file.id; parcel = await feed.next()) {
      await load.add(parcel);
      if (!parcel.file.ends) continue;
      await load.addFile(file, findLayout(file.function, await layoutsOf(feed.journal))?.layout);
      return { bookmark: await feed.bookmark() };
    }
    return undefined;
  }

  async #loadMessages(load: Load, feed: Feed, first: Parcel | undefined): Promise<Reached> {
    this.#writing = first && `the messages from ${first.runs[0]!.id} on`;
    for (let parcel = first, count = 0; parcel;) {
      await load.add(parcel);
      if ((count += parcel.count) >= MESSAGES_PER_COMMIT) break;
      const bookmark = await feed.bookmark();
      parcel = await feed.next();
      if (parcel?.file) return { bookmark, next: parcel };
    }
    return { bookmark: await feed.bookmark() };
  }

  async check(layouts: readonly Layout[] = []): Promise<string> {
    try {
      return await checkSchema(await this.#connect(), this.functions, layouts);
    } catch (error) {
      throw explain(error, this.name);
    }
  }

  async close(): Promise<void> {
    await this.#session?.close();
  }

  async #connect(): Promise<Schema> {
    const { name, target } = this;
    if (!this.#session?.isOpen) this.#session = await Session.open(target.url(), name, target.timeoutMs);
    return new Schema(this.#session, target.schema);
  }

  #rollBack(): void {
    this.#session?.abandon();
    this.#writers = new WeakMap();
    this.#writing = undefined;
  }
}

async function bookmarkOf(schema: Schema, consumer: string): Promise<string | undefined> {
  if (!(await schema.has(POSITIONS))) return undefined;
  // The cast takes off the spaces that a char(n) column would add.
  const statement = `SELECT bookmark::text FROM ${schema.pathOf(POSITIONS)} WHERE consumer = $1`;
  return (await schema.session.query<{ bookmark: string }>(statement, consumer))[0]?.bookmark;
}
