/** Finding a field by the name that a person gives for it. */
import { UsageError } from "../errors.js";
import type { Field, Fields, NumberField } from "./fields.js";
import { count, membersOf, moved, slides } from "./fields.js";
import type { Layout } from "./layout.js";

interface Found {
  /** Its key, after those of the groups that it is in. */
  readonly path: readonly string[];
  /** With its position in the record. Undefined where that differs from one record or entry to the next. */
  readonly field: Field | undefined;
}

/** COBOL's `REC-LEN` meets the key `recLen`. */
const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, "");

function* fieldsIn(fields: Fields, outer: readonly string[], base: number | undefined): Generator<Found> {
  for (const [key, field] of membersOf(fields)) {
    const path = [...outer, plain(key)];
    if (field.kind === "choice") for (const branch of field.branches) yield* fieldsIn(branch.fields, outer, base);
    else yield { path, field: base === undefined ? undefined : moved({ field }, base).field };
    if (field.kind === "group")
      yield* fieldsIn(field.fields, path, base === undefined ? base : base + field.position - 1);
    if (field.kind === "table" && field.entry.kind === "group") yield* fieldsIn(field.entry.fields, path, undefined);
    if (field.kind === "repeat") yield* fieldsIn(field.fields, path, undefined);
    if (slides(field)) base = undefined;
  }
}

/** The field that holds its record's length, with its position in the record. `GROUP.NAME` tells two apart. */
export function lengthFieldOf({ records }: Layout, name: string): NumberField {
  const fault = (reason: string): Error => new UsageError(`The length field ${JSON.stringify(name)} ${reason}.`);
  const wanted = name.split(".").map(plain);
  const fits = ({ path }: Found): boolean =>
    path.at(-1) === wanted.at(-1) && wanted.every((part) => path.includes(part));
  const found = records.flatMap(({ type, fields }) => [...fieldsIn(fields, [plain(type)], 0)]).filter(fits);
  if (found.length === 0) throw fault("is not a field of the layout");
  if (
    new Set(found.map(({ field }) => field && [field.position, field.length, "usage" in field && field.usage].join()))
      .size > 1
  )
    throw fault("could be any of several fields. Name its group too, as GROUP.NAME");
  const { field } = found[0]!;
  if (!field) throw fault("is in a table or after one of varying size, so it has no fixed place");
  if (field.kind === "text") return count(field.position, field.length, { padded: "around" });
  if (!("scale" in field) || field.scale !== 0) throw fault("is not a whole number");
  return field;
}
