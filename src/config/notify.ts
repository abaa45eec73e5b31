import { z } from "zod";
import { name, path, port, seconds, secret, tls, url } from "./parts.js";

const common = {
  name,
  severity: z.enum(["warning", "critical"]).default("warning"),
  gatherSeconds: z.number().min(0).max(3600).default(5),
  timeoutSeconds: seconds.default(10),
};

const MAIL_HOST = "must be the mail server's name or address, like smtp.example.com";
const ONE_ADDRESS = "must be one address, like ops@example.com or Operations <ops@example.com>";

/**
 * One mailbox and no control character, so that it can add neither a recipient nor a header.
 * The pattern goes into the JSON Schema, whose readers may not know \p.
 */
const address = z
  .string(ONE_ADDRESS)
  .regex(/^(?:[^\s<>@,;:"()]+@[\w.-]+|[^<>@,;:"()]*<[^\s<>@,;:"()]+@[\w.-]+>)$/, ONE_ADDRESS)
  .refine((text) => !/\p{Cc}/u.test(text), ONE_ADDRESS);

export const notifier = z.discriminatedUnion("kind", [
  z.strictObject({
    ...common,
    kind: z.literal("webhook"),
    url: z.union([url(/^https?$/, "https://host/path"), secret], {
      error: "must be a URL like https://host/path, or {env: NAME} or {file: PATH} that holds one",
    }),
    secret: secret.optional(),
    authorization: secret.optional(),
    tls: tls.default(true),
  }),
  z.strictObject({
    ...common,
    kind: z.literal("email"),
    host: z.string(MAIL_HOST).regex(/^[\w.:-]+$/, MAIL_HOST),
    port: port.default(587),
    from: address,
    to: z.union([address, z.array(address).min(1)]),
    user: z.string().min(1).optional(),
    password: secret.optional(),
    tls: tls.optional(),
    startTls: z.boolean().optional(),
  }),
  z.strictObject({
    ...common,
    kind: z.literal("command"),
    run: z
      .array(z.string(), "must be a list: the program, then each argument. No shell is used")
      .refine(([program]) => program, "must start with a program"),
    folder: path.default("."),
  }),
]);

export type NotifierConfig = z.output<typeof notifier>;
