/** A layout as plain data for people and programs to read. `dtclink layout` and the reference page are made from it. */
import type { Codes, Field, Fields } from "../codec/fields.js";
import { isDerived, moved, valueFields } from "../codec/fields.js";
import type { RecordLayout } from "../codec/layout.js";
import type { ErrorCodes } from "./function.js";
import type { NamedLayout } from "./index.js";
import type { InputFunction } from "./input/edits.js";
import type { Usage } from "./input/usage.js";
import { roleOf, usageOf } from "./input/usage.js";

export interface FieldDescription extends Partial<Usage> {
  readonly name: string;
  readonly position: number;
  readonly length: number;
  readonly kind: string;
  /** How the value is held, in a few words. */
  readonly format?: string | undefined;
  readonly about?: string | undefined;
  readonly sensitive?: boolean | undefined;
  readonly codes?: Codes | undefined;
  readonly bits?: Codes | undefined;
  /** The fields of a group or of one entry, with positions counted from its start. */
  readonly fields?: FieldDescription[] | undefined;
}

/** A value that is read from tagged text, and so has no position. */
export interface KeyDescription {
  readonly name: string;
  readonly kind: string;
  readonly tag: string | undefined;
  readonly about: string;
  readonly sensitive?: boolean;
  readonly codes?: Codes;
}

export interface RecordDescription {
  readonly type: string;
  /** In a function that DTC takes as input. */
  readonly role: ReturnType<typeof roleOf> | undefined;
  readonly length: number;
  /** Where the record ends on its way to DTC, if that is sooner. */
  readonly inputLength: number | undefined;
  readonly fields: FieldDescription[];
  /** Keys that have no bytes of their own. */
  readonly derived: { name: string; about: string | undefined }[];
  readonly filler: { position: number; length: number }[];
  /** In place of `fields`, for an MT message that DTC sends. */
  readonly keys?: KeyDescription[];
}

export interface LayoutDescription {
  readonly name: string;
  readonly title: string | undefined;
  readonly guide: string | undefined;
  readonly otherNames: readonly string[];
  readonly records: RecordDescription[];
  readonly errorCodes: ErrorCodes | undefined;
}

type UsageOf = (name: string, field: Field) => Usage;

/** With `input`, it also says who gives each record and field. */
export function describeLayout({ layout, dtc }: NamedLayout, input?: InputFunction): LayoutDescription {
  const usageIn = (record: RecordLayout): UsageOf | undefined =>
    input?.types.includes(record.type) ? (name, field): Usage => usageOf(input, record, name, field) : undefined;
  const by = (layout.firstPosition ?? 1) - 1;
  const records = layout.records.map((type) => (by > 0 ? { ...type, fields: moved(type.fields, by) } : type));
  return {
    name: layout.name,
    title: layout.title,
    guide: dtc?.guide,
    errorCodes: dtc?.errorCodes,
    otherNames: [...(dtc?.aliases ?? []), ...(dtc?.slices ?? [])],
    records: records.map(({ type, length, inputLength, fields }, at) => ({
      type,
      role: input && roleOf(input, type),
      length,
      inputLength,
      fields: describeFields(fields, usageIn(layout.records[at]!)),
      derived: valueFields(fields).flatMap(([name, field]) => (isDerived(field) ? [{ name, about: field.about }] : [])),
      filler: Object.values(fields).flatMap(({ kind, position, length: size }) =>
        kind === "filler" ? [{ position, length: size }] : [],
      ),
    })),
  };
}

function describeFields(fields: Fields, usage?: UsageOf): FieldDescription[] {
  return valueFields(fields)
    .filter(([, field]) => !isDerived(field))
    .map(([name, field]) => ({
      name,
      position: field.position,
      length: field.length,
      kind: field.kind,
      format: formatOf(field),
      about: field.about,
      sensitive: field.sensitive,
      codes: field.codes,
      bits: field.kind === "flags" ? field.bits : undefined,
      ...usage?.(name, field),
      fields: describeInside(field, usage),
    }));
}

function describeInside(field: Field, usage?: UsageOf): FieldDescription[] | undefined {
  if (field.kind === "table") return describeInside(field.entry);
  return "fields" in field ? describeFields(field.fields, usage) : undefined;
}

function formatOf(field: Field): string | undefined {
  if (field.stored?.usage && !("usage" in field))
    return [field.stored.usage, "format" in field && field.format].filter(Boolean).join(", ");
  if ("format" in field) {
    if (!field.orderBy) return field.format;
    const orders = Object.entries(field.orderBy.formats).map(
      ([code, format]) => `${format} if ${code.trim() || "blank"}`,
    );
    return `by position ${field.orderBy.position}: ${orders.join(", ")}`;
  }
  if (field.kind === "hex" && field.orText) return "or text, if it is all digits and capitals";
  if ("is" in field && field.is !== undefined) return `always "${field.is}"`;
  if (field.kind === "repeat") return `up to ${field.times} of ${field.length / field.times} bytes`;
  if (field.kind === "table") {
    const { count, times, length, entry } = field;
    const size = `${count ? "up to " : ""}${times} of ${length / times} bytes${count ? ` by ${count.name}` : ""}`;
    return [size, entry.kind !== "group" && entry.kind, formatOf(entry)].filter(Boolean).join(", ");
  }
  if (field.kind === "float") return field.form;
  if (field.kind === "flags") return field.usage;
  if (field.kind === "national") return field.littleEndian ? "UTF-16LE" : "UTF-16BE";
  if (!("scale" in field)) return undefined;
  const sign = field.signAt !== undefined ? `sign at ${field.signAt}` : field.signed && "signed";
  return (
    [
      field.usage !== "zoned" && field.usage,
      field.noSign && "no sign",
      field.littleEndian && "little-endian",
      sign,
      field.scale !== 0 && `scale ${field.scale}`,
    ]
      .filter(Boolean)
      .join(", ") || undefined
  );
}
