/** Which file is the config. */
import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";

export const DEFAULT_FILE = "dtclink.yaml";

/** Such as dtclink.yml, DTCLink.yaml, .dtclink.yaml, dtclink.json, or Notepad's dtclink.yaml.txt. */
const LOOKALIKE = /^\.?dtc[-_]?link(\.config)?\.(ya?ml(\.txt)?|json|toml|conf)$/i;

/** The named file, else `./dtclink.yaml` if there is one. */
export function configFile(named: string | undefined): string | undefined {
  return named ?? (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined);
}

/** A sentence that says where the settings come from. */
export function describeConfigFile(named: string | undefined): string {
  const file = configFile(named);
  return file === undefined
    ? `No config file was read, since ${process.cwd()} has no ${DEFAULT_FILE}: the defaults apply.`
    : `The config is ${resolve(file)}.`;
}

/** A warning for each file here that looks meant as the config, and is not read. */
export function unreadConfigs(named: string | undefined): string[] {
  if (named !== undefined) return [];
  const advice = (name: string): string =>
    existsSync(DEFAULT_FILE)
      ? `${DEFAULT_FILE} is read in its place.`
      : `Rename it to ${DEFAULT_FILE}, or give --config ${name}.`;
  return namesHere()
    .filter((name) => LOOKALIKE.test(name) && name !== configFile(undefined))
    .map((name) => `${name} is not read. ${name === DEFAULT_FILE ? "It is a link to nothing." : advice(name)}`);
}

function namesHere(): string[] {
  try {
    return readdirSync(".");
  } catch {
    // A folder that may not be listed can still be worked in.
    return [];
  }
}
