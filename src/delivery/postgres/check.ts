/** Finds what would park a consumer, and writes nothing. */
import { CATALOG, findLayout } from "../../catalog/index.js";
import type { Layout } from "../../codec/layout.js";
import { RefusedError, UnavailableError } from "../../errors.js";
import type { Table } from "../tables/schema.js";
import { UNKNOWN_TABLE, tablesOf, taggedTable } from "../tables/schema.js";
import type { Schema } from "./schema.js";
import { FILES, POSITIONS, quoted, recordTable } from "./tables.js";

const USUAL_MESSAGES = ["MT544", "MT545", "MT546", "MT547", "MT548"];

/** A table must be there, or be one that the role may make, only if `functions` names it. Any that is there must fit. */
export async function checkSchema(
  schema: Schema,
  functions: readonly string[] | undefined,
  layouts: readonly Layout[],
): Promise<string> {
  const [mode] = await schema.session.query<{ transaction_read_only: string }>("SHOW transaction_read_only");
  if (mode!.transaction_read_only === "on") throw new UnavailableError("The database in PostgreSQL is read-only.");
  const { mayUse, mayCreate } = await schema.rights();
  if (!mayUse) throw new RefusedError(`The role has no USAGE on the schema ${quoted(schema.name)} in PostgreSQL.`);
  const tablesFor = (name: string): readonly Table[] => {
    const layout = findLayout(name, layouts)?.layout;
    if (layout) return tablesOf(layout);
    return /^MT\d{3}$/i.test(name) ? [taggedTable(name.toUpperCase())] : /^unknown$/i.test(name) ? [UNKNOWN_TABLE] : [];
  };
  const names = functions ?? [...[...CATALOG, ...layouts].map(({ name }) => name), ...USUAL_MESSAGES, "unknown"];
  const own = [POSITIONS, FILES];
  let count = 0;
  for (const table of [...own, ...[...new Set(names.flatMap(tablesFor))].map(recordTable)]) {
    const found = await schema.find(table);
    if (found) schema.additions(table, found);
    else if (functions || own.includes(table)) await schema.creation(table);
    if (found) count++;
  }
  return `connected; ${count} tables are there and fit, and the role ${mayCreate ? "may" : "may not"} make more`;
}
