/** Users' own layouts are kept beside their data, so that any process can deliver it. The latest of a name holds. */
import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import type { Sql } from "./database.js";
import type { Checked } from "./integrity/checksums.js";
import { insertChecked, isSound } from "./integrity/checksums.js";
import { DamageError, describeDamage } from "./integrity/damage.js";
import type { Journal } from "./journal.js";

export interface StoredLayout {
  readonly name: string;
  /** Undefined if it is damaged. */
  readonly layout: Layout | undefined;
}

export async function saveLayout(sql: Sql, layout: Layout): Promise<void> {
  await insertChecked(
    sql,
    "layouts",
    { name: layout.name, definition: JSON.stringify(layout) },
    "ON CONFLICT (name) DO UPDATE SET definition = excluded.definition, checksum = excluded.checksum",
  );
}

export async function removeLayout(sql: Sql, name: string): Promise<void> {
  await sql.query("DELETE FROM layouts WHERE name = ?", name);
}

const parsed = new Map<string, Layout>();

/** An unchanged layout comes back as the same object, so that it is not compiled again. */
export async function storedLayouts(sql: Sql): Promise<StoredLayout[]> {
  const rows = await sql.query<Checked<"layouts"> & { name: string; definition: string }>("SELECT * FROM layouts");
  return rows.map((row) => {
    const { name, definition } = row;
    if (!isSound("layouts", row)) return { name, layout: undefined };
    const layout = parsed.get(definition) ?? defineLayout(JSON.parse(definition) as Layout);
    parsed.set(definition, layout);
    return { name, layout };
  });
}

/** Those that are not damaged. */
export async function savedLayouts(sql: Sql): Promise<Layout[]> {
  return (await storedLayouts(sql)).flatMap(({ layout }) => layout ?? []);
}

/** The layouts to decode by. It throws if one is damaged, since its records would be decoded by some other. */
export async function layoutsOf({ database, trialLayouts = [] }: Journal): Promise<Layout[]> {
  const stored = (await storedLayouts(database)).filter(({ name }) => !trialLayouts.some((each) => each.name === name));
  return [
    ...trialLayouts,
    ...stored.map(({ name, layout }) => {
      if (!layout) throw new DamageError(describeDamage({ kind: "layout", key: name }));
      return layout;
    }),
  ];
}

/** How many of the files that are kept are decoded by each layout's name. */
export async function filesByLayout(sql: Sql): Promise<{ function: string; files: number }[]> {
  return sql.query("SELECT function, COUNT(*) AS files FROM files JOIN entries ON position = entry GROUP BY function");
}
