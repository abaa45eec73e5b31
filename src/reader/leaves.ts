/** Where a layout's fields lie, and how long its records are. */
import type { NamedLayout } from "../catalog/index.js";
import type { Field, Leaf } from "../codec/fields.js";
import { isDerived } from "../codec/fields.js";
import type { RecordLayout } from "../codec/layout.js";

export interface PlacedLeaf {
  readonly name: string;
  readonly field: Leaf;
  /** From 0 in the record, when every table is full. */
  readonly start: number;
  /** No rule and no count decides whether it is there, or where. */
  readonly sure: boolean;
}

const known = new WeakMap<RecordLayout, PlacedLeaf[]>();

/** Every field of a record type that has bytes of its own, with each entry of a table and each branch of a choice. */
export function leavesOf(type: RecordLayout): readonly PlacedLeaf[] {
  if (known.has(type)) return known.get(type)!;
  const leaves: PlacedLeaf[] = [];
  let hasSlid = false;
  const add = (name: string, field: Field, base: number, sure: boolean): void => {
    const start = base + field.position - 1;
    const addAll = (fields: RecordLayout["fields"], from: number, isSure: boolean): void => {
      for (const [key, inner] of Object.entries(fields)) add(key, inner, from, isSure);
    };
    if (field.kind === "choice") for (const { fields } of field.branches) addAll(fields, base, false);
    else if (field.kind === "group") addAll(field.fields, start, sure);
    else if (field.kind === "repeat" || field.kind === "table") {
      const entry = field.kind === "repeat" ? field.fields : { [name]: field.entry };
      const isCounted = field.kind === "table" && field.count !== undefined;
      for (let at = 0; at < field.length; at += field.length / field.times)
        addAll(entry, start + at, sure && !isCounted);
      hasSlid ||= field.kind === "table" && field.slides === true;
    } else if (field.kind !== "filler" && !isDerived(field))
      leaves.push({ name, field, start, sure: sure && !hasSlid });
  };
  for (const [name, field] of Object.entries(type.fields)) add(name, field, 0, true);
  known.set(type, leaves);
  return leaves;
}

export function longestOf(types: readonly RecordLayout[]): number {
  return Math.max(...types.map(({ length }) => length));
}

/** The record lengths that the function's guide allows for. */
export function guideLengths(named: NamedLayout | undefined): number[] {
  return [
    ...new Set([...(named?.layout.records.map(({ length }) => length) ?? []), ...(named?.dtc?.otherLengths ?? [])]),
  ];
}
