/**
 * JetStream, a subject for each function. A batch that is repeated after a crash has the same message ids, and the
 * stream's duplicate window drops it.
 */
import type { JetStreamManager } from "@nats-io/jetstream";
import { DtclinkError, RefusedError, UnavailableError, messageOf } from "../../errors.js";
import type { Consumer, Feed } from "../feed/feed.js";
import type { Line, Sent } from "../feed/lines.js";
import { sendLines, tooLarge } from "../feed/lines.js";
import type { Publish } from "./chain.js";
import { ChainPublisher } from "./chain.js";
import type { NatsOptions } from "./connect.js";
import { connectToAny } from "./connect.js";
import { chainableStreams } from "./streams.js";

export interface NatsTarget {
  readonly subject: string;
  readonly batchSize: number;
  readonly timeoutMs: number;
  /** Whether to send chains. Without it, the server's streams decide. */
  readonly pipeline?: boolean | undefined;
  options(): NatsOptions;
}

/** A server drops what it cannot queue. */
const CHAIN_BYTES = 8 << 20;
const LOOK_EVERY_MS = 60_000;

export class NatsConsumer implements Consumer {
  #publisher: ChainPublisher | undefined;
  /** The stream that has answered for each subject. */
  readonly #streams = new Map<string, string>();
  #chainable = new Set<string>();
  #lookedAt = -Infinity;
  /** Chains are cut short by other publishers to the stream, so their length follows what has been getting through. */
  #length = Infinity;

  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: NatsTarget,
  ) {}

  deliver(feed: Feed): Promise<void> {
    return sendLines(feed, this.target.batchSize, (lines) => this.#send(lines));
  }

  async check(): Promise<string> {
    try {
      await (await this.#manager()).streams.find(this.#subjectOf(null));
      return "connected, and a stream takes its subjects";
    } catch (error) {
      throw this.#explain(error);
    }
  }

  async close(): Promise<void> {
    await this.#publisher?.connection.close();
    this.#publisher = undefined;
    this.#streams.clear();
    this.#lookedAt = -Infinity;
  }

  /** A refusal in mid-chain may be of the chain and not of the record, so that record starts the next chain. */
  async #send(lines: readonly Line[]): Promise<Sent> {
    let taken = 0;
    try {
      while (taken < lines.length) {
        if (taken + 1 < lines.length) await this.#lookAtStreams();
        const publisher = await this.#connected();
        const chain = this.#chainOf(lines.slice(taken, taken + this.#length));
        const answers = await publisher.publish(chain);
        const first = answers[0]!;
        if ("refusal" in first) throw this.#explain(first.refusal, lines[taken]);
        const refused = answers.findIndex((answer) => "refusal" in answer);
        taken += refused < 0 ? chain.length : refused;
        this.#length = refused < 0 ? Math.max(this.#length, chain.length + Math.ceil(chain.length / 2)) : refused;
        this.#streams.set(chain[0]!.subject, first.stream);
      }
      return { taken };
    } catch (error) {
      await this.close();
      return { taken, failure: this.#explain(error) };
    }
  }

  /** The first line, and those that may follow it without waiting. */
  #chainOf(lines: readonly Line[]): Publish[] {
    const chain: Publish[] = [];
    let bytes = 0;
    for (const { id, function: name, json } of lines) {
      const subject = this.#subjectOf(name);
      const joins = this.#takesChains(subject) && (bytes += json.length) <= CHAIN_BYTES;
      if (joins || chain.length === 0) chain.push({ subject, id, json });
      if (!joins) break;
    }
    return chain;
  }

  #takesChains(subject: string): boolean {
    const stream = this.#streams.get(subject);
    return stream !== undefined && (this.target.pipeline ?? this.#chainable.has(stream));
  }

  /** A stream may be given a mirror at any time, so the answer is not kept for long. */
  async #lookAtStreams(): Promise<void> {
    if (this.target.pipeline !== undefined || performance.now() - this.#lookedAt < LOOK_EVERY_MS) return;
    this.#chainable = await chainableStreams(await this.#manager());
    this.#lookedAt = performance.now();
  }

  #subjectOf(name: string | null): string {
    return `${this.target.subject}.${(name ?? "unknown").replace(/[^\w-]/g, "_")}`;
  }

  async #connected(): Promise<ChainPublisher> {
    if (this.#publisher?.connection.isClosed()) await this.close();
    const { timeoutMs } = this.target;
    return (this.#publisher ??= new ChainPublisher(await connectToAny(this.target.options(), timeoutMs), timeoutMs));
  }

  async #manager(): Promise<JetStreamManager> {
    const { jetstreamManager } = await import("@nats-io/jetstream");
    return jetstreamManager((await this.#connected()).connection, { timeout: this.target.timeoutMs, checkAPI: false });
  }

  #explain(error: unknown, line?: Line): DtclinkError {
    if (error instanceof DtclinkError) return error;
    const cause = messageOf(error);
    const where = `the NATS server of ${this.name}`;
    if (line && /max_payload/i.test(cause))
      return tooLarge(line, where, `Raise its max_payload, which is ${this.#publisher?.connection.info?.max_payload}.`);
    if (line && /message size exceeds maximum/i.test(cause))
      return tooLarge(line, `the NATS stream of ${this.name}`, "Raise the stream's max_msg_size.");
    const what = `NATS does not take the records of ${this.name}: ${cause}.`;
    if (/authorization|authentication (expired|revoked)|permissions violation/i.test(cause))
      return new RefusedError(what);
    const advice = /not enabled|no responders|not found/i.test(cause)
      ? ` Is there a stream for ${this.target.subject}.> ?`
      : "";
    return new UnavailableError(what + advice);
  }
}
