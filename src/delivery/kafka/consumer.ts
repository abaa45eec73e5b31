/**
 * A JSON record a message, keyed so that what belongs in order shares a partition. At least once: a crash between
 * Kafka's acknowledgement and the cursor's commit repeats a batch, with the same ids.
 */
import { DtclinkError, RefusedError, UnavailableError, UsageError, messageOf } from "../../errors.js";
import type { Consumer, Feed } from "../feed/feed.js";
import type { Line, Sent } from "../feed/lines.js";
import { sendLines, tooLarge } from "../feed/lines.js";
import type { KafkaTarget } from "./client.js";
import { BAD_KEYS, Producer, REFUSAL } from "./producer.js";

const TOO_LARGE = /message size too large|batch larger than/i;
/** The broker will say the same of the same records next time. */
const INVALID =
  /failed to validate record|invalid (topic|timestamp|required acks)|policy violation|not supported by broker|format on broker does not support/i;
/** More than Kafka adds to a record, and to a batch. */
const OVERHEAD = 100;

const sizeOf = ({ id, key, json }: Line): number => json.length + Buffer.byteLength(id + key) + OVERHEAD;

export class KafkaConsumer implements Consumer {
  #producer: Producer | undefined;
  /** The largest record that this producer has seen taken. */
  #largest = 0;
  /** The most that is sent together. It falls when the topic's limit turns out to be lower. */
  #room: number;

  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: KafkaTarget,
  ) {
    this.#room = target.maxMessageBytes - OVERHEAD;
  }

  deliver(feed: Feed): Promise<void> {
    return sendLines(feed, this.target.batchSize, (lines) => this.#send(lines));
  }

  async check(): Promise<string> {
    const { topic } = this.target;
    const producer = await Producer.open(this.target, false).catch((error) => Promise.reject(this.#explain(error)));
    await producer.close();
    if (producer.partitions === 0)
      throw new UsageError(`A broker answers, but shows no topic ${topic}. Make it, or let this user describe it.`);
    return `a broker answers, and lists ${topic} with ${producer.partitions} partitions. Nothing was produced, so the right to write is not known`;
  }

  async close(): Promise<void> {
    await this.#producer?.close();
    this.#producer = undefined;
    this.#largest = 0;
  }

  async #send(lines: readonly Line[]): Promise<Sent> {
    let taken = 0;
    try {
      if (this.#producer?.isOutdated()) await this.close();
      while (taken < lines.length) {
        this.#producer ??= await Producer.open(this.target, true);
        const { group, bytes } = this.#groupOf(lines.slice(taken));
        const { taken: more, failure } = await this.#producer.send(group);
        taken += more;
        if (!failure) this.#largest = Math.max(this.#largest, sizeOf(group[0]!));
        else if (!TOO_LARGE.test(failure.message)) throw failure;
        else if (group.length === 1) throw this.#tooLarge(group[0]!);
        else {
          // A topic's limit is on a batch as a whole.
          this.#room = bytes / 2;
          await this.close();
        }
      }
      return { taken };
    } catch (error) {
      await this.close();
      return { taken, failure: this.#explain(error) };
    }
  }

  /** A record that is larger than any so far goes alone, so that nothing passes it if it is refused. */
  #groupOf(lines: readonly Line[]): { group: Line[]; bytes: number } {
    const group: Line[] = [];
    let bytes = 0;
    for (const line of lines) {
      const size = sizeOf(line);
      const joins = size <= this.#largest && bytes + size <= this.#room;
      if (!joins && group.length > 0) break;
      group.push(line);
      bytes += size;
      if (!joins) break;
    }
    return { group, bytes };
  }

  #tooLarge(line: Line): RefusedError {
    const { topic, maxMessageBytes } = this.target;
    const needed = sizeOf(line) + OVERHEAD;
    const limits = `the topic's max.message.bytes${needed > maxMessageBytes ? ", and `maxMessageBytes` in the config," : ""}`;
    return tooLarge(line, `the Kafka topic ${topic}`, `Raise ${limits} to ${needed} or more.`);
  }

  #explain(error: unknown): DtclinkError {
    if (error instanceof DtclinkError) return error;
    const cause = messageOf(error);
    if (BAD_KEYS.test(cause)) return new UsageError(`\`tls\` of ${this.name} cannot be used: ${cause}.`);
    const { topic } = this.target;
    const what = `Kafka does not take the records of ${this.name}: ${cause}.`;
    if (/authorization failed/i.test(cause))
      return new RefusedError(
        `${what} The user needs Write on the topic ${topic}, and before Kafka 2.8 IdempotentWrite on the cluster.`,
      );
    if (REFUSAL.test(cause)) return new RefusedError(`${what} Check \`sasl\`.`);
    if (INVALID.test(cause))
      return new RefusedError(`${what} Nothing is skipped: the records wait. The broker's log says more.`);
    if (/unknown topic/i.test(cause)) return new UnavailableError(`${what} Is there a topic named ${topic}?`);
    return new UnavailableError(what + (/SSL|certificate/.test(cause) ? " Check `tls`." : ""));
  }
}
