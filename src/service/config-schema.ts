import { z } from "zod";

const name = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, "must be 1 to 64 letters, digits, dots, dashes or underscores");
const functions = z.array(z.string().min(1)).min(1);
const port = z.int().min(1).max(65535);
const seconds = z.number().positive().max(86_400);

/** Marks the strings that are paths, to be taken from the config file's folder. */
export const path = z.string().min(1);

export const secret = z.union([z.strictObject({ env: z.string().min(1) }), z.strictObject({ file: path })], {
  error: (issue) =>
    issue.input === undefined
      ? "is missing"
      : "must be {env: NAME} or {file: PATH}, so that no secret is written in the config",
});

/** A number that DTC writes with leading zeros, with or without them. */
const padded = (length: number, what: string): z.ZodType<string, string | number> =>
  z
    .union([z.string(), z.int().nonnegative()])
    .transform((value) => (/^\d+$/.test(String(value)) ? String(value).padStart(length, "0") : String(value)))
    .pipe(z.string().regex(new RegExp(`^[A-Z0-9]{${length}}$`), `must be ${what}`));

const tls = z.union([
  z.boolean(),
  z.strictObject({
    ca: path.optional(),
    cert: path.optional(),
    key: path.optional(),
    passphrase: secret.optional(),
    serverName: z.string().optional(),
  }),
]);

const consumer = z.discriminatedUnion("kind", [
  z.strictObject({ name, kind: z.literal("jsonl"), path, functions: functions.optional() }),
]);

const mdhSource = z.strictObject({
  name,
  kind: z.literal("mdh"),
  host: z.string().min(1),
  port,
  tls: tls.default(true),
  user: padded(8, "8 characters, like 00000161 or G0000123"),
  password: secret,
  requestType: z.enum(["AD", "OP", "OD"]).default("AD"),
  destinations: z.array(padded(2, "2 characters, like 01")).optional(),
  timeoutSeconds: seconds.default(20),
});

const source = z.discriminatedUnion("kind", [mdhSource]);

export const configSchema = z.strictObject({
  state: path.default("./state"),
  consumers: z.array(consumer).default([{ name: "out", kind: "jsonl", path: "./out" }]),
  sources: z.array(source).default([]),
});

/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** A config with its defaults filled in and its paths made absolute. */
export type Config = z.output<typeof configSchema>;
export type ConsumerConfig = Config["consumers"][number];
export type SourceConfig = Config["sources"][number];
export type MdhSource = z.output<typeof mdhSource>;
