import { z } from "zod";

const name = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, "must be 1 to 64 letters, digits, dots, dashes or underscores");
const path = z.string().min(1);
const functions = z.array(z.string().min(1)).min(1);

const consumer = z.discriminatedUnion("kind", [
  z.strictObject({ name, kind: z.literal("jsonl"), path, functions: functions.optional() }),
]);

export const configSchema = z.strictObject({
  state: path.default("./state"),
  consumers: z.array(consumer).default([{ name: "out", kind: "jsonl", path: "./out" }]),
});

/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** A config with its defaults filled in and its paths made absolute. */
export type Config = z.output<typeof configSchema>;
export type ConsumerConfig = Config["consumers"][number];
