/** A queue into the journal: get a batch under syncpoint, commit the journal, and only then commit the gets. */
import type { MessageIntake, Unreadable } from "../messages/intake.js";
import type { Arrival } from "../recovery/messages/admit.js";
import type { MqMessage, MqSettings, Queue } from "./connection.js";
import { MqConnection } from "./connection.js";
import { unpack, unreadableOf } from "./unpack.js";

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
/** How long a segment may wait for the rest of its message before it is an alarm, and how often that is looked for. */
const SEGMENT_WAIT_MS = 60_000;

export function readQueue(intake: MessageIntake, reading: QueueReading): Promise<void> {
  return MqConnection.using(reading.connection, async (connection) => {
    // While a dead reader's gets are not yet backed out, a second reader would take later messages first.
    const queue = await connection.queue(reading.queue, reading.exclusive ? "exclusive" : "shared");
    for (let lookAt = 0; !reading.signal?.aborted;) {
      const batch = await getBatch(queue, reading);
      if (batch) {
        await intake.commit("queue", ...batch);
        await connection.commit();
      } else if (performance.now() >= lookAt) {
        await reportSegments(intake, connection, queue);
        lookAt = performance.now() + SEGMENT_WAIT_MS;
      }
      if (!batch && !reading.follow) return;
      await reading.follow?.();
    }
  });
}

/**
 * MQ hides a message until all its segments have come, so a queue that seems empty may not be. They are left there for the
 * rest to join. A get that is backed out shows them without the right to browse.
 */
export async function reportSegments(intake: MessageIntake, connection: MqConnection, queue: Queue): Promise<void> {
  const lying = await queue.get({ count: SLICE, bytes: BATCH_BYTES, waitMs: 0, segments: true });
  if (lying.length === 0) return;
  await connection.back();
  const { source, log, now } = intake;
  const overdue: Unreadable[] = [];
  for (const message of lying) {
    const { messageId, fragmentAt, putAt } = message.descriptor;
    if (fragmentAt === undefined) continue;
    const waiting = `Message ${messageId} is a segment, and waits on ${queue.name} for the rest of its message.`;
    const put = Date.parse(putAt.replace(/^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)\d\d$/, "$1-$2-$3T$4:$5:$6Z"));
    if (Math.abs(now().getTime() - put) < SEGMENT_WAIT_MS) log.warn(`${source}: ${waiting}`, { source });
    else overdue.push(unreadableOf(message, `${waiting} Look for the rest on the dead-letter queues. This is a copy.`));
  }
  if (overdue.length > 0) await intake.commit("queue", [], overdue);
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
