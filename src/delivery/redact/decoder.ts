/** Redaction of the records that a layout describes. */
import type { DtcFunction } from "../../catalog/function.js";
import { Decoder } from "../../codec/decode.js";
import type { Field, Fields } from "../../codec/fields.js";
import { valueFields } from "../../codec/fields.js";
import type { AnyRecord, Layout, Rejection, Value, Values } from "../../codec/layout.js";
import { hasMarks, markedLayout } from "./marks.js";
import { withoutRaw } from "./records.js";

/** The problem of each field that a short record lacks. */
const CUT = "the record ends before this field does";

class RedactingDecoder extends Decoder {
  override readonly redacts = true;

  constructor(
    private readonly plain: Decoder,
    private readonly dtc: DtcFunction | undefined,
  ) {
    super(markedLayout(plain.layout, plain.layout === dtc ? undefined : dtc), plain.page, plain.name);
  }

  override plainTypeOf(bytes: Uint8Array, start: number, end: number): number {
    return this.plain.plainTypeOf(bytes, start, end);
  }

  override decode(bytes: Buffer): AnyRecord {
    const record = withoutRaw(this.plain.decode(bytes));
    if (record.errors) record.errors = record.errors.map((error) => this.#screened(error));
    if (!("fields" in record)) return record;
    const { fields } = this.layout.records[this.typeOf(bytes, 0, bytes.length)]!;
    // Several unreadable fields suggest that the record has slipped or is of another type: a tax id could lie anywhere.
    const hasSlipped = (record.problems ?? []).filter(({ message }) => message !== CUT).length > 1;
    if (hasSlipped && hasMarks(this.layout)) for (const name of Object.keys(record.fields)) record.fields[name] = null;
    else clear(fields, record.fields);
    return record;
  }

  /** Whatever follows a rejected record is taken for its error block, so a code of no known field may be data. */
  #screened(error: Rejection): Rejection {
    const { codesOf, errorCodes = {} } = this.dtc ?? {};
    const fieldCode = error.code.slice(0, 4);
    if (codesOf || Object.keys(errorCodes).some((code) => code.slice(0, 4) === fieldCode)) return error;
    return { field: "", code: "", message: "DTC gave a code that its guide does not list, which is kept back" };
  }
}

function clear(fields: Fields, values: Values): void {
  for (const [name, field] of valueFields(fields))
    if (Object.hasOwn(values, name)) values[name] = cleared(field, values[name]!);
}

function cleared(field: Field, value: Value): Value {
  if (field.sensitive || value === null) return null;
  if (field.kind === "table") return (value as Value[]).map((entry) => cleared(field.entry, entry));
  if ("fields" in field) for (const entry of [value].flat()) clear(field.fields, entry as Values);
  return value;
}

const made = new WeakMap<Decoder, Map<Layout | undefined, Decoder>>();

/** `dtc` is what the catalog takes the same records for, whichever layout the decoder has. */
export function redacting(plain: Decoder, dtc: DtcFunction | undefined): Decoder {
  const known = made.get(plain) ?? new Map<Layout | undefined, Decoder>();
  const decoder = known.get(dtc) ?? new RedactingDecoder(plain, dtc);
  made.set(plain, known.set(dtc, decoder));
  return decoder;
}
