import { lagOf, readCursor } from "../recovery/cursors.js";
import { latestFiles, totals } from "../recovery/entries.js";
import { countQuarantine } from "../recovery/quarantine.js";
import type { Context } from "./context.js";

const FILES_SHOWN = 20;

export interface FileStatus {
  readonly entry: number;
  readonly function: string;
  readonly creationDate: string | null;
  readonly records: number;
  readonly source: string;
  readonly file: string;
  readonly receivedAt: string;
}

export interface Status {
  readonly files: number;
  readonly records: number;
  /** Open items. */
  readonly quarantined: number;
  /** `lag` is how many records in the journal the consumer has yet to pass. */
  readonly consumers: readonly { name: string; kind: string; lag: number }[];
  /** Newest first. */
  readonly latestFiles: readonly FileStatus[];
}

export async function readStatus({ config, journal: { database } }: Context): Promise<Status> {
  return {
    ...(await totals(database)),
    quarantined: await countQuarantine(database),
    consumers: await Promise.all(
      config.consumers.map(async ({ name, kind }) => ({
        name,
        kind,
        lag: await lagOf(database, await readCursor(database, name)),
      })),
    ),
    latestFiles: (await latestFiles(database, FILES_SHOWN)).map(
      ({ position, file, recordCount, source, receivedAt }) => ({
        entry: position,
        function: file.function,
        creationDate: file.creationDate,
        records: recordCount,
        source,
        file: file.name,
        receivedAt,
      }),
    ),
  };
}
