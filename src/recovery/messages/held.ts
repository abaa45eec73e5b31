/** The waiting room for messages that came after a gap. */
import type { Database, Sql } from "../database.js";
import { one } from "../database.js";
import type { Checked } from "../integrity/checksums.js";
import { insertChecked, isSound } from "../integrity/checksums.js";
import type { Damaged } from "../integrity/damage.js";
import { noteDamage } from "../integrity/damage.js";
import type { Origin } from "../region.js";
import type { Envelope, Numbered, StoredMessage } from "./stored.js";
import { appendMessages, runsOf } from "./stored.js";

const ROWS_AT_ONCE = 500;
/** The stream of the blocks that wait for a control number. No gap holds them, and they hold back no others. */
export const UNNAMED = "unnamed";

export interface Holding extends Origin {
  /** 1 where it counts blocks that have no control number, and 0 where it counts messages. */
  readonly unnamed: number;
  readonly count: number;
  readonly since: string;
}

type Row = Checked<"held"> &
  Numbered & { turn: number; received_at: string; encoding: string; envelope: string; bytes: Buffer };

export function heldAs({ stream, sequence }: Numbered): Damaged {
  return { kind: "held", key: `${stream}-${String(sequence).padStart(6, "0")}` };
}

export async function isHolding(sql: Sql, { source, region }: Origin): Promise<boolean> {
  return (
    (await one(
      sql,
      `SELECT turn FROM held WHERE source = ? AND region = ? AND stream <> '${UNNAMED}' LIMIT 1`,
      source,
      region,
    )) !== undefined
  );
}

export function holdings(sql: Sql): Promise<Holding[]> {
  return sql.query(
    `SELECT source, region, CASE stream WHEN '${UNNAMED}' THEN 1 ELSE 0 END AS unnamed, COUNT(*) AS count, MIN(received_at) AS since
     FROM held GROUP BY 1, 2, 3`,
  );
}

async function hasUnaskedGap(sql: Sql, { source, region }: Origin): Promise<boolean> {
  const where = "WHERE source = ? AND region = ? AND closed_at IS NULL AND asks = 0";
  return (await one(sql, `SELECT id FROM gaps ${where} LIMIT 1`, source, region)) !== undefined;
}

/** Lets waiting messages go to the consumers, for each source whose gaps have all been filled, asked for or accepted. */
export async function releaseHeld(database: Database, onCommit?: () => void): Promise<void> {
  for (const { source, region } of await holdings(database))
    while (await database.transaction((sql) => releaseSome(sql, { source, region }))) onCommit?.();
}

/** Messages wait in the order of their arrival, but one that fills a gap goes before the next of its own stream. */
export async function holdMessages(
  sql: Sql,
  { source, region }: Origin,
  receivedAt: string,
  messages: readonly (StoredMessage & Numbered)[],
): Promise<void> {
  for (const { stream, sequence, encoding, envelope, bytes } of messages) {
    const place = await one<{ turn: number }>(
      sql,
      `SELECT COALESCE(
         (SELECT turn FROM held WHERE stream = ? AND sequence > ? AND source = ? ORDER BY sequence LIMIT 1),
         (SELECT MAX(turn) + 1 FROM held WHERE source = ?), 1) AS turn`,
      ...[stream, sequence, source, source],
    );
    await insertChecked(sql, "held", {
      ...{ source, region, sequence, stream, encoding, bytes },
      turn: place!.turn,
      received_at: receivedAt,
      envelope: JSON.stringify(envelope),
    });
  }
}

function rowsAfter(sql: Sql, { source, region, unnamed }: Origin & { unnamed?: number }, after?: Row): Promise<Row[]> {
  return sql.query<Row>(
    `SELECT * FROM held WHERE source = ? AND region = ? AND (turn, sequence) > (?, ?)
     AND stream ${unnamed ? "=" : "<>"} '${UNNAMED}' ORDER BY turn, sequence LIMIT ${ROWS_AT_ONCE}`,
    ...[source, region, after?.turn ?? Number.MIN_SAFE_INTEGER, after?.sequence ?? 0],
  );
}

/**
 * Moves the first of a source's waiting messages to the consumers' list, and returns whether there were any.
 * It stops at a damaged one, unless the loss of that has been accepted.
 */
async function releaseSome(sql: Sql, origin: Origin): Promise<boolean> {
  if (await hasUnaskedGap(sql, origin)) return false;
  const going: Row[] = [];
  let last: Row | undefined;
  for (const row of await rowsAfter(sql, origin)) {
    if (isSound("held", row)) going.push(row);
    else if (!(await noteDamage(sql, heldAs(row))).accepted) break;
    last = row;
  }
  for (const run of runsOf(going, (a, b) => a.received_at === b.received_at)) {
    const messages = run.map(({ encoding, envelope, bytes }) => ({
      encoding,
      bytes,
      envelope: JSON.parse(envelope) as Envelope,
    }));
    await appendMessages(sql, origin, run[0].received_at, messages);
  }
  if (!last) return false;
  await sql.query(
    `DELETE FROM held WHERE source = ? AND region = ? AND (turn, sequence) <= (?, ?) AND stream <> '${UNNAMED}'`,
    ...[origin.source, origin.region, last.turn, last.sequence],
  );
  return true;
}

export async function* damagedHeld(sql: Sql): AsyncGenerator<Damaged> {
  for (const holding of await holdings(sql))
    for (let rows: Row[] = []; (rows = await rowsAfter(sql, holding, rows.at(-1))).length > 0;)
      yield* rows.filter((row) => !isSound("held", row)).map(heldAs);
}

/** Puts a message that has come again in the place of its damaged copy. */
export async function repairHeld(
  sql: Sql,
  origin: Origin,
  receivedAt: string,
  copy: StoredMessage & Numbered,
): Promise<void> {
  const old = await one<Pick<Origin, "source">>(
    sql,
    "DELETE FROM held WHERE stream = ? AND sequence = ? RETURNING source",
    copy.stream,
    copy.sequence,
  );
  await holdMessages(sql, { ...origin, ...old }, receivedAt, [copy]);
}
