/** What could not be read, kept with its bytes and the reason. */
import { createHash } from "node:crypto";
import { discardContent, measureContent, storeRecords } from "./contents.js";
import type { Database, Sql } from "./database.js";
import { one } from "./database.js";
import { insertChecked, isSound, updateChecked } from "./integrity/checksums.js";
import type { Damaged } from "./integrity/damage.js";
import { clearDamage, reportDamage } from "./integrity/damage.js";
import type { Region } from "./region.js";

export interface Quarantined {
  readonly id: number;
  /** `conflict` is a message whose identity came before with other data; `notice` is a block of no known layout. */
  readonly kind: "file" | "block" | "message" | "conflict" | "notice";
  readonly source: string;
  readonly region: Region;
  readonly name: string;
  readonly reason: string;
  /** What a retry needs besides the bytes, such as the flags that a file was read with. */
  readonly details: Readonly<Record<string, unknown>>;
  readonly receivedAt: string;
  readonly size: number;
  readonly sha256: string;
  readonly content: number;
  readonly closedAt: string | null;
  readonly outcome: "ingested" | "dismissed" | null;
  /** Whether these facts match their checksum. If not, `details` is empty. */
  readonly sound: boolean;
}

export type NewQuarantined = Omit<Quarantined, "id" | "content" | "closedAt" | "outcome" | "sound">;

/**
 * The same bytes from the same source make one open item, however often they come. `store` is called for new bytes.
 * Where there are no bytes, only the name tells one loss from another.
 */
export async function quarantine(sql: Sql, item: NewQuarantined, store: () => Promise<number>): Promise<number> {
  const where = "WHERE sha256 = ? AND source = ? AND region = ? AND (size > 0 OR name = ?) AND closed_at IS NULL";
  const [open] = (await sql.query<Row>(`${SELECT} ${where}`, item.sha256, item.source, item.region, item.name)).map(
    itemOf,
  );
  if (!open) return insert(sql, item, await store());
  if (await isItemSound(sql, open)) {
    await updateReason(sql, open.id, item.reason);
    await updateChecked(sql, "quarantine", ["id", open.id], { details: JSON.stringify(item.details) });
    return open.id;
  }
  await sql.query("DELETE FROM quarantine WHERE id = ?", open.id);
  if (open.sound) await discardContent(sql, open.content);
  await clearDamage(sql, itemAt(open.id));
  return insert(sql, item, await store(), { id: open.id });
}

export function itemAt(id: number): Damaged {
  return { kind: "quarantine", key: String(id) };
}

export async function isItemSound(sql: Sql, { sound, content, size }: Quarantined): Promise<boolean> {
  return sound && (await measureContent(sql, content))?.size === size;
}

/** Call it before an item's bytes are read, so that none of a damaged one's are used. */
export async function proveItem(database: Database, item: Quarantined): Promise<void> {
  if (!(await isItemSound(database, item))) throw await reportDamage(database, itemAt(item.id));
}

/** Keeps bytes from a source that may offer them again and again. Undefined if they are known, even as dealt with. */
export async function quarantineOnce(
  sql: Sql,
  item: Omit<NewQuarantined, "size" | "sha256">,
  bytes: Buffer,
): Promise<number | undefined> {
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  const known = await one(
    sql,
    "SELECT id FROM quarantine WHERE sha256 = ? AND source = ? AND region = ? AND name = ?",
    sha256,
    item.source,
    item.region,
    item.name,
  );
  return known
    ? undefined
    : insert(sql, { ...item, size: bytes.length, sha256 }, await storeRecords(sql, { bytes, ends: [bytes.length] }));
}

async function insert(sql: Sql, item: NewQuarantined, content: number, more: { id?: number } = {}): Promise<number> {
  const { kind, source, region, name, reason, receivedAt, size, sha256 } = item;
  const row = { kind, source, region, name, reason, size, sha256, content, ...more };
  const [added] = await insertChecked<"quarantine", { id: number }>(
    sql,
    "quarantine",
    { ...row, details: JSON.stringify(item.details), received_at: receivedAt },
    "RETURNING id",
  );
  return added!.id;
}

const SELECT = `
  SELECT id, kind, source, region, name, reason, details, received_at AS "receivedAt", size, sha256, content,
         closed_at AS "closedAt", outcome, checksum
  FROM quarantine`;

type Row = Omit<Quarantined, "details" | "sound"> & { details: string; checksum: number };

function itemOf({ checksum, ...row }: Row): Quarantined {
  const sound = isSound("quarantine", { ...row, checksum });
  return { ...row, sound, details: sound ? (JSON.parse(row.details) as Quarantined["details"]) : {} };
}

export async function listQuarantine(sql: Sql, closedToo: boolean, limit: number = 2 ** 31): Promise<Quarantined[]> {
  return (
    await sql.query<Row>(`${SELECT} ${closedToo ? "" : "WHERE closed_at IS NULL"} ORDER BY id LIMIT ?`, limit)
  ).map(itemOf);
}

/** Of the open items. `newest` is the highest id, or 0. */
export async function countQuarantine(sql: Sql): Promise<{ count: number; newest: number }> {
  const statement = "SELECT COUNT(*) AS count, COALESCE(MAX(id), 0) AS newest FROM quarantine WHERE closed_at IS NULL";
  return (await one<{ count: number; newest: number }>(sql, statement))!;
}

export async function findQuarantined(sql: Sql, id: number): Promise<Quarantined | undefined> {
  return (await sql.query<Row>(`${SELECT} WHERE id = ?`, id)).map(itemOf)[0];
}

export async function updateReason(sql: Sql, id: number, reason: string): Promise<void> {
  await sql.query("UPDATE quarantine SET reason = ? WHERE id = ?", reason, id);
}

/** The item and its bytes stay, for the record. */
export async function closeQuarantined(
  sql: Sql,
  id: number,
  outcome: Quarantined["outcome"],
  at: string,
): Promise<void> {
  await sql.query(
    "UPDATE quarantine SET closed_at = ?, outcome = ? WHERE id = ? AND closed_at IS NULL",
    at,
    outcome,
    id,
  );
}
