import { z } from "zod";
import { kafkaKeys } from "./kafka.js";
import { checkMq, mqQueue } from "./mq.js";
import { functions, name, path, seconds, secret, tls, url } from "./parts.js";

const filtered = {
  name,
  functions: functions.optional(),
  region: z.enum(["production", "test"]).optional(),
  fileEvents: z.boolean().optional(),
  redact: z.boolean().optional(),
};
const batched = { ...filtered, batchSize: z.int().min(1).max(5000).default(500), timeoutSeconds: seconds.default(30) };
const lake = { ...filtered, path, gatherSeconds: z.int().min(0).max(600).default(5) };

export const consumer = z.discriminatedUnion("kind", [
  z.strictObject({ ...filtered, kind: z.literal("jsonl"), path }),
  z.strictObject({ ...lake, kind: z.literal("parquet") }),
  z.strictObject({ ...lake, kind: z.literal("csv") }),
  z.strictObject({ ...mqQueue, ...filtered }).superRefine(checkMq),
  z.strictObject({
    ...filtered,
    kind: z.literal("postgres"),
    url: secret,
    schema: z
      .string()
      .refine((text) => /^\P{Cc}+$/u.test(text) && Buffer.byteLength(text) <= 63, "must be a name of 1 to 63 bytes")
      .default("public"),
    timeoutSeconds: seconds.default(60),
  }),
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
    pipeline: z.boolean().optional(),
    tls: tls.optional(),
  }),
  z.strictObject({ ...batched, kind: z.literal("kafka"), ...kafkaKeys }),
]);
