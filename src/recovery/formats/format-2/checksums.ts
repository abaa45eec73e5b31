/** A checksum must not vouch for bytes that were damaged before it was taken, so format 1's own digests are asked first. */
import { createHash } from "node:crypto";
import { recordsOf } from "../../../codec/batch.js";
import { codePage } from "../../../codec/code-page.js";
import { chunkBatch, readBytes } from "../../contents.js";
import type { Sql, SqlValue } from "../../database.js";
import { one } from "../../database.js";
import type { CheckedTable, Covered } from "../../integrity/checksums.js";
import { KEYS, UNSOUND, checksumOf, setColumns } from "../../integrity/checksums.js";
import type { Run } from "../../messages/identities.js";
import { digestIn, digestOf, runsCovering } from "../../messages/identities.js";
import { rowsOf } from "../../rows.js";
import { numberedBy, parseEnvelopes } from "./envelopes.js";

type Row = Record<string, SqlValue>;

/** `spoilt` are the contents that are known to be damaged. */
export async function addChecksums(sql: Sql, spoilt: ReadonlySet<number>): Promise<void> {
  const sum = async (table: CheckedTable, isIntact?: (row: Row) => boolean | Promise<boolean>): Promise<void> => {
    for await (const row of rowsOf<Row>(sql, table, KEYS[table])) {
      const checksum = ((await isIntact?.(row)) ?? true) ? checksumOf(table, row as Covered<CheckedTable>) : UNSOUND;
      await setColumns(sql, table, row, { checksum });
    }
  };
  await sum("chunks", ({ content }) => !spoilt.has(content as number));
  for (const table of ["entries", "files", "identities", "positions", "cursors", "submissions"] as const)
    await sum(table);
  await sum("layouts", ({ definition }) => isJson(definition as string));
  await sum("quarantine", async ({ content, sha256, details }) => {
    const hash = createHash("sha256");
    for await (const bytes of readBytes(sql, content as number)) hash.update(bytes);
    return hash.digest("hex") === sha256 && isJson(details as string);
  });
  await sum("messages", async (row) => {
    const entry = await one<Row>(sql, "SELECT encoding FROM entries WHERE position = ?", row.entry!);
    const messages = recordsOf(chunkBatch({ ends: row.ends as Buffer, bytes: row.bytes as Buffer }));
    return entry !== undefined && haveTheirDigests(sql, entry, row.envelopes as string, messages);
  });
  await sum("held", (row) => haveTheirDigests(sql, row, row.envelope as string, [row.bytes as Buffer]));
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const isJson = (text: string): boolean => attempt<unknown>(() => JSON.parse(text)) !== undefined;

async function haveTheirDigests(
  sql: Sql,
  { encoding }: Row,
  json: string,
  messages: readonly Buffer[],
): Promise<boolean> {
  const envelopes = parseEnvelopes(json);
  const page = attempt(() => codePage(encoding as string));
  if (!page || envelopes?.length !== messages.length) return false;
  const runs = new Map<string, Run[]>();
  for (const [index, envelope] of envelopes.entries()) {
    const { stream, sequence } = numberedBy(envelope);
    if (!Number.isInteger(sequence)) return false;
    if (!digestIn(runs.get(stream) ?? [], sequence))
      runs.set(stream, await runsCovering(sql, stream, sequence, sequence));
    const digest = digestIn(runs.get(stream)!, sequence);
    if (digest && !digest.equals(digestOf(messages[index]!, envelope.bodyAt, page))) return false;
  }
  return true;
}
