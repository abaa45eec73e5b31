/** Gives format 1's files the identity that they would get today, whatever layout they came under. Their ids stay. */
import { findLayout } from "../../../catalog/index.js";
import type { RecordDigest } from "../../../ccfdtfdb/digest.js";
import { digestsUnder } from "../../../ccfdtfdb/digest.js";
import type { Header } from "../../../ccfdtfdb/headers.js";
import { parseHeader } from "../../../ccfdtfdb/headers.js";
import { codePage, defaultAscii, defaultEbcdic } from "../../../codec/code-page.js";
import type { Layout } from "../../../codec/layout.js";
import { chunkBatch } from "../../contents.js";
import type { Sql } from "../../database.js";
import { one } from "../../database.js";
import { noteArrival } from "../../files/arrivals.js";
import { dtcFunctionOf, loadOf, signonOf } from "../../files/identity.js";
import type { Region } from "../../region.js";
import { rowsOf } from "../../rows.js";
import type { SourceFacts } from "../step.js";

interface OldFile {
  readonly entry: number;
  readonly region: Region;
  readonly function: string;
  readonly digest: string;
  readonly header: Buffer | null;
  readonly content: number;
}

interface OldArrival {
  readonly creation_date: string;
  readonly load_time: string;
  readonly received_at: string;
}

/** Returns the contents that no longer have the digest that they came with. */
export async function identifyFiles(sql: Sql, sources: readonly SourceFacts[]): Promise<Set<number>> {
  const spoilt = new Set<number>();
  await sql.query("CREATE INDEX old_arrivals_entry ON old_arrivals (entry)");
  for await (const file of rowsOf<OldFile>(sql, "files", ["entry"])) {
    const { entry, region } = file;
    const kept = await one<{ source: string; encoding: string }>(
      sql,
      "SELECT * FROM entries WHERE position = ?",
      entry,
    );
    const header = headerOf(file);
    const name = dtcFunctionOf(header, file.function);
    const digest = kept ? await digestToday(sql, file, name, kept.encoding) : file.digest;
    if (digest === undefined) spoilt.add(file.content);
    await sql.query(
      "UPDATE files SET dtc_function = ?, digest = ? WHERE entry = ?",
      name,
      digest ?? file.digest,
      entry,
    );

    const signon = signonOf(header) ?? sources.find((each) => each.name === kept?.source)?.signon ?? "";
    const first = loadOf(header, false);
    for (const old of await sql.query<OldArrival>("SELECT * FROM old_arrivals WHERE entry = ?", entry)) {
      const { creation_date: creationDate, load_time: loadTime, received_at: receivedAt } = old;
      // Format 1 kept no time for a load on a later day than the file's own, but the header has it.
      const loaded = loadTime ? `${creationDate} ${loadTime}` : first.loadTime ? "" : first.loaded;
      await noteArrival(sql, { region, signon, function: name, creationDate, loadTime, loaded, entry, receivedAt });
    }
  }
  return spoilt;
}

function headerOf({ header }: OldFile): Header | undefined {
  try {
    return header ? (parseHeader(header, defaultEbcdic()) ?? parseHeader(header, defaultAscii())) : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the records have the file's digest under none of the layouts that it could have come with. */
async function digestToday(sql: Sql, file: OldFile, name: string, encoding: string): Promise<string | undefined> {
  const own = await sql.query<{ definition: string }>(
    "SELECT definition FROM layouts WHERE definition LIKE '%\"inText\"%'",
  );
  let digests: RecordDigest[];
  try {
    const layouts = own.map(({ definition }) => JSON.parse(definition) as Layout);
    digests = digestsUnder([findLayout(name)?.layout, undefined, ...layouts], codePage(encoding));
  } catch {
    return undefined;
  }
  const next = "SELECT ends, bytes FROM chunks WHERE content = ? AND first_record = ?";
  for (let from = 1, row; (row = await one<{ ends: Buffer; bytes: Buffer }>(sql, next, file.content, from));) {
    const batch = chunkBatch(row);
    if (batch.ends.some((end, index) => end < (batch.ends[index - 1] ?? 0)) || batch.ends.at(-1) !== batch.bytes.length)
      return undefined;
    for (const digest of digests) digest.add(batch);
    from += batch.ends.length;
  }
  const found = digests.map((digest) => digest.finish());
  return found.includes(file.digest) ? found[0] : undefined;
}
