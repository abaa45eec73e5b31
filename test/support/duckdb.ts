/** DuckDB, as the judge of Parquet and CSV files. */
import { DuckDBInstance } from "@duckdb/node-api";

const connected = DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" }).then(
  (instance) => instance.connect(),
);

/** Decimals, dates and 64-bit numbers come as DuckDB prints them. */
export async function duck(sql: string) {
  return (await (await connected).runAndReadAll(sql)).getRowObjectsJson();
}

export async function typesOf(from: string): Promise<Record<string, string>> {
  return Object.fromEntries((await duck(`DESCRIBE FROM ${from}`)).map((each) => [each.column_name, each.column_type]));
}

export const withoutNulls = (row: object) =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));

/** Each row less its nulls, with JSON parsed and other numbers as text. */
export async function parquetRows(from: string) {
  const types = await typesOf(from);
  const read = (name: string, value: unknown) =>
    types[name] === "JSON" ? JSON.parse(value) : typeof value === "number" ? String(value) : value;
  return (await duck(`FROM ${from}`)).map((row) =>
    Object.fromEntries(Object.entries(withoutNulls(row)).map(([name, value]) => [name, read(name, value)])),
  );
}

const snake = (key: string) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** What the manual says that keys become in Parquet, where no name clashes. An MT message's objects stay JSON. */
export function asParquetRow(values: object, isTagged = false, prefix = "") {
  return Object.entries(withoutNulls(values)).reduce((row, [key, value]) => {
    const name = prefix + snake(key);
    if (typeof value === "object" && !Array.isArray(value) && !isTagged)
      return { ...row, ...asParquetRow(value, false, `${name}_`) };
    return value === undefined ? row : { ...row, [name]: typeof value === "number" ? String(value) : value };
  }, {});
}

/** A record as `decode` gives it, in Parquet. */
export function decodedRow({ fields = {}, ...rest }) {
  return { ...asParquetRow(rest), ...asParquetRow(fields, /^MT\d{3}$/.test(rest.function)) };
}
