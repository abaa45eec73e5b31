/** The journal's bytes: chunks of records, written ahead of the short transaction that makes them count. */
import type { RecordBatch } from "../codec/batch.js";
import { sliceBatch } from "../codec/batch.js";
import type { Database, Sql } from "./database.js";
import { one } from "./database.js";
import type { Checked } from "./integrity/checksums.js";
import { insertChecked, isSound } from "./integrity/checksums.js";
import { DamageError } from "./integrity/damage.js";

/** Staged in transactions of this size, so that a large file never keeps other writers waiting. */
const STAGE_BYTES = 4 << 20;
const CHUNKS_PER_DELETE = 64;

async function newContent(sql: Sql, sealed: boolean): Promise<number> {
  return (await one<{ id: number }>(sql, "INSERT INTO contents (sealed) VALUES (?) RETURNING id", Number(sealed)))!.id;
}

async function writeChunk(sql: Sql, content: number, firstRecord: number, batch: RecordBatch): Promise<void> {
  await insertChecked(sql, "chunks", { content, first_record: firstRecord, ends: packEnds(batch), bytes: batch.bytes });
}

/** For bytes few enough to go in the transaction that refers to them. */
export async function storeRecords(sql: Sql, batch: RecordBatch): Promise<number> {
  const content = await newContent(sql, true);
  await writeChunk(sql, content, 1, batch);
  return content;
}

export function packEnds(batch: RecordBatch): Buffer {
  const ends = Buffer.allocUnsafe(batch.ends.length * 4);
  batch.ends.forEach((end, index) => ends.writeUInt32BE(end, index * 4));
  return ends;
}

export function chunkBatch({ ends, bytes }: { ends: Buffer; bytes: Buffer }): RecordBatch {
  // `Array.from` would take longer over each record than a search does.
  const unpacked: number[] = [];
  for (let at = 0; at + 4 <= ends.length; at += 4) unpacked.push(ends.readUInt32BE(at));
  return { bytes, ends: unpacked };
}

type Chunk = Checked<"chunks"> & { first_record: number; ends: Buffer; bytes: Buffer };

/** The records from number `from` to the end of the chunk that holds it, or undefined past the last. It may throw a `DamageError`. */
export async function readChunk(sql: Sql, content: number, from: number): Promise<RecordBatch | undefined> {
  const row = await one<Chunk>(
    sql,
    "SELECT * FROM chunks WHERE content = ? AND first_record <= ? ORDER BY first_record DESC LIMIT 1",
    content,
    from,
  );
  if (row && !isSound("chunks", row)) throw new DamageError();
  return row && from - row.first_record < row.ends.length / 4
    ? sliceBatch(chunkBatch(row), from - row.first_record)
    : undefined;
}

export async function* readBytes(sql: Sql, content: number): AsyncGenerator<Buffer> {
  let from = 1;
  for (let batch; (batch = await readChunk(sql, content, from)); from += batch.ends.length) yield batch.bytes;
}

/** Checks a content from its start to its first hole or its end, and says how much that is. Undefined if it is damaged. */
export async function measureContent(
  sql: Sql,
  content: number,
): Promise<{ records: number; size: number } | undefined> {
  const found = { records: 0, size: 0 };
  const next = "SELECT * FROM chunks WHERE content = ? AND first_record = ?";
  for (let row; (row = await one<Chunk>(sql, next, content, found.records + 1));) {
    if (!isSound("chunks", row)) return undefined;
    if (row.ends.length === 0) break;
    found.records += row.ends.length / 4;
    found.size += row.bytes.length;
  }
  return found;
}

/** Leaves a content to be swept away. */
export async function discardContent(sql: Sql, content: number): Promise<void> {
  await sql.query("UPDATE contents SET sealed = 0 WHERE id = ?", content);
}

/** One content on its way in. Only the holder of the intake lock may make one. */
export class StagedContent {
  recordCount = 0;
  size = 0;
  #id: number | undefined;
  #waiting: { first: number; batch: RecordBatch }[] = [];
  #waitingBytes = 0;

  constructor(private readonly database: Database) {}

  async add(batch: RecordBatch): Promise<void> {
    this.#waiting.push({ first: this.recordCount + 1, batch });
    this.recordCount += batch.ends.length;
    this.size += batch.bytes.length;
    this.#waitingBytes += batch.bytes.length;
    if (this.#waitingBytes >= STAGE_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.#waiting.length > 0) await this.database.transaction((sql) => this.#write(sql));
  }

  /** Makes the content permanent, as part of the transaction that refers to it. */
  async seal(sql: Sql): Promise<number> {
    const id = await this.#write(sql);
    await sql.query("UPDATE contents SET sealed = 1 WHERE id = ?", id);
    return id;
  }

  async #write(sql: Sql): Promise<number> {
    this.#id ??= await newContent(sql, false);
    for (const { first, batch } of this.#waiting) await writeChunk(sql, this.#id, first, batch);
    this.#waiting = [];
    this.#waitingBytes = 0;
    return this.#id;
  }
}

/** Removes what was staged and never sealed: a duplicate, a file that failed its proof, or the work of a killed process. */
export async function sweepStaged(database: Database): Promise<void> {
  for (const { id } of await database.query<{ id: number }>("SELECT id FROM contents WHERE sealed = 0")) {
    let left = true;
    while (left) {
      left = await database.transaction(async (sql) => {
        const gone = await sql.query(
          `DELETE FROM chunks WHERE content = ? AND first_record IN
             (SELECT first_record FROM chunks WHERE content = ? LIMIT ${CHUNKS_PER_DELETE}) RETURNING first_record`,
          id,
          id,
        );
        if (gone.length < CHUNKS_PER_DELETE) await sql.query("DELETE FROM contents WHERE id = ?", id);
        return gone.length === CHUNKS_PER_DELETE;
      });
    }
  }
}
