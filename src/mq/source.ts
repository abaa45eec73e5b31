/** A queue into the journal: get a batch under syncpoint, commit the journal, and only then commit the gets. */
import type { MessageIntake, Unreadable } from "../messages/intake.js";
import type { Arrival } from "../recovery/admit-messages.js";
import type { MqMessage, MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";
import { unpack } from "./unpack.js";

export interface QueueReading {
  readonly connection: MqSettings;
  readonly queue: string;
  readonly exclusive: boolean;
  readonly batchSize: number;
  readonly encoding?: string | undefined;
  /** With this it goes on waiting when the queue is empty. It is called after each look at the queue. */
  readonly follow?: (() => Promise<void>) | undefined;
  readonly signal?: AbortSignal | undefined;
}

const BATCH_BYTES = 2 << 20;
const BATCH_MS = 250;
const SLICE = 125;
const WAIT_MS = 250;

export function readQueue(intake: MessageIntake, reading: QueueReading): Promise<void> {
  return MqConnection.using(reading.connection, async (connection) => {
    // While a dead reader's gets are not yet backed out, a second reader would take later messages first.
    const queue = await connection.queue(reading.queue, reading.exclusive ? "exclusive" : "shared");
    while (!reading.signal?.aborted) {
      const batch = await getBatch(queue, reading);
      if (batch) {
        await intake.commit("queue", ...batch);
        await connection.commit();
      } else if (!reading.follow) return;
      await reading.follow?.();
    }
  });
}

/** Bounded in count, bytes and time. It comes in slices, so that one is unpacked while the child gets the next. */
async function getBatch(
  queue: Queue,
  { batchSize, encoding }: QueueReading,
): Promise<[Arrival[], Unreadable[]] | undefined> {
  const batch: [Arrival[], Unreadable[]] = [[], []];
  let [count, bytes, until] = [0, 0, Infinity];
  const slice = (waitMs: number): Promise<MqMessage[]> =>
    queue.get({ count: Math.min(SLICE, batchSize - count), bytes: BATCH_BYTES - bytes, waitMs });
  for (let next: Promise<MqMessage[]> | undefined = slice(WAIT_MS); next;) {
    const messages: MqMessage[] = await next;
    until = Math.min(until, performance.now() + BATCH_MS);
    count += messages.length;
    for (const message of messages) bytes += message.bytes.length;
    const full: boolean = count === batchSize || bytes >= BATCH_BYTES || performance.now() > until;
    next = messages.length < SLICE || full ? undefined : slice(0);
    const [arrivals, unreadable] = unpack(messages, encoding);
    batch[0].push(...arrivals);
    batch[1].push(...unreadable);
  }
  return count > 0 ? batch : undefined;
}
