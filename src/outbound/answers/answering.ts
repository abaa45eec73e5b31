/** The terms in which a function declares how DTC answers it. The declarations are listed in functions.ts. */
import type { Problem, Rejection, Values } from "../../codec/layout.js";
import type { Expected, SentRecord } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import type { Region } from "../../recovery/region.js";

/** What a status means. One that a function does not list is "unknown", and never "yes". */
export type Word = "yes" | "no" | "not yet" | "unknown";

export type Statuses = Readonly<Partial<Record<Exclude<Word, "unknown">, readonly string[]>>>;

export function wordOf(statuses: Statuses, status: string): Word {
  return (["yes", "no", "not yet"] as const).find((word) => statuses[word]?.includes(status)) ?? "unknown";
}

export interface Decoded {
  readonly function: string;
  readonly type: string;
  readonly fields?: Values;
  readonly problems?: readonly Problem[];
  readonly errors?: readonly Rejection[];
}

/** A record as consumers get it. */
export interface Received extends Decoded {
  readonly id: string;
  readonly receivedAt: string;
  readonly source: {
    readonly name: string;
    readonly region: Region;
    readonly creationDate?: string | null;
    /** Of a message. */
    readonly account?: string;
  };
}

export interface Verdict {
  readonly word: Word;
  /** Something wrong that does not change the word, as a sentence. It raises an alarm. */
  readonly doubt?: string;
}

/** One way in which an answer may lead to a record. */
export interface Lead {
  readonly keys: readonly string[];
  /** What the answer says of a record that has one of the keys. Undefined if it is not about that record after all. */
  judge(record: SentRecord): Verdict | undefined;
}

export interface Answer {
  /** The record that it came in, or the first of several. */
  readonly record: Received;
  /** The surest comes first. A later one is followed only if the earlier find nothing. */
  readonly leads: readonly Lead[];
  /** Left out where the answer has none. */
  readonly mode?: string | undefined;
  /** The participants that it names as its addressee or as the input's submitter. */
  readonly parties?: readonly string[];
  /** When DTC made it, at the latest. Input that existed by then is preferred to input that did not. */
  readonly madeBy?: Date | undefined;
  /** It is about a record that looks the same in every submission, and goes with the answer before it. */
  readonly closes?: boolean;
  /** It is news of a transaction that the input made. The same news may also answer a command about that transaction. */
  readonly ofTransaction?: boolean;
  /** DTC's status and reasons, safe to log. */
  readonly says: string;
  /**
   * How it is kept if it matches nothing. What DTC also sends unasked is not kept, or else has an empty description:
   * then it only bars the same input, and is neither listed nor an alarm.
   */
  readonly unmatched?: { readonly description: string; readonly inputKey: string | undefined } | undefined;
}

export type Facts = Pick<Submission, "mode" | "day" | "signon" | "transmissionId" | "records" | "amount">;

export interface Awaited extends Expected {
  /** What an acceptance of the same input would be kept under, had it matched nothing. A closing record has none. */
  readonly inputKey: string | undefined;
}

export interface Answering {
  /** The functions whose records answer this one. */
  readonly answeredBy: readonly string[];
  /** What DTC takes or refuses as one: the whole submission, a transaction of several records, or each record. */
  readonly unit: "submission" | "transaction" | "record";
  /** A record with the same key and `about` as one that stands is refused, where otherwise it gets a warning. */
  readonly refusesRepeats?: true;
  /** One for each record, or one for the whole. Journals keep these keys, so a released key never changes. */
  awaits(facts: Facts, records: Iterable<Decoded>): Awaited[];
  /** The answer that starts with this record, if one does. `following` has the records after it. */
  read(record: Received, following: () => Iterable<Received>): Answer | undefined;
}

export function describeErrors({ errors = [] }: Decoded): string {
  return errors.map(({ code, message }) => `${message} (${code})`).join("; ");
}

/** DTC's clock and ours may differ by this much. */
export function withSkew(instant: Date): Date {
  return new Date(instant.getTime() + 120_000);
}
