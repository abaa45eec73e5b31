/** The keys of a connection to a queue manager. */
import { z } from "zod";
import { name, path, seconds, secret } from "./parts.js";

export const mqName = z.string().regex(/^[A-Za-z0-9._/%*]{1,48}$/, "must be an MQ name of up to 48 characters");

export const DEFAULT_CIPHER = "ANY_TLS12_OR_HIGHER";

/** MQ reads a blank cipher as no TLS, and a blank name as no check. */
const filled = z.string().regex(/\S/, "must not be blank");

export const mqConnection = {
  queueManager: mqName,
  channel: mqName.max(20).optional(),
  connection: z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]).optional(),
  ccdt: path.optional(),
  user: z.string().min(1).optional(),
  password: secret.optional(),
  tls: z
    .strictObject({
      keyRepository: path,
      // The default is filled in on connecting, so that `checkMq` can tell whether one was written.
      cipherSpec: filled.optional().meta({ default: DEFAULT_CIPHER }),
      certificateLabel: filled.optional(),
      peerName: filled.optional(),
      password: secret.optional(),
    })
    .optional(),
};

export type MqConfig = z.output<z.ZodObject<typeof mqConnection>>;

export function checkMq({ channel, connection, ccdt, user, password, tls }: MqConfig, context: z.RefinementCtx): void {
  if ((channel === undefined) !== (connection === undefined))
    context.addIssue("`channel` and `connection` go together");
  if (channel && ccdt) context.addIssue("give `channel` and `connection`, or `ccdt`, but not both");
  if (tls && !channel && !ccdt)
    context.addIssue("`tls` needs a client connection: `channel` and `connection`, or `ccdt`");
  for (const key of ["cipherSpec", "peerName"] as const) {
    if (ccdt && tls?.[key] !== undefined)
      context.addIssue(`\`tls.${key}\` has no effect beside \`ccdt\`: set it on the channel in the channel table`);
  }
  if (password && !user) context.addIssue("`password` needs a `user`");
}

export const mqQueue = {
  name,
  kind: z.literal("mq"),
  ...mqConnection,
  queue: mqName,
  batchSize: z.int().min(1).max(5000).default(500),
  timeoutSeconds: seconds.default(60),
};
