/** Settlement messages have no ICM header, so each type says here what it is recognised by. */
import type { Fields } from "../../codec/fields.js";
import { moved } from "../../codec/fields.js";
import type { RecordLayout } from "../../codec/layout.js";

/** The guides count from the start of the MQ header, which has 74 bytes. The prefix has 20 more. */
export const BODY_POSITION = 95;

/** Positions are the guide's. */
export interface Form {
  /** The character that marks this form. Another there is a version whose layout is not known. */
  readonly where?: readonly [position: number, character: string];
  readonly end: number;
  /** The last position that DTC always fills. A carrier that cuts trailing spaces leaves at least so much. */
  readonly filledTo: number;
}

/** What must fit, besides the constants and the CUSIP, before bytes are taken for this type. */
export interface Claim<Name = string> {
  readonly forms: readonly Form[];
  /** Each holds only digits. */
  readonly digits: readonly Name[];
  /** One at least holds only digits. Another that does not is a problem of the record's. */
  readonly figures: readonly Name[];
}

export interface MessageType<Type extends string = string, F extends Fields = Fields> extends RecordLayout<Type, F> {
  readonly claim: Claim;
}

/** `fields` are at the guide's positions. */
export function message<Type extends string, F extends Fields>(
  type: Type,
  claim: Claim<keyof NoInfer<F> & string>,
  fields: F,
): MessageType<Type, F> {
  const length = Math.max(...claim.forms.map(({ end }) => end)) - BODY_POSITION + 1;
  return { type, length, claim, fields: moved(fields, 1 - BODY_POSITION) };
}

export function isMessageType(type: RecordLayout): type is MessageType {
  return "claim" in type;
}
