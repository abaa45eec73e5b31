/**
 * Our side of an MDLS conversation, as a state machine with no I/O. It makes the blocks to send,
 * and says what each block received means.
 *
 *     logon ─02 or 06─► ready ─03─► function ─04─► data (07; 08s until END or NONE) ─► ready ─90─► logoff ─91─► closed
 */
import { defaultEbcdic } from "../codec/code-page.js";
import type { Range } from "./assumptions.js";
import {
  DATA,
  DATA_REQUEST,
  FAILURE,
  FUNCTION_ANSWER,
  FUNCTION_REQUEST,
  LOGOFF,
  LOGOFF_ANSWER,
  LOGON,
  LOGON_ANSWER,
  MDLS,
} from "./blocks.js";
import type { Data, End } from "./data-block.js";
import { readDataBlock } from "./data-block.js";
import type { Refusal } from "./reasons.js";
import { refusalOf } from "./reasons.js";

export interface Signon {
  readonly user: string;
  readonly password: string;
  readonly requestType: string;
}

export type Meaning =
  | { readonly kind: "send"; readonly block: Buffer }
  | Data
  /** A request has been answered in full, and another may be made. */
  | End
  /** The logon is accepted. */
  | { readonly kind: "ready" }
  /** An 06 in place of the 02. The logon is taken as accepted. */
  | { readonly kind: "inputStatus" }
  | { readonly kind: "refused"; readonly refusal: Refusal }
  | { readonly kind: "malformed"; readonly reason: string }
  | { readonly kind: "closed" };

type State =
  | { readonly name: "new" | "logon" | "ready" | "data" | "logoff" | "closed" }
  | { readonly name: "function"; readonly range: Range };

const EXPECTED = { logon: "02", function: "04", data: "08", logoff: "91" } as const;

export class Conversation {
  readonly #page = defaultEbcdic();
  #state: State = { name: "new" };
  #userNumber: string | null = null;

  /** `clock` gives the time of day at DTC. */
  constructor(
    private readonly signon: Signon,
    private readonly clock: () => string,
  ) {}

  /** Whether a request or a logoff may be sent now. */
  get isReady(): boolean {
    return this.#state.name === "ready";
  }

  logOn(): Buffer {
    this.#move("new", { name: "logon" });
    return LOGON.write({ ...this.#start(), password: this.signon.password }, this.#page);
  }

  request(range: Range): Buffer {
    this.#move("ready", { name: "function", range });
    return FUNCTION_REQUEST.write({ ...this.#start(), function: MDLS }, this.#page);
  }

  logOff(): Buffer {
    this.#move("ready", { name: "logoff" });
    return LOGOFF.write(this.#start(), this.#page);
  }

  receive(block: Buffer): Meaning {
    const [state, page] = [this.#state, this.#page];
    const type = page.decode(block, 0, Math.min(2, block.length));
    // Unless something below says otherwise, this block is the last.
    this.#state = { name: "closed" };
    if (type === "99") {
      const { code, text } = FAILURE.read(block, page);
      return { kind: "refused", refusal: refusalOf("99", code, this.#safe(text)) };
    }
    if (state.name === "logon" && (type === "02" || type === "06")) {
      const answer = LOGON_ANSWER.read(block, page);
      this.#userNumber = answer.userNumber;
      if (type === "06") return this.#to("ready", { kind: "inputStatus" });
      return this.#unlessAccepted("02", answer) ?? this.#to("ready", { kind: "ready" });
    }
    if (state.name === "function" && type === "04") {
      const { controlNumber, first, count } = state.range;
      const request = {
        ...this.#start(),
        function: MDLS,
        requestType: this.signon.requestType,
        controlNumber,
        first,
        count,
      };
      return (
        this.#unlessAccepted("04", FUNCTION_ANSWER.read(block, page)) ??
        this.#to("data", { kind: "send", block: DATA_REQUEST.write(request, page) })
      );
    }
    if (state.name === "data" && type === "08") {
      const head = DATA.read(block, page);
      const read = this.#unlessAccepted("08", head) ?? readDataBlock(block, head.controlNumber);
      if (read.kind === "end") return this.#to("ready", read);
      return read.kind === "data" ? this.#to("data", read) : read;
    }
    if (state.name === "logoff" && type === "91")
      return this.#unlessAccepted("91", LOGOFF_ANSWER.read(block, page)) ?? { kind: "closed" };
    const due = state.name in EXPECTED ? `a Type ${EXPECTED[state.name as keyof typeof EXPECTED]}` : "nothing";
    const came = /^\d\d$/.test(type) ? `A Type ${type} block` : "A block of no known type";
    return { kind: "malformed", reason: `${came} came where ${due} was due.` };
  }

  /** A block that is to be kept or shown, with the password blotted out in case the other side has echoed it. */
  withoutPassword(block: Buffer): Buffer {
    return this.#page.encode(this.#safe(this.#page.decode(block))!);
  }

  #safe(text: string | null): string | null {
    const { password } = this.signon;
    return text && text.replaceAll(password, "*".repeat(password.length));
  }

  #unlessAccepted(
    type: "02" | "04" | "08" | "91",
    { answer, reason, text = null }: { answer: string | null; reason: string | null; text?: string | null },
  ): Meaning | undefined {
    if (answer === "A") return undefined;
    if (answer !== "R") return { kind: "malformed", reason: `A Type ${type} block says neither A nor R.` };
    const refused = { kind: "refused", refusal: refusalOf(type, reason, this.#safe(text)) } as const;
    return type === "04" || type === "08" ? this.#to("ready", refused) : refused;
  }

  #to(name: "ready" | "data", meaning: Meaning): Meaning {
    this.#state = { name };
    return meaning;
  }

  #move(from: State["name"], to: State): void {
    if (this.#state.name !== from)
      throw new Error(`An MDH conversation cannot go from ${this.#state.name} to ${to.name}.`);
    this.#state = to;
  }

  #start(): { time: string; user: string; userNumber: string | null } {
    return { time: this.clock(), user: this.signon.user, userNumber: this.#userNumber };
  }
}
