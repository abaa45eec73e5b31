import { dirname, resolve } from "node:path";
import { UsageError } from "../errors.js";
import type { Fault } from "./errors/issues.js";
import { faultsIn, nameOf, wording } from "./errors/issues.js";
import { configFile } from "./file.js";
import { idleSettings, misleadingSettings } from "./ignored.js";
import { path as pathSchema } from "./parts.js";
import { faultsOf } from "./rules.js";
import type { Config, ConfigInput } from "./schema.js";
import { configSchema } from "./schema.js";
import { meantAsTruth, unexpanded } from "./unexpanded.js";
import { mapMarked } from "./walk.js";
import type { LineOf } from "./yaml.js";
import { readYaml } from "./yaml.js";

const warnings = new WeakMap<Config, string[]>();

/** The named file, else `./dtclink.yaml`, else the defaults. */
export function loadConfig(file?: string): Config {
  const path = configFile(file);
  if (path === undefined) return parseConfig({}, process.cwd(), "config");
  const { data, lineOf } = readYaml(path);
  return parseConfig(data ?? {}, dirname(resolve(path)), path, lineOf);
}

/** Paths are taken from `base`. `label` names the config in errors. */
export function parseConfig(input: unknown, base: string, label: string, lineOf?: LineOf): Config {
  const describe = ({ path, text }: Fault): string => {
    const line = lineOf?.(path);
    return `${label}${line === undefined ? "" : `, line ${line}`}: ${text}`;
  };
  const refusal = (faults: readonly Fault[]): UsageError => new UsageError(faults.map(describe).join("\n"));
  const parsed = configSchema.safeParse(input, { error: wording });
  if (!parsed.success) throw refusal(parsed.error.issues.flatMap((issue) => faultsIn(issue, input)));
  const faults: Fault[] = [];
  const checkPath = (given: string, from: string, path: Fault["path"]): void => {
    const advice = unexpanded(given, from, nameOf(path)) ?? (path.at(-1) === "done" && meantAsTruth(given, from));
    if (advice) faults.push({ path, text: `${nameOf(path)}: ${advice}` });
  };
  const config = mapMarked(configSchema, parsed.data, pathSchema, (each, path) => {
    checkPath(each, base, path);
    return each.includes("://") ? each : resolve(base, each);
  });
  // A program may be a bare name, to be found in PATH, so it is not marked as a path.
  for (const [index, each] of config.notify.entries())
    if (each.kind === "command") checkPath(each.run[0]!, each.folder, ["notify", index, "run", 0]);
  faults.push(...[...misleadingSettings(input as ConfigInput), ...faultsOf(config)].map(placed));
  if (faults.length > 0) throw refusal(faults);
  warnings.set(
    config,
    idleSettings(input as ConfigInput)
      .map(placed)
      .map(describe),
  );
  return config;
}

/** A rule's complaint starts with its place, such as `sources[0]`, if it has one. */
function placed(text: string): Fault {
  const path = text.split(" ")[0]!.match(/\w+/g) ?? [];
  return { path, text };
}

/** The settings of a loaded config that are harmless, and have no effect. */
export function warningsOf(config: Config): readonly string[] {
  return warnings.get(config) ?? [];
}
