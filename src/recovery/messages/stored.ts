/** Runs of messages as entries. */
import { batchOf, recordsOf } from "../../codec/batch.js";
import { chunkBatch, packEnds } from "../contents.js";
import type { Position } from "../cursors.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import { appendEntry } from "../entries.js";
import type { Checked } from "../integrity/checksums.js";
import { insertChecked, isSound } from "../integrity/checksums.js";
import type { Origin, Region } from "../region.js";

/** What came with a message's bytes. */
export interface Envelope {
  /** Without the mark of its region. */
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
    await insertChecked(sql, "messages", { entry, envelopes, ends: packEnds(batch), bytes: batch.bytes });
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

type Row = Checked<"messages"> & { envelopes: string; ends: Buffer; bytes: Buffer };

function rowAt(sql: Sql, position: number): Promise<Row | undefined> {
  return one(sql, "SELECT * FROM messages WHERE entry = ?", position);
}

/** Undefined if they are damaged. */
export async function readMessages(
  sql: Sql,
  { position, encoding }: { position: number; encoding: string },
): Promise<StoredMessage[] | undefined> {
  const row = await rowAt(sql, position);
  if (!row || !isSound("messages", row)) return undefined;
  const envelopes = JSON.parse(row.envelopes) as Envelope[];
  return recordsOf(chunkBatch(row)).map((bytes, index) => ({ envelope: envelopes[index]!, encoding, bytes }));
}

/** Puts messages that have come again in the place of their copies, if the entry then matches its checksum. */
export async function repairMessages(sql: Sql, position: number, repeats: readonly StoredMessage[]): Promise<boolean> {
  const row = await rowAt(sql, position);
  if (!row || isSound("messages", row) || !Buffer.isBuffer(row.bytes) || !Buffer.isBuffer(row.ends)) return false;
  // The envelopes may be what is damaged, and then are not JSON.
  const ids = Array.from(String(row.envelopes).matchAll(/"id":"([^"]*)"/g), ([, id]) => id);
  const copies = new Map(repeats.map((each) => [each.envelope.id, each]));
  // A reprint's prefix differs from the first one's.
  for (const withPrefix of [false, true]) {
    const bytes = Buffer.from(row.bytes);
    recordsOf(chunkBatch({ ends: row.ends, bytes })).forEach((stored, index) => {
      const copy = copies.get(ids[index] ?? "");
      const start = withPrefix ? 0 : (copy?.envelope.bodyAt ?? 0);
      copy?.bytes.copy(stored, start, start);
    });
    if (!isSound("messages", { ...row, bytes })) continue;
    await sql.query("UPDATE messages SET bytes = ? WHERE entry = ?", bytes, position);
    return true;
  }
  return false;
}

/** The position just before a message. */
export async function findMessage(sql: Sql, region: Region, id: string): Promise<Position | undefined> {
  const pattern = `%"id":${JSON.stringify(id).replace(/[!%_]/g, "!$&")}%`;
  const row = await one<Row & { entry: number }>(
    sql,
    `SELECT messages.* FROM messages JOIN entries ON position = entry
     WHERE region = ? AND envelopes LIKE ? ESCAPE '!' LIMIT 1`,
    region,
    pattern,
  );
  if (!row) return undefined;
  if (!isSound("messages", row)) return { entry: row.entry, record: 0 };
  const record = (JSON.parse(row.envelopes) as Envelope[]).findIndex((each) => each.id === id);
  return record >= 0 ? { entry: row.entry, record } : undefined;
}
