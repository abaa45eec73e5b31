/** Users' own layouts are kept beside their data, so that any process can deliver it. The latest of a name holds. */
import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import type { Sql } from "./database.js";

export async function saveLayout(sql: Sql, layout: Layout): Promise<void> {
  await sql.query(
    "INSERT INTO layouts VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET definition = excluded.definition",
    layout.name,
    JSON.stringify(layout),
  );
}

const parsed = new Map<string, Layout>();

/** An unchanged layout comes back as the same object, so that it is not compiled again. */
export async function savedLayouts(sql: Sql): Promise<Layout[]> {
  return (await sql.query<{ definition: string }>("SELECT definition FROM layouts")).map(({ definition }) => {
    const layout = parsed.get(definition) ?? defineLayout(JSON.parse(definition) as Layout);
    parsed.set(definition, layout);
    return layout;
  });
}
