/** Words for what a value is, and for what it should be. */
import type { z } from "zod";
import { nearest } from "../../nearest.js";

type Issue = z.core.$ZodIssue;

const TYPES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "keys with values",
  record: "keys with values",
};

export function either(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join();
}

/** The types and the exact values that would have done, at the issue's own place. */
export function wantedBy(issue: Issue): { types: string[]; values: unknown[] } {
  if (issue.code === "invalid_type") return { types: [issue.expected], values: [] };
  if (issue.code === "invalid_value") return { types: [], values: issue.values };
  if (issue.code !== "invalid_union") return { types: [], values: [] };
  if ("options" in issue && issue.options) return { types: [], values: issue.options };
  const all = issue.errors.flat().flatMap((each) => (each.path.length === 0 ? [wantedBy(each)] : []));
  return { types: all.flatMap(({ types }) => types), values: all.flatMap(({ values }) => values) };
}

export function describeWanted(issue: Issue): string {
  const { types, values } = wantedBy(issue);
  const words = [...types.map((each) => TYPES[each] ?? each), ...values.map((each) => JSON.stringify(each))];
  return either([...new Set(words)]);
}

/** Text or a number is quoted only when it is nearly what was wanted, since a secret may have been put in the wrong place. */
export function describeFound(issue: Issue, value: unknown): string {
  const { types, values } = wantedBy(issue);
  if (value === null) return "It is empty (in YAML, ~ alone is empty too). Give it a value, or take the key out.";
  if (Array.isArray(value)) return `It is a list${value.length === 1 ? ": write its one item alone" : ""}.`;
  if (typeof value === "object")
    return `It is keys with values${types.includes("array") ? ': start each item of a list with "- "' : ""}.`;
  const found = typeof value === "string" ? "text" : typeof value === "boolean" ? String(value) : "a number";
  const mend = typeof value === "string" ? mendText(value, types, values) : undefined;
  if (mend) return `It is the text ${JSON.stringify(value)}. ${mend}`;
  // Where the other of true and false is allowed, the word was not meant as text.
  if (typeof value === "boolean" && values.includes(!value)) return `It is ${found}.`;
  if (typeof value !== "string" && types.includes("string")) return `It is ${found}: put it in quotes.`;
  if (typeof value === "number" && [...types, ...values.map((each) => typeof each)].some(isNumeric))
    return `It is ${value}.`;
  if (types.includes("array") && !types.includes("object")) return `It is ${found}: put it in square brackets.`;
  return `It is ${found === "text" && values.some((each) => typeof each === "string") ? "other text" : found}.`;
}

const isNumeric = (type: string): boolean => type === "number" || type === "int";

function mendText(text: string, types: readonly string[], values: readonly unknown[]): string | undefined {
  const [, digits, unit] = /^\s*(-?\d{1,6}(?:\.\d+)?) ?(ms|[smhd]|sec\w*|min\w*|hours?|days?)?\s*$/.exec(text) ?? [];
  if (digits && (types.some(isNumeric) || values.includes(Number(digits))))
    return unit
      ? "Write the number alone, in the unit that the key names."
      : `Write ${Number(digits)}, without quotes${/^0\d/.test(digits) ? " or leading zeros" : ""}.`;
  const truth = /^(true|yes|on|y)$/i.test(text) || (/^(false|no|off|n|none)$/i.test(text) ? false : undefined);
  if (truth !== undefined && (types.includes("boolean") || values.includes(truth)))
    return `Write ${truth}, without quotes.`;
  const guess = nearest(
    text,
    values.filter((each) => typeof each === "string"),
  );
  return guess && `Did you mean "${guess}"?`;
}
