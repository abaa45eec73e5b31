/** How each source and consumer last fared, for every node and command to see. */
import type { Sql } from "./database.js";
import { one } from "./database.js";

/** Names both its row here and its lock, so that a command and the service exclude each other. */
export function workerName(kind: "source" | "outbox" | "consumer", name: string): string {
  return `${kind} ${name}`;
}

export interface Health {
  readonly worker: string;
  /** When it was first worked. */
  readonly since: string;
  /** When its last good turn began. */
  readonly lastSuccess: string | null;
  /** Null while all is well. */
  readonly error: string | null;
  /** The other side has asked for no try before this. */
  readonly retryAt: string | null;
  /** When this was written. */
  readonly notedAt: string | null;
  /** Set while it waits for a person: a digest of the config that was refused. */
  readonly parked: string | null;
}

const SELECT = `SELECT worker, since, last_success AS "lastSuccess", error, retry_at AS "retryAt", noted_at AS "notedAt", parked FROM health`;

export function healthOf(sql: Sql, worker: string): Promise<Health | undefined> {
  return one(sql, `${SELECT} WHERE worker = ?`, worker);
}

export async function allHealth(sql: Sql): Promise<Map<string, Health>> {
  return new Map((await sql.query<Health>(SELECT)).map((each) => [each.worker, each]));
}

export async function noteHealth(
  sql: Sql,
  worker: string,
  at: Date,
  {
    lastSuccess = null,
    error = null,
    retryAt = null,
    parked = null,
  }: Partial<Omit<Health, "worker" | "since" | "notedAt">>,
): Promise<void> {
  await sql.query(
    `INSERT INTO health VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (worker) DO UPDATE SET error = excluded.error, noted_at = excluded.noted_at,
       last_success = COALESCE(excluded.last_success, health.last_success), retry_at = excluded.retry_at, parked = excluded.parked`,
    ...[worker, at.toISOString(), lastSuccess, error, retryAt, parked, at.toISOString()],
  );
}

/** Returns whether it was parked. */
export async function unpark(sql: Sql, worker: string): Promise<boolean> {
  sql.announce?.();
  return (
    (await one(
      sql,
      "UPDATE health SET parked = NULL WHERE worker = ? AND parked IS NOT NULL RETURNING worker",
      worker,
    )) !== undefined
  );
}
