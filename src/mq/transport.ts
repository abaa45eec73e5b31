/** Submissions by MQ: a record a message, and a marker on the sync queue, all in one unit of work. */
import type { Attempt, Transport } from "../outbound/transport.js";
import type { MqMessage, MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";
import { mqId } from "./consumer.js";

export interface MqTarget {
  readonly connection: MqSettings;
  readonly queue: string;
  readonly syncQueue: string | undefined;
  readonly ccsid: number;
}

const PUT_AT_ONCE = 500;

export class MqTransport implements Transport {
  #open: { connection: MqConnection; markers: Queue | undefined } | undefined;

  constructor(private readonly target: MqTarget) {}

  async prepare({ name }: Attempt, pieces: Iterable<Buffer>): Promise<void> {
    const { queue, syncQueue, ccsid } = this.target;
    const { connection } = await this.#connect();
    await connection.back();
    const output = await connection.queue(queue, "output");
    const messages = Array.from(pieces, (bytes, index) => ({
      bytes,
      format: "MQSTR",
      ccsid,
      messageId: mqId(`${name} ${index}`),
    }));
    for (let at = 0; at < messages.length; at += PUT_AT_ONCE) await output.put(messages.slice(at, at + PUT_AT_ONCE));
    if (syncQueue === undefined) return;
    const marker = { bytes: Buffer.from(name), format: "MQSTR", ccsid: 1208, correlationId: mqId(name) };
    await (await connection.queue(syncQueue, "output")).put([marker]);
  }

  commit(): Promise<void> {
    return this.#open!.connection.commit();
  }

  async outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown"> {
    if (this.target.syncQueue === undefined) return "unknown";
    const found = await this.#takeMarker(attempt);
    await this.#open!.connection.back();
    return found.length > 0 ? "sent" : "unsent";
  }

  async tidy(attempt: Attempt): Promise<void> {
    if ((await this.#takeMarker(attempt)).length > 0) await this.commit();
  }

  async close(): Promise<void> {
    await this.#open?.connection.close();
    this.#open = undefined;
  }

  async #takeMarker({ name }: Attempt): Promise<MqMessage[]> {
    const { markers } = await this.#connect();
    return (await markers?.get({ count: 1, bytes: Infinity, waitMs: 0, correlationId: mqId(name) })) ?? [];
  }

  /** Every sender holds the sync queue exclusively, so having it proves that no earlier unit of work is still open. */
  async #connect(): Promise<{ connection: MqConnection; markers: Queue | undefined }> {
    if (this.#open) return this.#open;
    const { syncQueue } = this.target;
    const connection = await MqConnection.open(this.target.connection);
    try {
      const markers = syncQueue === undefined ? undefined : await connection.queue(syncQueue, "exclusive");
      return (this.#open = { connection, markers });
    } catch (error) {
      await connection.close();
      throw error;
    }
  }
}
