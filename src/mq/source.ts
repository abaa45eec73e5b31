/** A queue into the journal: get a batch under syncpoint, commit the journal, and only then commit the gets. */
import type { MessageIntake } from "../messages/intake.js";
import type { MqSettings } from "./connection.js";
import { MqConnection } from "./connection.js";
import { unpack } from "./unpack.js";

export interface QueueReading {
  readonly connection: MqSettings;
  readonly queue: string;
  readonly exclusive: boolean;
  readonly batchSize: number;
  readonly encoding?: string | undefined;
  /** Goes on waiting when the queue is empty, and is told each time that it has been found so. */
  readonly follow?: (() => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

const BATCH_BYTES = 2 << 20;
const WAIT_MS = 250;

export function readQueue(intake: MessageIntake, reading: QueueReading): Promise<void> {
  return MqConnection.using(reading.connection, async (connection) => {
    // While a dead reader's gets are not yet backed out, a second reader would take later messages first.
    const queue = await connection.queue(reading.queue, reading.exclusive ? "exclusive" : "shared");
    while (!reading.signal?.aborted) {
      const messages = await queue.get({ count: reading.batchSize, bytes: BATCH_BYTES, waitMs: WAIT_MS });
      if (messages.length > 0) {
        await intake.commit("queue", ...unpack(messages, reading.encoding));
        await connection.commit();
      } else if (reading.follow) reading.follow();
      else return;
    }
  });
}
