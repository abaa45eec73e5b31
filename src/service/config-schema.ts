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

const mqName = z.string().regex(/^[A-Za-z0-9._/%*]{1,48}$/, "must be an MQ name of up to 48 characters");

const mqConnection = {
  queueManager: mqName,
  channel: mqName.max(20).optional(),
  connection: z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]).optional(),
  ccdt: path.optional(),
  user: z.string().min(1).optional(),
  password: secret.optional(),
  tls: z
    .strictObject({
      keyRepository: path,
      cipherSpec: z.string().default("ANY_TLS12_OR_HIGHER"),
      certificateLabel: z.string().optional(),
      peerName: z.string().optional(),
      password: secret.optional(),
    })
    .optional(),
};

export type MqConfig = z.output<z.ZodObject<typeof mqConnection>>;

function checkMq({ channel, connection, ccdt, user, password, tls }: MqConfig, context: z.RefinementCtx): void {
  if ((channel === undefined) !== (connection === undefined))
    context.addIssue("`channel` and `connection` go together");
  if (channel && ccdt) context.addIssue("give `channel` and `connection`, or `ccdt`, but not both");
  if (tls && !channel && !ccdt)
    context.addIssue("`tls` needs a client connection: `channel` and `connection`, or `ccdt`");
  if (password && !user) context.addIssue("`password` needs a `user`");
}

const mqQueue = {
  name,
  kind: z.literal("mq"),
  ...mqConnection,
  queue: mqName,
  batchSize: z.int().min(1).max(5000).default(500),
  timeoutSeconds: seconds.default(60),
};

const consumer = z.discriminatedUnion("kind", [
  z.strictObject({ name, kind: z.literal("jsonl"), path, functions: functions.optional() }),
  z.strictObject({ ...mqQueue, functions: functions.optional() }).superRefine(checkMq),
]);

const mdhSource = z
  .strictObject({
    name,
    kind: z.literal("mdh"),
    host: z.string().min(1).optional(),
    port: port.optional(),
    tls: tls.default(true),
    mq: z
      .strictObject({ ...mqConnection, requestQueue: mqName, replyQueue: mqName })
      .superRefine(checkMq)
      .optional(),
    user: padded(8, "8 characters, like 00000161 or G0000123"),
    password: secret,
    requestType: z.enum(["AD", "OP", "OD"]).default("AD"),
    destinations: z.array(padded(2, "2 characters, like 01")).optional(),
    timeoutSeconds: seconds.default(20),
  })
  .refine(
    ({ host, port, mq }) => (mq ? !host && !port : host && port),
    "give the gateway as `host` and `port`, or as `mq`",
  );

const mqSource = z
  .strictObject({ ...mqQueue, exclusive: z.boolean().default(true), encoding: z.coerce.string().optional() })
  .superRefine(checkMq);

const source = z.discriminatedUnion("kind", [mdhSource, mqSource]);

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
export type MqSource = z.output<typeof mqSource>;
