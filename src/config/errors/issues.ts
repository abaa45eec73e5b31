/** What the schema finds wrong with a config, in words that say what to write. */
import type { z } from "zod";
import { nearest } from "../../nearest.js";
import { configSchema } from "../schema.js";
import { keysAt, memberOf } from "../walk.js";
import { describeFound, describeWanted, either, wantedBy } from "./values.js";

type Issue = z.core.$ZodIssue;

export interface Fault {
  /** The keys that lead to it. */
  readonly path: readonly PropertyKey[];
  readonly text: string;
}

/** Stands for a message that the schema leaves to us. */
const UNWORDED = "\0";

/** For parsing with. It words only what the schema does not. */
export const wording: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_format") return `is not a valid ${issue.format === "regex" ? "value" : issue.format}`;
  if (issue.code !== "too_small" && issue.code !== "too_big") return UNWORDED;
  const isLow = issue.code === "too_small";
  const limit = Number(isLow ? issue.minimum : issue.maximum);
  const bound = `${issue.inclusive === false ? (isLow ? "more than" : "less than") : isLow ? "at least" : "at most"} ${limit}`;
  if (typeof issue.input === "number") return `must be ${bound}. It is ${issue.input}.`;
  if (isLow && limit === 1) return "must not be empty";
  return `must have ${bound} ${issue.origin === "string" ? "characters" : "items"}`;
};

export function nameOf(path: Fault["path"]): string {
  return path
    .map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`))
    .join("")
    .slice(1);
}

export function faultsIn(issue: Issue, input: unknown): Fault[] {
  const { path } = issue;
  if (issue.code === "unrecognized_keys") return unknownKeys(issue.keys, path, input);
  const value = path.reduce(memberOf, input);
  const forms = issue.code === "invalid_union" ? formsMeant(issue.errors, value) : [];
  if (forms.length === 1)
    return forms[0]!.flatMap((each) => faultsIn({ ...each, path: [...path, ...each.path] }, input));
  const strays =
    forms.length > 1 && typeof value === "object"
      ? Object.keys(value!).filter((key) => !keysAt(configSchema, input, path).includes(key))
      : [];
  if (strays.length > 0) return unknownKeys(strays, path, input);
  return [{ path, text: `${nameOf(path) || "the config"}: ${complaint(issue, value, forms)}` }];
}

function complaint(issue: Issue, value: unknown, forms: readonly Issue[][]): string {
  const [wanted, isWorded] = [describeWanted(issue), issue.message !== UNWORDED];
  if (value === undefined && wanted)
    return isWorded && issue.message.startsWith("is ")
      ? issue.message
      : `is missing. It ${isWorded ? issue.message : `must be ${wanted}`}.`;
  if (forms.length > 1) return isWorded ? issue.message : either(forms.map(([first]) => complaint(first!, value, [])));
  if (!wanted) return isWorded ? issue.message : "is not valid here";
  return `${isWorded ? issue.message : `must be ${wanted}`}. ${describeFound(issue, value)}`;
}

/** Of the forms that a value may take, those that got past its type have the useful complaint. */
function formsMeant(forms: readonly Issue[][], value: unknown): Issue[][] {
  const isOtherType = (issue: Issue): boolean => {
    if (issue.path.length > 0) return false;
    if (issue.code === "invalid_union") return formsMeant(issue.errors, value).length === 0;
    return issue.code === "invalid_type" || wantedBy(issue).values.length > 0;
  };
  const typed = forms.filter((issues) => !issues.some(isOtherType));
  const keyed = typed.filter((issues) => !issues.some(({ code }) => code === "unrecognized_keys"));
  return keyed.length === 1 ? keyed : typed;
}

function unknownKeys(keys: readonly string[], path: Fault["path"], input: unknown): Fault[] {
  const known = [...new Set(keysAt(configSchema, input, path))];
  const where = path.length > 0 ? ` in ${nameOf(path)}` : "";
  return keys.map((key) => {
    const guess = nearest(key, known);
    // `password: {hunter2}` makes a key of the password.
    if (!guess && known.includes("env"))
      return { path, text: `unknown key${where}. Write {env: NAME} or {file: PATH}.` };
    const advice = guess ? `Did you mean "${guess}"?` : `The keys here are: ${known.join(", ")}.`;
    return { path: [...path, key], text: `unknown key "${key}"${where}. ${advice}` };
  });
}
