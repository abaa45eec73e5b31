/** A journal with a Parquet or CSV consumer, and what a reader of its folder finds. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { deliverAll } from "../../src/service/consumers/deliver.js";
import { duck, parquetRows, withoutNulls } from "./duckdb.js";
import { testJournal } from "./journal.js";

export const KINDS = ["parquet", "csv"] as const;

/** Every file below a folder whose name ends so, hidden ones too, by its path from there. */
export function filesIn(root: string, ending = "") {
  if (!existsSync(root)) return [];
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile() && each.name.endsWith(ending))
    .map((each) => join(each.parentPath, each.name).slice(root.length + 1))
    .sort();
}

export const receiptsIn = (root: string) =>
  filesIn(root, ".json").map((path) => JSON.parse(readFileSync(join(root, path), "utf8")));

/** Rows less their nulls. CSV's are all text, as the manual advises. */
export async function rowsAt(pattern: string) {
  if (pattern.endsWith(".parquet")) return parquetRows(`read_parquet('${pattern}', hive_partitioning = true)`);
  return (await duck(`FROM read_csv('${pattern}', all_varchar = true, hive_partitioning = true)`)).map(withoutNulls);
}

/** One partition after another. */
export async function rowsIn(root: string, kind: string) {
  const rows = [];
  for (const folder of new Set(filesIn(root, `.${kind}`).map(dirname)))
    rows.push(...(await rowsAt(join(root, folder, `*.${kind}`))));
  return rows;
}

export const idOf = (row) => row.record_id ?? row.id;

export async function testLake(kind: string, consumer = {}, config = {}) {
  const test = await testJournal({ consumers: [{ name: "lake", kind, path: "lake", ...consumer }], ...config });
  const root = join(test.folder, "lake");
  return {
    ...test,
    root,
    deliver: () => deliverAll(test.context),
    files: () => filesIn(root, `.${kind}`),
    rows: () => rowsIn(root, kind),
  };
}
