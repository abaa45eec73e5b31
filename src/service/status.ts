import { lagOf, readCursor } from "../recovery/cursors.js";
import { countFiles, latestFiles, totalRecords } from "../recovery/entries.js";
import type { Sql } from "../recovery/database.js";
import type { Gap, Series } from "../recovery/gaps.js";
import { openGaps } from "../recovery/gaps.js";
import { countHeld } from "../recovery/messages.js";
import { latestPositions } from "../recovery/positions.js";
import { countQuarantine } from "../recovery/quarantine.js";
import type { SourceConfig } from "./config-schema.js";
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

export interface GapStatus {
  readonly id: number;
  readonly source: string;
  readonly controlNumber: string;
  readonly account: string;
  readonly destination: string;
  /** The first and last sequence numbers that are missing. */
  readonly first: string;
  readonly last: string;
  readonly noticedAt: string;
  readonly asks: number;
}

export interface SourceStatus {
  readonly name: string;
  readonly kind: string;
  /** The highest number of each destination, under the latest control number. */
  readonly positions: readonly {
    controlNumber: string;
    account: string;
    destination: string;
    sequenceNumber: string;
  }[];
  /** Messages waiting for a gap before them to be asked for. */
  readonly held: number;
}

export interface Status {
  readonly files: number;
  readonly records: number;
  /** Open items. */
  readonly quarantined: number;
  /** `lag` is how many records in the journal the consumer has yet to pass. */
  readonly consumers: readonly { name: string; kind: string; lag: number }[];
  readonly sources: readonly SourceStatus[];
  readonly gaps: readonly GapStatus[];
  /** Newest first. */
  readonly latestFiles: readonly FileStatus[];
}

export async function readStatus({ config, journal: { database } }: Context): Promise<Status> {
  return {
    files: await countFiles(database),
    records: await totalRecords(database),
    quarantined: await countQuarantine(database),
    consumers: await Promise.all(
      config.consumers.map(async ({ name, kind }) => ({
        name,
        kind,
        lag: await lagOf(database, await readCursor(database, name)),
      })),
    ),
    sources: await Promise.all(config.sources.map((source) => sourceStatus(database, source))),
    gaps: (await openGaps(database)).map(gapStatus),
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

const sixDigits = (sequence: number): string => String(sequence).padStart(6, "0");

function seriesStatus({ control, queue }: Series): { controlNumber: string; account: string; destination: string } {
  const [account = "", destination = ""] = queue.split("-");
  return { controlNumber: control, account, destination };
}

export function gapStatus(gap: Gap): GapStatus {
  const { id, source, first, last, noticedAt, asks } = gap;
  return { id, source, ...seriesStatus(gap), first: sixDigits(first), last: sixDigits(last), noticedAt, asks };
}

async function sourceStatus(sql: Sql, { name, kind }: SourceConfig): Promise<SourceStatus> {
  const positions = (await latestPositions(sql, name)).map((each) => ({
    ...seriesStatus(each),
    sequenceNumber: sixDigits(each.highest),
  }));
  return { name, kind, positions, held: await countHeld(sql, name) };
}
