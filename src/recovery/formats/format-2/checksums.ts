/** A checksum must not vouch for bytes that were damaged before it was taken, so format 1's own digests are asked first. */
import { createHash } from "node:crypto";
import { recordsOf } from "../../../codec/batch.js";
import { codePage } from "../../../codec/code-page.js";
import type { CheckedTable, Covered } from "../../checksums.js";
import { UNSOUND, checksumOf } from "../../checksums.js";
import { chunkBatch, readBytes } from "../../contents.js";
import type { Sql, SqlValue } from "../../database.js";
import { one } from "../../database.js";
import type { Run } from "../../identities.js";
import { digestIn, digestOf, runsCovering } from "../../identities.js";
import type { Region } from "../../region.js";
import { inRegion } from "../../region.js";
import { placesFor, rowsOf } from "../../rows.js";
import { numberedBy, parseEnvelopes } from "./envelopes.js";

type Row = Record<string, SqlValue>;

/** `spoilt` are the contents that are known to be damaged. */
export async function addChecksums(sql: Sql, spoilt: ReadonlySet<number>): Promise<void> {
  const sum = async (
    table: CheckedTable,
    key: string[],
    isIntact?: (row: Row) => boolean | Promise<boolean>,
  ): Promise<void> => {
    for await (const row of rowsOf<Row>(sql, table, key)) {
      const checksum = ((await isIntact?.(row)) ?? true) ? checksumOf(table, row as Covered<CheckedTable>) : UNSOUND;
      await sql.query(
        `UPDATE ${table} SET checksum = ? WHERE (${key.join()}) = ${placesFor(key)}`,
        checksum,
        ...key.map((name) => row[name]!),
      );
    }
  };
  await sum("chunks", ["content", "first_record"], ({ content }) => !spoilt.has(content as number));
  await sum("entries", ["position"]);
  await sum("files", ["entry"]);
  await sum("layouts", ["name"], ({ definition }) => isJson(definition as string));
  await sum("submissions", ["id"]);
  await sum("quarantine", ["id"], async ({ content, sha256, details }) => {
    const hash = createHash("sha256");
    for await (const bytes of readBytes(sql, content as number)) hash.update(bytes);
    return hash.digest("hex") === sha256 && isJson(details as string);
  });
  await sum("messages", ["entry"], async (row) => {
    const entry = await one<Row>(sql, "SELECT region, encoding FROM entries WHERE position = ?", row.entry!);
    const messages = recordsOf(chunkBatch({ ends: row.ends as Buffer, bytes: row.bytes as Buffer }));
    return entry !== undefined && haveTheirDigests(sql, entry, row.envelopes as string, messages);
  });
  await sum("held", ["source", "turn", "sequence"], (row) =>
    haveTheirDigests(sql, row, row.envelope as string, [row.bytes as Buffer]),
  );
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

async function haveTheirDigests(
  sql: Sql,
  { region, encoding }: Row,
  json: string,
  messages: readonly Buffer[],
): Promise<boolean> {
  const envelopes = parseEnvelopes(json);
  if (envelopes?.length !== messages.length) return false;
  const runs = new Map<string, Run[]>();
  for (const [index, envelope] of envelopes.entries()) {
    const { stream, sequence } = numberedBy(envelope);
    if (!Number.isInteger(sequence)) return false;
    if (!digestIn(runs.get(stream) ?? [], sequence))
      runs.set(stream, await runsCovering(sql, inRegion(region as Region, stream), sequence, sequence));
    const digest = digestIn(runs.get(stream)!, sequence);
    if (digest && !digest.equals(digestOf(messages[index]!, envelope.bodyAt, codePage(encoding as string))))
      return false;
  }
  return true;
}
