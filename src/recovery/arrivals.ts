/** Each time that a dated file came, even as a duplicate: two snapshots of a day may hold the same records. */
import type { Sql } from "./database.js";

export interface Arrival {
  readonly function: string;
  readonly creationDate: string;
  /** Empty where it says nothing of when the file was first offered: on a reload, or with no header. */
  readonly loadTime: string;
  readonly entry: number;
  readonly receivedAt: string;
}

export async function noteArrival(
  sql: Sql,
  { function: name, creationDate, loadTime, entry, receivedAt }: Arrival,
): Promise<void> {
  await sql.query(
    "INSERT INTO arrivals VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
    creationDate,
    name,
    loadTime,
    entry,
    receivedAt,
  );
}

export function arrivalsSince(sql: Sql, creationDate: string): Promise<Arrival[]> {
  return sql.query(
    `SELECT function, creation_date AS "creationDate", load_time AS "loadTime", entry, received_at AS "receivedAt"
     FROM arrivals WHERE creation_date >= ? ORDER BY received_at`,
    creationDate,
  );
}
