/** Draining one configured source into the journal. */
import { pause } from "../../backoff.js";
import { mqIdleMs } from "../../config/mq-settings.js";
import type { Config, SourceConfig } from "../../config/schema.js";
import type { MdhSource, MqSource } from "../../config/sources.js";
import { UnavailableError, UsageError } from "../../errors.js";
import { MessageIntake, describeGap } from "../../messages/intake.js";
import { didYouMean } from "../../nearest.js";
import type { Lock } from "../../recovery/database.js";
import { workerName } from "../../recovery/health.js";
import { openGaps } from "../../recovery/messages/gaps.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import type { Named } from "../health/note.js";
import { noting } from "../health/note.js";
import { logJournalAlarms } from "../status/journal-alarms.js";
import type { Ingested } from "./files.js";
import type { PickupOptions } from "./options.js";

export interface PickedUp {
  readonly source: string;
  readonly records: number;
  /** Records that the journal held already. */
  readonly repeats: number;
  readonly quarantined: number;
  /** Gaps that this pickup noticed and could not fill. */
  readonly gaps: number;
}

export function findSource({ sources }: Config, name: string): SourceConfig {
  const source = sources.find((each) => each.name === name);
  if (source) return source;
  const names = sources.map((each) => each.name);
  throw new UsageError(
    `The config has no source named "${name}".${didYouMean(name, names)} It has: ${names.join(", ") || "none"}.`,
  );
}

export function sourceWorker(source: SourceConfig): Named {
  return { worker: workerName("source", source.name), config: source };
}

/** Only one process at a time may work a source. */
export async function withSource<T>(context: Context, source: SourceConfig, work: () => Promise<T>): Promise<T> {
  const { name } = source;
  let lock: Lock | undefined;
  // The service holds a polled source only for a moment at a time.
  for (
    let tries = 0;
    !(lock = await context.journal.database.tryLock(sourceWorker(source).worker)) && tries < 10;
    tries++
  )
    await pause(130);
  if (!lock) throw new UnavailableError(`Another dtclink is working on ${name}. Try again when it has finished.`);
  try {
    return await noting(context, sourceWorker(source), work);
  } finally {
    await lock.release();
  }
}

/** The caller must hold the source. */
export async function pickUp(context: Context, source: SourceConfig, options: PickupOptions): Promise<PickedUp> {
  if (source.kind === "mdh" || source.kind === "mq") return pickUpMessages(context, source, options);
  const counts = { source: source.name, records: 0, repeats: 0, quarantined: 0, gaps: 0 };
  const onFile = ({ files, quarantined }: Ingested): void => {
    for (const { duplicate, records } of files) counts[duplicate ? "repeats" : "records"] += records;
    if (quarantined) counts.quarantined++;
    options.onStored?.(counts.records);
  };
  if (source.kind === "folder")
    await (await import("./folder.js")).pickUpFolder(context, source, onFile, options.signal);
  else await (await import("./sftp.js")).pickUpSftp(context, source, onFile, options.signal);
  return counts;
}

async function pickUpMessages(
  context: Context,
  source: MdhSource | MqSource,
  options: PickupOptions,
): Promise<PickedUp> {
  const { journal, log, now } = context;
  const intake = new MessageIntake(journal.database, source.name, log, now, regionOf(source));
  intake.onCommit = (): void => options.onStored?.(intake.stored);
  try {
    if (source.kind === "mdh") await (await import("./mdh.js")).pickUpMdh(source, intake, options);
    else await (await import("./mq.js")).pickUpMq(source, intake, options, mqIdleMs(context.config));
  } catch (error) {
    // A pickup that is cut short may leave messages held. The journal itself may be what failed.
    await logJournalAlarms(context).catch(() => undefined);
    throw error;
  }
  await logJournalAlarms(context);
  const gaps = (await openGaps(journal.database)).filter(({ id }) => intake.gaps.has(id));
  for (const gap of gaps) {
    log.error(`${source.name}: still missing: ${describeGap(gap)}. It stays in \`dtclink status\` as gap ${gap.id}.`, {
      source: source.name,
      gap: gap.id,
      alarm: "gap",
    });
  }
  return {
    source: source.name,
    records: intake.stored,
    repeats: intake.repeats,
    quarantined: intake.quarantined,
    gaps: gaps.length,
  };
}
