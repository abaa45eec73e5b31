import { z } from "zod";
import { consumer } from "./consumers.js";
import { copybook } from "./copybooks.js";
import { notifier } from "./notify.js";
import { outbound } from "./outbound.js";
import { clock, path, secret } from "./parts.js";
import { source } from "./sources.js";

const window = z.strictObject({
  opens: z.union([clock.transform((time) => [time]), z.array(clock).min(1)]).optional(),
  closes: z.union([clock, z.number().positive().max(744)]).optional(),
  lateAfterMinutes: z.number().min(0).optional(),
  dated: z.enum(["same day", "previous business day"]).optional(),
});

const days = z.array(z.iso.date("must be a day like 2026-12-18")).default([]);

const http = z.strictObject({
  host: z.string().min(1).default("127.0.0.1"),
  port: z.int().min(0).max(65535).default(9464),
  token: secret.optional(),
});

const retention = z
  .strictObject({ days: z.number().min(0).default(35), identityDays: z.number().min(40).default(400) })
  .refine((each) => each.identityDays >= each.days, "`identityDays` must be at least `days`");

const pgpKey = z
  .strictObject({
    key: z.union([path, secret], { error: "must be the path of a key file, {env: NAME} or {file: PATH}" }).optional(),
    passphrase: secret.optional(),
  })
  .refine(({ key, passphrase }) => key ?? passphrase, "needs a `key`, a `passphrase` or both")
  .refine(
    ({ key }) => typeof key !== "string" || !/BEGIN PGP|\n|^[\w+/=]{200}/.test(key),
    "`key` must name a file, so that no secret is written in the config",
  );

export const configSchema = z.strictObject({
  state: z
    .union([path, secret], { error: "must be a folder, a postgres:// URL, or a secret that holds one" })
    .default("./state"),
  catalog: z.literal([1, 2], "must be 1 or 2").default(1),
  takeoverSeconds: z.number().min(1).max(600).default(15),
  // The JSON Schema keeps no `default` of a list whose items are transformed, but it keeps this.
  consumers: z.array(consumer).prefault([{ name: "out", kind: "jsonl", path: "./out" }]),
  sources: z.array(source).default([]),
  notify: z.array(notifier).default([]),
  http: z.union([z.literal(false), http]).prefault({}),
  calendar: z.strictObject({ open: days, closed: days }).prefault({}),
  windows: z.record(z.string(), window).default({}),
  outbound: outbound.prefault({}),
  retention: retention.prefault({}),
  copybooks: z.array(copybook).default([]),
  pgp: z.union([pgpKey, z.array(pgpKey).min(1)]).optional(),
});

/** A config as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** A config with its defaults filled in and its paths made absolute. */
export type Config = z.output<typeof configSchema>;
export type ConsumerConfig = Config["consumers"][number];
export type SourceConfig = Config["sources"][number];
