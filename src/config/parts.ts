/** The kinds of value that several parts of the config share. */
import { z } from "zod";

export const name = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, "must be 1 to 64 letters, digits, dots, dashes or underscores");
export const functions = z.array(z.string().min(1)).min(1);
export const port = z.int().min(1).max(65535);
export const seconds = z.number().positive().max(86_400);

/** Marks the strings that are paths, to be taken from the config file's folder. */
export const path = z.string().min(1);

export const secret = z.union([z.strictObject({ env: z.string().min(1) }), z.strictObject({ file: path })], {
  error: (issue) =>
    issue.input === undefined
      ? "is missing"
      : "must be {env: NAME} or {file: PATH}, so that no secret is written in the config",
});

/** A number that DTC writes with leading zeros, with or without them. */
export const padded = (length: number, what: string): z.ZodType<string, string | number> =>
  z
    .union([z.string(), z.int().nonnegative()])
    .transform((value) => (/^\d+$/.test(String(value)) ? String(value).padStart(length, "0") : String(value)))
    .pipe(z.string().regex(new RegExp(`^[A-Z0-9]{${length}}$`), `must be ${what}`));

export const tls = z.union([
  z.boolean(),
  z.strictObject({
    ca: path.optional(),
    cert: path.optional(),
    key: path.optional(),
    passphrase: secret.optional(),
    serverName: z.string().optional(),
  }),
]);

export const clock = z
  .string()
  .regex(/^([01]?\d|2[0-3]):[0-5]\d$/, 'must be a time like "18:30"')
  .transform((time) => time.padStart(5, "0"));

/** A URL that is safe to have in a config: its password, if it needs one, is given apart. */
export const url = (protocol: RegExp, like: string): z.ZodType<string, string> =>
  z
    .url({ protocol, error: `must be a URL like ${like}` })
    .refine((text) => !URL.parse(text)?.password, "must not hold a password");
