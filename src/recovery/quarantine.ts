/** What could not be read, kept with its bytes and the reason. */
import { createHash } from "node:crypto";
import { storeRecords } from "./contents.js";
import type { Sql } from "./database.js";
import { one } from "./database.js";

export interface Quarantined {
  readonly id: number;
  /** `conflict` is a message whose identity came before with other data; `notice` is a block of no known layout. */
  readonly kind: "file" | "block" | "message" | "conflict" | "notice";
  readonly source: string;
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
}

export type NewQuarantined = Omit<Quarantined, "id" | "content" | "closedAt" | "outcome">;

/** The same bytes from the same source make one open item, however often they come. `store` is called for new bytes. */
export async function quarantine(sql: Sql, item: NewQuarantined, store: () => Promise<number>): Promise<number> {
  const open = await one<{ id: number }>(
    sql,
    "UPDATE quarantine SET reason = ?, details = ? WHERE sha256 = ? AND source = ? AND closed_at IS NULL RETURNING id",
    ...[item.reason, JSON.stringify(item.details), item.sha256, item.source],
  );
  return open?.id ?? insert(sql, item, await store());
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
    "SELECT id FROM quarantine WHERE sha256 = ? AND source = ? AND name = ?",
    sha256,
    item.source,
    item.name,
  );
  return known
    ? undefined
    : insert(sql, { ...item, size: bytes.length, sha256 }, await storeRecords(sql, { bytes, ends: [bytes.length] }));
}

async function insert(sql: Sql, item: NewQuarantined, content: number): Promise<number> {
  const { kind, source, name, reason, details, receivedAt, size, sha256 } = item;
  const row = await one<{ id: number }>(
    sql,
    `INSERT INTO quarantine (kind, source, name, reason, details, received_at, size, sha256, content)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id`,
    ...[kind, source, name, reason, JSON.stringify(details), receivedAt, size, sha256, content],
  );
  return row!.id;
}

const SELECT = `
  SELECT id, kind, source, name, reason, details, received_at AS "receivedAt", size, sha256, content,
         closed_at AS "closedAt", outcome
  FROM quarantine`;

type Row = Omit<Quarantined, "details"> & { details: string };

function itemOf(row: Row): Quarantined {
  return { ...row, details: JSON.parse(row.details) as Quarantined["details"] };
}

export async function listQuarantine(sql: Sql, closedToo: boolean, limit: number = 2 ** 31): Promise<Quarantined[]> {
  return (
    await sql.query<Row>(`${SELECT} ${closedToo ? "" : "WHERE closed_at IS NULL"} ORDER BY id LIMIT ?`, limit)
  ).map(itemOf);
}

export async function countQuarantine(sql: Sql): Promise<number> {
  return (await one<{ open: number }>(sql, "SELECT COUNT(*) AS open FROM quarantine WHERE closed_at IS NULL"))!.open;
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
