/** One conversation: the state machine, joined to a carrier and to the journal. */
import { easternTime } from "../catalog/clock.js";
import { defaultEbcdic } from "../codec/code-page.js";
import { DataError, UnavailableError, messageOf } from "../errors.js";
import type { MessageIntake, Unreadable } from "../messages/intake.js";
import type { Flow } from "../recovery/admit-messages.js";
import type { Range } from "./assumptions.js";
import { DATA } from "./blocks.js";
import type { Carrier } from "./carrier.js";
import type { Signon } from "./conversation.js";
import { Conversation } from "./conversation.js";
import { readDataBlock, sortTransactions } from "./data-block.js";
import type { Refusal } from "./reasons.js";
import { errorOf } from "./reasons.js";
import { traceLine } from "./trace.js";

export interface SessionOptions {
  readonly signon: Signon;
  readonly trace?: ((line: string) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** How long a mailbox may go on sending after we have been told to stop. MDH takes no logoff in the middle of it. */
const STOP_GRACE_MS = 5000;

export class Session {
  readonly #conversation: Conversation;
  #stopBy = Infinity;

  constructor(
    private readonly carrier: Carrier,
    private readonly intake: MessageIntake,
    private readonly options: SessionOptions,
  ) {
    this.#conversation = new Conversation(options.signon, () => easternTime(intake.now()));
  }

  async logOn(): Promise<void> {
    for (let block; (block = await this.carrier.leftover()); await this.carrier.confirm())
      await this.#keepLeftover(block);
    const refusal = await this.#exchange(this.#conversation.logOn(), "extra");
    if (refusal) throw errorOf(refusal);
  }

  /** Takes a range into the journal, and returns MDH's refusal if there is one. */
  fetch(range: Range, flow: Flow): Promise<Refusal | undefined> {
    return this.#exchange(this.#conversation.request(range), flow);
  }

  /** Logs off if the conversation is in a state to. Everything is safe by now, so a failure is only reported. */
  async end(): Promise<void> {
    try {
      const refusal = this.#conversation.isReady
        ? await this.#exchange(this.#conversation.logOff(), "extra")
        : undefined;
      if (refusal) throw errorOf(refusal);
    } catch (error) {
      this.intake.log.warn(
        `${this.intake.source}: the logoff failed, and nothing is lost by that. ${messageOf(error)}`,
      );
    } finally {
      await this.carrier.close();
    }
  }

  /** Sends a block, and deals with what comes back until it is our turn again. */
  async #exchange(request: Buffer, flow: Flow): Promise<Refusal | undefined> {
    await this.#send(request);
    for (;;) {
      const block = await this.carrier.receive();
      this.#trace("<", block);
      const meaning = this.#conversation.receive(block);
      if (meaning.kind === "malformed") {
        await this.#keep("block", meaning.reason, block);
        throw new DataError(
          `${meaning.reason} It is in quarantine, it has not been confirmed, and the position stays.`,
        );
      }
      if (meaning.kind === "data") await this.intake.commit(flow, ...sortTransactions(meaning));
      if (meaning.kind === "inputStatus") await this.#keep("notice", INPUT_STATUS, block);
      await this.carrier.confirm();
      if (meaning.kind === "send") await this.#send(meaning.block);
      else if (meaning.kind !== "data") return meaning.kind === "refused" ? meaning.refusal : undefined;
      if (this.options.signal?.aborted) this.#stopBy = Math.min(this.#stopBy, performance.now() + STOP_GRACE_MS);
      if (performance.now() > this.#stopBy)
        throw new UnavailableError("Stopped in the middle of the mailbox. The rest waits for the next pickup.");
    }
  }

  /** Data that an earlier conversation did not get to confirm is as good as any. Its other answers are of no use now. */
  async #keepLeftover(block: Buffer): Promise<void> {
    this.#trace("<", block);
    const { type, answer, controlNumber } = DATA.read(block, defaultEbcdic());
    if (type === "08" && answer !== "R") {
      const read = readDataBlock(block, controlNumber);
      // What was asked for is not known now, so the position is not moved by it.
      if (read.kind === "data") await this.intake.commit("extra", ...sortTransactions(read));
      if (read.kind === "malformed") await this.#keep("block", read.reason, block);
    } else if (type === "06") await this.#keep("notice", INPUT_STATUS, block);
    else if (!/^(02|04|08|91|99)$/.test(type ?? ""))
      await this.#keep("block", "A block of no known type was left from an earlier conversation.", block);
  }

  #keep(kind: Unreadable["kind"], reason: string, block: Buffer): Promise<void> {
    return this.intake.commit(
      "extra",
      [],
      [{ kind, name: "MDH block", reason, details: {}, bytes: this.#conversation.withoutPassword(block) }],
    );
  }

  #send(block: Buffer): Promise<void> {
    this.#trace(">", block);
    return this.carrier.send(block);
  }

  #trace(direction: ">" | "<", block: Buffer): void {
    this.options.trace?.(traceLine(direction, this.#conversation.withoutPassword(block)));
  }
}

const INPUT_STATUS =
  "MDH answered the logon with a Type 06: the status of the last input block of a conversation that ended abnormally. The logon is taken as accepted.";
