/** One conversation: the state machine, joined to a carrier and to the journal. */
import { randomUUID } from "node:crypto";
import { easternTime } from "../catalog/clock.js";
import { defaultEbcdic } from "../codec/code-page.js";
import { DataError, UnavailableError, messageOf } from "../errors.js";
import type { MessageIntake, Unreadable } from "../messages/intake.js";
import type { Flow } from "../recovery/messages/admit.js";
import type { Request } from "../recovery/messages/unnamed.js";
import { holdBlock } from "../recovery/messages/unnamed.js";
import type { Range } from "./assumptions.js";
import { FROM_THE_START } from "./assumptions.js";
import { DATA } from "./blocks.js";
import type { Carrier } from "./carrier.js";
import type { Signon } from "./conversation.js";
import { Conversation } from "./conversation.js";
import type { Data, End } from "./data-block.js";
import { readDataBlock, sortTransactions } from "./data-block.js";
import { nameBlocks, setAsideBlocks } from "./naming.js";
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

function requestFor({ controlNumber, first }: Range, flow: Flow): Request {
  return { id: randomUUID(), flow, controlNumber, first };
}

export class Session {
  readonly #conversation: Conversation;
  /** What a leftover block was asked for by is not known, so the position is not moved by it. */
  #request = requestFor(FROM_THE_START, "extra");
  /** The control numbers that the request's blocks of data have given. */
  readonly #given = new Set<string>();
  /** Set once the request has been answered in full. */
  #end: (End & { readonly isSettled: boolean }) | undefined;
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
    const refusal = await this.#exchange(this.#conversation.logOn());
    if (refusal) throw errorOf(refusal);
  }

  /** Takes a range into the journal, and returns MDH's refusal if there is one. */
  async fetch(range: Range, flow: Flow): Promise<Refusal | undefined> {
    let refusal = await this.#ask(range, flow);
    if (!this.#end) return refusal;
    const { controlNumber, isSettled } = this.#end;
    // Asked for by its number, the latest day comes alone, and no guess is needed at where it starts.
    if (controlNumber && !isSettled && flow === "mailbox")
      refusal = await this.#ask({ ...FROM_THE_START, controlNumber }, flow);
    await setAsideBlocks(this.intake, controlNumber);
    return refusal;
  }

  #ask(range: Range, flow: Flow): Promise<Refusal | undefined> {
    this.#request = requestFor(range, flow);
    this.#given.clear();
    this.#end = undefined;
    return this.#exchange(this.#conversation.request(range));
  }

  async #commit({ controlNumber, transactions }: Data, bytes: Buffer): Promise<void> {
    const { intake } = this;
    if (controlNumber === null) {
      const block = { request: this.#request, receivedAt: intake.now().toISOString(), bytes };
      return intake.database.transaction((sql) => holdBlock(sql, intake, block));
    }
    this.#given.add(controlNumber);
    return intake.commit(this.#request.flow, ...sortTransactions(controlNumber, transactions));
  }

  async #name(end: End): Promise<void> {
    // An END that only gives the request's zeros back names nothing.
    const named = end.controlNumber === FROM_THE_START.controlNumber ? null : end.controlNumber;
    const mixed = [...this.#given].some((each) => each !== named);
    const isSettled = named !== null && (await nameBlocks(this.intake, named, this.#request, mixed));
    this.#end = { ...end, controlNumber: named, isSettled };
  }

  /** Logs off if the conversation is in a state to. Everything is safe by now, so a failure is only reported. */
  async end(): Promise<void> {
    try {
      const refusal = this.#conversation.isReady ? await this.#exchange(this.#conversation.logOff()) : undefined;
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
  async #exchange(request: Buffer): Promise<Refusal | undefined> {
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
      if (meaning.kind === "data") await this.#commit(meaning, block);
      if (meaning.kind === "end") await this.#name(meaning);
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
      if (read.kind === "data") await this.#commit(read, block);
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
