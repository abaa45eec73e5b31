/** Brings the configured consumers up to date. */
import { withRetries } from "../../backoff.js";
import type { ConsumerConfig } from "../../config/schema.js";
import { replayMark } from "../../delivery/feed/bookmark.js";
import type { Consumer } from "../../delivery/feed/feed.js";
import { Feed } from "../../delivery/feed/feed.js";
import { DtclinkError, UnavailableError, codeOf, messageOf } from "../../errors.js";
import { many } from "../../plural.js";
import type { OnProgress } from "../../reader/input.js";
import type { Position } from "../../recovery/cursors.js";
import { findCursor, moveBack } from "../../recovery/cursors.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import { describeLack, noteLack } from "../../recovery/lacking.js";
import { mark } from "../../recovery/marks.js";
import { WarningBudget } from "../../warnings.js";
import type { Context } from "../context.js";
import { isParked } from "../health/parked.js";
import { audited } from "../journal/audit.js";
import { matchAnswers } from "../sending/answers.js";
import { catalogOf } from "./catalog.js";
import { checkFunctions } from "./functions.js";
import { consumerFor } from "./kinds.js";

export interface Delivered {
  readonly consumer: string;
  readonly records: number;
  /** How many of them carry `problems`. */
  readonly withProblems: number;
  /** Where the cursor stood at its start, unless that is damaged. */
  readonly from: Position | undefined;
}

/** Brings one consumer up to date, and lets go of it. One across a network gets a few quick tries. */
export async function deliverOnce(
  context: Context,
  config: ConsumerConfig,
  onProgress?: OnProgress,
): Promise<Delivered> {
  const { name } = config;
  if (await isParked(context.journal.database, { worker: workerName("consumer", name), config })) {
    const advice = `Its records wait until its config changes, or \`dtclink resume ${name}\`.`;
    context.log.warn(`Consumer ${name} is parked, so nothing is sent to it. ${advice}`, { consumer: name });
    return { consumer: name, records: 0, withProblems: 0, from: await findCursor(context.journal.database, name) };
  }
  const consumer = await consumerFor(config);
  const work = (): Promise<Delivered> => deliver(context, consumer, onProgress);
  const onRetry = (error: Error): void => context.log.warn(`${error.message} Trying again.`, { consumer: config.name });
  try {
    return await (["webhook", "nats", "kafka", "postgres"].includes(config.kind)
      ? withRetries(work, { progress: () => 0, onRetry })
      : work());
  } finally {
    await consumer.close?.();
  }
}

/** Every consumer gets its turn, whatever happens to the others. The first failure is thrown afterwards. */
export async function deliverAll(context: Context, onProgress?: OnProgress): Promise<Delivered[]> {
  await matchAnswers(context);
  const results = await Promise.allSettled([
    ...context.config.consumers.map((config) => deliverOnce(context, config, onProgress)),
    ...context.handlers.map((consumer) => deliver(context, consumer, onProgress)),
  ]);
  const [first, ...others] = results.filter((result) => result.status === "rejected");
  for (const { reason } of others) context.log.error(messageOf(reason));
  if (first) throw first.reason;
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

function deliver(context: Context, consumer: Consumer, onProgress?: OnProgress): Promise<Delivered> {
  const { name } = consumer;
  return withLock(
    context.journal,
    workerName("consumer", name),
    () => deliverHeld(context, consumer, { onProgress }),
    () => context.log.info(`Waiting for another dtclink to finish with ${name}.`),
  );
}

/** The caller must hold the consumer's lock. */
export async function deliverHeld(
  context: Context,
  consumer: Consumer,
  { onProgress, signal }: { onProgress?: OnProgress | undefined; signal?: AbortSignal },
): Promise<Delivered> {
  const { config, journal, log } = context;
  const { name, functions } = consumer;
  const settings = config.consumers.find((each) => each.name === name);
  const { region = settings?.region, fileEvents = settings?.fileEvents, redact = settings?.redact } = consumer;
  await checkFunctions(context, `Consumer ${name}`, functions);
  const warnings = new WarningBudget((line) => log.warn(line, { consumer: name }));
  try {
    const feed = await Feed.open(
      journal,
      { name, functions, region, fileEvents, redact, ...catalogOf(context) },
      (lines) => warnings.add(lines),
    );
    feed.signal = signal;
    feed.onPruned = async (stretch): Promise<void> => {
      const lack = { ...stretch, consumer: name, noticedAt: context.now().toISOString() };
      if (await journal.database.transaction((sql) => noteLack(sql, lack)))
        log.error(describeLack(lack), { consumer: name, alarm: "lacking" });
    };
    feed.onCommit = (): void => onProgress?.(feed.delivered, 0);
    await consumer.deliver(feed);
    warnings.finish();
    if (feed.delivered > 0)
      log.info(`${many(feed.delivered, "record")} delivered to ${name}.`, { consumer: name, records: feed.delivered });
    if (feed.damage) throw feed.damage;
    return { consumer: name, records: feed.delivered, withProblems: warnings.records, from: feed.start };
  } catch (error) {
    if (error instanceof DtclinkError || codeOf(error) === undefined) throw error;
    throw new UnavailableError(
      `Consumer ${name} cannot take records: ${messageOf(error)}. They wait in the journal for the next run.`,
    );
  }
}

export function rewind(context: Context, name: string, to: Position): Promise<void> {
  const { journal, now } = context;
  return withLock(journal, workerName("consumer", name), () =>
    audited(context, async (sql, note) => {
      await note({ act: "replay", subject: `consumer ${name}`, details: { entry: to.entry, record: to.record } });
      await moveBack(sql, name, to);
      await mark(sql, replayMark(name), now());
    }),
  );
}
