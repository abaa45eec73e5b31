/** Each time that a dated file came, even as a duplicate: two snapshots of a day may hold the same records. */
import type { Sql } from "../database.js";
import type { Region } from "../region.js";

export interface Arrival {
  readonly region: Region;
  /** The account that it was made for, or empty if nothing says. */
  readonly signon: string;
  readonly function: string;
  readonly creationDate: string;
  /** Empty where it says nothing of when the file was first offered: on a reload, or with no header. */
  readonly loadTime: string;
  /** The date and time of the load. Empty for a copy: a tape, a reload, or a file with no header. */
  readonly loaded: string;
  readonly entry: number;
  readonly receivedAt: string;
}

export async function noteArrival(sql: Sql, arrival: Arrival): Promise<void> {
  const { creationDate, function: name, region, signon, loadTime, loaded, entry, receivedAt } = arrival;
  await sql.query(
    "INSERT INTO arrivals VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
    ...[creationDate, name, region, signon, loadTime, loaded, entry, receivedAt],
  );
}

const SELECT = `
  SELECT region, signon, function, creation_date AS "creationDate", load_time AS "loadTime", loaded, entry,
         received_at AS "receivedAt"
  FROM arrivals`;

export function arrivalsSince(sql: Sql, creationDate: string): Promise<Arrival[]> {
  return sql.query(`${SELECT} WHERE creation_date >= ? ORDER BY received_at`, creationDate);
}

/** In the order of their loads, with the copies first. */
export async function arrivalsOfDay(sql: Sql, region: Region, name: string, creationDate: string): Promise<Arrival[]> {
  const where = "WHERE creation_date = ? AND function = ? AND region = ?";
  return sql.query(`${SELECT} ${where} ORDER BY loaded, entry`, creationDate, name, region);
}

/** The accounts that a dated file came for. */
export async function signonsOfFile(sql: Sql, region: Region, id: string): Promise<string[]> {
  const found = await sql.query<{ signon: string }>(
    `SELECT signon FROM files JOIN arrivals ON arrivals.creation_date = files.creation_date AND arrivals.entry = files.entry
     WHERE files.id = ? AND files.region = ?`,
    ...[id, region],
  );
  return found.map(({ signon }) => signon);
}
