/**
 * Format 1 kept no region, so the upgrade takes all its data for production's. A source is placed by the first config
 * that names it, which need not be the upgrade's. If that marks it `testRegion`, its data gives up its place to production.
 */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import { numberedBy, parseEnvelopes } from "./formats/format-2/envelopes.js";
import type { SourceFacts } from "./formats/step.js";
import type { Checked } from "./integrity/checksums.js";
import { changeChecked, updateChecked } from "./integrity/checksums.js";
import type { Numbered } from "./messages/stored.js";
import { readNotes, writeNote } from "./notes.js";
import { inRegion } from "./region.js";

/** The topic of the notes that name the sources which have not been placed. */
export const UNPLACED = "(unplaced)";

export async function unplaced(sql: Sql, sources: readonly SourceFacts[]): Promise<SourceFacts[]> {
  const names = await readNotes(sql, UNPLACED);
  return sources.filter(({ name }) => names.has(name));
}

export async function placeSources(sql: Sql, sources: readonly SourceFacts[]): Promise<void> {
  for (const { name, testRegion } of await unplaced(sql, sources)) {
    if (testRegion) await moveToTest(sql, name);
    await writeNote(sql, UNPLACED, name, undefined);
  }
}

const TEST = { region: "test" };

async function moveToTest(sql: Sql, source: string): Promise<void> {
  // Where no other source has used a stream, even the messages that have been pruned are known to be this one's.
  const streams = "SELECT control || '-' || queue AS stream FROM positions WHERE region = 'production' AND source";
  for (const { stream } of await sql.query<Numbered>(`${streams} = ? EXCEPT ${streams} <> ?`, source, source))
    for (const { last } of await sql.query<{ last: number }>("SELECT last FROM identities WHERE stream = ?", stream))
      await moveRun(sql, { stream, sequence: last });

  const entries = "SELECT position FROM entries WHERE source = ?";
  for (const { position } of await sql.query<{ position: number }>(entries, source)) {
    await updateChecked(sql, "entries", ["position", position], TEST);
    await updateChecked(sql, "files", ["entry", position], TEST);
    const row = await one<{ envelopes: string }>(sql, "SELECT envelopes FROM messages WHERE entry = ?", position);
    for (const envelope of parseEnvelopes(row?.envelopes ?? "[]") ?? []) await moveRun(sql, numberedBy(envelope));
  }
  for (const row of await sql.query<Checked<"held"> & Numbered>("SELECT * FROM held WHERE source = ?", source)) {
    await moveRun(sql, row);
    await changeChecked(sql, "held", row, { ...TEST, stream: inRegion("test", row.stream) });
  }
  await sql.query(`UPDATE arrivals SET region = 'test' WHERE entry IN (${entries})`, source);
  for (const table of ["quarantine", "positions"] as const) await updateChecked(sql, table, ["source", source], TEST);
  for (const table of ["gaps", "queues"])
    await sql.query(`UPDATE ${table} SET region = 'test' WHERE source = ?`, source);
  // Those that were adopted under a config without the source. An MT530's mode says its region.
  await sql.query(
    "UPDATE submissions SET region = 'test' WHERE source = ? AND region IS NOT NULL AND function <> 'MT530'",
    source,
  );
}

/** A run was written by one commit, so it is all of one source, and can go with its last message. */
async function moveRun(sql: Sql, { stream, sequence }: Numbered): Promise<void> {
  const where = "FROM identities WHERE stream = ? AND last = ?";
  const run = await one<Checked<"identities">>(sql, `SELECT * ${where}`, stream, sequence);
  if (!run) return;
  const moved = inRegion("test", stream);
  // Another source of the test region may have brought the same numbers since the upgrade.
  if (await one(sql, `SELECT last ${where}`, moved, sequence)) await sql.query(`DELETE ${where}`, stream, sequence);
  else await changeChecked(sql, "identities", run, { stream: moved });
}
