/** DTC's side of MDLS, with no I/O. It is strict about what it is sent, and has a switch for each fault. */
import { defaultEbcdic } from "../../codec/code-page.js";
import {
  ANY_BLOCK,
  DATA,
  DATA_REQUEST,
  FAILURE,
  FUNCTION_ANSWER,
  FUNCTION_REQUEST,
  LOGOFF,
  LOGOFF_ANSWER,
  LOGON,
  LOGON_ANSWER,
  LONGEST_BLOCK,
  MDLS,
} from "../../mdh/blocks.js";
import type { Letter } from "./mailbox.js";
import { withPrefix } from "./mailbox.js";

/** Blocks are counted from 1 over everything that the host sends, in all conversations. Messages are counted in the mailbox. */
export interface Faults {
  readonly failAt?: readonly number[];
  readonly dropAt?: readonly number[];
  readonly stallAt?: readonly number[];
  /** Data blocks whose count is wrong. */
  readonly corruptAt?: readonly number[];
  /** Messages left out the first time that they are due. */
  readonly skip?: readonly number[];
  /** Messages never sent. */
  readonly lose?: readonly number[];
  /** Every so many messages, one is sent again as a reprint. */
  readonly repeatEvery?: number;
  /** Such as `02:D`. Each is used once, at the next block of its type. */
  readonly refuse?: readonly string[];
  /** The first logon is answered with an 06. */
  readonly inputStatus?: boolean;
  readonly binaryLengths?: boolean;
  /** Only END and NONE give the control number, as guide 20.10 prints the blocks. */
  readonly blankControlNumbers?: boolean;
}

export type Reply = { readonly kind: "block" | "data"; readonly block: Buffer } | { readonly kind: "drop" | "stall" };

export interface HostOptions extends Faults {
  readonly user: string;
  readonly password: string;
  readonly mailbox: readonly Letter[];
}

const REQUESTS = { "01": LOGON, "03": FUNCTION_REQUEST, "07": DATA_REQUEST, "90": LOGOFF };
const USER_NUMBER = "07";

export class MdhHost {
  readonly #page = defaultEbcdic();
  /** What the other side did that DTC would not have taken. */
  readonly complaints: string[] = [];
  #blocksSent = 0;
  #inputStatus: boolean;
  readonly #refusals: string[];
  readonly #toSkip: Set<number>;
  readonly #sent = new Set<number>();
  readonly #start;

  constructor(private readonly options: HostOptions) {
    this.#inputStatus = options.inputStatus ?? false;
    this.#refusals = [...(options.refuse ?? [])];
    this.#toSkip = new Set(options.skip);
    this.#start = { time: "12:00:00", user: options.user, userNumber: USER_NUMBER, terminal: "SIM1" };
  }

  /** One conversation: a function from each block received to the replies. After a drop or a stall it is over. */
  converse(): (block: Buffer) => Iterable<Reply> {
    const state = { loggedOn: false, inMdls: false };
    return (block) => this.#withFaults(this.#answer(block, state));
  }

