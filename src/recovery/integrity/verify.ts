/** Checks a journal against its checksums. It may be in use meanwhile. */
import { measureContent } from "../contents.js";
import type { Database, Sql } from "../database.js";
import { isSqlite } from "../database.js";
import type { Entry } from "../entries.js";
import { entriesFrom } from "../entries.js";
import { storedLayouts } from "../layouts.js";
import { damagedHeld } from "../messages/held.js";
import { readMessages } from "../messages/stored.js";
import { findQuarantined, isItemSound, itemAt, listQuarantine } from "../quarantine.js";
import { rowsOf } from "../rows.js";
import { soundRecords } from "../submitted.js";
import type { Checked, CheckedTable } from "./checksums.js";
import { KEYS, isSound } from "./checksums.js";
import type { Damaged } from "./damage.js";
import { entryAt } from "./damage.js";

const ENTRIES_AT_ONCE = 200;

export interface Verified {
  readonly entries: number;
  readonly records: number;
  readonly damaged: readonly Damaged[];
}

export async function isEntrySound(sql: Sql, entry: Entry): Promise<boolean> {
  if (!entry.sound) return false;
  const count = entry.file
    ? (await measureContent(sql, entry.file.content))?.records
    : (await readMessages(sql, entry))?.length;
  return count === entry.recordCount;
}

/** Goes by the entry as it now is, since one that was read earlier may have been repaired or pruned. */
export async function isEntryDamaged(sql: Sql, position: number): Promise<boolean> {
  const [entry] = await entriesFrom(sql, position, 1);
  return entry?.position === position && !(await isEntrySound(sql, entry));
}

export async function verifyJournal(sql: Sql): Promise<Verified> {
  const damaged: Damaged[] = [];
  let [entries, records] = [0, 0];
  for (
    let next = 0, some;
    (some = await entriesFrom(sql, next, ENTRIES_AT_ONCE)).length > 0;
    next = some.at(-1)!.position + 1
  ) {
    for (const entry of some) {
      if (!(await isEntrySound(sql, entry)) && (await isEntryDamaged(sql, entry.position)))
        damaged.push(entryAt(entry.position));
      entries++;
      records += entry.recordCount;
    }
  }
  for await (const each of damagedHeld(sql)) damaged.push(each);
  for (const item of await listQuarantine(sql, true))
    if (!(await isItemSound(sql, item)) && (await findQuarantined(sql, item.id))) damaged.push(itemAt(item.id));
  for (const { id } of await sql.query<{ id: number }>("SELECT id FROM submissions ORDER BY id"))
    if (!(await soundRecords(sql, id))) damaged.push({ kind: "submission", key: String(id) });
  damaged.push(...(await damagedRows(sql, "positions", "position")));
  damaged.push(...(await damagedRows(sql, "identities", "identity")));
  damaged.push(...(await damagedRows(sql, "audit", "audit")));
  return { entries, records, damaged };
}

/** What is checked at every use, and so needs no note. Its loss cannot be accepted. */
export async function standingDamage(sql: Sql): Promise<Damaged[]> {
  const layouts = (await storedLayouts(sql)).filter(({ layout }) => !layout);
  return [
    ...layouts.map(({ name }): Damaged => ({ kind: "layout", key: name })),
    ...(await damagedRows(sql, "cursors", "cursor")),
  ];
}

async function damagedRows(sql: Sql, table: CheckedTable, kind: Damaged["kind"]): Promise<Damaged[]> {
  const damaged: Damaged[] = [];
  for await (const row of rowsOf<Checked<CheckedTable> & Record<string, string>>(sql, table, KEYS[table]))
    if (!isSound(table, row)) damaged.push({ kind, key: KEYS[table].map((name) => row[name]).join("-") });
  return damaged;
}

/** Damage to an index or to the links between pages hides rows from every checksum. PostgreSQL has checks of its own. */
export async function faultsOfPages(database: Database): Promise<string[]> {
  if (!isSqlite(database.dialect)) return [];
  const rows = await database.query<{ integrity_check: string }>("PRAGMA integrity_check(10)");
  return rows.map(({ integrity_check: fault }) => fault).filter((fault) => fault !== "ok");
}
