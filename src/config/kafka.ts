import { z } from "zod";
import { secret, tls } from "./parts.js";

const BROKERS = "must be like kafka1:9093, or a list of such";
const broker = z.string().regex(/^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i, BROKERS);

export const kafkaKeys = {
  // Kafka's own tools take the list with commas between.
  brokers: z
    .union([z.string(), z.array(z.string())], { error: ({ input }) => (input === undefined ? "is missing" : BROKERS) })
    .transform((given) => [...new Set([given].flat().flatMap((each) => each.trim().split(/\s*,\s*/)))])
    .pipe(z.array(broker).min(1, BROKERS)),
  topic: z.string().regex(/^(?!\.\.?$)[\w.-]{1,249}$/, "must be 1 to 249 letters, digits, dots, dashes or underscores"),
  maxMessageBytes: z.int().min(1000).max(1_000_000_000).default(1_000_000),
  tls: tls.optional(),
  sasl: z
    .strictObject({
      mechanism: z
        .string()
        .toUpperCase()
        .pipe(z.enum(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])),
      user: z.string().min(1),
      password: secret,
    })
    .optional(),
};
