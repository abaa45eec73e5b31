/** Takes an input into the journal whole, or into quarantine whole. */
import { createHash } from "node:crypto";
import type { Chunks } from "../../blocking/cursor.js";
import { describeFraming } from "../../blocking/framing.js";
import { RecordDigest } from "../../ccfdtfdb/digest.js";
import type { Header } from "../../ccfdtfdb/headers.js";
import { batchOf } from "../../codec/batch.js";
import { isIsoDate } from "../../codec/calendar.js";
import { DataError, UnfinishedError, UsageError } from "../../errors.js";
import type { ReadOptions } from "../../reader/options.js";
import { readInput } from "../../reader/read.js";
import { StagedContent, readBytes, sweepStaged } from "../../recovery/contents.js";
import type { Sql } from "../../recovery/database.js";
import type { Admitted, ProvedFile } from "../../recovery/files.js";
import { admitFile } from "../../recovery/files.js";
import { withLock } from "../../recovery/journal.js";
import { saveLayout, savedLayouts } from "../../recovery/layouts.js";
import type { Quarantined } from "../../recovery/quarantine.js";
import { closeQuarantined, quarantine, updateReason } from "../../recovery/quarantine.js";
import type { Region } from "../../recovery/region.js";
import { REGIONS, regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";

export interface IngestOptions extends ReadOptions {
  /** `2026-12-18`. It tells one day's data from another's in a file that has no header. */
  readonly creationDate?: string;
  /** Which of DTC's regions made the file. Without it, that of the source, or production. */
  readonly region?: Region;
}

export interface Input {
  readonly source: string;
  readonly name: string;
  /** From the start, each time it is called. */
  chunks(): Chunks;
  /** An `UnfinishedError` is thrown and nothing is kept, since the caller will offer the input again. */
  readonly throwUnfinished?: boolean | undefined;
}

export interface Ingested {
  /** The DTC files that the input held. None if it was quarantined. */
  readonly files: readonly Admitted[];
  readonly quarantined?: { readonly id: number; readonly reason: string };
}

export function ingestInput(context: Context, input: Input, options: IngestOptions): Promise<Ingested> {
  return take(context, input, options, {
    admitted: () => Promise.resolve(),
    refused: (reason) => quarantineInput(context, input, options, reason),
  });
}

/** Reads a quarantined file again, with the flags that it came with and any that are given now. */
export function retryFile(context: Context, item: Quarantined, options: IngestOptions): Promise<Ingested> {
  const { database } = context.journal;
  const input = { source: item.source, name: item.name, chunks: (): Chunks => readBytes(database, item.content) };
  return take(
    context,
    input,
    { ...item.details, ...options },
    {
      admitted: (sql) => closeQuarantined(sql, item.id, "ingested", context.now().toISOString()),
      refused: (reason) => database.transaction((sql) => updateReason(sql, item.id, reason)).then(() => item.id),
    },
  );
}

interface Outcomes {
  /** Part of the transaction that admits the files. */
  admitted(sql: Sql): Promise<void>;
  /** Gives the id in quarantine. */
  refused(reason: string): Promise<number>;
}

async function take(context: Context, input: Input, options: IngestOptions, outcomes: Outcomes): Promise<Ingested> {
  const { journal, log } = context;
  const { database } = journal;
  if (options.creationDate !== undefined && !isIsoDate(options.creationDate)) {
    throw new UsageError("The creation date must be a day, written like 2026-12-18.");
  }
  if (options.region !== undefined && !REGIONS.includes(options.region))
    throw new UsageError(`region must be one of ${REGIONS.join(", ")}.`);
  const work = async (): Promise<Ingested> => {
    await sweepStaged(database);
    try {
      const proved = await stage(context, input, options);
      const files = await database.transaction(async (sql) => {
        const admitted: Admitted[] = [];
        if (options.layout) await saveLayout(sql, options.layout);
        for (const file of proved) admitted.push(await admitFile(sql, file));
        await outcomes.admitted(sql);
        return admitted;
      });
      for (const file of files)
        log.info(describeAdmitted(input.name, file), { source: input.source, file: input.name, ...file });
      return { files };
    } catch (error) {
      if (!(error instanceof DataError) || (error instanceof UnfinishedError && input.throwUnfinished)) throw error;
      await sweepStaged(database);
      const id = await outcomes.refused(error.message);
      log.error(`${error.message} None of it is delivered; it is in quarantine as item ${id}.`, {
        source: input.source,
        quarantine: id,
        alarm: "file",
      });
      return { files: [], quarantined: { id, reason: error.message } };
    } finally {
      await sweepStaged(database);
    }
  };
  return withLock(journal, "intake", work, () => log.info("Waiting for another dtclink to finish taking in a file."));
}

function describeAdmitted(name: string, { function: what, creationDate, records, entry, duplicate }: Admitted): string {
  const outcome = duplicate ? `already held as entry ${entry}, so nothing is added` : `stored as entry ${entry}`;
  const advice = duplicate && creationDate === null ? " If it is another day's data, give --creation-date." : "";
  return `${name}: ${what}${creationDate ? ` of ${creationDate}` : ""}, ${records} records, ${outcome}.${advice}`;
}

async function stage(
  { config, journal: { database }, now }: Context,
  input: Input,
  options: IngestOptions,
): Promise<ProvedFile[]> {
  const { source, name } = input;
  const region = options.region ?? regionOf(config.sources.find((each) => each.name === source));
  const layouts = await savedLayouts(database);
  const proved: ProvedFile[] = [];
  let current: { content: StagedContent; digest: RecordDigest; header: Buffer | null } | undefined;
  for await (const event of readInput(input.chunks(), name, { ...options, layouts, purpose: "decode" })) {
    if (event.kind === "start") {
      // Only the last file's last chunks wait in memory for the commit.
      await current?.content.flush();
      const digest = new RecordDigest(event.file.named!.layout, event.file.page);
      current = {
        content: new StagedContent(database),
        digest,
        header: event.headerBytes ? Buffer.from(event.headerBytes) : null,
      };
    } else if (event.kind === "records") {
      current!.digest.add(event.batch);
      await current!.content.add(event.batch);
    } else if (event.kind === "end") {
      const { named, header, page, framing } = event.file;
      proved.push({
        source,
        region,
        name,
        receivedAt: now().toISOString(),
        function: named!.name,
        creationDate: header?.fields.creationDate ?? options.creationDate ?? null,
        loadTime: header && !isReload(header) ? header.fields.loadTime : null,
        encoding: page.name,
        framing: describeFraming(framing),
        ...current!,
        digest: current!.digest.finish(),
      });
    }
  }
  return proved;
}

function isReload({ fields: { requested, creationDate, loadDate } }: Header): boolean {
  return requested?.startsWith("SPEC") === true || loadDate !== creationDate;
}

async function quarantineInput(
  { journal: { database }, now }: Context,
  input: Input,
  options: IngestOptions,
  reason: string,
): Promise<number> {
  const content = new StagedContent(database);
  const hash = createHash("sha256");
  for await (const chunk of input.chunks()) {
    hash.update(chunk);
    await content.add(batchOf([chunk]));
  }
  const { source, name } = input;
  const facts = {
    source,
    name,
    reason,
    receivedAt: now().toISOString(),
    size: content.size,
    sha256: hash.digest("hex"),
  };
  return database.transaction((sql) =>
    quarantine(sql, { kind: "file", details: { ...options }, ...facts }, () => content.seal(sql)),
  );
}
