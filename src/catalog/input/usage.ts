/** Who gives each field of input: worked out from the edits, so that the two cannot disagree. */
import type { Field } from "../../codec/fields.js";
import type { RecordLayout } from "../../codec/layout.js";
import type { InputFunction } from "./edits.js";

export interface Usage {
  readonly input: "required" | "sometimes required" | "filled in" | "optional" | "from DTC";
  readonly requiredWhen?: string;
}

/** A record that the user gives, one that only dtclink writes, or one that only DTC does. */
export function roleOf({ types, answers = {} }: InputFunction, type: string): "input" | "added" | "answer" {
  return types.includes(type) ? "input" : Object.hasOwn(answers, type) ? "answer" : "added";
}

/** Of a field of an input record, or of an entry of one of its repeating groups. */
export function usageOf({ filled, edits }: InputFunction, record: RecordLayout, name: string, field: Field): Usage {
  const isOuter = record.fields[name] === field;
  if (name === "feedback" || (isOuter && field.position > (record.inputLength ?? Infinity)))
    return { input: "from DTC" };
  // An entry's field with the name of an outer one is a repeat of it, which every entry needs.
  if (!isOuter && Object.hasOwn(record.fields, name))
    return { input: "sometimes required", requiredWhen: "there is an entry" };
  if ("is" in field || filled?.[record.type]?.includes(name)) return { input: "filled in" };
  const takesBlank = (rule: string): boolean => rule.endsWith(".code") && Object.hasOwn(field.codes ?? {}, " ");
  const conditions = (edits[record.type] ?? []).flatMap((rule) =>
    rule.field === name && rule.needs && !takesBlank(rule.name) ? [rule.needs.join(" and ")] : [],
  );
  if (conditions.length === 0) return { input: "optional" };
  if (conditions.includes("")) return { input: "required" };
  return { input: "sometimes required", requiredWhen: [...new Set(conditions)].join(", or when ") };
}
