/** A JSON record a message. At least once: a crash between MQ's commit and the cursor's repeats a batch, with the same message ids. */
import { hash } from "node:crypto";
import type { Consumer, Feed } from "../delivery/feed/feed.js";
import type { Line, Sent } from "../delivery/feed/lines.js";
import { sendLines, tooLarge } from "../delivery/feed/lines.js";
import type { MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";
import type { MqError } from "./reasons.js";
import { isLimit, isTooLong } from "./reasons.js";

const UTF_8 = 1208;

/** MQ's ids have 24 bytes. */
export function mqId(text: string): string {
  return hash("sha256", text).slice(0, 48);
}

export class MqConsumer implements Consumer {
  #open: { connection: MqConnection; queue: Queue } | undefined;

  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: { settings(): MqSettings; queue: string; batchSize: number },
  ) {}

  deliver(feed: Feed): Promise<void> {
    return sendLines(feed, this.target.batchSize, (lines) => this.#put(lines, feed));
  }

  async close(): Promise<void> {
    await this.#open?.connection.close();
    this.#open = undefined;
  }

  /**
   * A batch that meets one of MQ's limits goes in parts, or a queue shallower than a batch would never get any.
   * Until the cursor moves, the memo keeps the batch's first id and the last that has been committed.
   */
  async #put(lines: readonly Line[], feed: Feed): Promise<Sent> {
    const memoAt = ({ id }: Line): string => `${lines[0]!.id} ${id}`;
    const messages = lines.map(({ id, json }) => ({ bytes: json, format: "MQSTR", ccsid: UTF_8, messageId: mqId(id) }));
    let done = feed.memo === null ? 0 : lines.findIndex((line) => memoAt(line) === feed.memo) + 1;
    try {
      for (const { connection, queue } = (this.#open ??= await this.#connect()); ;) {
        const { taken, refusal } = await queue.offer(messages.slice(done));
        if (refusal && (taken === 0 || !isLimit(refusal.mqReason))) throw refusal;
        await connection.commit();
        done += taken;
        if (!refusal) return { taken: done };
        await feed.note(memoAt(lines[done - 1]!));
      }
    } catch (error) {
      await this.close();
      const failure = error as MqError;
      if (!isTooLong(failure.mqReason)) return { taken: done, failure };
      return { taken: done, failure: tooLarge(lines[done]!, `the queue of ${this.name}`, failure.message) };
    }
  }

  async #connect(): Promise<{ connection: MqConnection; queue: Queue }> {
    const connection = await MqConnection.open(this.target.settings());
    try {
      return { connection, queue: await connection.queue(this.target.queue, "output") };
    } catch (error) {
      await connection.close();
      throw error;
    }
  }
}
