/** Sequence numbers that should have come and have not. */
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Region } from "../region.js";
import { inRegion } from "../region.js";
import { missingRanges } from "./identities.js";
import { withinLaps } from "./laps.js";

/** One run of DTC's numbering. `queue` is an account and a destination, joined by a dash. */
export interface Series {
  readonly region: Region;
  readonly control: string;
  readonly queue: string;
}

export interface Gap extends Series {
  readonly id: number;
  readonly source: string;
  readonly first: number;
  readonly last: number;
  readonly noticedAt: string;
  /** How many times DTC has been asked for it. */
  readonly asks: number;
}

export function streamOf({ region, control, queue }: Series): string {
  return inRegion(region, `${control}-${queue}`);
}

const COLUMNS = `id, source, region, control, queue, first, last, noticed_at AS "noticedAt", asks`;

export function openGaps(sql: Sql): Promise<Gap[]> {
  return sql.query<Gap>(`SELECT ${COLUMNS} FROM gaps WHERE closed_at IS NULL ORDER BY control, queue, first`);
}

export function gapsOf(sql: Sql, { region, control, queue }: Series): Promise<Gap[]> {
  return sql.query<Gap>(
    `SELECT ${COLUMNS} FROM gaps WHERE region = ? AND control = ? AND queue = ? AND closed_at IS NULL`,
    region,
    control,
    queue,
  );
}

async function insert(
  sql: Sql,
  { source, region, control, queue, noticedAt, asks }: Omit<Gap, "id" | "first" | "last">,
  [first, last]: [number, number],
): Promise<Gap> {
  const row = await one<Gap>(
    sql,
    `INSERT INTO gaps (source, region, control, queue, first, last, noticed_at, asks) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING ${COLUMNS}`,
    ...[source, region, control, queue, first, last, noticedAt, asks],
  );
  return row!;
}

/** Opens a gap for each part of the range that has not come by any source. */
export async function noticeGaps(sql: Sql, skipped: Omit<Gap, "id" | "asks">): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for (const part of withinLaps(skipped.first, skipped.last)) {
    for (const range of await missingRanges(sql, streamOf(skipped), ...part))
      gaps.push(await insert(sql, { ...skipped, asks: 0 }, range));
  }
  return gaps;
}

/** Shrinks, splits or closes the gaps that these numbers fall in. Returns whether there were any. */
export async function fillGaps(sql: Sql, series: Series, sequences: readonly number[], at: string): Promise<boolean> {
  const touched = (await gapsOf(sql, series)).filter(({ first, last }) =>
    sequences.some((sequence) => sequence >= first && sequence <= last),
  );
  for (const gap of touched) {
    const [kept, ...more] = await missingRanges(sql, streamOf(series), gap.first, gap.last);
    if (kept) await sql.query("UPDATE gaps SET first = ?, last = ? WHERE id = ?", ...kept, gap.id);
    else await closeGap(sql, gap.id, "filled", at);
    for (const range of more) await insert(sql, gap, range);
  }
  return touched.length > 0;
}

/** Counts an ask against whatever is left of a gap. */
export async function noteAsked(sql: Sql, { source, region, control, queue, first, last }: Gap): Promise<void> {
  await sql.query(
    "UPDATE gaps SET asks = asks + 1 WHERE source = ? AND region = ? AND control = ? AND queue = ? AND first >= ? AND last <= ? AND closed_at IS NULL",
    ...[source, region, control, queue, first, last],
  );
}

export function closeGap(sql: Sql, id: number, outcome: "filled" | "accepted", at: string): Promise<Gap | undefined> {
  return one<Gap>(
    sql,
    `UPDATE gaps SET closed_at = ?, outcome = ? WHERE id = ? AND closed_at IS NULL RETURNING ${COLUMNS}`,
    at,
    outcome,
    id,
  );
}
