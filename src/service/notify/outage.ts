/**
 * Tells of a journal that cannot be used. Nodes agree through the journal, so here they cannot: each that has lost it
 * says so for itself, and remembers only in memory.
 */
import { Backoff, pause } from "../../backoff.js";
import type { NotifierConfig } from "../../config/notify.js";
import { UnavailableError, messageOf } from "../../errors.js";
import type { Log } from "../../log.js";
import type { Notice } from "../../notify/notice.js";
import type { Mention } from "./compose.js";
import { noticeOf } from "./compose.js";
import { notifierFor } from "./kinds.js";

const LOST: Mention = {
  id: "journal",
  trouble: "journal",
  summary: "This node cannot write to the journal, so it takes nothing in and sends nothing. Its log gives the error.",
};
const RAISED = {
  ...LOST,
  summary: `${LOST.summary} If it is restarted, no clearing may follow: see \`dtclink status\`.`,
};
const LOOK_EVERY_MS = 1000;

export class OutageWatch {
  /** Resolves after the signal, once no notifier is in the middle of sending. */
  readonly ended: Promise<unknown>;
  #lostAt: number | undefined;

  constructor(
    notifiers: readonly NotifierConfig[],
    private readonly log: Log,
    private readonly signal: AbortSignal,
  ) {
    this.ended = Promise.all(notifiers.map((each) => this.#watch(each)));
  }

  note(isUsable: boolean): void {
    this.#lostAt = isUsable ? undefined : (this.#lostAt ?? performance.now());
  }

  async #watch(config: NotifierConfig): Promise<void> {
    for (let isTold = false; !this.signal.aborted; await pause(LOOK_EVERY_MS, this.signal)) {
      const lostFor = this.#lostAt === undefined ? -1 : performance.now() - this.#lostAt;
      if (isTold ? lostFor >= 0 : lostFor < config.gatherSeconds * 1000) continue;
      isTold = !isTold;
      await this.#insist(config, noticeOf(isTold ? "raised" : "cleared", [isTold ? RAISED : LOST], new Date()));
    }
  }

  async #insist(config: NotifierConfig, notice: Notice): Promise<void> {
    for (const backoff = new Backoff(500, 30_000); !this.signal.aborted;) {
      try {
        return void (await (await notifierFor(config)).send(notice));
      } catch (error) {
        this.log.warn(`notifier ${config.name}: ${messageOf(error)} It will be tried again.`, {
          notifier: config.name,
        });
        const asked = error instanceof UnavailableError ? error.retryAfterMs : undefined;
        await pause(Math.max(backoff.next(), asked ?? 0), this.signal);
      }
    }
  }
}
