/** MDH blocks that wait for a control number. They lie among the held messages, in a stream of their own. */
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Checked } from "../integrity/checksums.js";
import { insertChecked, isSound } from "../integrity/checksums.js";
import { clearDamage } from "../integrity/damage.js";
import type { Origin } from "../region.js";
import type { Flow } from "./admit.js";
import { UNNAMED, heldAs } from "./held.js";

const ROWS_AT_ONCE = 200;

/** What was asked for when a block came. */
export interface Request {
  /** Tells this request's blocks from another's. */
  readonly id: string;
  readonly flow: Flow;
  readonly controlNumber: string;
  readonly first: number;
}

export interface UnnamedBlock {
  readonly number: number;
  /** Undefined if the block is damaged. */
  readonly request: Request | undefined;
  readonly receivedAt: string;
  readonly bytes: Buffer;
}

type Row = Checked<"held"> & { sequence: number; received_at: string; envelope: string; bytes: Buffer };

export async function holdBlock(
  sql: Sql,
  { source, region }: Origin,
  { request, receivedAt, bytes }: Omit<UnnamedBlock, "number">,
): Promise<void> {
  const last = await one<Row>(
    sql,
    "SELECT sequence FROM held WHERE stream = ? ORDER BY sequence DESC LIMIT 1",
    UNNAMED,
  );
  await insertChecked(sql, "held", {
    ...{ source, region, bytes, stream: UNNAMED, turn: 0, encoding: "" },
    sequence: (last?.sequence ?? 0) + 1,
    received_at: receivedAt,
    envelope: JSON.stringify(request),
  });
}

/** In the order of their arrival, some at a time. */
export async function* unnamedBlocks(sql: Sql, { source, region }: Origin): AsyncGenerator<UnnamedBlock[]> {
  const select = `SELECT * FROM held WHERE stream = ? AND sequence > ? AND source = ? AND region = ?
    ORDER BY sequence LIMIT ${ROWS_AT_ONCE}`;
  for (
    let rows: Row[] = [];
    (rows = await sql.query<Row>(select, UNNAMED, rows.at(-1)?.sequence ?? 0, source, region)).length > 0;
  )
    yield rows.map((row) => ({
      number: row.sequence,
      request: isSound("held", row) ? (JSON.parse(row.envelope) as Request) : undefined,
      receivedAt: row.received_at,
      bytes: row.bytes,
    }));
}

export async function forgetBlocks(sql: Sql, blocks: readonly UnnamedBlock[]): Promise<void> {
  for (const { number, request } of blocks) {
    await sql.query("DELETE FROM held WHERE stream = ? AND sequence = ?", UNNAMED, number);
    if (!request) await clearDamage(sql, heldAs({ stream: UNNAMED, sequence: number }));
  }
}
