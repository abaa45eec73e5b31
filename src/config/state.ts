import { UsageError } from "../errors.js";
import type { Config } from "./schema.js";
import { reveal } from "./secrets.js";
import { unexpanded } from "./unexpanded.js";

/** The journal's folder or URL. */
export function stateOf({ state }: Config): string {
  if (typeof state === "string") return state;
  const value = reveal(state, "`state`");
  if (value.includes("://") || !unexpanded(value, ".", "")) return value;
  const holder = "env" in state ? `The environment variable ${state.env}` : state.file;
  throw new UsageError(
    `${holder} gives \`state\` a path with ~ or a variable, which dtclink does not expand. Write the path in full.`,
  );
}
