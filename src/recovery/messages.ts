/** Runs of messages as entries, and the waiting room for those that came after a gap. */
import { batchOf, recordsOf } from "../codec/batch.js";
import { chunkBatch, packEnds } from "./contents.js";
import type { Position } from "./cursors.js";
import type { Sql } from "./database.js";
import { one } from "./database.js";
import { appendEntry } from "./entries.js";
import type { Origin } from "./region.js";

/** What came with a message's bytes. */
export interface Envelope {
  readonly id: string;
  /** Where the data starts, after DTC's prefix. 0 if there is none. */
  readonly bodyAt: number;
  readonly controlNumber?: string | undefined;
  /** MQ's message id, in hex. */
  readonly messageId?: string | undefined;
}

export interface StoredMessage {
  readonly envelope: Envelope;
  readonly encoding: string;
  readonly bytes: Buffer;
}

/** A message's place in DTC's numbering. One that has no number is the only one of its own stream. */
export interface Numbered {
  readonly stream: string;
  readonly sequence: number;
}

const RELEASE_BATCH = 500;

export async function appendMessages(
  sql: Sql,
  origin: Origin,
  receivedAt: string,
  messages: readonly StoredMessage[],
): Promise<void> {
  for (const run of runsOf(messages, (a, b) => a.encoding === b.encoding)) {
    const entry = await appendEntry(sql, { ...origin, receivedAt, encoding: run[0].encoding, recordCount: run.length });
    const batch = batchOf(run.map(({ bytes }) => bytes));
    const envelopes = JSON.stringify(run.map(({ envelope }) => envelope));
    await sql.query("INSERT INTO messages VALUES (?, ?, ?, ?)", entry, envelopes, packEnds(batch), batch.bytes);
  }
}

/** Splits a list wherever an item does not follow from the one before. */
export function runsOf<T>(
  items: readonly T[],
  follows: (before: T, item: T, length: number) => boolean,
): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && follows(run.at(-1)!, item, run.length)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

export async function readMessages(
  sql: Sql,
  { position, encoding }: { position: number; encoding: string },
): Promise<StoredMessage[]> {
  const row = await one<{ envelopes: string; ends: Buffer; bytes: Buffer }>(
    sql,
    "SELECT envelopes, ends, bytes FROM messages WHERE entry = ?",
    position,
  );
  if (!row) return [];
  const envelopes = JSON.parse(row.envelopes) as Envelope[];
  return recordsOf(chunkBatch(row)).map((bytes, index) => ({ envelope: envelopes[index]!, encoding, bytes }));
}

/** The position just before a message. */
export async function findMessage(sql: Sql, id: string): Promise<Position | undefined> {
  const pattern = `%"id":${JSON.stringify(id).replace(/[!%_]/g, "!$&")}%`;
  const row = await one<{ entry: number; envelopes: string }>(
    sql,
    "SELECT entry, envelopes FROM messages WHERE envelopes LIKE ? ESCAPE '!' LIMIT 1",
    pattern,
  );
  const record = row ? (JSON.parse(row.envelopes) as Envelope[]).findIndex((each) => each.id === id) : -1;
  return row && record >= 0 ? { entry: row.entry, record } : undefined;
}

export async function isHolding(sql: Sql, source: string): Promise<boolean> {
  return (await one(sql, "SELECT turn FROM held WHERE source = ? LIMIT 1", source)) !== undefined;
}

export async function countHeld(sql: Sql, source: string): Promise<number> {
  return (await one<{ held: number }>(sql, "SELECT COUNT(*) AS held FROM held WHERE source = ?", source))!.held;
}

/** Messages wait in the order of their arrival, but one that fills a gap goes before the next of its own stream. */
export async function holdMessages(
  sql: Sql,
  { source }: Origin,
  receivedAt: string,
  messages: readonly (StoredMessage & Numbered)[],
): Promise<void> {
  for (const { stream, sequence, encoding, envelope, bytes } of messages) {
    await sql.query(
      `INSERT INTO held VALUES (?, COALESCE(
         (SELECT turn FROM held WHERE stream = ? AND sequence > ? AND source = ? ORDER BY sequence LIMIT 1),
         (SELECT MAX(turn) + 1 FROM held WHERE source = ?), 1), ?, ?, ?, ?, ?, ?)`,
      ...[
        source,
        stream,
        sequence,
        source,
        source,
        sequence,
        stream,
        receivedAt,
        encoding,
        JSON.stringify(envelope),
        bytes,
      ],
    );
  }
}

/** Moves the first of a source's waiting messages to the consumers' list. Returns whether there were any. */
export async function releaseSome(sql: Sql, origin: Origin): Promise<boolean> {
  const { source } = origin;
  const rows = await sql.query<{
    turn: number;
    sequence: number;
    received_at: string;
    encoding: string;
    envelope: string;
    bytes: Buffer;
  }>(
    `SELECT turn, sequence, received_at, encoding, envelope, bytes FROM held WHERE source = ? ORDER BY turn, sequence LIMIT ${RELEASE_BATCH}`,
    source,
  );
  for (const run of runsOf(rows, (a, b) => a.received_at === b.received_at)) {
    const messages = run.map(({ encoding, envelope, bytes }) => ({
      encoding,
      bytes,
      envelope: JSON.parse(envelope) as Envelope,
    }));
    await appendMessages(sql, origin, run[0].received_at, messages);
  }
  const last = rows.at(-1);
  if (last)
    await sql.query(
      "DELETE FROM held WHERE source = ? AND (turn, sequence) <= (?, ?)",
      source,
      last.turn,
      last.sequence,
    );
  return last !== undefined;
}
