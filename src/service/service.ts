/** The service as a program sees it. */
import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import { copybooksOf } from "../config/copybooks.js";
import { loadConfig, parseConfig } from "../config/load.js";
import { name as nameSchema } from "../config/parts.js";
import type { ConfigInput } from "../config/schema.js";
import type { Handler } from "../delivery/in-process.js";
import { inProcess } from "../delivery/in-process.js";
import { UsageError } from "../errors.js";
import type { Log } from "../log.js";
import { REGIONS } from "../recovery/region.js";
import { deliverAll } from "./consumers/deliver.js";
import { keepLayouts, openContext } from "./context.js";
import type { IngestOptions, Ingested } from "./intake/files.js";
import { ingestPath } from "./intake/ingest-path.js";
import type { Running } from "./runner.js";
import { createLog } from "./status/log.js";
import { readStatus } from "./status/read.js";
import type { Status } from "./status/shape.js";

export interface ServiceOptions<R> {
  /** The path of a config file, or the config itself. Without it, as for the command. */
  readonly config?: string | ConfigInput;
  /** Consumers in this process, beside those in the config. */
  readonly consumers?: readonly Handler<R>[];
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
  status(): Promise<Status>;
  close(): Promise<void>;
}

export async function openService<R>(options: ServiceOptions<R>): Promise<Service> {
  const { consumers = [], layouts = [], log } = options;
  const config =
    typeof options.config === "object"
      ? parseConfig(options.config, process.cwd(), "config")
      : loadConfig(options.config);
  for (const { name, region = "production", batchSize = 1 } of consumers) {
    const namesakes = [...config.consumers, ...consumers].filter((each) => each.name === name);
    if (!nameSchema.safeParse(name).success || namesakes.length > 1)
      throw new UsageError("Each consumer needs a name of its own, of letters, digits, dots, dashes or underscores.");
    if (!Number.isInteger(batchSize) || batchSize < 1)
      throw new UsageError(`The batchSize of ${name} must be a whole number from 1.`);
    if (!REGIONS.includes(region)) throw new UsageError(`The region of ${name} must be one of ${REGIONS.join(", ")}.`);
  }
  const standardError = (): Log =>
    createLog({ format: "json", level: "warn", write: (line) => process.stderr.write(`${line}\n`) });
  const own = layouts.map(defineLayout);
  const copybooks = (await copybooksOf(config)).filter(({ name }) => !own.some((each) => each.name === name));
  const context = {
    ...(await openContext(config, log ?? standardError())),
    handlers: consumers.map(inProcess),
  };
  try {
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
  return {
    async ingest(path, how = {}): Promise<Ingested> {
      await keep();
      const result = await ingestPath(context, path, how);
      await deliverAll(context);
      return result;
    },
    async start(): Promise<{ url: string | undefined }> {
      running ??= keep().then(async () => (await import("./runner.js")).startRunning(context));
      return { url: (await running).url };
    },
    status: () => readStatus(context),
    async close(): Promise<void> {
      await (await running?.catch(() => undefined))?.stop();
      await context.journal.database.close();
    },
  };
}
