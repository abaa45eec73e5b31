/** Reads an input to its end, staging the records of each DTC file in it and working out what that is known by. */
import type { Container } from "../../blocking/container.js";
import type { Chunks } from "../../blocking/cursor.js";
import { describeFraming } from "../../blocking/framing.js";
import { findLayout, isMessageFunction } from "../../catalog/index.js";
import { innermost } from "../../ccfdtfdb/assemble.js";
import { RecordDigest, digestsUnder } from "../../ccfdtfdb/digest.js";
import { batchOf } from "../../codec/batch.js";
import { pgpKeysOf } from "../../config/pgp.js";
import type { Config } from "../../config/schema.js";
import { DataError } from "../../errors.js";
import { MESSAGE_FILE } from "../../messages/file.js";
import type { ReadOptions } from "../../reader/options.js";
import type { LogicalFile } from "../../reader/read.js";
import { readInput } from "../../reader/read.js";
import { StagedContent } from "../../recovery/contents.js";
import type { ProvedFile } from "../../recovery/files/admit.js";
import { hasFilesOf } from "../../recovery/files/admit.js";
import { dtcFunctionOf, loadOf, signonOf } from "../../recovery/files/identity.js";
import { savedLayouts } from "../../recovery/layouts.js";
import type { Region } from "../../recovery/region.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { FileDater } from "./undated.js";

export interface IngestOptions extends ReadOptions {
  /** `2026-12-18`. It tells one day's data from another's in a file that has no header. */
  readonly creationDate?: string;
  /** Which of DTC's regions made the file. Without it, that of the source, or production. */
  readonly region?: Region;
  /** `0161`. The account of a file whose header names none. Without it, that of the source. */
  readonly signon?: string;
}

export interface Input {
  readonly source: string;
  readonly name: string;
  /** When it first came, if it has waited in quarantine since. */
  readonly receivedAt?: string;
  /** From the start, each time it is called. */
  chunks(): Chunks;
  /** An `UnfinishedError` is thrown and nothing is kept, since the caller will offer the input again. */
  readonly throwUnfinished?: boolean | undefined;
}

export function accountOf(
  { sources }: Config,
  { source: name }: Input,
  options: IngestOptions,
): { region: Region; signon: string } {
  const source = sources.find((each) => each.name === name);
  const signon = options.signon ?? (source && "signon" in source ? source.signon : undefined);
  return { region: options.region ?? regionOf(source), signon: signon ?? "" };
}

export async function stage(context: Context, input: Input, options: IngestOptions): Promise<ProvedFile[]> {
  const {
    config,
    journal: { database },
    log,
    now,
  } = context;
  const { source, name } = input;
  const { region, signon } = accountOf(config, input, options);
  const layouts = await savedLayouts(database);
  const { onWarning = (message: string): void => log.warn(message, { source, file: name }) } = options;
  const pgp = typeof options.pgp === "object" ? options.pgp : (): ReturnType<typeof pgpKeysOf> => pgpKeysOf(config);
  const identify = ({ header, named }: LogicalFile): Pick<ProvedFile, "dtcFunction" | "creationDate"> => ({
    dtcFunction: dtcFunctionOf(header, named!.name),
    creationDate: header?.fields.creationDate ?? options.creationDate ?? null,
  });
  const proved: ProvedFile[] = [];
  let container: Container | undefined;
  let current: { content: StagedContent; digests: RecordDigest[]; header: Buffer | null } | undefined;
  let dater: FileDater | undefined;
  let enveloped: RecordDigest | undefined;
  for await (const event of readInput(input.chunks(), name, {
    ...options,
    onWarning,
    pgp,
    layouts,
    purpose: "decode",
  })) {
    if (event.kind === "container") container = event.container;
    else if (event.kind === "start") {
      const { named, place } = event.file;
      if (config.catalog < 2 && (named === MESSAGE_FILE || isMessageFunction(named?.layout)))
        throw new DataError(
          "it holds settlement messages, which are taken only with `catalog: 2` in the config.",
          place,
        );
      // Only the last file's last chunks wait in memory for the commit.
      await current?.content.flush();
      const { dtcFunction, creationDate } = identify(event.file);
      // Format 1 hashed a file under the layout that it came with, and a file that has been pruned keeps that digest.
      const others = (await hasFilesOf(database, region, dtcFunction, creationDate))
        ? [undefined, event.file.named!.layout]
        : [];
      const { header, page } = event.file;
      const dtc = findLayout(dtcFunction)?.dtc;
      dater = dtc?.headerless && !header && creationDate === null ? new FileDater(dtc, page) : undefined;
      enveloped = header?.form === "AutoRoute" ? new RecordDigest(undefined, page) : undefined;
      enveloped?.add(batchOf([event.headerBytes!]));
      current = {
        content: new StagedContent(database),
        digests: digestsUnder([findLayout(dtcFunction)?.layout, ...others], event.file.page),
        header: event.headerBytes ? Buffer.from(event.headerBytes) : null,
      };
    } else if (event.kind === "records") {
      for (const digest of current!.digests) digest.add(event.batch);
      dater?.add(event.batch);
      enveloped?.add(event.batch);
      await current!.content.add(event.batch);
    } else if (event.kind === "end") {
      const { named, header, page, framing, shape } = event.file;
      if (event.trailerBytes) enveloped?.add(batchOf([event.trailerBytes]));
      proved.push({
        ...{ source, region, name },
        ...identify(event.file),
        ...(dater && { creationDate: dater.finish(new Date(input.receivedAt ?? now()), config), isDateInferred: true }),
        ...(enveloped && {
          withEnvelope: { dtcFunction: dtcFunctionOf(undefined, named!.name), digest: enveloped.finish() },
        }),
        // DTF blocks are a tape's, even when they have been copied to disk.
        ...loadOf(header, container!.kind() !== "disk" || innermost(shape).kind === "dtf"),
        signon: signonOf(header) ?? signon,
        receivedAt: now().toISOString(),
        function: named!.name,
        encoding: page.name,
        framing: describeFraming(framing),
        ...current!,
        digests: current!.digests.map((digest) => digest.finish()) as [string, ...string[]],
      });
    }
  }
  return proved;
}
