/**
 * JetStream, a subject for each function. Each publish is acknowledged before the next, which is what keeps the order.
 * A batch that is repeated after a crash has the same message ids, and the stream's duplicate window drops it.
 */
import type { JetStreamClient } from "@nats-io/jetstream";
import { jetstream } from "@nats-io/jetstream";
import type { NatsConnection, NodeConnectionOptions } from "@nats-io/transport-node";
import { connect, credsAuthenticator } from "@nats-io/transport-node";
import { DtclinkError, RefusedError, UnavailableError, codeOf, messageOf } from "../errors.js";
import type { Consumer, Feed } from "./feed.js";
import { takeLines } from "./lines.js";
import { hostOf } from "./proxy.js";

export interface NatsTarget {
  readonly subject: string;
  readonly batchSize: number;
  readonly timeoutMs: number;
  options(): NodeConnectionOptions & { readonly servers: string[]; readonly credentials: Buffer | undefined };
}

/** One at a time, since the client must be told each one's address: it would check a certificate against "localhost". */
async function connectToAny({
  servers,
  ...options
}: NodeConnectionOptions & { servers: string[] }): Promise<NatsConnection> {
  let failure: unknown;
  for (const server of servers) {
    const secure = { ...options, servers: server, tls: { host: hostOf(new URL(server)), ...options.tls } };
    try {
      if (options.tls) return await connect(secure);
      return await connect({ ...options, servers: server }).catch((error: Error) => {
        // The server itself has asked for TLS.
        if (codeOf(error) === "ERR_TLS_CERT_ALTNAME_INVALID") return connect(secure);
        throw error;
      });
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

export class NatsConsumer implements Consumer {
  #open: { connection: NatsConnection; stream: JetStreamClient } | undefined;

  constructor(
    readonly name: string,
    readonly functions: readonly string[] | undefined,
    private readonly target: NatsTarget,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    const { subject, batchSize } = this.target;
    for (let lines; (lines = await takeLines(feed, batchSize)).length > 0; await feed.commit()) {
      for (const { id, function: name, json } of lines)
        await this.#using(({ stream }) =>
          stream.publish(`${subject}.${(name ?? "unknown").replace(/[^\w-]/g, "_")}`, json, { msgID: id }),
        );
    }
    await feed.commit();
  }

  async check(): Promise<string> {
    await this.#using(async ({ stream }) =>
      (await stream.jetstreamManager()).streams.find(`${this.target.subject}.unknown`),
    );
    return "connected, and a stream takes its subjects";
  }

  async close(): Promise<void> {
    await this.#open?.connection.close();
    this.#open = undefined;
  }

  async #using(work: (open: { stream: JetStreamClient }) => Promise<unknown>): Promise<void> {
    try {
      if (!this.#open || this.#open.connection.isClosed()) {
        const { credentials, ...options } = this.target.options();
        const { timeoutMs: timeout } = this.target;
        const authenticator = credentials && credsAuthenticator(credentials);
        // Trying again is the journal's job: the client's own buffer could put a publish out of order.
        const connection = await connectToAny({
          ...options,
          authenticator,
          name: "dtclink",
          reconnect: false,
          timeout,
        });
        this.#open = { connection, stream: jetstream(connection, { timeout }) };
      }
      await work(this.#open);
    } catch (error) {
      await this.close();
      throw error instanceof DtclinkError ? error : this.#explain(messageOf(error));
    }
  }

  #explain(cause: string): DtclinkError {
    const what = `NATS does not take the records of ${this.name}: ${cause}.`;
    if (/authorization|authentication (expired|revoked)|permissions violation|max_payload|exceeds maximum/i.test(cause))
      return new RefusedError(what);
    const advice = /not enabled|no responders|not found/i.test(cause)
      ? ` Is there a stream for ${this.target.subject}.> ?`
      : "";
    return new UnavailableError(what + advice);
  }
}
