/** Input as DTC sends it back: perhaps longer than it went in, perhaps with an error block on its end. */
import type { DtcFunction, ErrorCodes } from "../catalog/function.js";
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import type { AnyRecord, Rejection } from "../codec/layout.js";
import { ERROR_BLOCK, ErrorBlockFinder } from "./error-block.js";

/** The feedback indicator of a rejected record. */
const REJECTED = "?";

function explainCode(codes: ErrorCodes, fieldCode: string, reasonCode: string): Rejection {
  const code = fieldCode + reasonCode;
  if (Object.hasOwn(codes, code)) return { field: codes[code]!.field, code, message: codes[code]!.message };
  const field = Object.entries(codes).find(([each]) => each.startsWith(fieldCode))?.[1].field;
  const what = field ? `reason ${reasonCode}` : `field ${fieldCode} and reason ${reasonCode}`;
  return { field: field ?? fieldCode, code, message: `DTC gave ${what}, which its guide does not list` };
}

export class ReturnDecoder extends Decoder {
  readonly #rejected: number | undefined;
  readonly #finder: ErrorBlockFinder;

  constructor(
    private readonly dtc: DtcFunction,
    page: CodePage,
    name: string,
  ) {
    super(dtc, page, name);
    this.#rejected = page.byteOf(REJECTED);
    this.#finder = new ErrorBlockFinder(dtc.records, dtc.errorCodes ?? {}, page);
  }

  override plainTypeOf(bytes: Uint8Array, start: number, end: number): number {
    return bytes[start] === this.#rejected ? -1 : this.typeOf(bytes, start, end);
  }

  override decode(bytes: Buffer): AnyRecord {
    const { page } = this;
    const type = this.layout.records[this.typeOf(bytes, 0, bytes.length)];
    const rejected = bytes[0] === this.#rejected;
    const blockAt = rejected ? this.#finder.find(bytes, type) : bytes.length;
    let body = bytes.subarray(0, blockAt);
    // The fields that only output has are absent from a record of input length, not cut from it.
    if (type?.inputLength && body.length >= type.inputLength && page.isPadding(body, type.inputLength, body.length)) {
      body = Buffer.concat([body, Buffer.alloc(type.length, page.space)]);
    }
    const record = super.decode(type ? body : bytes);
    if (!rejected) return record;
    const slots = blockAt < bytes.length ? ERROR_BLOCK.read(bytes.subarray(blockAt), page).errors : [];
    const errors = slots.map(({ fieldCode, reasonCode }) =>
      explainCode(this.dtc.errorCodes ?? {}, fieldCode ?? "", reasonCode ?? ""),
    );
    return { ...record, errors };
  }
}

/** For input that comes back with a flag for each field, in place of an error block. */
export class FlaggedDecoder extends Decoder {
  constructor(
    private readonly dtc: DtcFunction,
    page: CodePage,
    name: string,
  ) {
    super(dtc, page, name);
  }

  override plainTypeOf(): number {
    return -1;
  }

  override decode(bytes: Buffer): AnyRecord {
    const record = super.decode(bytes);
    const codes = "fields" in record ? this.dtc.codesOf?.(record.type, record.fields) : undefined;
    const known = this.dtc.errorCodes ?? {};
    const explain = (code: string): Rejection => {
      const like =
        known[code] ?? Object.entries(known).find(([each]) => each.split(":")[0] === code.split(":")[0])?.[1];
      return {
        field: like?.field ?? "recordType",
        code,
        message: known[code]?.message ?? "DTC gave a code that its guide does not list",
      };
    };
    return codes?.length ? { ...record, errors: codes.map(explain) } : record;
  }
}
