import type { Config } from "./schema.js";
import { reveal } from "./secrets.js";

/** The journal's folder or URL. */
export function stateOf({ state }: Config): string {
  return typeof state === "string" ? state : reveal(state, "`state`");
}
