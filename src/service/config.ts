import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { LineCounter, parseDocument, visit } from "yaml";
import { z } from "zod";
import { decodeTextFile } from "../codec/text-file.js";
import { UsageError, messageOf } from "../errors.js";
import { nearest } from "../nearest.js";
import type { Config } from "./config-schema.js";
import { configSchema } from "./config-schema.js";

const DEFAULT_FILE = "dtclink.yaml";
const MAX_CONFIG_BYTES = 1 << 20;

/** The named file, else `./dtclink.yaml`, else the defaults. */
export function loadConfig(file?: string): Config {
  if (file === undefined && !existsSync(DEFAULT_FILE)) return parseConfig({}, process.cwd(), "config");
  const path = file ?? DEFAULT_FILE;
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
  const config = withPaths(parsed.data, base);
  const twice = (values: string[]): string | undefined =>
    values.find((value, index) => values.indexOf(value) !== index);
  const name = twice(config.consumers.map((each) => each.name));
  if (name !== undefined) throw new UsageError(`${label}: two consumers are named "${name}".`);
  const folder = twice([config.state, ...config.consumers.map((each) => each.path)]);
  if (folder !== undefined)
    throw new UsageError(`${label}: the folder ${folder} is used twice. Give each use its own.`);
  return config;
}

function withPaths(config: Config, base: string): Config {
  return {
    ...config,
    state: resolve(base, config.state),
    consumers: config.consumers.map((each) => ({ ...each, path: resolve(base, each.path) })),
  };
}

/** Never quotes a value, since a secret may have been put in the wrong place. */
function describeIssue(issue: z.core.$ZodIssue, input: unknown): string[] {
  const where = issue.path
    .map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`))
    .join("")
    .slice(1);
  if (issue.code !== "unrecognized_keys") {
    const message = issue.message.replace(/^Invalid input: expected \w+, received undefined$/, "is missing");
    return [`${where || "the config"}: ${message}`];
  }
  const known = keysAt(configSchema, input, issue.path);
  return issue.keys.map((key) => {
    const guess = nearest(key, known);
    return `unknown key "${key}"${where && ` in ${where}`}. ${guess ? `Did you mean "${guess}"?` : `The keys here are: ${known.join(", ")}.`}`;
  });
}

/** The keys that the schema allows in the object at a path. */
function keysAt(schema: z.core.$ZodType, value: unknown, path: readonly PropertyKey[]): string[] {
  const [step, ...rest] = path;
  const member = (key: PropertyKey): unknown => (value as Record<PropertyKey, unknown>)[key];
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return keysAt(schema.unwrap(), value, path);
  }
  if (schema instanceof z.ZodUnion) {
    const fits = (option: z.core.$ZodType): boolean =>
      !(option instanceof z.ZodObject && "kind" in option.shape) ||
      z.safeParse(option.shape.kind as z.ZodType, member("kind")).success;
    return schema.options.filter(fits).flatMap((option) => keysAt(option, value, path));
  }
  if (schema instanceof z.ZodArray && step !== undefined) return keysAt(schema.element, member(step), rest);
  if (schema instanceof z.ZodRecord && step !== undefined) return keysAt(schema.valueType, member(step), rest);
  if (!(schema instanceof z.ZodObject)) return [];
  const shape = schema.shape as Record<PropertyKey, z.ZodType>;
  return step === undefined ? Object.keys(shape) : shape[step] ? keysAt(shape[step], member(step), rest) : [];
}
