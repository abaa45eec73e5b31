/** A message as a record. Whatever its type, `sequences` holds all of its text block. */
import type { NamedLayout } from "../catalog/index.js";
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { AnyRecord, Problem, Rejection } from "../codec/layout.js";
import type { ConfirmationFields, ConfirmationName } from "./confirmation.js";
import { isConfirmation, readConfirmation } from "./confirmation.js";
import type { DeliverOrderFields, DeliverOrderName } from "./deliver-order/read.js";
import { isDeliverOrder, readDeliverOrder } from "./deliver-order/read.js";
import type { IsoHeader } from "./header.js";
import { readHeader } from "./header.js";
import type { Mt530Fields } from "./mt530/read.js";
import { readMt530 } from "./mt530/read.js";
import type { Mt548Fields } from "./mt548.js";
import { readMt548 } from "./mt548.js";
import type { IsoItem } from "./parse.js";
import { parseMessage } from "./parse.js";
import { View } from "./view.js";

type Shape<Name extends string, Type extends string, Fields> = {
  function: Name;
  type: Type;
  fields: Fields & { header: IsoHeader; sequences: IsoItem[] };
  problems?: Problem[];
  errors?: Rejection[];
};

type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
type OtherType = Exclude<`MT${Digit}${Digit}${Digit}`, "MT548" | "MT530" | ConfirmationName | DeliverOrderName>;

export type IsoRecord =
  | Shape<"MT548", "status", Mt548Fields>
  | Shape<"MT530", "command", Mt530Fields>
  | Shape<ConfirmationName, "message", ConfirmationFields>
  | Shape<DeliverOrderName, "message", DeliverOrderFields>
  | Shape<OtherType, "message", Record<never, never>>;

/** Throws a `DataError` when the text is no message. */
export function isoRecord(text: string, page: CodePage): IsoRecord {
  const message = parseMessage(text);
  const common = { header: readHeader(message.blocks), sequences: message.items };
  const view = new View(message.items, message, page, []);
  const record = typed(view, common);
  return view.problems.length > 0 ? { ...record, problems: view.problems } : record;
}

function typed(view: View, common: { header: IsoHeader; sequences: IsoItem[] }): IsoRecord {
  const { header } = common;
  const name = `MT${header.messageType}`;
  if (name === "MT548") return { function: name, type: "status", fields: { ...readMt548(view), ...common } };
  if (name === "MT530") return { function: name, type: "command", fields: { ...readMt530(view, header), ...common } };
  if (isConfirmation(name))
    return { function: name, type: "message", fields: { ...readConfirmation(view, name), ...common } };
  if (isDeliverOrder(name))
    return { function: name, type: "message", fields: { ...readDeliverOrder(view, name, header), ...common } };
  return { function: name as OtherType, type: "message", fields: common };
}

/** Stands for the layout of a file of messages, which have no positions. */
export const ISO_FILE: NamedLayout = { name: "ISO15022", layout: { name: "ISO15022", records: [] } };

/** The top-level keys of the typed messages, for a table of them. */
export function isoColumns(page: CodePage): string[] {
  return ["548", "530", "544", "542"].flatMap((type) => Object.keys(isoRecord(`{1:}{2:I${type}}{4:\n-}`, page).fields));
}

export class IsoDecoder extends Decoder {
  override decode(bytes: Buffer): AnyRecord {
    return isoRecord(this.page.decode(bytes), this.page);
  }
}
