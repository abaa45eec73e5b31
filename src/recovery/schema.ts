import { randomBytes } from "node:crypto";
import { UsageError } from "../errors.js";
import type { Database, Dialect } from "./database.js";
import { format1 } from "./formats/format-1.js";
import { format2 } from "./formats/format-2.js";

/**
 * Step N takes a journal from format N - 1 to format N. Once released, a step never changes:
 * a new format is a new step, with a test that opens a journal of every earlier one.
 */
function migrations(dialect: Dialect): string[][] {
  return [format1(dialect), format2(dialect)];
}

/** Every table of today's format, and whether its `id` counts up. */
export function tables(): { name: string; serial: boolean }[] {
  const statements = migrations({ bytes: "", integer: "", serial: "SERIAL", clustered: "" }).flat();
  return statements.flatMap((each) => {
    const name = /^CREATE TABLE (\w+)/.exec(each)?.[1];
    return name === undefined ? [] : [{ name, serial: each.includes("SERIAL") }];
  });
}

export async function migrate(database: Database): Promise<void> {
  const steps = migrations(database.dialect);
  if ((await database.formatVersion(database)) === steps.length) return;
  await database.transaction(async (sql) => {
    const version = await database.formatVersion(sql);
    if (version > steps.length) {
      throw new UsageError(
        `The journal has format ${version}, and this dtclink reads up to ${steps.length}. Upgrade dtclink.`,
      );
    }
    for (const statement of steps.slice(version).flat()) await sql.query(statement);
    if (version === 0) await sql.query("INSERT INTO settings VALUES ('id', ?)", randomBytes(4).toString("hex"));
    await database.setFormatVersion(sql, steps.length);
  });
}
