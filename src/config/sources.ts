import { z } from "zod";
import { OUTPUT_FORMATS } from "../outbound/formats.js";
import { checkMq, mqConnection, mqName, mqQueue } from "./mq.js";
import { functions, name, padded, path, port, seconds, secret, tls } from "./parts.js";

const polled = (every: number): { pollSeconds: z.ZodDefault<z.ZodNumber>; cron: z.ZodOptional<z.ZodString> } => ({
  pollSeconds: seconds.default(every),
  cron: z.string().optional(),
});

const testRegion = z.boolean().default(false);
const sending = { submitEncoding: z.coerce.string().optional(), testRegion };
const sendingFiles = { ...sending, submitFormat: z.enum(OUTPUT_FORMATS).default("ebcdic") };
const pattern = z.string().regex(/^[^/]+$/, "must be a file's name, in which * and ? stand for any characters");
const patterns = z.union([pattern, z.array(pattern).min(1)]).optional();
const readingFiles = {
  include: patterns,
  exclude: patterns,
  readySuffix: z
    .string()
    .regex(/^[^/*?]+$/, 'must be the ending of a marker\'s name, like ".done"')
    .optional(),
  waitMinutes: z.number().positive().max(44_640).optional(),
  functions: functions.optional(),
  signon: padded(4, "4 characters, like 0161 or G123").optional(),
  encoding: z.coerce.string().optional(),
};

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
    testRegion,
    ...polled(30),
  })
  .refine(
    ({ host, port, mq }) => (mq ? !host && !port : host && port),
    "give the gateway as `host` and `port`, or as `mq`",
  );

const mqSource = z
  .strictObject({
    ...mqQueue,
    exclusive: z.boolean().default(true),
    encoding: z.coerce.string().optional(),
    submitQueue: mqName.optional(),
    syncQueue: mqName.optional(),
    ...sending,
  })
  .superRefine(checkMq)
  .refine(
    ({ queue, submitQueue, syncQueue }) => ![queue, submitQueue].includes(syncQueue ?? ""),
    "`syncQueue` must be a queue of its own",
  );

const folderSource = z.strictObject({
  name,
  kind: z.literal("folder"),
  path,
  done: z.union([path, z.literal(false)]).optional(),
  settleSeconds: z.number().min(0).max(3600).default(5),
  ...readingFiles,
  ...polled(1),
  outgoing: path.optional(),
  ...sendingFiles,
});

export const hostKey = z
  .string()
  .regex(/^SHA256:\S+$/, "must be a fingerprint as `ssh-keygen -l` writes it: SHA256:...");
const remotePath = z
  .string()
  .min(1)
  .regex(/^([^*?]*\/)?[^/]+$/, "may have * and ? only in the file's name");

const algorithmNames = z.array(z.string().min(1)).min(1);
const algorithms = z.union([algorithmNames, z.strictObject({ append: algorithmNames })]).optional();

const sftpSource = z.strictObject({
  name,
  kind: z.literal("sftp"),
  host: z.string().min(1),
  port: port.default(22),
  user: z.string().min(1).optional(),
  hostKey: z.union([hostKey, z.array(hostKey).min(1)], {
    error: "is required: the server's fingerprint, like SHA256:...",
  }),
  key: path.optional(),
  passphrase: secret.optional(),
  password: secret.optional(),
  passwordBy: z.enum(["password", "keyboard-interactive"]).optional(),
  algorithms: z
    .strictObject({ kex: algorithms, serverHostKey: algorithms, cipher: algorithms, hmac: algorithms })
    .optional(),
  spool: path.optional(),
  refetch: z.boolean().optional(),
  remotePath: remotePath.default("{function}*"),
  remotePaths: z.record(z.string(), remotePath).default({}),
  settleSeconds: z.number().min(0).max(3600).default(2),
  timeoutSeconds: seconds.default(30),
  ...readingFiles,
  ...polled(60),
  outgoing: z.string().min(1).optional(),
  ...sendingFiles,
});

export const source = z.discriminatedUnion("kind", [mdhSource, mqSource, folderSource, sftpSource]);

export type MdhSource = z.output<typeof mdhSource>;
export type MqSource = z.output<typeof mqSource>;
export type FolderSource = z.output<typeof folderSource>;
export type SftpSource = z.output<typeof sftpSource>;
