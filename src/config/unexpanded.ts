/** A shell would expand ~ and variables in a path. dtclink does not, and would make a folder with that very name. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";

const VARIABLE = /\$\{[^}]*\}|\$\([^)]*\)|\$[A-Za-z_]\w*|%[A-Za-z_]\w*%/;
const MEANT = "If that is really its name, make it first.";

/** What to write instead, unless the path is plain or something of that name is there. `key` names the setting. */
export function unexpanded(path: string, base: string, key: string): string | undefined {
  const instead = (name: string = "NAME"): string => (key === "state" ? `, or \`state: { env: ${name} }\`` : "");
  // A URL is not quoted, and its password may have $ and % in it.
  if (path.includes("://"))
    return /\$\{\w+\}/.test(path) ? `dtclink expands no variable in a URL. Write it out${instead()}.` : undefined;
  // A variable's default may have slashes of its own.
  const parts = path.split(/(?<!\$\{[^}]*|\$\([^)]*)\//);
  const last = parts.findLastIndex((part, index) => VARIABLE.test(part) || (index === 0 && part.startsWith("~")));
  if (last < 0 || existsSync(resolve(base, parts.slice(0, last + 1).join("/")))) return undefined;
  const [variable] = VARIABLE.exec(path) ?? [];
  if (variable !== undefined)
    return `dtclink does not expand ${variable}. Write the path in full${instead(variable === path ? /\w+/.exec(path)?.[0] : undefined)}. ${MEANT}`;
  const full = /^~(\/|$)/.test(path) ? `: ${homedir()}${path.slice(1)}` : "";
  return `dtclink does not expand ~. Write the path in full${full}. ${MEANT}`;
}

/** For a key that takes a folder or `false`. To YAML 1.2, `no` and `off` are text, and so would name a folder. */
export function meantAsTruth(path: string, base: string): string | undefined {
  if (!/^(true|false|yes|no|on|off|none)$/i.test(path) || existsSync(resolve(base, path))) return undefined;
  return `this would make a folder named "${path}". Write false without quotes, or a path. ${MEANT}`;
}
