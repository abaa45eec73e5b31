/** What can be asked of a field. */
import type { CodePage } from "../code-page.js";
import type { ChoiceField, Field, Fields, FlagsField, MarkerField, MeaningField, NumberField } from "./kinds.js";
import type { RepeatField, ValueField } from "./kinds.js";

export function isDerived(field: Field): field is MarkerField | MeaningField {
  return field.kind === "marker" || field.kind === "meaning";
}

/** Whether the field, or any field inside it, must stay out of logs and error texts. */
export function isSensitive(field: Field): boolean {
  return field.sensitive === true || innerFields(field).some(isSensitive);
}

/** The fields directly inside this one. */
export function innerFields(field: Field): Field[] {
  if (field.kind === "table") return [field.entry];
  if (field.kind === "choice") return field.branches.flatMap(({ fields }) => Object.values(fields));
  return "fields" in field ? Object.values(field.fields) : [];
}

/** Whether the data decides which of the field's bytes are read. */
export function varies(field: Field): boolean {
  return field.kind === "choice" || (field.kind === "table" && !!field.count) || innerFields(field).some(varies);
}

/** Whether the data decides the field's length. */
export function slides(field: Field): boolean {
  return (field.kind === "table" && field.slides === true) || innerFields(field).some(slides);
}

/** The fields that can appear in a decoded record, in order. */
export function valueFields(fields: Fields): [string, ValueField][] {
  return membersOf(fields).flatMap(([name, field]): [string, ValueField][] =>
    field.kind === "choice" ? field.branches.flatMap((branch) => valueFields(branch.fields)) : [[name, field]],
  );
}

/** All but the filler. */
export function membersOf(fields: Fields): [string, ValueField | ChoiceField][] {
  return Object.entries(fields).flatMap(([name, field]) => (field.kind === "filler" ? [] : [[name, field]]));
}

/** Whether the entry at `start` is in use. */
export function isUsed(field: RepeatField, bytes: Uint8Array, start: number, page: CodePage): boolean {
  const end = start + field.length / field.times;
  if (page.isBlank(bytes, start, end)) return false;
  return !field.zeroed || bytes.subarray(start, end).some((byte) => byte !== page.space && byte !== page.zero);
}

/** The byte ranges that a field owns, each as a start from 0 and an end that is not included. */
export function spansOf(field: Field): [number, number][] {
  if (isDerived(field) || field.stored?.when) return [];
  const spans: [number, number][] = [[field.position - 1, field.position - 1 + field.length]];
  if ("signAt" in field && field.signAt !== undefined) spans.push([field.signAt - 1, field.signAt]);
  return spans;
}

/** How many bytes a record needs for the field to be read. */
export function reachOf(field: Field): number {
  if (isDerived(field)) return reachOf(field.of);
  const copy = "inText" in field && field.inText ? reachOf(field.inText) : 0;
  const stored = field.stored?.copy ? reachOf(field.stored.copy) : 0;
  return Math.max(copy, stored, field.position - 1 + field.length, ...spansOf(field).map(([, end]) => end));
}

/** The field that holds this field's value in a record that is, or is not, in EBCDIC. */
export function carrierOf<F extends NumberField | FlagsField>(field: F, ebcdic: boolean): F {
  return ebcdic || !field.inText ? field : (field.inText as F);
}

/** Whether the field's bytes are not characters of the code page, and so may look like line ends. */
export function isBinary(field: Field): boolean {
  if (field.stored?.usage) return true;
  if ("usage" in field) return field.usage === "packed" || field.usage === "binary";
  return field.kind === "float" || field.kind === "hex" || field.kind === "national";
}

/** Whether bytes of zero are a value in the field, where in others they are a blank. */
export function zeroIsValue(field: Field): boolean {
  if ("noSign" in field && field.noSign) return true;
  if (field.kind === "hex") return !field.ebcdicOnly;
  return field.kind === "float" || ("usage" in field && field.usage === "binary");
}
