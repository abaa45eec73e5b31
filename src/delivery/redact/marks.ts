/** Finds every field that reads a sensitive byte, whatever it is called and however the bytes are defined. */
import type { Field, Fields, TableField } from "../../codec/fields.js";
import { isDerived, isSensitive, slides } from "../../codec/fields.js";
import type { Layout, RecordLayout } from "../../codec/layout.js";

/** A byte for each of a record's, which is 1 where that one is sensitive. */
type Mask = Uint8Array;
/** `starts` has an offset for each entry of the tables that the field is in. */
type Visit = (field: Field, starts: readonly number[]) => Field;

/**
 * The layout with all such fields marked. `replaced` is another layout for the same records, such as the catalog's:
 * what is sensitive there stays so.
 */
export function markedLayout(layout: Layout, replaced?: Layout): Layout {
  const records = layout.records.map((type) => {
    const mask = maskOf([type], type.length);
    if (replaced) inherit(mask, type, replaced.records, skipOf(layout) - skipOf(replaced));
    const reads: Visit = (field, starts) =>
      spansRead(field, starts).some(([start, end]) => mask.subarray(start, end).includes(1))
        ? { ...field, sensitive: true }
        : field;
    return { ...type, fields: mapLeaves(type.fields, [0], reads) };
  });
  return JSON.stringify(records) === JSON.stringify(layout.records) ? layout : { ...layout, records };
}

const skipOf = ({ reading }: Layout): number => reading?.recordSkipStart ?? 0;

/** `skipped` more bytes are passed over before this type. They may be a wrapper, or the start of the record itself. */
function inherit(mask: Mask, type: RecordLayout, replaced: readonly RecordLayout[], skipped: number): void {
  const length = Math.max(...replaced.map((each) => each.length));
  const theirs = maskOf(replaced, length);
  const shifts = type.length === length ? [0] : [0, skipped];
  const first = theirs.indexOf(1);
  // In a record that has grown, or whose tables vary, a sensitive field may have moved to any later place.
  if (first >= 0 && (type.length > length || Object.values(type.fields).some(slides)))
    mask.fill(1, Math.max(0, first - Math.max(...shifts)));
  else for (const at of mask.keys()) if (shifts.some((shift) => theirs[at + shift])) mask[at] = 1;
}

function maskOf(types: readonly RecordLayout[], length: number): Mask {
  const mask = new Uint8Array(length);
  const note = (field: Field, starts: readonly number[]): void => {
    if (field.sensitive) for (const [start, end] of spansRead(field, starts)) mask.fill(1, start, end);
  };
  for (const { fields } of types) mapLeaves(fields, [0], (field) => field, note);
  return mask;
}

function spansRead(field: Field, starts: readonly number[]): [number, number][] {
  if (isDerived(field)) return spansRead(field.of, starts);
  const copies = [field.stored?.copy, "inText" in field ? field.inText : undefined];
  return [
    ...starts.map((start): [number, number] => [start + field.position - 1, start + field.position - 1 + field.length]),
    ...copies.flatMap((copy) => (copy ? spansRead(copy, starts) : [])),
  ];
}

/** Whether any field of any of its types is sensitive. */
export function hasMarks({ records }: Layout): boolean {
  return records.some(({ fields }) => Object.values(fields).some(isSensitive));
}

/** `onEach` is told of the fields that hold others too. */
function mapLeaves(
  fields: Fields,
  starts: readonly number[],
  visit: Visit,
  onEach?: (...at: Parameters<Visit>) => void,
): Fields {
  const inside = (inner: Fields, at: readonly number[]): Fields => mapLeaves(inner, at, visit, onEach);
  const map = (field: Field): Field => {
    onEach?.(field, starts);
    switch (field.kind) {
      case "filler":
        return field;
      case "choice":
        return { ...field, branches: field.branches.map((each) => ({ ...each, fields: inside(each.fields, starts) })) };
      case "group":
      case "repeat":
        return { ...field, fields: inside(field.fields, entryStarts(field, starts)) };
      case "table":
        return {
          ...field,
          entry: inside({ entry: field.entry }, entryStarts(field, starts)).entry as TableField["entry"],
        };
      default:
        return visit(field, starts);
    }
  };
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, map(field)]));
}

function entryStarts(
  { position, length, times = 1 }: { position: number; length: number; times?: number },
  starts: readonly number[],
): number[] {
  return starts.flatMap((start) =>
    Array.from({ length: times }, (_, index) => start + position - 1 + (index * length) / times),
  );
}
