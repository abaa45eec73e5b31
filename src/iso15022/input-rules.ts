/** What all input in ISO 15022 shares: how it is laid out, and the rules that keep its text well formed. */
import type { Edit } from "../catalog/input/edits.js";
import { edit, firm, ifGiven, str, when } from "../catalog/input/edits.js";
import type { Field, Fields } from "../codec/fields.js";

/** A message has tags and no positions. Laying its fields end to end lets them be read and measured like any record's. */
export function endToEnd(fields: Fields): [length: number, fields: Fields] {
  let next = 1;
  const placed = Object.entries(fields).map(([name, field]): [string, Field] => [
    name,
    { ...field, position: (next += field.length) - field.length },
  ]);
  return [next - 1, Object.fromEntries(placed)];
}

/** SWIFT's x set has no braces and no line ends, so text within it can start no tag and end no block. */
const X_SET = /^[A-Za-z0-9/?:().,'+ -]*$/;
export const isReference = (value: string): boolean => X_SET.test(value) && !/^\/|\/\/|\/$/.test(value);

export const inXSet = (field: string): Edit =>
  firm(
    edit(
      `${field}.characters`,
      null,
      "may hold only letters, digits, spaces and / - ? : ( ) . , ' +",
      (values) => !X_SET.test(str(values[field])),
    ),
  );
export const asReference = (field: string): Edit =>
  firm(
    edit(
      `${field}.characters`,
      null,
      "may hold only letters, digits, spaces and / - ? : ( ) . , ' +, with no / at an end or doubled",
      (values) => !isReference(str(values[field])),
    ),
  );
export const matches = (field: string, says: string, pattern: RegExp): Edit =>
  firm(ifGiven(edit(`${field}.form`, null, says, (values) => !pattern.test(str(values[field])))));
export const has = (field: string, ...rules: Edit[]): Edit[] =>
  when(`${field} is given`, (values) => values[field] !== undefined, ...rules);
