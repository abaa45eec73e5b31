/**
 * Publishes that do not wait for each other, and still keep their order. Each but the first tells JetStream the id that
 * must be the stream's last, so that once one has failed, none behind it is stored.
 */
import type { Msg, MsgHdrs, NatsConnection } from "@nats-io/transport-node";
import { PermissionViolationError, createInbox, headers } from "@nats-io/transport-node";
import { messageOf } from "../../errors.js";

export interface Publish {
  readonly subject: string;
  readonly id: string;
  readonly json: Buffer;
}

/** The stream that has the message, or the words in which it was refused. */
export type Answer = { readonly stream: string } | { readonly refusal: string };

interface PubAck {
  readonly stream: string;
  readonly seq?: number;
  readonly error?: { readonly description: string };
}

interface Flight {
  readonly publishes: readonly Publish[];
  readonly answers: Answer[];
  /** The number in the first one's reply subject. */
  readonly first: number;
  readonly silence: NodeJS.Timeout;
  awaited: number;
  end(failure?: Error): void;
}

export class ChainPublisher {
  readonly #inbox = createInbox();
  #sent = 0;
  #flight: Flight | undefined;

  constructor(
    readonly connection: NatsConnection,
    private readonly timeoutMs: number,
  ) {
    connection.subscribe(`${this.#inbox}.*`, {
      callback: (error, reply) => (error ? this.#flight?.end(error) : this.#onReply(reply)),
    });
    void connection.closed().then((error) => this.#flight?.end(error ?? new Error("the connection was closed")));
    void this.#watchDenials();
  }

  /** An answer for each that was sent. It stops sending at one that the client itself refuses. */
  async publish(publishes: readonly Publish[]): Promise<Answer[]> {
    const answers: Answer[] = [];
    const silent = (): void => this.#flight?.end(new Error(`no answer in ${this.timeoutMs / 1000} seconds`));
    const silence = setTimeout(silent, this.timeoutMs);
    await new Promise<void>((resolve, reject) => {
      const end = (failure?: Error): void => (failure ? reject(failure) : resolve());
      const flight = (this.#flight = { publishes, answers, first: this.#sent, awaited: 0, silence, end });
      try {
        for (const [index, { subject, id, json }] of publishes.entries()) {
          const options = { reply: `${this.#inbox}.${this.#sent}`, headers: headersOf(id, publishes[index - 1]?.id) };
          this.connection.publish(subject, json, options);
          this.#sent++;
          flight.awaited++;
        }
      } catch (error) {
        answers[flight.awaited] = { refusal: messageOf(error) };
        if (flight.awaited === 0) end();
      }
    }).finally(() => {
      clearTimeout(silence);
      this.#flight = undefined;
    });
    return answers;
  }

  #onReply(reply: Msg): void {
    this.#note(Number(reply.subject.slice(this.#inbox.length + 1)) - (this.#flight?.first ?? 0), answerOf(reply));
  }

  /** A publish that the user may not make gets no reply, but an error that names its subject. */
  async #watchDenials(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (status.type !== "error" || !(status.error instanceof PermissionViolationError)) continue;
      const { subject, message } = status.error;
      const index = this.#flight?.publishes.findIndex(
        (each, at) => each.subject === subject && !this.#flight?.answers[at],
      );
      this.#note(index ?? -1, { refusal: message });
    }
  }

  #note(index: number, answer: Answer | undefined): void {
    const flight = this.#flight;
    if (!answer || !flight?.publishes[index] || flight.answers[index]) return;
    flight.answers[index] = answer;
    flight.silence.refresh();
    if (--flight.awaited === 0) flight.end();
  }
}

function headersOf(id: string, before: string | undefined): MsgHdrs {
  const all = headers();
  all.append("Nats-Msg-Id", id);
  if (before !== undefined) all.append("Nats-Expected-Last-Msg-Id", before);
  return all;
}

/** Undefined for a reply that is not JetStream's: any subscriber to the subject may send one. */
function answerOf(reply: Msg): Answer | undefined {
  if (reply.data.length === 0 && reply.headers?.code === 503) return { refusal: "no responders" };
  try {
    const { stream, seq, error } = reply.json<PubAck>();
    if (error) return { refusal: String(error.description) };
    if (!stream) return undefined;
    // Some servers call a message a duplicate, with no sequence number, when they have seen its id and never stored it.
    return seq ? { stream } : { refusal: "the stream knows the record's id, and does not say that it has the record" };
  } catch {
    return undefined;
  }
}
