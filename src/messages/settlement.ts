/** Tells DTC's settlement messages from one another, and from all else that starts with the same letter. */
import type { DtcFunction } from "../catalog/function.js";
import { MESSAGE_FUNCTIONS } from "../catalog/index.js";
import type { Form, MessageType } from "../catalog/messages/message.js";
import { BODY_POSITION, isMessageType } from "../catalog/messages/message.js";
import type { CodePage } from "../codec/code-page.js";
import type { Field } from "../codec/fields.js";
import { isBinary, spansOf } from "../codec/fields.js";

type Span = readonly [start: number, end: number];

const BEFORE_BODY = BODY_POSITION - 1;
const CUSIP_CHARACTER = /[0-9A-Z*@#]/;

/** One form of one type of message, in one code page. Offsets count from the start of its body. */
export class Kind {
  readonly length: number;
  /** Its keys, in which any byte may stand. */
  readonly keys: readonly Span[];
  readonly #filled: number;
  readonly #marks: (readonly [at: number, byte: number])[];
  readonly #digits: Span[];
  readonly #figures: Span[];
  readonly #cusip: Span;
  readonly #inCusip: boolean[];

  constructor(
    readonly dtc: DtcFunction,
    readonly type: MessageType,
    { where, end, filledTo }: Form,
    private readonly page: CodePage,
  ) {
    const fields: Field[] = Object.values(type.fields);
    const spanOf = (name: string): Span => spansOf(type.fields[name]!)[0]!;
    const constants = fields.flatMap((field) =>
      "is" in field && field.is ? [[field.position, field.is] as const] : [],
    );
    if (where) constants.push([where[0] - BEFORE_BODY, where[1]]);
    this.length = end - BEFORE_BODY;
    this.keys = fields.filter(isBinary).flatMap(spansOf);
    this.#filled = filledTo - BEFORE_BODY;
    this.#marks = constants.flatMap(([position, text]) =>
      Array.from(page.encode(text), (byte, at) => [position - 1 + at, byte] as const),
    );
    this.#digits = type.claim.digits.map(spanOf);
    this.#figures = type.claim.figures.map(spanOf);
    this.#cusip = type.fields.cusip ? spanOf("cusip") : [0, 0];
    this.#inCusip = Array.from(page.characters, (character) => CUSIP_CHARACTER.test(character));
  }

  /** Whether the bytes start as this kind does, whatever their length. */
  starts(bytes: Buffer): boolean {
    for (const [at, byte] of this.#marks) if (bytes[at] !== byte) return false;
    return this.#digits.every((span) => this.#isDigits(bytes, span));
  }

  /** Whether its content fits too. */
  holds(bytes: Buffer): boolean {
    if (!this.starts(bytes) || !this.#figures.some((span) => this.#isDigits(bytes, span))) return false;
    const [start, end] = this.#cusip;
    for (let at = start; at < end; at++) if (!this.#inCusip[bytes[at]!]) return this.page.isPadding(bytes, start, end);
    return true;
  }

  /** A carrier may add spaces, or cut them all. A short message that still ends in one has lost something else. */
  hasLength(bytes: Buffer): boolean {
    if (bytes.length >= this.length) return this.page.isPadding(bytes, this.length, bytes.length);
    return bytes.length >= this.#filled && bytes.at(-1) !== this.page.space;
  }

  /** Whether a line reaches past the amounts, so that no more than spaces need have been cut from it. */
  isWholeLine({ length }: Buffer): boolean {
    return this.#figures.every(([, end]) => end <= length);
  }

  /** The bytes with room for every field of the type. What this form lacks is blank. */
  widened(bytes: Buffer): Buffer {
    if (bytes.length >= this.type.length) return bytes;
    const whole = Buffer.allocUnsafe(this.type.length).fill(this.page.space, bytes.length);
    whole.set(bytes);
    return whole;
  }

  #isDigits(bytes: Buffer, [start, end]: Span): boolean {
    const { zero } = this.page;
    for (let at = start; at < end; at++) if (!(bytes[at]! >= zero && bytes[at]! <= zero + 9)) return false;
    return true;
  }
}

const known = new Map<CodePage, Kind[]>();

export function kindsIn(page: CodePage): readonly Kind[] {
  const kinds =
    known.get(page) ??
    MESSAGE_FUNCTIONS.flatMap((dtc) =>
      dtc.records
        .filter(isMessageType)
        .flatMap((type) => type.claim.forms.map((form) => new Kind(dtc, type, form, page))),
    );
  known.set(page, kinds);
  return kinds;
}

/** The kind whose type, length and content all fit a message's body. */
export function kindOf(body: Buffer, page: CodePage): Kind | undefined {
  return kindsIn(page).find((kind) => kind.holds(body) && kind.hasLength(body));
}
