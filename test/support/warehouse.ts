/** A journal with a `postgres` consumer, and psql to read its tables back. */
import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { deliverOnce } from "../../src/service/consumers/deliver.js";
import { jsonLines } from "./command.js";
import { testJournal } from "./journal.js";
import { scratch } from "./scratch.js";
import { newDatabase, program, psql } from "./servers.js";

export const consumerAt = (url: string, more = {}) => ({
  name: "tables",
  kind: "postgres",
  url: { file: `${scratch({ url })}/url` },
  ...more,
});

/** A role that has no rights yet, not even to temporary tables. */
export async function newRole(url: string) {
  const role = `role_${String(Math.random()).slice(2)}`;
  await psql(url, `CREATE ROLE ${role} LOGIN; REVOKE TEMP ON DATABASE ${url.split("/").at(-1)} FROM PUBLIC`);
  return { role, url: url.replace(/dtclink.*@/, `${role}:pw-s3cret@`) };
}

/** `url` is the owner's way in, and `through` the consumer's. A second consumer writes JSON Lines to `out`. */
export async function warehouse({ consumer = {}, config = {}, url, through, folder } = {}) {
  url ??= await newDatabase(process.env.TEST_POSTGRES);
  const consumers = [consumerAt(through ?? url, consumer), { name: "lines", kind: "jsonl", path: "out" }];
  const test = await testJournal({ catalog: 2, consumers, ...config }, folder);
  const sql = (statement: string) => psql(url, statement);
  return {
    ...test,
    url,
    sql,
    deliver: async () => (await deliverOnce(test.context, test.context.config.consumers[0])).records,
    count: async (from: string) => Number((await sql(`SELECT count(*) FROM ${from}`))[0].count),
  };
}

/** The rows of each table that has a column, as psql prints them. Each value is text, and `types` has the type of each column. */
export function rowsByPsql(url: string, having = "record_id") {
  const run = (input: string) =>
    jsonLines(
      String(
        execFileSync(program("psql", "postgresql"), ["-XqAt", "-v", "ON_ERROR_STOP=1", url], {
          input,
          maxBuffer: 1 << 30,
        }),
      ),
    );
  const tables = run(`
    SELECT json_build_array(table_name, json_object_agg(column_name, data_type)) FROM information_schema.columns
    WHERE table_schema = 'public' GROUP BY table_name HAVING bool_or(column_name = '${having}')`);
  const queries = tables.map(
    ([table]) =>
      `SELECT json_build_array('${table}', (SELECT json_object_agg(key, value) FROM json_each_text(to_json(t)))) FROM "${table}" t;`,
  );
  const types = Object.fromEntries(tables);
  return run(`SET timezone = 'UTC';${queries.join("\n")}`).map(([table, row]) => ({ table, row, types: types[table] }));
}

const snake = (key: string) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** The rules of the manual, for names that need none of its exceptions. Nulls are left out. */
function flattened(values: object, types: object, prefix = "") {
  return Object.entries(values).flatMap(([key, value]) => {
    const name = prefix + snake(key);
    if (value === null || value === undefined) return [];
    if (types[name] === "jsonb") return [[name, value]];
    return typeof value === "object" ? flattened(value, types, `${name}_`) : [[name, String(value)]];
  });
}

/** That the tables hold just these delivered records, each in its own table and with every value as it is. */
export function expectRows(url: string, records: object[]) {
  const rows = new Map(rowsByPsql(url).map((each) => [each.row.record_id, each]));
  expect([...rows.keys()].sort()).toEqual(records.map(({ id }) => id).sort());
  for (const { id, type, fields = {}, source, receivedAt, ...rest } of records) {
    const { table, row, types } = rows.get(id);
    const { received_at: at, ...values } = row;
    const read = Object.entries(values).flatMap(([name, text]) => {
      if (text === null) return [];
      if (types[name] === "double precision") return [[name, String(Number(text))]];
      return [[name, types[name] === "jsonb" ? JSON.parse(text) : text]];
    });
    const fileId = source.file && id.replace(/-\d+$/, "");
    const expected = [{ recordId: id, fileId, source, ...rest }, fields].flatMap((each) => flattened(each, types));
    expect(Object.fromEntries(read)).toEqual(Object.fromEntries(expected));
    expect(new Date(at).toISOString()).toBe(receivedAt);
    expect(table).toBe(
      `${(rest.function ?? "dtclink")
        .replace(/^(DWAP)\d+/, "$1")
        .replace(/^DTF(?!TAP).*/, "DTFPART")
        .toLowerCase()}_${snake(type)}`,
    );
  }
}
