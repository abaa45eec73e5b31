/** Format 1 kept no region. What came by a source that the config marks `testRegion` gives up its place to production. */
import type { Sql } from "../../database.js";
import { one } from "../../database.js";
import type { Numbered } from "../../messages.js";
import { inRegion } from "../../region.js";
import type { SourceFacts } from "../step.js";
import { numberedBy, parseEnvelopes } from "./envelopes.js";

export async function markTestRegion(sql: Sql, sources: readonly SourceFacts[]): Promise<void> {
  for (const { name } of sources.filter(({ testRegion }) => testRegion))
    for (const table of ["entries", "gaps", "held", "quarantine", "positions", "queues"])
      await sql.query(`UPDATE ${table} SET region = 'test' WHERE source = ?`, name);
  await sql.query(
    "UPDATE files SET region = 'test' WHERE entry IN (SELECT position FROM entries WHERE region = 'test')",
  );

  // Where production has not used a stream, even the messages that have been pruned are known to be the test region's.
  const streams = "SELECT control || '-' || queue AS stream FROM positions WHERE region =";
  for (const { stream } of await sql.query<{ stream: string }>(`${streams} 'test' EXCEPT ${streams} 'production'`))
    await sql.query("UPDATE identities SET stream = ? WHERE stream = ?", inRegion("test", stream), stream);
  for (const { position } of await sql.query<{ position: number }>(
    "SELECT position FROM entries WHERE region = 'test'",
  )) {
    const row = await one<{ envelopes: string }>(sql, "SELECT envelopes FROM messages WHERE entry = ?", position);
    for (const envelope of parseEnvelopes(row?.envelopes ?? "[]") ?? []) await moveRun(sql, numberedBy(envelope));
  }
  for (const each of await sql.query<Numbered>("SELECT stream, sequence FROM held WHERE region = 'test'"))
    await moveRun(sql, each);
  await sql.query("UPDATE held SET stream = ? || stream WHERE region = 'test'", inRegion("test", ""));
}

/** A run was written by one commit, so it is all of one source, and can go with its last message. */
async function moveRun(sql: Sql, { stream, sequence }: Numbered): Promise<void> {
  await sql.query(
    "UPDATE identities SET stream = ? WHERE stream = ? AND last = ?",
    inRegion("test", stream),
    stream,
    sequence,
  );
}
