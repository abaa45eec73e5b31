/** A shell would expand ~ and variables in a path. dtclink does not, and would make a folder with that very name. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";

const VARIABLE = /\$\{[^}]*\}|\$\([^)]*\)|\$[A-Za-z_]\w*|%[A-Za-z_]\w*%/;

/** What to write instead, unless the path is plain or something of that name is there. `key` names the setting. */
export function unexpanded(path: string, base: string, key: string): string | undefined {
  const instead = (name: string = "NAME"): string => (key === "state" ? `, or \`state: { env: ${name} }\`` : "");
  // A URL is not quoted, and its password may have $ and % in it.
  if (path.includes("://"))
    return /\$\{\w+\}/.test(path) ? `dtclink expands no variable in a URL. Write it out${instead()}.` : undefined;
  const parts = path.split("/");
  const last = parts.findLastIndex((part, index) => VARIABLE.test(part) || (index === 0 && part.startsWith("~")));
  if (last < 0 || existsSync(resolve(base, parts.slice(0, last + 1).join("/")))) return undefined;
  const [variable] = VARIABLE.exec(path) ?? [];
  const meant = "If that is really its name, make it first.";
  if (variable !== undefined)
    return `dtclink does not expand ${variable}. Write the path in full${instead(variable === path ? /\w+/.exec(path)?.[0] : undefined)}. ${meant}`;
  const full = /^~(\/|$)/.test(path) ? `: ${homedir()}${path.slice(1)}` : "";
  return `dtclink does not expand ~. Write the path in full${full}. ${meant}`;
}
