/** Takes an input into the journal whole, or into quarantine whole. */
import { createHash } from "node:crypto";
import type { Chunks } from "../../blocking/cursor.js";
import { batchOf } from "../../codec/batch.js";
import { isIsoDate } from "../../codec/calendar.js";
import { DataError, UnfinishedError, UsageError } from "../../errors.js";
import { many } from "../../plural.js";
import { StagedContent, readBytes, sweepStaged } from "../../recovery/contents.js";
import type { Sql } from "../../recovery/database.js";
import type { Admitted } from "../../recovery/files/admit.js";
import { admitFile } from "../../recovery/files/admit.js";
import { describeRepair, entryAt } from "../../recovery/integrity/damage.js";
import { withLock } from "../../recovery/journal.js";
import { saveLayout } from "../../recovery/layouts.js";
import type { Quarantined } from "../../recovery/quarantine.js";
import { closeQuarantined, quarantine, updateReason } from "../../recovery/quarantine.js";
import { REGIONS } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { withBoundMarks } from "../journal/bound-marks.js";
import type { IngestOptions, Input } from "./stage.js";
import { accountOf, stage } from "./stage.js";

export type { IngestOptions, Input };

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
  const { source, name, receivedAt } = item;
  const input = { source, name, receivedAt, chunks: (): Chunks => readBytes(database, item.content) };
  return take(
    context,
    input,
    { ...item.details, region: item.region, ...options },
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
  checkOptions(options);
  const work = async (): Promise<Ingested> => {
    await sweepStaged(database);
    try {
      const proved = await stage(context, input, options);
      const layout = options.layout && (await withBoundMarks(context.config, options.layout));
      const files = await database.transaction(async (sql) => {
        const admitted: Admitted[] = [];
        if (layout) await saveLayout(sql, layout);
        for (const file of proved) admitted.push(await admitFile(sql, file));
        await outcomes.admitted(sql);
        return admitted;
      });
      for (const file of files)
        log[file.superseded ? "warn" : "info"](describeAdmitted(input.name, file), {
          source: input.source,
          file: input.name,
          ...file,
        });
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

function checkOptions({ creationDate, region, signon }: IngestOptions): void {
  if (creationDate !== undefined && !isIsoDate(creationDate))
    throw new UsageError("The creation date must be a day, written like 2026-12-18.");
  if (region !== undefined && !REGIONS.includes(region))
    throw new UsageError(`The region must be one of ${REGIONS.join(", ")}.`);
  if (signon !== undefined && !/^[A-Z0-9]{4}$/.test(signon))
    throw new UsageError("The signon must be 4 characters, like 0161 or G123.");
}

function describeAdmitted(name: string, file: Admitted): string {
  const { function: what, creationDate, records, entry, duplicate } = file;
  const outcome = duplicate ? `already held as entry ${entry}, so nothing is added` : `stored as entry ${entry}`;
  return `${name}: ${what}${creationDate ? ` of ${creationDate}` : ""}, ${many(records, "record")}, ${outcome}. ${remarkOn(file)}`.trimEnd();
}

function remarkOn({ creationDate, entry, duplicate, repaired, superseded }: Admitted): string {
  if (repaired) return describeRepair(entryAt(entry));
  if (superseded) return "A later load of that day came before it, so consumers get the two out of order.";
  return duplicate && creationDate === null ? "If it is another day's data, give --creation-date." : "";
}

/** The caller must hold the intake lock. */
export async function quarantineInput(
  { config, journal: { database }, now }: Context,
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
    region: accountOf(config, input, options).region,
    name,
    reason,
    receivedAt: now().toISOString(),
    size: content.size,
    sha256: hash.digest("hex"),
  };
  return database.transaction((sql) =>
    quarantine(sql, { kind: "file", details: { ...options, pgp: undefined }, ...facts }, () => content.seal(sql)),
  );
}
