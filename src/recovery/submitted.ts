/** A submission's records, and the facts that go out with them, under their checksums. */
import { recordsOf } from "../codec/batch.js";
import { readChunk } from "./contents.js";
import type { Database, Sql } from "./database.js";
import { one } from "./database.js";
import type { Checked } from "./integrity/checksums.js";
import { checksumOf, isSound } from "./integrity/checksums.js";
import { DamageError, reportDamage } from "./integrity/damage.js";

function rowOf(sql: Sql, id: number): Promise<(Checked<"submissions"> & { content: number }) | undefined> {
  return one(sql, "SELECT * FROM submissions WHERE id = ?", id);
}

/** Part of the transaction that adds a submission. */
export async function protectSubmission(sql: Sql, id: number): Promise<void> {
  await sql.query(
    "UPDATE submissions SET checksum = ? WHERE id = ?",
    checksumOf("submissions", (await rowOf(sql, id))!),
    id,
  );
}

/** Undefined if it is damaged. One that has been pruned has none. */
export async function soundRecords(sql: Sql, id: number): Promise<Buffer[] | undefined> {
  const row = await rowOf(sql, id);
  if (!row) return [];
  try {
    const batch = isSound("submissions", row) ? await readChunk(sql, row.content, 1) : undefined;
    return batch && recordsOf(batch);
  } catch (error) {
    if (error instanceof DamageError) return undefined;
    throw error;
  }
}

/** If it is damaged, this raises the alarm and throws a `DamageError`. */
export async function readSubmitted(database: Database, { id }: { readonly id: number }): Promise<Buffer[]> {
  const records = await soundRecords(database, id);
  if (records) return records;
  throw await reportDamage(database, { kind: "submission", key: String(id) });
}
