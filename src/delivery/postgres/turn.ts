/** Writers to one schema take turns, so they cannot deadlock. */
import { setTimeout as sleep } from "node:timers/promises";
import { UnavailableError } from "../../errors.js";
import type { Schema } from "./schema.js";

const LOCK_KEY = "hashtextextended('dtclink tables ' || $1, 0)";
const POLL_MS = 50;

interface Holder {
  readonly pid: number;
  readonly transaction: string;
  /** Null if it is of another role, which this one may neither watch nor end. */
  readonly isStalled: boolean | null;
}

const HOLDER = `
  SELECT pid, virtualtransaction AS transaction, CASE WHEN usename = session_user
    THEN wait_event IS NOT DISTINCT FROM 'ClientRead' AND state_change < now() - $2 * interval '1 millisecond' END AS "isStalled"
  FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND (classid::bigint << 32 | objid::bigint) = ${LOCK_KEY}
    AND datname = current_database()`;

/**
 * Begins a transaction that has the schema to itself. False if the signal fires first.
 * A node that is paused, or whose network has gone, would keep its turn for hours, so its connection is ended. The server's
 * own limits cannot do that: neither `idle_in_transaction_session_timeout` nor `statement_timeout` ends a COPY that waits for rows.
 */
export async function takeTurn({ session, name }: Schema, signal: AbortSignal | undefined): Promise<boolean> {
  const { timeoutMs } = session;
  // A statement that waits for a lock would otherwise outlive the connection that has given up on it.
  const begin = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = ${Math.ceil(timeoutMs / 2)}`;
  for (let seen: { transaction: string; at: number } | undefined; !signal?.aborted; await sleep(POLL_MS)) {
    await session.query(begin);
    const [lock] = await session.query<{ got: boolean }>(`SELECT pg_try_advisory_xact_lock(${LOCK_KEY}) AS got`, name);
    if (lock!.got) return true;
    await session.query("ROLLBACK");
    const [holder] = await session.query<Holder>(HOLDER, name, timeoutMs);
    if (!holder) continue;
    const { pid, transaction, isStalled } = holder;
    if (seen?.transaction !== transaction) seen = { transaction, at: performance.now() };
    if (isStalled) await session.query("SELECT pg_terminate_backend($1)", pid);
    else if (isStalled === null && performance.now() - seen.at > timeoutMs)
      throw new UnavailableError(
        `Another writer has had the schema ${name} in PostgreSQL for over ${timeoutMs / 1000} seconds. If it has stalled, have an administrator run: SELECT pg_terminate_backend(${pid});`,
      );
  }
  return false;
}