  *#withFaults(replies: Iterable<Reply>): Generator<Reply, void, void> {
    const { failAt, dropAt, stallAt, corruptAt } = this.options;
    for (const reply of replies) {
      const number = ++this.#blocksSent;
      if (dropAt?.includes(number)) return yield { kind: "drop" };
      if (stallAt?.includes(number)) return yield { kind: "stall" };
      if (failAt?.includes(number)) {
        return yield {
          kind: "block",
          block: FAILURE.write({ ...this.#start, function: MDLS, code: "A", text: "SIMULATED FAILURE" }, this.#page),
        };
      }
      if (corruptAt?.includes(number) && reply.kind === "data")
        this.#length(99).copy(reply.block, DATA.fields.transactions.position - 1);
      yield reply;
    }
  }

  *#answer(block: Buffer, state: { loggedOn: boolean; inMdls: boolean }): Generator<Reply, void, void> {
    const page = this.#page;
    const { type, time, user, userNumber } = ANY_BLOCK.read(block, page);
    const expected = Object.entries(REQUESTS).find(([name]) => name === type)?.[1];
    if (
      block.length !== expected?.length ||
      !time ||
      !page.isPadding(block, 22, 60) ||
      (type !== "01" && state.loggedOn && userNumber !== USER_NUMBER)
    ) {
      this.complaints.push(
        `A Type ${type} block of ${block.length} bytes has the wrong type, length, time, filler or user number.`,
      );
      return yield { kind: "drop" };
    }
    const verdict = (answer: string, ...faults: [boolean, string][]): { answer: string; reason: string | null } => {
      const reason = faults.find(([applies]) => applies)?.[1] ?? this.#takeRefusal(answer);
      return { ...this.#start, answer: reason ? "R" : "A", reason: reason ?? null };
    };
    const stranger = user !== this.options.user;
    if (type === "01") {
      const answer = verdict(
        "02",
        [state.loggedOn, "D"],
        [stranger, "S"],
        [LOGON.read(block, page).password !== this.options.password, "X"],
      );
      state.loggedOn ||= !answer.reason;
      const asStatus = this.#inputStatus && !answer.reason;
      if (asStatus) this.#inputStatus = false;
      yield {
        kind: "block",
        block: asStatus ? ANY_BLOCK.write({ ...this.#start, type: "06" }, page) : LOGON_ANSWER.write(answer, page),
      };
    } else if (type === "03") {
      const { function: name } = FUNCTION_REQUEST.read(block, page);
      const answer = verdict("04", [!state.loggedOn, "A"], [state.inMdls, "H"], [name !== MDLS, "C"]);
      state.inMdls ||= !answer.reason;
      yield { kind: "block", block: FUNCTION_ANSWER.write({ ...answer, function: name }, page) };
    } else if (type === "07") {
      const { function: name, requestType, controlNumber, first, count } = DATA_REQUEST.read(block, page);
      const known =
        controlNumber === "00000000" || this.options.mailbox.some((letter) => letter.controlNumber === controlNumber);
      const answer = verdict(
        "08",
        [!state.loggedOn, "A"],
        [!state.inMdls, "C"],
        [name !== MDLS, "E"],
        [!/^(AD|OP|OD)$/.test(requestType ?? ""), "F"],
        [!first || count === null, "D"],
        [!known, "G"],
      );
      state.inMdls = false;
      if (answer.reason)
        yield { kind: "block", block: DATA.write({ ...answer, controlNumber, transactions: 0, length: 4 }, page) };
      else yield* this.#data(controlNumber!, first!, count || Infinity);
    } else {
      const answer = verdict("91", [!state.loggedOn, "A"], [stranger, "B"]);
      state.loggedOn = false;
      yield { kind: "block", block: LOGOFF_ANSWER.write(answer, page) };
    }
  }

  #takeRefusal(type: string): string | undefined {
    const index = this.#refusals.findIndex((each) => each.startsWith(`${type}:`));
    return index < 0 ? undefined : this.#refusals.splice(index, 1)[0]!.slice(3);
  }

  /** Under the control number asked for, every destination's messages from that sequence number on; then all of later days. */
  *#data(from: string, first: number, most: number): Generator<Reply, void, void> {
    const { mailbox, lose, repeatEvery } = this.options;
    let [controlNumber, transactions, size, count] = [from, [] as Buffer[], DATA.length, 0];
    for (const letter of mailbox) {
      if (letter.controlNumber < from || (letter.controlNumber === from && letter.sequence < first)) continue;
      if (count++ >= most) break;
      if (lose?.includes(letter.number) || this.#toSkip.delete(letter.number)) continue;
      const flags = [
        this.#sent.has(letter.number) ? "R" : "O",
        ...(repeatEvery && letter.number % repeatEvery === 0 ? ["R"] : []),
      ];
      this.#sent.add(letter.number);
      for (const bytes of flags.map((flag) => withPrefix(letter, flag))) {
        if (
          transactions.length > 0 &&
          (letter.controlNumber !== controlNumber || size + 4 + bytes.length > LONGEST_BLOCK)
        ) {
          yield this.#dataBlock(controlNumber, transactions, transactions.length);
          [transactions, size] = [[], DATA.length];
        }
        controlNumber = letter.controlNumber;
        transactions.push(bytes);
        size += 4 + bytes.length;
      }
    }
    if (transactions.length > 0) yield this.#dataBlock(controlNumber, transactions, transactions.length);
    yield this.#dataBlock(controlNumber, [this.#page.encode(transactions.length > 0 ? "END " : "NONE")], 0);
  }

  #dataBlock(controlNumber: string, transactions: readonly Buffer[], count: number): Reply {
    const data = Buffer.concat(transactions.flatMap((bytes) => [this.#length(bytes.length + 4), bytes]));
    const given = count > 0 && this.options.blankControlNumbers ? null : controlNumber;
    const head = DATA.write({ ...this.#start, controlNumber: given, answer: "A" }, this.#page).subarray(
      0,
      DATA.fields.transactions.position - 1,
    );
    return { kind: "data", block: Buffer.concat([head, this.#length(count), this.#length(data.length + 4), data]) };
  }

  #length(value: number): Buffer {
    return this.options.binaryLengths
      ? Buffer.of(0, 0, value >> 8, value)
      : this.#page.encode(String(value).padStart(4, "0"));
  }
}
