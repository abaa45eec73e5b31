/** A layout as plain data for people and programs to read. `dtclink layout` and the reference page are made from it. */
import type { Codes, Field, Fields } from "../codec/fields.js";
import { isDerived, valueFields } from "../codec/fields.js";
import type { ErrorCodes } from "./function.js";
import type { NamedLayout } from "./index.js";

export interface FieldDescription {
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

export interface RecordDescription {
  readonly type: string;
  readonly length: number;
  /** Where the record ends on its way to DTC, if that is sooner. */
  readonly inputLength: number | undefined;
  readonly fields: FieldDescription[];
  /** Keys that have no bytes of their own. */
  readonly derived: { name: string; about: string | undefined }[];
  readonly filler: { position: number; length: number }[];
}

export interface LayoutDescription {
  readonly name: string;
  readonly title: string | undefined;
  readonly guide: string | undefined;
  readonly otherNames: readonly string[];
  readonly records: RecordDescription[];
  readonly errorCodes: ErrorCodes | undefined;
}

export function describeLayout({ layout, dtc }: NamedLayout): LayoutDescription {
  return {
    name: layout.name,
    title: layout.title,
    guide: dtc?.guide,
    errorCodes: dtc?.errorCodes,
    otherNames: [...(dtc?.aliases ?? []), ...(dtc?.slices ?? [])],
    records: layout.records.map(({ type, length, inputLength, fields }) => ({
      type,
      length,
      inputLength,
      fields: describeFields(fields),
      derived: valueFields(fields).flatMap(([name, field]) => (isDerived(field) ? [{ name, about: field.about }] : [])),
      filler: Object.values(fields).flatMap(({ kind, position, length: size }) =>
        kind === "filler" ? [{ position, length: size }] : [],
      ),
    })),
  };
}

function describeFields(fields: Fields): FieldDescription[] {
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
      fields: describeInside(field),
    }));
}

function describeInside(field: Field): FieldDescription[] | undefined {
  if (field.kind === "table") return describeInside(field.entry);
  return "fields" in field ? describeFields(field.fields) : undefined;
}

function formatOf(field: Field): string | undefined {
  if ("format" in field) return field.format;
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
