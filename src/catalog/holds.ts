/** Which fields name a participant or a security. `records --participant` and `--cusip` look in these and no others. */
import type { Field, Fields, Notes, TextField } from "../codec/fields.js";
import { id, numericId, valueFields } from "../codec/fields.js";

export type Held = "participant" | "security";

/** Says what a field holds. `neither` is for one whose name only suggests a participant or a security. */
export function holds<F extends Field>(what: Held | "neither", field: F): F {
  return { ...field, holds: what };
}

/** The number that DTC knows a firm by: a participant, agent, broker, pledgee, settling bank or institution. */
export function participant(position: number, length: number, notes: Notes = {}): TextField {
  return holds("participant", id(position, length, notes));
}

/** The same, filled out with zeros on input. */
export function numericParticipant(position: number, length: number, notes: Notes = {}): TextField {
  return holds("participant", numericId(position, length, notes));
}

/** Text that is delivered whole, and holds a CUSIP by itself or inside twelve characters, as an ISIN does. */
export function security(position: number, length: number, notes: Notes = {}): TextField {
  return holds("security", id(position, length, notes));
}

/** Undefined where the layout does not say. */
export function heldBy(field: Field): Held | "neither" | undefined {
  return (field as { holds?: Held | "neither" }).holds ?? (field.kind === "cusip" ? "security" : undefined);
}

/** Each field that has no others inside it, by its path in a decoded record, like `parties.id`. */
export function leavesOf(fields: Fields): [path: string, field: Field][] {
  const under = (path: string, field: Field): [string, Field][] => {
    if (field.kind === "table") return under(path, field.entry);
    if (!("fields" in field)) return [[path, field]];
    return leavesOf(field.fields).map(([inner, leaf]) => [`${path}.${inner}`, leaf]);
  };
  return valueFields(fields).flatMap(([name, field]) => under(name, field));
}
