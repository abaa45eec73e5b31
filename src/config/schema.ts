import { z } from "zod";
import { FLOAT_FORMS } from "../codec/fields.js";
import { DEPENDING_FORMS, DIALECTS } from "../copybook/options.js";
import { checkMq, clock, functions, mqQueue, name, padded, path, seconds, secret, tls, url } from "./parts.js";
import { source } from "./sources.js";

const filtered = { name, functions: functions.optional() };
const batched = { ...filtered, batchSize: z.int().min(1).max(5000).default(500), timeoutSeconds: seconds.default(30) };

const consumer = z.discriminatedUnion("kind", [
  z.strictObject({ ...filtered, kind: z.literal("jsonl"), path }),
  z.strictObject({ ...mqQueue, ...filtered }).superRefine(checkMq),
  z.strictObject({
    ...batched,
    kind: z.literal("webhook"),
    url: url(/^https?$/, "https://host/path"),
    secret,
    authorization: secret.optional(),
    tls: tls.default(true),
  }),
  z.strictObject({
    ...batched,
    kind: z.literal("nats"),
    url: z.union([url(/^(nats|tls)$/, "nats://host:4222"), z.array(url(/^(nats|tls)$/, "nats://host:4222")).min(1)]),
    subject: z
      .string()
      .regex(/^[\w-]+(\.[\w-]+)*$/, "must be words with dots between")
      .default("dtc"),
    user: z.string().min(1).optional(),
    password: secret.optional(),
    token: secret.optional(),
    credentials: path.optional(),
    tls: tls.optional(),
  }),
]);

const window = z.strictObject({
  opens: z.union([clock.transform((time) => [time]), z.array(clock).min(1)]).optional(),
  closes: z.union([clock, z.number().positive().max(744)]).optional(),
  lateAfterMinutes: z.number().min(0).optional(),
  dated: z.enum(["same day", "previous business day"]).optional(),
});

const days = z.array(z.iso.date("must be a day like 2026-12-18")).default([]);
const lines = z.array(z.union([z.string(), secret])).default([]);

const outbound = z.strictObject({
  signon: padded(4, "4 characters, like 0161 or G123").optional(),
  addressee: padded(8, "8 characters, like 00000161").optional(),
  password: secret.optional(),
  hours: z
    .record(z.string(), z.strictObject({ opens: clock, closes: z.union([clock, z.literal("24:00")]) }))
    .default({}),
  wrap: z.record(z.string(), z.strictObject({ before: lines, after: lines })).default({}),
});

const value = z.union([z.string(), z.number()]);

const copybook = z.strictObject({
  function: name.transform((each) => each.toUpperCase()),
  path,
  message: z.strictObject({ position: z.int().min(1).default(1), equals: z.string().min(1) }).optional(),
  rules: z
    .array(
      z.strictObject({
        use: z.string(),
        field: z.string().optional(),
        equals: z.union([value, z.array(value)]).optional(),
      }),
    )
    .optional(),
  float: z.enum(FLOAT_FORMS).optional(),
  dialect: z.enum(DIALECTS).optional(),
  depending: z.enum(DEPENDING_FORMS).optional(),
});

const http = z.strictObject({
  host: z.string().min(1).default("127.0.0.1"),
  port: z.int().min(0).max(65535).default(9464),
  token: secret.optional(),
});

const retention = z
  .strictObject({ days: z.number().min(0).default(35), identityDays: z.number().min(40).default(400) })
  .refine((each) => each.identityDays >= each.days, "`identityDays` must be at least `days`");

export const configSchema = z.strictObject({
  state: z
    .union([path, secret], { error: "must be a folder, a postgres:// URL, or a secret that holds one" })
    .default("./state"),
  takeoverSeconds: z.number().min(1).max(600).default(15),
  consumers: z.array(consumer).default([{ name: "out", kind: "jsonl", path: "./out" }]),
  sources: z.array(source).default([]),
  http: z.union([z.literal(false), http]).prefault({}),
  calendar: z.strictObject({ open: days, closed: days }).prefault({}),
  windows: z.record(z.string(), window).default({}),
  outbound: outbound.prefault({}),
  retention: retention.prefault({}),
  copybooks: z.array(copybook).default([]),
});

/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** A config with its defaults filled in and its paths made absolute. */
export type Config = z.output<typeof configSchema>;
export type ConsumerConfig = Config["consumers"][number];
export type SourceConfig = Config["sources"][number];
