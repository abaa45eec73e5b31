/** One idempotent producer. After any failure it must be closed, which drops whatever it still holds. */
import { isDeepStrictEqual } from "node:util";
import type * as Kafka from "@confluentinc/kafka-javascript";
import { messageOf } from "../../errors.js";
import type { Line, Sent } from "../feed/lines.js";
import type { KafkaCredentials, KafkaTarget } from "./client.js";
import { loadClient, settingsOf } from "./client.js";

/**
 * The client gives a failed logon or a fatal error no code, and says what it was only in its log. A cause that it calls
 * "Local" is a connection that broke during the logon, and no word of the broker's.
 */
export const REFUSAL =
  /(SASL authentication (error|failure)|mechanism handshake failed): (?!.*Local: )|authorization failed/i;
/** A certificate or a key from which no client can be made. */
export const BAD_KEYS = /^[^(]*(ssl\.(ca|certificate|key)\.pem|private key check)/i;

const FIRST_TRY_MS = 2000;
/** A flush holds one of Node's few worker threads, which other consumers need too. */
const FLUSH_MS = 250;

export class Producer {
  /** How many the topic had on connecting. 0 if it is missing, or hidden from the user. */
  partitions = 0;
  readonly #client: Kafka.Producer;
  /** The latest complaint about each broker, and any that is fatal. */
  readonly #complaints = new Map<string, string>();
  readonly #credentials: KafkaCredentials;
  readonly #secrets: string[];

  private constructor(
    private readonly target: KafkaTarget,
    mayCreate: boolean,
  ) {
    const { Producer: Client } = loadClient();
    const credentials = (this.#credentials = target.credentials());
    const { sasl, tls } = credentials;
    this.#secrets = [sasl?.password, tls && tls.passphrase].filter((each) => typeof each === "string");
    this.#client = new Client({ ...settingsOf(target, credentials), "allow.auto.create.topics": mayCreate });
    this.#client.on("event.log", ({ fac, message }: { fac: string; message: string }) => {
      const [, about = fac, text = message] = /^\[thrd:(.*?)\]: (.*)/s.exec(message) ?? [];
      if (fac === "FAIL" || fac === "FATAL") this.#complaints.set(about, text);
    });
  }

  /** The client cannot be stopped while it waits, so it is given short tries, and a refusal ends them. */
  static async open(target: KafkaTarget, mayCreate: boolean): Promise<Producer> {
    for (let left = target.timeoutMs, wait = FIRST_TRY_MS; ; wait *= 2) {
      const producer = new Producer(target, mayCreate);
      const failure = await producer.#connect(Math.ceil(Math.min(wait, left)));
      if (!failure) return producer;
      left -= wait;
      const allFailed = producer.#complaints.size >= target.brokers.length;
      if (left <= 0 || allFailed || [REFUSAL, BAD_KEYS].some((each) => each.test(failure.message))) throw failure;
    }
  }

  #connect(timeout: number): Promise<Error | undefined> {
    const { topic } = this.target;
    return new Promise((resolve) =>
      this.#client.connect({ topic, timeout }, (error, metadata) => {
        if (!error) this.partitions = metadata.topics.find(({ name }) => name === topic)?.partitions.length ?? 0;
        resolve(error ? this.#failure(error.message) : undefined);
      }),
    );
  }

  /** The client connects again by itself, and would offer a password that has been changed since. */
  isOutdated(): boolean {
    return !isDeepStrictEqual(this.#credentials, this.target.credentials());
  }

  /** Sends them together, and waits for every replica that is in step to have them. */
  async send(lines: readonly Line[]): Promise<Sent> {
    const { topic } = this.target;
    const reports = new Map<unknown, string | undefined>();
    const reported = new Promise<void>((resolve) =>
      this.#client.removeAllListeners("delivery-report").on("delivery-report", (error, { opaque }) => {
        if (reports.set(opaque, error?.message).size === lines.length) resolve();
      }),
    );
    try {
      for (const [index, { id, key, json }] of lines.entries())
        this.#client.produce(topic, null, json, key, null, index, [{ id }]);
    } catch (error) {
      return { taken: 0, failure: this.#failure(messageOf(error)) };
    }
    if (await this.#flush()) await reported;
    const taken = lines.findIndex((_, index) => !reports.has(index) || reports.get(index) !== undefined);
    if (taken >= 0)
      return { taken, failure: this.#failure(reports.get(taken) ?? "they were not acknowledged in time") };
    this.#complaints.clear();
    return { taken: lines.length };
  }

  /** False if time has run out, or a logon has been refused meanwhile. */
  async #flush(): Promise<boolean> {
    for (const until = performance.now() + this.target.timeoutMs; performance.now() < until && !this.#refusal();)
      if (!(await new Promise((resolve) => this.#client.flush(FLUSH_MS, resolve)))) return true;
    return false;
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.#client.disconnect(0, () => resolve()));
  }

  #refusal(): string | undefined {
    return [...this.#complaints.values()].find((each) => REFUSAL.test(each));
  }

  #failure(cause: string): Error {
    const detail = this.#refusal() ?? [...this.#complaints.values()].at(-1);
    return new Error(this.#safe(detail ? `${cause} (${detail})` : cause));
  }

  /** A broker's words may quote what it was sent. */
  #safe(text: string): string {
    return this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }
}
