/** Brings the configured consumers up to date. */
import { findLayout } from "../catalog/index.js";
import type { OnProgress } from "../ccfdtfdb/input.js";
import type { Consumer } from "../delivery/feed.js";
import { Feed } from "../delivery/feed.js";
import { JsonLinesConsumer } from "../delivery/jsonl.js";
import { DtclinkError, UnavailableError, UsageError, codeOf, messageOf } from "../errors.js";
import type { Position } from "../recovery/cursors.js";
import { readCursor, writeCursor } from "../recovery/cursors.js";
import { withLock } from "../recovery/journal.js";
import { savedLayouts } from "../recovery/layouts.js";
import { WarningBudget } from "../warnings.js";
import type { ConsumerConfig } from "./config-schema.js";
import type { Context } from "./context.js";
import { mqSettings } from "./mq-settings.js";

export interface Delivered {
  readonly consumer: string;
  readonly records: number;
  /** How many of them carry `problems`. */
  readonly withProblems: number;
}

/** Each kind's code is loaded only when it is used. */
export async function consumerFor(config: ConsumerConfig): Promise<Consumer> {
  const { name, functions } = config;
  switch (config.kind) {
    case "jsonl":
      return new JsonLinesConsumer(name, config.path, functions);
    case "mq": {
      const { MqConsumer } = await import("../mq/consumer.js");
      return new MqConsumer(name, functions, {
        ...config,
        settings: () => mqSettings(config, name, config.timeoutSeconds),
      });
    }
  }
}

/** Brings one consumer up to date, and lets go of it. */
export async function deliverOnce(
  context: Context,
  config: ConsumerConfig,
  onProgress?: OnProgress,
): Promise<Delivered> {
  const consumer = await consumerFor(config);
  try {
    return await deliver(context, consumer, onProgress);
  } finally {
    await consumer.close?.();
  }
}

/** Every consumer gets its turn, whatever happens to the others. The first failure is thrown afterwards. */
export async function deliverAll(context: Context, onProgress?: OnProgress): Promise<Delivered[]> {
  const results = await Promise.allSettled(
    context.config.consumers.map((config) => deliverOnce(context, config, onProgress)),
  );
  const [first, ...others] = results.filter((result) => result.status === "rejected");
  for (const { reason } of others) context.log.error(messageOf(reason));
  if (first) throw first.reason;
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

export async function deliver(context: Context, consumer: Consumer, onProgress?: OnProgress): Promise<Delivered> {
  const { journal, log } = context;
  const { name } = consumer;
  await checkFilter(context, consumer);
  const warnings = new WarningBudget((line) => log.warn(line, { consumer: name }));
  const work = async (): Promise<Delivered> => {
    const feed = await Feed.open(journal, consumer, (lines) => warnings.add(lines));
    feed.onCommit = (): void => onProgress?.(feed.delivered, 0);
    await consumer.deliver(feed);
    warnings.finish();
    if (feed.delivered > 0)
      log.info(`${feed.delivered} records delivered to ${name}.`, { consumer: name, records: feed.delivered });
    return { consumer: name, records: feed.delivered, withProblems: warnings.records };
  };
  try {
    return await withLock(journal, `consumer ${name}`, work, () =>
      log.info(`Waiting for another dtclink to finish with ${name}.`),
    );
  } catch (error) {
    if (error instanceof DtclinkError || codeOf(error) === undefined) throw error;
    throw new UnavailableError(
      `Consumer ${name} cannot take records: ${messageOf(error)}. They wait in the journal for the next run.`,
    );
  }
}

/** A misspelt filter would pass over the very records that it was meant to select. */
async function checkFilter({ journal }: Context, { name, functions = [] }: Consumer): Promise<void> {
  const layouts = functions.length > 0 ? await savedLayouts(journal.database) : [];
  const stranger = functions.find((each) => !/^(unknown|MT\d{3})$/i.test(each) && !findLayout(each, layouts));
  if (stranger)
    throw new UsageError(
      `Consumer ${name} asks for "${stranger}", which is no known function. \`dtclink layout\` lists them.`,
    );
}

/** Moves a consumer back. It is never moved on, since that would skip records. */
export function rewind({ journal }: Context, name: string, to: Position): Promise<void> {
  return withLock(journal, `consumer ${name}`, () =>
    journal.database.transaction(async (sql) => {
      const cursor = await readCursor(sql, name);
      const earlier = to.entry < cursor.entry || (to.entry === cursor.entry && to.record < cursor.record);
      if (earlier) await writeCursor(sql, name, { ...cursor, ...to });
    }),
  );
}
