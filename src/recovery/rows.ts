import type { Sql, SqlValue } from "./database.js";

/** A chunk may hold megabytes. */
const ROWS_AT_ONCE = 32;

export const placesFor = (values: readonly unknown[]): string => `(${values.map(() => "?").join(", ")})`;

/** The rows of a table that pass `only`, a few rows at a time, in the order of its key. */
export async function* pagesOf<Row = Record<string, SqlValue>>(
  sql: Sql,
  table: string,
  key: readonly string[],
  only: string = "1 = 1",
): AsyncGenerator<Row[]> {
  for (let after: SqlValue[] = []; ;) {
    const where = after.length > 0 ? `AND (${key.join()}) > ${placesFor(key)}` : "";
    const rows = await sql.query<Row>(
      `SELECT * FROM ${table} WHERE ${only} ${where} ORDER BY ${key.join()} LIMIT ${ROWS_AT_ONCE}`,
      ...after,
    );
    const last = rows.at(-1) as Record<string, SqlValue> | undefined;
    if (!last) return;
    yield rows;
    after = key.map((name) => last[name]!);
  }
}

export async function* rowsOf<Row>(sql: Sql, table: string, key: readonly string[]): AsyncGenerator<Row> {
  for await (const rows of pagesOf<Row>(sql, table, key)) yield* rows;
}

/** Returns how many rows were copied. */
export async function copyRows(
  from: Sql,
  to: Sql,
  table: string,
  key: readonly string[],
  only?: string,
): Promise<number> {
  let count = 0;
  for await (const rows of pagesOf(from, table, key, only)) {
    const columns = Object.keys(rows[0]!);
    await to.query(
      `INSERT INTO ${table} (${columns.join()}) VALUES ${rows.map(() => placesFor(columns)).join()}`,
      ...rows.flatMap((row) => Object.values(row)),
    );
    count += rows.length;
  }
  return count;
}
