/**
 * Sending once. The journal says "sending" before the one step that sends, and "sent" after it.
 * A submission found in between is never sent again until its transport has shown that it did not go.
 * The caller must hold the source's outbox lock.
 */
import { randomBytes } from "node:crypto";
import type { Log } from "../log.js";
import type { Journal } from "../recovery/journal.js";
import type { State, Submission } from "../recovery/outbox/submissions.js";
import { moveSubmission } from "../recovery/outbox/submissions.js";
import type { Attempt, Transport } from "./transport.js";

export class Outbox {
  constructor(
    private readonly journal: Journal,
    private readonly transport: Transport,
    private readonly log: Log,
    private readonly now: () => Date,
  ) {}

  async send(queued: Submission, pieces: Iterable<Buffer>): Promise<Submission> {
    const token = randomBytes(4).toString("hex");
    const attempt = this.#attempt({ ...queued, token });
    await this.transport.prepare(attempt, pieces);
    const sending = await this.#move(queued, "sending", { token });
    if (sending.state !== "sending") return sending;
    await this.transport.commit(attempt);
    return this.#end(sending, "sent");
  }

  /** Settles a submission whose sending was interrupted. */
  async recover(sending: Submission): Promise<Submission> {
    const outcome = await this.transport.outcome(this.#attempt(sending));
    if (outcome !== "unknown") return this.#end(sending, outcome === "sent" ? "sent" : "queued");
    const note =
      "Sending was interrupted, and nothing shows whether DTC got it. Ask DTC, then use `dtclink submissions resolve`.";
    this.log.error(`Submission ${sending.id} is in doubt. ${note}`, { submission: sending.id, alarm: "in doubt" });
    return this.#move(sending, "in doubt", { note });
  }

  /** Input is checked against its day, so it cannot go on another. */
  cancelStale(queued: Submission): Promise<Submission> {
    const note = `It could not be sent on ${queued.day}, the day that it was checked for. Submit it again.`;
    this.log.error(`Submission ${queued.id} is cancelled. ${note}`, { submission: queued.id, alarm: "not sent" });
    return this.#end(queued, "cancelled", note);
  }

  async #end(submission: Submission, state: State, note?: string): Promise<Submission> {
    const moved = await this.#move(submission, state, { note });
    // What is left behind does no harm, and a failure here must not look like a failure to send.
    await this.transport.tidy(this.#attempt(submission)).catch(() => undefined);
    return moved;
  }

  #move(from: Submission, state: State, more: { token?: string; note?: string | undefined }): Promise<Submission> {
    return this.journal.database.transaction((sql) => moveSubmission(sql, from, { state, ...more }, this.now()));
  }

  #attempt({ function: what, day, id, tag, token }: Submission): Attempt {
    return { name: `${what}-${day.replaceAll("-", "")}-${id}-${tag}`, token: token ?? "" };
  }
}
