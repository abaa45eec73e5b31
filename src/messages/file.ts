/** A file of messages, as a program that reads a queue leaves them: bare, or with what DTC put before each. */
import type { NamedLayout } from "../catalog/index.js";
import { LATEST_CATALOG, MESSAGE_FUNCTIONS } from "../catalog/index.js";
import { BODY_POSITION } from "../catalog/messages/message.js";
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { AnyRecord, Layout } from "../codec/layout.js";
import { readBody } from "./body.js";
import { PREFIX, hasDtcHeader, hasPrefix } from "./prefix.js";
import { kindOf } from "./settlement.js";

export const MQ_HEADER_BYTES = BODY_POSITION - 1 - PREFIX.length;

/** Where a record's body starts, after any MQ header and any prefix. */
export function bodyStart(record: Buffer, page: CodePage): number {
  const header = hasDtcHeader(record, page) ? MQ_HEADER_BYTES : 0;
  return header + (hasPrefix(record.subarray(header), page) ? PREFIX.length : 0);
}

export function bodyOf(record: Buffer, page: CodePage): Buffer {
  return record.subarray(bodyStart(record, page));
}

const TYPES = MESSAGE_FUNCTIONS.flatMap(({ name, records }) => records.map((type) => ({ ...type, function: name })));
/** No copybook can be bound to a name with a space in it. */
const LAYOUT: Layout = { name: "DTC messages", firstPosition: BODY_POSITION, records: TYPES };

class MessageFileDecoder extends Decoder {
  override typeOf(bytes: Uint8Array, start: number, end: number): number {
    const record = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
    const kind = kindOf(bodyOf(record, this.page), this.page);
    return TYPES.findIndex(({ fields }) => fields === kind?.type.fields);
  }

  override plainTypeOf(): number {
    return -1;
  }

  override decode(record: Buffer): AnyRecord {
    const body = readBody(bodyOf(record, this.page), this.page.name, [], LATEST_CATALOG);
    return "decoder" in body ? body.decoder.decode(body.bytes) : body.record;
  }
}

/** Stands for the layout of such a file. Each of its records gives a function of its own. */
export const MESSAGE_FILE: NamedLayout = {
  name: LAYOUT.name,
  layout: LAYOUT,
  newDecoder: (page) => new MessageFileDecoder(LAYOUT, page),
};
