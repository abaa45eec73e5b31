/** The service as a program sees it. */
import type { Layout } from "../../codec/layout.js";
import { defineLayout } from "../../codec/layout.js";
import { copybooksOf } from "../../config/copybooks.js";
import { loadConfig, parseConfig } from "../../config/load.js";
import { name as nameSchema } from "../../config/parts.js";
import type { ConfigInput } from "../../config/schema.js";
import type { Handler } from "../../delivery/in-process.js";
import { inProcess } from "../../delivery/in-process.js";
import { UsageError } from "../../errors.js";
import type { Log } from "../../log.js";
import type { Inputs } from "../../outbound/typed.js";
import { REGIONS } from "../../recovery/region.js";
import { deliverAll } from "../consumers/deliver.js";
import { checkSpelling } from "../consumers/functions.js";
import { keepLayouts, openContext } from "../context.js";
import type { IngestOptions, Ingested } from "../intake/files.js";
import { ingestPath } from "../intake/ingest-path.js";
import { withBoundMarks } from "../journal/bound-marks.js";
import type { Running } from "../runner.js";
import type { SubmitOptions } from "../sending/library-submit.js";
import type { SubmissionStatus } from "../sending/status.js";
import { createLog } from "../status/log.js";
import { readStatus } from "../status/read.js";
import type { Status } from "../status/shape.js";
import type { DeliveredRecord, Wanted } from "./given.js";
import type { SearchOptions } from "./search.js";

export interface ServiceOptions<Consumers> {
  /** The path of a config file, or the config itself. Without it, as for the command. */
  readonly config?: string | ConfigInput;
  /** Consumers in this process, beside those in the config. */
  readonly consumers?: Consumers;
  /** Layouts of your own, used for the functions that they name. */
  readonly layouts?: readonly Layout[];
  /** Without one, warnings and errors go to standard error as JSON. */
  readonly log?: Log;
}

export interface Service {
  /** Takes a file into the journal, or into quarantine, and brings the consumers up to date. */
  ingest(path: string, options?: IngestOptions): Promise<Ingested>;
  /** Does what `dtclink run` does, until `close`. `url` is the status page's, unless `http` is false. */
  start(): Promise<{ readonly url: string | undefined }>;
  /** Checks records, or the file at a path, and sends them through the outbox. Faults throw an `InputError`. */
  submit<Name extends keyof Inputs>(
    name: Name,
    input: string | Iterable<Inputs[Name]>,
    options: SubmitOptions,
  ): Promise<SubmissionStatus>;
  /** The journal's records that meet every condition, in the order of their coming. No cursor moves. */
  search<const Functions extends readonly string[] | undefined = undefined>(
    options?: SearchOptions & { readonly functions?: Functions },
  ): AsyncIterable<Wanted<Functions>>;
  status(): Promise<Status>;
  close(): Promise<void>;
}

export async function openService(options: ServiceOptions<readonly Handler<never>[]>): Promise<Service> {
  const { consumers = [], layouts = [], log } = options;
  const config =
    typeof options.config === "object"
      ? parseConfig(options.config, process.cwd(), "config")
      : loadConfig(options.config);
  for (const {
    name,
    region = "production",
    batchSize = 1,
    functions = [],
    fileEvents = false,
    redact = false,
  } of consumers) {
    const namesakes = [...config.consumers, ...consumers].filter((each) => each.name === name);
    if (!nameSchema.safeParse(name).success || namesakes.length > 1)
      throw new UsageError("Each consumer needs a name of its own, of letters, digits, dots, dashes or underscores.");
    if (!Number.isInteger(batchSize) || batchSize < 1)
      throw new UsageError(`The batchSize of ${name} must be a whole number from 1.`);
    if (!REGIONS.includes(region)) throw new UsageError(`The region of ${name} must be one of ${REGIONS.join(", ")}.`);
    if (!Array.isArray(functions)) throw new UsageError(`The functions of ${name} must be a list of names.`);
    if (typeof fileEvents !== "boolean" || typeof redact !== "boolean")
      throw new UsageError(`The fileEvents and redact of ${name} must each be true or false.`);
  }
  const standardError = (): Log =>
    createLog({ format: "json", level: "warn", write: (line) => process.stderr.write(`${line}\n`) });
  const own = await Promise.all(layouts.map((each) => withBoundMarks(config, defineLayout(each))));
  const copybooks = (await copybooksOf(config)).filter(({ name }) => !own.some((each) => each.name === name));
  const context = {
    ...(await openContext(config, log ?? standardError())),
    handlers: consumers.map(inProcess),
  };
  try {
    await checkSpelling(context, [...own, ...copybooks]);
    await keepLayouts(context, own);
  } catch (error) {
    await context.journal.database.close();
    throw error;
  }
  let kept = false;
  // A program that only asks for the status does not store the config's copybooks.
  const keep = async (): Promise<void> => {
    if (!kept) await keepLayouts(context, copybooks);
    kept = true;
  };
  let running: Promise<Running> | undefined;
  // To close the journal under a submission would leave it in doubt.
  const submitting = new Set<Promise<unknown>>();
  return {
    async ingest(path, how = {}): Promise<Ingested> {
      await keep();
      const result = await ingestPath(context, path, how);
      await deliverAll(context);
      return result;
    },
    async start(): Promise<{ url: string | undefined }> {
      running ??= keep().then(async () => (await import("../runner.js")).startRunning(context));
      return { url: (await running).url };
    },
    submit(name, input, how): Promise<SubmissionStatus> {
      const submission = keep().then(async () =>
        (await import("../sending/library-submit.js")).submitInput(context, name, input, how),
      );
      submitting.add(submission);
      return submission.finally(() => submitting.delete(submission));
    },
    search: async function* (how: SearchOptions = {}): AsyncGenerator<DeliveredRecord> {
      const journal = { ...context.journal, trialLayouts: kept ? [] : copybooks };
      yield* (await import("./search.js")).searchJournal({ ...context, journal }, how);
    } as Service["search"],
    status: () => readStatus(context),
    async close(): Promise<void> {
      await (await running?.catch(() => undefined))?.stop();
      await Promise.allSettled(submitting);
      await context.journal.database.close();
    },
  };
}
