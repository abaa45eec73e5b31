import { UnavailableError, messageOf } from "../errors.js";
import type { Region } from "../recovery/region.js";
import type { Consumer, Feed } from "./feed/feed.js";
import { takeLines } from "./feed/lines.js";

export interface Handler<R> {
  /** Its cursor is kept under this name. */
  readonly name: string;
  readonly functions?: readonly string[] | undefined;
  /** The one region that it wants. Without it, both. */
  readonly region?: Region | undefined;
  /** Adds an event after the last record of each file. */
  readonly fileEvents?: boolean | undefined;
  /** Gives null for sensitive fields, and for raw text and bytes. */
  readonly redact?: boolean | undefined;
  readonly batchSize?: number | undefined;
  /** The cursor moves on when this resolves. If it throws, the same records come again. */
  handle(records: R[]): void | Promise<void>;
}

export function inProcess<R>(handler: Handler<R>): Consumer {
  const { name, functions, region, fileEvents, redact, batchSize = 500 } = handler;
  return {
    name,
    functions,
    region,
    fileEvents,
    redact,
    async deliver(feed: Feed): Promise<void> {
      for (let lines; (lines = await takeLines(feed, batchSize)).length > 0; await feed.commit()) {
        try {
          await handler.handle(lines.map(({ json }) => JSON.parse(json.toString()) as R));
        } catch (error) {
          throw new UnavailableError(`Consumer ${name} failed: ${messageOf(error)}. Its records wait in the journal.`);
        }
      }
      await feed.commit();
    },
  };
}
