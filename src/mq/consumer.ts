/** A JSON record a message. At least once: a crash between MQ's commit and the cursor's repeats a batch, with the same message ids. */
import { hash } from "node:crypto";
import type { Consumer, Feed } from "../delivery/feed.js";
import { takeLines } from "../delivery/lines.js";
import type { MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";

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

  async deliver(feed: Feed): Promise<void> {
    for (let lines; (lines = await takeLines(feed, this.target.batchSize)).length > 0; await feed.commit()) {
      try {
        const { connection, queue } = (this.#open ??= await this.#connect());
        await queue.put(
          lines.map(({ id, json }) => ({ bytes: json, format: "MQSTR", ccsid: UTF_8, messageId: mqId(id) })),
        );
        await connection.commit();
      } catch (error) {
        await this.close();
        throw error;
      }
    }
    await feed.commit();
  }

  async close(): Promise<void> {
    await this.#open?.connection.close();
    this.#open = undefined;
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
