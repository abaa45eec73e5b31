import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { decodeTextFile } from "../codec/text-file.js";
import { UsageError, messageOf } from "../errors.js";
import { nearest } from "../nearest.js";
import { configFile } from "./file.js";
import { idleSettings, misleadingSettings } from "./ignored.js";
import { path as pathSchema } from "./parts.js";
import { faultsOf } from "./rules.js";
import type { Config, ConfigInput } from "./schema.js";
import { configSchema } from "./schema.js";
import { keysAt, mapMarked } from "./walk.js";

const MAX_CONFIG_BYTES = 1 << 20;

const warnings = new WeakMap<Config, string[]>();

/** The named file, else `./dtclink.yaml`, else the defaults. */
export function loadConfig(file?: string): Config {
  const path = configFile(file);
  if (path === undefined) return parseConfig({}, process.cwd(), "config");
  return parseConfig(readYaml(path) ?? {}, dirname(resolve(path)), path);
}

function readYaml(path: string): unknown {
  try {
    if (statSync(path).size > MAX_CONFIG_BYTES) throw new Error(`it is over the limit of ${MAX_CONFIG_BYTES} bytes`);
    const lineCounter = new LineCounter();
    // The parser's own messages quote the line, which could hold a password.
    const document = parseDocument(decodeTextFile(readFileSync(path)), {
      lineCounter,
      prettyErrors: false,
      merge: true,
    });
    const [fault] = document.errors;
    if (fault) {
      const { line, col } = lineCounter.linePos(fault.pos[0]);
      throw new Error(
        `it is not valid YAML at line ${line}, column ${col} (${fault.code.toLowerCase().replaceAll("_", " ")})`,
      );
    }
    // A participant number keeps its leading zeros, quoted or not.
    visit(document, {
      Scalar(_, node): void {
        if (typeof node.value === "number" && /^0\d/.test(node.source ?? "")) node.value = node.source;
      },
    });
    return document.toJS();
  } catch (error) {
    throw new UsageError(`Cannot read the config ${path}: ${messageOf(error)}.`);
  }
}

/** Paths are taken from `base`. `label` names the config in errors. */
export function parseConfig(input: unknown, base: string, label: string): Config {
  const parsed = configSchema.safeParse(input);
  if (!parsed.success) {
    throw new UsageError(
      parsed.error.issues
        .flatMap((issue) => describeIssue(issue, input))
        .map((line) => `${label}: ${line}`)
        .join("\n"),
    );
  }
  const config = mapMarked(configSchema, parsed.data, pathSchema, (each) =>
    each.includes("://") ? each : resolve(base, each),
  );
  const faults = [...misleadingSettings(input as ConfigInput), ...faultsOf(config)];
  if (faults.length > 0) throw new UsageError(faults.map((line) => `${label}: ${line}`).join("\n"));
  warnings.set(
    config,
    idleSettings(input as ConfigInput).map((line) => `${label}: ${line}`),
  );
  return config;
}

/** The settings of a loaded config that are harmless, and have no effect. */
export function warningsOf(config: Config): readonly string[] {
  return warnings.get(config) ?? [];
}

/** Never quotes a value, since a secret may have been put in the wrong place. */
function describeIssue(issue: z.core.$ZodIssue, input: unknown): string[] {
  const where = issue.path
    .map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`))
    .join("")
    .slice(1);
  // Of the forms that a value may take, the one that got past the value's own type has the useful complaint.
  const deeper =
    issue.code === "invalid_union"
      ? issue.errors.filter((each) =>
          each.every(({ code, path }) => !["invalid_type", "invalid_union"].includes(code) || path.length > 0),
        )
      : [];
  if (deeper.length === 1)
    return deeper[0]!.flatMap((each) => describeIssue({ ...each, path: [...issue.path, ...each.path] }, input));
  if (issue.code !== "unrecognized_keys") {
    const message = issue.message
      .replace(/^Invalid input: expected \w+, received undefined$/, "is missing")
      .replace("Invalid discriminator value. Expected", "must be");
    return [`${where || "the config"}: ${message}`];
  }
  const known = keysAt(configSchema, input, issue.path);
  return issue.keys.map((key) => {
    const guess = nearest(key, known);
    return `unknown key "${key}"${where && ` in ${where}`}. ${guess ? `Did you mean "${guess}"?` : `The keys here are: ${known.join(", ")}.`}`;
  });
}
