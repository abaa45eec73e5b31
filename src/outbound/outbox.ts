/**
 * Sending once. The journal says "sending" before the one step that sends, and "sent" after it.
 * A submission found in between is never sent again until its transport has shown that it did not go.
 * The caller must hold the source's outbox lock.
 */
import { randomBytes } from "node:crypto";
import { messageOf } from "../errors.js";
import type { Log } from "../log.js";
import type { Journal } from "../recovery/journal.js";
import type { Change, Submission } from "../recovery/outbox/submissions.js";
import { findSubmission, moveSubmission } from "../recovery/outbox/submissions.js";
import type { Attempt, Transport } from "./transport.js";
import { NoRoomError } from "./transport.js";

/** It tells a submission from every other, of any journal. */
export function nameOf({ function: what, day, id, tag }: Submission): string {
  return `${what}-${day.replaceAll("-", "")}-${id}-${tag}`;
}

function attemptOf(submission: Submission): Attempt {
  return { name: nameOf(submission), token: submission.token ?? "", via: submission.via ?? undefined };
}

export class Outbox {
  constructor(
    private readonly journal: Journal,
    private readonly transport: Transport,
    private readonly log: Log,
    private readonly now: () => Date,
  ) {}

  async send(queued: Submission, pieces: Iterable<Buffer>): Promise<Submission> {
    const token = randomBytes(4).toString("hex");
    let via: string | null;
    try {
      via = (await this.transport.prepare(attemptOf({ ...queued, token, via: null }), pieces)) ?? null;
    } catch (error) {
      if (!(error instanceof NoRoomError)) throw error;
      if (!error.lasting) return this.hold(queued, error.message);
      return this.cancel(queued, `${error.message} None of it went. Put that right, and submit it again.`);
    }
    // An answer may have moved it, or barred it, while it was being prepared.
    const sending = await this.#move(queued, ({ barredBy }) =>
      barredBy === null ? { state: "sending", token, via } : undefined,
    );
    if (sending.state !== "sending") return sending;
    await this.transport.commit(attemptOf(sending));
    return this.#end(sending, "sent");
  }

  /** Settles a submission whose sending was interrupted. */
  async recover(sending: Submission): Promise<Submission> {
    const outcome = await this.transport.outcome(attemptOf(sending));
    if (outcome !== "unknown") return this.#end(sending, outcome === "sent" ? "sent" : "queued");
    const via = sending.via === null ? "" : ` It was being sent through ${sending.via}.`;
    const note = `Sending was interrupted, and nothing shows whether DTC got it.${via} Ask DTC, then use \`dtclink submissions resolve\`.`;
    return this.#alarm(sending, "in doubt", { state: "in doubt", note });
  }

  /** For one that can never go. */
  async cancel(queued: Submission, note: string): Promise<Submission> {
    return this.#tidy(await this.#alarm(queued, "not sent", { state: "cancelled", note }));
  }

  /** For one that cannot go yet. A reason that has been given once is not given again. */
  hold(queued: Submission, reason: string): Promise<Submission> {
    const note = `${reason} None of it went. \`dtclink run\`, or the same \`submit\`, tries again.`;
    return note === queued.note
      ? this.#move(queued, ({ alarm }) => ({ state: "queued", note, alarm: alarm === 1 }))
      : this.#alarm(queued, "held", { state: "queued", note });
  }

  /** An answer that came meanwhile may have raised an alarm, which stays. */
  async #end(sending: Submission, state: "sent" | "queued"): Promise<Submission> {
    return this.#tidy(await this.#move(sending, ({ note, alarm }) => ({ state, note, alarm: alarm === 1 })));
  }

  /** A failure here is an alarm, and must not look like a failure to send. */
  async #tidy(settled: Submission): Promise<Submission> {
    try {
      await this.transport.tidy(attemptOf(settled));
      return settled;
    } catch (error) {
      const note = `${settled.note ?? ""} Its marker could not be removed: ${messageOf(error)}`.trim();
      return this.#alarm(settled, "marker", { state: settled.state, note });
    }
  }

  async #alarm(from: Submission, alarm: string, change: Change): Promise<Submission> {
    const moved = await this.#move(from, () => ({ ...change, alarm: true }));
    this.log.error(`Submission ${moved.id} is ${moved.state}. ${moved.note ?? ""}`, { submission: moved.id, alarm });
    return moved;
  }

  /** Changes nothing if its state has changed meanwhile. Returns it as it then is. */
  #move(from: Submission, changeOf: (current: Submission) => Change | undefined): Promise<Submission> {
    return this.journal.database.transaction(async (sql) => {
      const current = (await findSubmission(sql, from.id))!;
      const change = current.state === from.state ? changeOf(current) : undefined;
      return change ? moveSubmission(sql, current, change, this.now()) : current;
    });
  }
}
